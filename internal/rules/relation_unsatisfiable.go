package rules

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/logic"
	"github.com/deps-lsp/deps-lsp/version"
)

var UnsatisfiableRelations = &Rule{
	Code:     "unsatisfiable-relations",
	Severity: Error,
	Summary:  "Dependencies that cannot all be met",
	Explanation: "No version lies within all their bounds, or Conflicts or Breaks rules out every one that does. " +
		"If that is so only in some builds, the message names one. For Recommends and Suggests this is a warning. " +
		"A name that the packages of the file provide more than once may be there at several versions.",
	Example: "Source: demo\nBuild-Depends: libbar-dev (>= 2), libbar-dev (<< 1) [i386]\n",
	Roles:   control.AnyRole,
	Stanza:  checkUnsatisfiable,
}

func checkUnsatisfiable(p *Pass) {
	for _, f := range relationsOf(p).fields() {
		if f.Spec.Relation.Reading == logic.Required {
			checkEmptyRanges(p, f)
			checkRuledOut(p, f)
		}
	}
}

func softened(finding *Finding, f *control.Field) *Finding {
	if !f.Spec.Relation.Hard {
		finding.As(Warning)
	}
	return finding
}

func checkEmptyRanges(p *Pass, f *control.Field) {
	a := relationsOf(p)
	picked, clauses := a.pick(func(c clauseAt) bool {
		return a.matters(c) && (c.field == f || c.field.Spec.Relation.Hard && control.StandingOf(c.field, f) == logic.Fully)
	})
	for _, found := range a.solve().EmptyRanges(clauses) {
		c, others := picked[found.Index], clausesAt(picked, found.With)
		if c.field != f || len(others) == 0 || p.Role == control.Binary && p.Outline().OffersTwice(found.Name) {
			continue
		}
		var finding *Finding
		if len(others) == 1 && len(c.Alternatives) == 1 && len(others[0].Alternatives) == 1 {
			finding = p.Report(c.span(), "no version of %s is both %s and %s%s",
				found.Name, constraintOf(others[0].Alternatives[0]), constraintOf(c.Alternatives[0]), inWorld(found.World))
		} else {
			format, args := cite(others, f)
			finding = p.Report(c.span(), "no version of %s meets this together with "+format+"%s",
				slices.Concat([]any{found.Name}, args, []any{inWorld(found.World)})...)
		}
		softened(relateAll(finding, others), f)
	}
}

func constraintOf(r deps.Relation) version.Constraint {
	return version.Constraint{Op: r.Op, Version: r.Version}
}

func clausesAt(picked []clauseAt, indexes []int) []clauseAt {
	clauses := make([]clauseAt, len(indexes))
	for i, index := range indexes {
		clauses[i] = picked[index]
	}
	return clauses
}

// opposes reports whether a field of conflicts is in force whenever a field of dependencies is, or the reverse.
func opposes(conflicts, needs *control.Field) bool {
	switch c, n := conflicts.Spec.Relation, needs.Spec.Relation; c.Family {
	case control.Clashes:
		return n.Family == control.Needs
	case control.BuildClashes:
		return n.Family == control.BuildNeeds && (c.Rank == 0 || n.Rank == 0 || n.Conflicts == conflicts.Spec.Name)
	default:
		return false
	}
}

func checkRuledOut(p *Pass, f *control.Field) {
	a := relationsOf(p)
	own := p.OwnNames()
	against, conflicts := a.pick(func(c clauseAt) bool { return opposes(c.field, f) && a.matters(c) && !own[c.Alternatives[0].Name] })
	if len(against) == 0 {
		return
	}
	picked, clauses := a.pick(func(c clauseAt) bool { return c.field == f && a.matters(c) })
	for _, found := range a.solve().RuledOut(clauses, conflicts) {
		c, others := picked[found.Index], clausesAt(against, found.With)
		format, args := cite(others, f)
		finding := p.Report(c.span(), "%s is ruled out by "+format+"%s", slices.Concat([]any{c.Clause}, args, []any{inWorld(found.World)})...)
		softened(relateAll(finding, others), f)
	}
}
