package rich

import (
	"fmt"
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/version"
)

// This file writes literals as Debian relations.

// writeChoice writes a choice between positive literals. A range takes several clauses.
func (l *lowerer) writeChoice(literals []literal) (deps.List, *Refusal) {
	list := deps.List{{}}
	for _, lit := range literals {
		if len(literals) > 1 || !lit.where.isEverywhere() {
			if refusal := lit.refuseWholeClauses(); refusal != nil {
				return nil, refusal
			}
		}
		choices := lit.choices()
		limitClauses(len(list) * len(choices))
		var longer deps.List
		for _, c := range list {
			for _, constraints := range choices {
				relations, refusal := l.relations(lit, constraints)
				if refusal != nil {
					return nil, refusal
				}
				l.spend(len(c.Alternatives))
				longer = append(longer, deps.Clause{Alternatives: slices.Concat(c.Alternatives, relations)})
			}
		}
		list = longer
	}
	return list, nil
}

// refuseWholeClauses refuses a name that is only a placeholder. It may expand to any number
// of clauses, so it cannot be an alternative, be restricted or be negated.
func (l literal) refuseWholeClauses() *Refusal {
	if !placeholder.Is(l.name) || l.symbolic.Op != version.Any || !l.versions.IsAll() && !l.versions.IsEmpty() {
		return nil
	}
	return &Refusal{fmt.Sprintf("`%s` may stand for several clauses, or for none", l.name), "move it out of the expression"}
}

func isPoint(i version.Interval) bool {
	constraints := i.Constraints()
	return len(constraints) == 1 && constraints[0].Op == version.Equal
}

// choices returns lists of constraints such that a version is in l if it meets one from each list.
// Each list excludes one gap between ranges, apart from the single versions inside that gap.
func (l literal) choices() [][]version.Constraint {
	if l.versions.IsAll() {
		return [][]version.Constraint{{l.symbolic}}
	}

	var choices [][]version.Constraint
	var open []version.Constraint
	for _, interval := range l.versions.Intervals() {
		if isPoint(interval) {
			open = append(open, interval.Constraints()...)
			continue
		}
		if interval.Low.Op != version.Any {
			choices = append(choices, append(open, interval.Low))
		}
		if open = nil; interval.High.Op != version.Any {
			open = []version.Constraint{interval.High}
		}
	}
	if open != nil {
		choices = append(choices, open)
	}
	return choices
}

// writeConflicts writes what a negative literal rules out.
func (l *lowerer) writeConflicts(lit literal) (deps.List, *Refusal) {
	if refusal := lit.refuseWholeClauses(); refusal != nil {
		return nil, refusal
	}
	constraints, ok := oneSided(lit.versions.Complement(), l.possible(lit).versions)
	if !ok {
		return nil, closedRange(lit.quoted())
	}
	if lit.symbolic.Op != version.Any {
		constraints = []version.Constraint{lit.symbolic}
	}
	relations, refusal := l.relations(lit, constraints)
	list := make(deps.List, len(relations))
	for i, r := range relations {
		list[i] = r.Clause()
	}
	return list, refusal
}

// oneSided returns constraints that together match exactly the unwanted versions among
// the possible ones. It returns false if that needs a range with two ends.
func oneSided(unwanted, possible version.Set) ([]version.Constraint, bool) {
	var constraints []version.Constraint
	for _, interval := range unwanted.Intervals() {
		low, high := version.Matching(interval.Low.Op, interval.Low.Version), version.Matching(interval.High.Op, interval.High.Version)
		switch {
		case low.Intersect(high).Intersect(possible).IsEmpty():
		case isPoint(interval):
			constraints = append(constraints, interval.Constraints()...)
		case interval.High.Op == version.Any:
			constraints = append(constraints, interval.Low)
		case high.Intersect(possible).SubsetOf(unwanted):
			constraints = append(constraints, interval.High)
		case low.Intersect(possible).SubsetOf(unwanted):
			constraints = append(constraints, interval.Low)
		default:
			return nil, false
		}
	}
	return constraints, true
}

// relations returns a relation for each constraint and each set of restrictions needed to cover lit.where.
func (l *lowerer) relations(lit literal, constraints []version.Constraint) ([]deps.Relation, *Refusal) {
	var relations []deps.Relation
	done := map[arch.Set]bool{}
	for _, r := range lit.where {
		if done[r.arches] {
			continue
		}
		done[r.arches] = true
		lists, refusal := l.writeArches(r.arches)
		if refusal != nil {
			return nil, refusal
		}
		for _, arches := range lists {
			for _, c := range constraints {
				l.spend(64)
				relation := atom{name: lit.name}.relation(c)
				relation.Arches, relation.Profiles = arches, lit.where.profilesOn(r.arches)
				relations = append(relations, relation)
			}
		}
	}
	return relations, nil
}

// profilesOn returns the formula for the regions that have exactly these architectures.
func (w worlds) profilesOn(arches arch.Set) deps.Formula {
	var groups deps.Formula
	for _, r := range w {
		if r.arches != arches {
			continue
		}
		if len(r.terms) == 0 {
			return nil
		}
		groups = append(groups, slices.Clone(r.terms))
	}
	return groups
}

// maxArchNames is the longest list of architectures worth writing out.
const maxArchNames = 24

// writeArches returns architecture lists that together admit a set. No list may mix plain
// and negated terms, so some sets take two, and some cannot be written.
func (l *lowerer) writeArches(set arch.Set) ([][]string, *Refusal) {
	if set.IsAll() {
		return [][]string{nil}, nil
	}

	// Prefer the expression's own terms, plain or negated, to a list of names.
	plain, admitted := l.termsWithin(set)
	if admitted == set {
		return [][]string{plain}, nil
	}
	if negated, excluded := l.termsWithin(set.Complement()); excluded == set.Complement() {
		return [][]string{opposites(negated)}, nil
	}
	if names := set.Minus(admitted).Names(); len(names) > 0 && len(names) <= maxArchNames && arch.List(names).Union(admitted) == set {
		return [][]string{append(plain, names...)}, nil
	}

	// Try two lists: the plain terms, and a negated list for the architectures that they miss.
	if negated, excluded := l.termsWithin(set.Minus(admitted).Complement()); len(plain) > 0 && excluded.Complement().Union(admitted) == set {
		return [][]string{plain, opposites(negated)}, nil
	}
	if names := set.Complement().Names(); len(names) > 0 && len(names) <= maxArchNames && arch.List(names) == set.Complement() {
		return [][]string{opposites(names)}, nil
	}

	return nil, &Refusal{
		"it needs an architecture list that mixes plain and negated terms, which Policy forbids",
		"name the architectures one by one",
	}
}

// termsWithin returns the expression's own terms that lie inside a set, and what they cover.
func (l *lowerer) termsWithin(set arch.Set) (terms []string, covered arch.Set) {
	for _, term := range l.archTerms {
		l.spend(8 + l.archCost)
		if matched := arch.Match(term); matched.SubsetOf(set) && !matched.SubsetOf(covered) {
			terms = slices.DeleteFunc(terms, func(earlier string) bool { return arch.Match(earlier).SubsetOf(matched) })
			terms, covered = append(terms, term), covered.Union(matched)
		}
	}
	return terms, covered
}

func opposites(terms []string) []string {
	negated := make([]string, len(terms))
	for i, term := range terms {
		negated[i] = opposite(term)
	}
	return negated
}
