package rules

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/siblings"
	"github.com/deps-lsp/deps-lsp/version"
)

var UninstallablePackage = &Rule{
	Code:     "uninstallable-package",
	Severity: Error,
	Summary:  "A package whose dependencies within the source lead to a conflict",
	Explanation: "It needs, directly or through others, a package that conflicts with it or breaks it, or two that exclude each other, whichever alternatives are chosen. " +
		"The message gives the chain, and a build that shows it if not all do. Packages from other sources are assumed to exist. " +
		"A package that merely depends on an uninstallable one is not reported. " +
		"It is a warning if it rests on the changelog's version, which may be about to change, and a hint if only ports are affected, or only `stage` and `pkg.` profiles. " +
		"One hint says so if the search gives up.",
	Example: "Package: old-name\nDepends: new-name\n\nPackage: new-name\nConflicts: old-name\n",
	Roles:   control.Binary,
	Source:  checkInstallable,
}

func checkInstallable(p *SourcePass) {
	eachProblem(p, siblings.Clash, func(p *FilePass, problem siblings.Problem, owner *siblings.Package, c clauseAt) *Finding {
		if p.HasFinding(UnsatisfiableRelations, owner.Index, c.span()) {
			return nil
		}

		// Each part is an argument of its own, since a long one is truncated.
		const maxParts = 12
		parts := chainOf(p, problem.Steps)
		if len(parts) > maxParts {
			parts = slices.Concat(parts[:maxParts/2], []any{", ..."}, parts[len(parts)-maxParts/2:])
		}
		finding := p.Report(owner.Index, c.span(), "%s cannot be installed%s: "+strings.Repeat("%s", len(parts)),
			slices.Concat([]any{owner.Name, inWorld(problem.World)}, parts)...)

		for _, step := range problem.Steps[max(1, len(problem.Steps)-maxParts):] {
			other := clauseOf(step.Clause())
			finding.Relate(p.Rebase(other.span(), step.Owner.Index, owner.Index), "the "+other.field.Spec.Name+" of "+step.Owner.Name)
			if r := other.alternative(0); step.Clause().IsConflict() && step.Offers[0].Provided == nil {
				if title, text := limitToEarlier(r); title != "" {
					finding.EditorFix(title+" in "+step.Owner.Name, replaceIn(p, owner, step.Owner, r.span(), text))
				}
			}
		}
		return finding
	})

	if undecided := siblingsOf(p).Undecided; len(undecided) > 0 {
		first, others := undecided[0], ""
		if len(undecided) > 1 {
			others = fmt.Sprintf(" and %d more", len(undecided)-1)
		}
		p.Control().Report(first.Index, first.Stanza.NameField().ValueSpan(),
			"it is unknown whether %s%s can be installed: the search for conflicts within this source took too long", first.Name, others).As(Hint)
	}
}

var relationVerbs = map[string]string{"Pre-Depends": "pre-depends on", "Depends": "depends on", "Conflicts": "conflicts with", "Breaks": "breaks"}

// chainOf words each step of a clash, so that together they make a sentence.
func chainOf(p *FilePass, steps []siblings.Step) (parts []any) {
	var last *siblings.Package
	for i, step := range steps {
		c := clauseOf(step.Clause())
		subject := "; " + step.Owner.Name
		switch {
		case i == 0:
			subject = "it"
		case step.Owner == last:
			subject = ", which"
		case step.Owner == steps[i-1].Owner:
			subject = ", and"
		}
		part := fmt.Sprintf("%s %s %s", subject, relationVerbs[c.field.Spec.Name], c.Clause)

		last = nil
		switch offer, isConflict := step.Offers[0], step.Clause().IsConflict(); {
		case isConflict && offer.Provided != nil:
			part += ", which " + offer.Name + " provides"
		case isConflict && offer.ByChangelog:
			part += ", and the changelog's version is " + string(p.Folder().Changelog.Version)
		case isConflict:
		case len(step.Offers) == 1 && len(c.Alternatives) == 1 && offer.Provided == nil:
			last = offer.Package
		case len(step.Offers) != len(c.Alternatives) || slices.ContainsFunc(step.Offers, func(o siblings.Offer) bool { return o.Provided != nil }):
			part += ", met only by " + offerNames(step.Offers)
		}
		parts = append(parts, part)
	}
	return parts
}

// limitToEarlier returns a conflict as it would be for earlier uploads alone, unless it has a bound that its author chose.
func limitToEarlier(r relationAt) (title, text string) {
	if r.Op != version.Any && !shutsOutThisVersion(r) {
		return "", ""
	}
	limited := *r.Relation
	limited.Op, limited.ObsoleteOp, limited.Version = version.Less, false, cmp.Or(r.Version, sourceVersion)
	return "Change to " + limited.String(), limited.String()
}

var MultiArchSameBreaksItself = &Rule{
	Code:     "multi-arch-same-breaks-itself",
	Severity: Warning,
	Summary:  "A `Multi-Arch: same` package that breaks its own name, or one that it provides",
	Explanation: "The package of one architecture then breaks that of another, and dpkg refuses to configure the second. " +
		"Limit the Breaks to earlier versions, or use Conflicts, from which dpkg exempts the package's other architectures.",
	Example: "Package: libdemo1t64\nArchitecture: any\nMulti-Arch: same\nProvides: libdemo1\nBreaks: libdemo1\n",
	Roles:   control.Binary,
	Source:  checkSameBreaksItself,
}

func checkSameBreaksItself(p *SourcePass) {
	eachProblem(p, siblings.BreaksItself, func(p *FilePass, problem siblings.Problem, owner *siblings.Package, c clauseAt) *Finding {
		what := "which it provides"
		if problem.Steps[0].Offers[0].Provided == nil {
			what = "its own name"
		}
		finding := p.Report(owner.Index, c.span(), "%s breaks %s, %s, so dpkg cannot install it for two architectures%s",
			owner.Name, c.Clause, what, inWorld(problem.World))
		relateField(p, finding, owner, owner, "Multi-Arch")
		if title, text := limitToEarlier(c.alternative(0)); title != "" {
			finding.EditorFix(title, owner.Stanza.Replace(c.span(), text))
		}
		return finding
	})
}

var ConflictIncludesThisVersion = &Rule{
	Code:     "conflict-includes-this-version",
	Severity: Warning,
	Summary:  "`<= ${source:Version}` in Breaks or Conflicts, on a package of this source",
	Explanation: "The bound takes in this very upload, and moves with each later one, so the two packages can never be installed together. " +
		"The editor offers `<<`. If they are meant to exclude each other, use Conflicts without a version.",
	Example: "Package: libdemo1\nBreaks: demo (<= ${source:Version})\n\nPackage: demo\n",
	Roles:   control.Binary,
	Stanza:  checkConflictsWithThisVersion,
}

func checkConflictsWithThisVersion(p *Pass) {
	for c := range clausesIn(p, isClash) {
		r := c.alternative(0)
		if !shutsOutThisVersion(r) || p.OwnNames()[r.Name] || p.Outline().Binary(r.Name) == nil || p.Folder().Rules.SetsVersions {
			continue
		}
		p.Report(r.span(), "this shuts out %s of this very upload, so the two can never be installed together", r.Name).
			EditorFix("Change to <<", Edit{Span: r.parts(deps.OperatorPart)[0], Text: "<<"})
	}
}

func isClash(f *control.Field) bool { return f.Spec.Relation.Family == control.Clashes }

func shutsOutThisVersion(r relationAt) bool {
	return r.Op == version.LessEqual && hasThisVersion(*r.Relation) && isClash(r.clause.field)
}
