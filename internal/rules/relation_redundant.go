package rules

import (
	"fmt"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/logic"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/version"
)

type redundancy struct {
	clause clauseAt
	by     []clauseAt
	safe   bool
}

func (a *relationAnalysis) redundancies() []redundancy {
	if a.isRedundant != nil || a.related == nil {
		return a.redundant
	}

	a.isRedundant = map[*deps.Clause]bool{}
	fields := a.fields()
	for i, f := range fields {
		inFamily := func(other *control.Field) bool {
			return other == f || f.Spec.Relation.Family != control.Alone && other.Spec.Relation.Family == f.Spec.Relation.Family
		}
		if slices.IndexFunc(fields, inFamily) < i {
			continue
		}
		picked, clauses := a.pick(func(c clauseAt) bool { return inFamily(c.field) })
		standing := func(by, of int) logic.Standing { return control.StandingOf(fields[by], fields[of]) }
		for _, found := range a.solve().Redundancies(clauses, f.Spec.Relation.Reading, standing) {
			r := redundancy{clause: picked[found.Index], safe: found.Safe}
			for _, by := range found.By {
				r.by = append(r.by, picked[by])
			}
			a.redundant, a.isRedundant[r.clause.Clause] = append(a.redundant, r), true
		}
	}
	return a.redundant
}

// matters reports whether c is worth further findings: it is understood, and not redundant.
func (a *relationAnalysis) matters(c clauseAt) bool {
	a.redundancies()
	return !a.isRedundant[c.Clause] && !c.IsOpaque()
}

// maxCited bounds the other places that one message names.
const maxCited = 3

// cite returns a format and its arguments that name other clauses, as in "aa on line 6 and bb in Depends on line 9".
func cite(others []clauseAt, from *control.Field) (format string, args []any) {
	var names []string
	for _, other := range others[:min(len(others), maxCited)] {
		name := "%s on line %d"
		if other.field != from {
			name = "%s in " + other.field.Spec.Name + " on line %d"
		}
		names, args = append(names, name), append(args, other.Clause, check.LineOf(other.span()))
	}
	if more := len(others) - maxCited; more > 0 {
		names = append(names, fmt.Sprintf("%d more", more))
	}
	return phrase.List(names, "and"), args
}

func relateAll(finding *Finding, others []clauseAt) *Finding {
	for _, other := range others[:min(len(others), maxCited)] {
		finding.Relate(other.span(), other.String())
	}
	return finding
}

var RedundantRelation = &Rule{
	Code:     "redundant-relation",
	Severity: Warning,
	Summary:  "A clause that others imply",
	Explanation: "On every architecture and with every set of profiles where the clause applies, another clause says as much. " +
		"Stronger fields count for weaker ones, and in Conflicts, Breaks, Replaces and Enhances the wider range wins. " +
		"Removing it is safe unless a resolver might then pick another alternative, or a comment stands above it. " +
		"In `new (>= 2) | old, old` the second clause may be the leftover, so only the editor offers to remove the first. " +
		"Two kinds are only hints: a Breaks that Conflicts covers, and a repeat across groups of lines that each have their own comment.",
	Example: "Source: demo\nBuild-Depends: libfoo-dev (>= 1.0), libfoo-dev (>= 2.0)\n",
	Roles:   control.AnyRole,
	Stanza:  checkRedundantRelations,
}

func checkRedundantRelations(p *Pass) {
	groups := commentGroups{}
	for _, r := range relationsOf(p).redundancies() {
		c := r.clause
		verb := "implies it"
		switch isUnion := c.field.Spec.Relation.Reading != logic.Required; {
		case len(r.by) > 1 && isUnion:
			verb = "cover it between them"
		case len(r.by) > 1:
			verb = "imply it between them"
		case r.by[0].String() == c.String():
			verb = "says the same"
		case isUnion:
			verb = "covers it"
		}
		if !r.safe && len(c.Alternatives) > 1 {
			verb += ", though without it a resolver may pick another alternative"
		}
		format, args := cite(r.by, c.field)
		finding := p.Report(c.span(), "%s is redundant: "+format+" "+verb, append([]any{c.Clause}, args...)...)
		fix := Fix{Title: "Remove " + c.String(), Safe: r.safe, Simplifies: r.safe, Removals: []control.Removal{c.removal(control.WholeClause)}}
		switch {
		case slices.ContainsFunc(r.by, func(by clauseAt) bool { return groups.separate(p.Text, c, by) }):
			fix.Safe, fix.Simplifies, fix.EditorOnly = false, false, true
			finding.As(Hint)
		case slices.ContainsFunc(r.by, func(by clauseAt) bool { return c.field.Is("Breaks") && by.field != c.field }):
			// For a package that the source still builds, a wider Conflicts is the likelier mistake.
			fix.EditorOnly = r.by[0].String() != c.String() && len(c.Alternatives) > 0 && p.Outline().Binary(c.Alternatives[0].Name) != nil
			finding.As(Hint)
		}
		if !r.safe && isFallbackLeftOver(c, r.by) {
			fix.EditorOnly = true
		}
		relateAll(finding, r.by).Fade().Offer(fix)
	}
}

// isFallbackLeftOver recognises "new (>= 2) | old, old", where the clause that implies the other
// is the likelier mistake. Without c, nothing would work once the old package is gone.
func isFallbackLeftOver(c clauseAt, by []clauseAt) bool {
	namesObsolete := func(other clauseAt) bool {
		return slices.ContainsFunc(other.Alternatives, func(r deps.Relation) bool { return isObsoletePackage(r.Name) })
	}
	if len(c.Alternatives) < 2 || len(by[0].Alternatives) == 0 || by[0].Alternatives[0].Name == c.Alternatives[0].Name {
		return false
	}
	return c.Alternatives[0].Op != version.Any || slices.ContainsFunc(by, namesObsolete)
}

var RedundantAlternative = &Rule{
	Code:     "redundant-alternative",
	Severity: Warning,
	Summary:  "An alternative that others in its clause cover",
	Explanation: "Removing it is safe when those before it do the covering. " +
		"Otherwise it may state a preference, since resolvers try alternatives in order.",
	Example: "Package: demo\nDepends: foo | foo (>= 2)\n",
	Roles:   control.AnyRole,
	Stanza:  checkRedundantAlternatives,
}

func checkRedundantAlternatives(p *Pass) {
	a := relationsOf(p)
	for c := range a.choices() {
		if !a.matters(c) {
			continue
		}
		for _, found := range a.solve().RedundantAlternatives(atomsOf(c.Clause)) {
			r := c.alternative(found.Index)
			by := found.By[:min(len(found.By), maxCited)]
			names := make([]string, len(by))
			for i, index := range by {
				names[i] = c.Alternatives[index].String()
			}
			finding := p.Report(r.span(), "the alternative %s is redundant: whatever meets it meets %s", r.Relation, strings.Join(names, " or "))
			for i, index := range by {
				finding.Relate(c.alternative(index).span(), names[i])
			}
			finding.Fade().Offer(Fix{Title: "Remove " + r.String(), Safe: found.Safe, Simplifies: found.Safe, Removals: []control.Removal{c.removal(r.index)}})
			// In "aa (>= 2) | bb | aa", the removal would make a resolver prefer bb.
			next := found.Index + 1
			keepForEditorIf(!found.Safe && next < len(c.Alternatives) && c.Alternatives[next].Name != r.Name, finding)
		}
	}
}
