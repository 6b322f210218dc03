package rules

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/version"
)

var ReplacesWithoutBreaks = &Rule{
	Code:     "replaces-without-breaks",
	Severity: Hint,
	Summary:  "Replaces with no Breaks or Conflicts on the same package",
	Explanation: "Replaces alone lets this package take over files while the old one stays installed. If this one is then removed, the old one is left without them (Policy 7.6.1). " +
		"A dependency on a later version of the other package does as well as Breaks. " +
		"In a stanza that has Breaks or Conflicts, another source's package is reported only if the rule is asked for by name.",
	Example: "Package: demo-data\nReplaces: demo (<< 1.2)\n",
	Roles:   control.Binary,
	Stanza:  checkReplacesHasBreaks,
}

func checkReplacesHasBreaks(p *Pass) {
	if p.Field("Replaces") == nil || strings.Contains(p.Value("Breaks")+p.Value("Conflicts"), "$") || describesUdeb(p) || !isFileComplete(p) {
		return
	}

	// A dependency shows that the two are meant to be installed together, or rules out the old version.
	isSettled := map[string]bool{p.Value("Package"): true}
	for c := range parsedClauses(p.Stanza) {
		if c.field.Spec.Relation.Family == control.Clashes || isHardNeed(c.field) {
			for i := range c.Alternatives {
				r := &c.Alternatives[i]
				isSettled[r.Name] = isSettled[r.Name] || !isNeed(c.field) || r.Op != version.Any
			}
		}
	}

	for c := range clausesIn(p, func(f *control.Field) bool { return f.Is("Replaces") }) {
		if len(c.Alternatives) != 1 || isSettled[c.Alternatives[0].Name] || p.Reported() == maxGuesses {
			continue
		}
		r := &c.Alternatives[0]
		title, edit, isMissing := p.CompletePair(c.field, c.Clause, control.ListStyleOf(p.Stanza))
		if !isMissing {
			continue
		}

		var finding *Finding
		isSibling := p.Outline().Binary(r.Name) != nil
		switch {
		case r.Op != version.Any:
			finding = p.Report(c.span(), "without Breaks, an earlier %s stays installed, and lacks the files once this package is removed", r.Name).
				EditorFix(title, edit)
		case isSibling:
			finding = p.Report(c.span(), "this may overwrite the files of any version of %s; give the versions that had them, here and in Breaks", r.Name)
		default:
			finding = p.Report(c.span(), "without Conflicts, %s stays installed, and lacks the files once this package is removed", r.Name).
				EditorFix(title, edit)
		}
		// Whoever wrote Breaks or Conflicts for some packages has most likely left the others out on purpose.
		if !isSibling && p.Value("Breaks")+p.Value("Conflicts") != "" {
			finding.As(Off)
		}
	}
}

var ConflictsWithVersion = &Rule{
	Code:        "conflicts-with-version",
	Severity:    Off,
	Summary:     "Conflicts with the earlier versions of a package",
	Explanation: "Breaks is usually enough for that, and leaves the package manager more ways to order an upgrade (Policy 7.4). Conflicts is right if the two cannot even be unpacked together.",
	Example:     "Package: demo\nConflicts: foo (<< 1.2)\n",
	Roles:       control.Binary,
	Once:        true,
	Stanza:      checkVersionedConflicts,
}

func checkVersionedConflicts(p *Pass) {
	for c := range clausesIn(p, func(f *control.Field) bool { return f.Is("Conflicts") }) {
		if len(c.Alternatives) != 1 || c.holdsPlaceholder(p) {
			continue
		}
		if op := c.Alternatives[0].Op; (op == version.Less || op == version.LessEqual) && !describesUdeb(p) {
			p.Report(c.span(), "to have an old version upgraded first, Breaks is usually enough")
		}
	}
}
