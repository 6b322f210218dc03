package rules

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/suite"
	"github.com/deps-lsp/deps-lsp/version"
)

var TransitionalPackage = &Rule{
	Code:     "transitional-package",
	Severity: Hint,
	Summary:  "A dependency on a transitional package",
	Explanation: "Such a package is empty, only pulls in its successor, and is soon removed. Its synopsis tells it from others. " +
		"If it depends on one package, the fix names that in its place, or before it if some target lacks the successor. " +
		"A later alternative is not reported, and neither is a package whose successor the oldest supported suite lacks." + needsSuite,
	Example: "Source: demo\nBuild-Depends: libbar1-dev\n",
	ExampleSuite: exampleEntry("libbar1-dev", "1.4-2", "Depends: libbar-dev", "Description: transitional package") + "\n" +
		exampleEntry("libbar-dev", "1.4-2"),
	YieldsTo: append([]*Rule{RedundantRelation}, namesCauseWithoutSuite...),
	Source:   checkTransitional,
}

func checkTransitional(p *SourcePass) {
	for f := range comparedFiles(p) {
		for _, c := range f.clauses {
			if first := c.on[0]; first.IsDependency() && first.Stanza.Role.Is(control.Authored) {
				checkTransitionalClause(f, c, c.alternative(first.Alternatives[0].Index))
			}
		}
	}
}

func checkTransitionalClause(f *comparedFile, c *comparedClause, r relationAt) {
	var transition suite.Transition
	var targets []int
	for on, a := range c.alternativeOn(r.index) {
		if t, found := suite.TransitionOf(a.Offers); found && a.Status == suite.Available && (targets == nil || t.Successor == transition.Successor) {
			transition, targets = t, append(targets, on.TargetIndex)
		}
	}
	if targets == nil || f.IsBuiltHere(r.Name) {
		return
	}

	first, successor, suites := c.on[0], transition.Successor, phrase.List(f.suiteNames(targets), "and")
	switch oldest := first.Target.Oldest; {
	case successor == "":
		f.Report(c.stanza, r.nameSpan(), "%s is a transitional package in %s%s", r.Name, suites, listAfter(", where it depends on ", transition.Depends)).
			Strike().On(targets...)
	case f.IsBuiltHere(successor) || oldest != nil && len(first.OffersIn(oldest, successor)) == 0:
	default:
		if fix, isUseful := useSuccessor(c, r, successor, targets); isUseful {
			f.Report(c.stanza, r.nameSpan(), "%s is a transitional package in %s; its successor is %s", r.Name, suites, successor).
				Strike().On(targets...).Offer(fix)
		}
	}
}

func listAfter(lead string, list deps.List) string {
	if len(list) == 0 {
		return ""
	}
	return lead + list.String()
}

// useSuccessor returns the fix for a relation on a package that is transitional on some targets.
// It returns false if the clause already allows for both names, and the old one is still needed.
func useSuccessor(c *comparedClause, r relationAt, successor string, targets []int) (fix Fix, isUseful bool) {
	isEverywhere, sharesVersion, isMistaken := true, true, false
	for on, a := range c.alternativeOn(r.index) {
		offers := on.OffersIn(on.Target.Suite, successor)
		if slices.Contains(targets, on.TargetIndex) {
			sharesVersion = sharesVersion && slices.ContainsFunc(offers, func(o suite.Offer) bool { return o.Version == a.Offers[0].Version })
		} else if a.Status == suite.Available && !slices.ContainsFunc(a.Offers, func(o suite.Offer) bool { return o.Package.Name == successor }) {
			// The two are different packages there, if the successor exists at all.
			isEverywhere, isMistaken = false, isMistaken || len(offers) > 0
		}
	}

	// The successor's Multi-Arch may not allow for the qualifier.
	keepsBound := r.Op == version.Any || sharesVersion
	fix.EditorOnly = r.Qualifier != "" || !keepsBound || isMistaken
	other := slices.IndexFunc(c.Alternatives, func(other deps.Relation) bool { return other.Name == successor && !other.IsRestricted() })
	switch {
	case other >= 0:
		isMet := true
		for _, a := range c.alternativeOn(other) {
			isMet = isMet && a.Status == suite.Available
		}
		// An alternative between the two would be picked first.
		return Fix{Title: "Remove " + r.Name, Removals: []control.Removal{c.removal(r.index)}, EditorOnly: other != r.index+1}, isEverywhere && isMet
	case !isEverywhere:
		fix.Title, fix.Edits = "Change to "+successor+" | "+r.Name, []Edit{allowBothNames(r, suite.Rename{Old: r.Name, New: successor})}
	case len(c.Alternatives) == 1 && isAlwaysInstalled(c.on[0], successor):
		return c.removeForReview(), true
	default:
		fix.Title, fix.Edits = "Change to "+successor, []Edit{{Span: r.nameSpan(), Text: successor}}
		if !keepsBound {
			fix.Title, fix.Edits = fix.Title+", without the version", append(fix.Edits, r.dropConstraint(c.on[0].Stanza))
		}
	}
	return fix, true
}

var AmbiguousVirtualPackage = &Rule{
	Code:     "ambiguous-virtual-package",
	Severity: Hint,
	Summary:  "A dependency on the old name of a package, which others provide too",
	Explanation: "The package was renamed, and its old name is now only virtual. With several providers, apt may install the wrong one. " +
		"The fix puts the real successor first, and keeps the old name for older releases." + needsSuite,
	Example: "Package: demo\nArchitecture: any\nDepends: libbar2\n",
	ExampleSuite: exampleEntry("libbar2t64", "1.4-2", "Provides: libbar2 (= 1.4-2)") + "\n" +
		exampleEntry("libfake-bar2", "4.2-1", "Provides: libbar2"),
	YieldsTo: append([]*Rule{RedundantRelation}, namesCauseWithoutSuite...),
	Source:   checkAmbiguousVirtuals,
}

func checkAmbiguousVirtuals(p *SourcePass) {
	for f := range comparedFiles(p) {
		list := newCauseList(f)
		for _, c := range f.clauses {
			for _, on := range c.on {
				a := on.Alternatives[0]
				if a.Status != suite.Available || !on.IsDependency() || on.Field.Is("Suggests") {
					continue
				}
				successor := suite.SuccessorOf(a)
				if successor != "" && !slices.ContainsFunc(c.Alternatives, func(r deps.Relation) bool { return r.Name == successor }) {
					list.add(a.Name+" "+successor, occurrenceIn(c, a.Index, c.alternative(a.Index).nameSpan()), on.Reading)
				}
			}
		}

		for _, c := range list.shown() {
			a := c.first().failingClauses()[0].Alternatives[0]
			rename := suite.Rename{Old: a.Name, New: suite.SuccessorOf(a)}
			rival := a.Offers[slices.IndexFunc(a.Offers, func(o suite.Offer) bool { return o.Package.Name != rename.New && o.Meets(a.Relation) })]
			finding := c.report("also here", "%s is only virtual %s, and apt may pick %s for it; its successor is %s", a.Name, c.where(), rival.Package.Name, rename.New)
			c.offer(finding, Fix{Title: "Change to " + rename.New + " | " + rename.Old}, func(o *occurrence) []Edit { return []Edit{allowBothNames(o.relation(), rename)} })
		}
	}
}
