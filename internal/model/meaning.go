package model

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
)

// SameMeaning is [Scope.SameMeaning] over every world.
func SameMeaning(before, after deps.List, union bool) bool {
	return Scope{}.SameMeaning(before, after, union)
}

// Redundant is [Scope.Redundant] over every world.
func Redundant(list deps.List, union bool) []int { return Scope{}.Redundant(list, union) }

// SameMeaning reports whether the same installations meet both lists, or for a union
// field such as Conflicts, whether the same ones match both.
func (s Scope) SameMeaning(before, after deps.List, union bool) bool {
	return s.always(before, after, func(a, b outcome) bool {
		if union {
			return a.some == b.some
		}
		return a.all == b.all
	})
}

// Implies reports whether every installation that meets p meets q.
func (s Scope) Implies(p, q deps.List) bool {
	return s.always(p, q, func(a, b outcome) bool { return !a.all || b.all })
}

// An outcome records whether an installation meets all of a list's clauses, and whether it meets any.
type outcome struct{ all, some bool }

func outcomeOf(met, clauses uint64) outcome {
	return outcome{met&clauses == clauses, met&clauses != 0}
}

// always reports whether holds is true of the outcomes of p and q, for every world and installation.
func (s Scope) always(p, q deps.List, holds func(p, q outcome) bool) bool {
	universes := Universes(p, q)
	for _, w := range s.Worlds(p, q) {
		first, second := Reduce(p, w), Reduce(q, w)
		ofFirst := uint64(1)<<len(first) - 1
		ofSecond := (uint64(1)<<len(second) - 1) << len(first)
		for _, u := range universes {
			for _, met := range u.outcomes(slices.Concat(first, second)) {
				if !holds(outcomeOf(met, ofFirst), outcomeOf(met, ofSecond)) {
					return false
				}
			}
		}
	}
	return true
}

// Reduce returns the alternatives of each clause that applies in w.
func Reduce(list deps.List, w deps.World) [][]deps.Relation {
	var clauses [][]deps.Relation
	for _, c := range list {
		if applying := Applying(c, w); len(applying) > 0 {
			clauses = append(clauses, applying)
		}
	}
	return clauses
}

// Redundant returns the index of each clause that the others make redundant in every
// world where it applies. Two equal clauses are both listed. One that never applies is not.
func (s Scope) Redundant(list deps.List, union bool) []int {
	worlds, universes := s.Worlds(list), Universes(list)
	var indexes []int
	for i, c := range list {
		others := slices.Concat(list[:i], list[i+1:])
		applies, needed := false, false
		for _, w := range worlds {
			if own := Applying(c, w); len(own) > 0 && !needed {
				applies, needed = true, !follows(universes, own, Reduce(others, w), union)
			}
		}
		if applies && !needed {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

func follows(universes []Universe, own []deps.Relation, others [][]deps.Relation, union bool) bool {
	if union {
		return Covers(universes, slices.Concat(others...), own)
	}
	return slices.ContainsFunc(others, func(other []deps.Relation) bool { return Covers(universes, own, other) })
}

// Applies reports whether r applies in some world of s.
func (s Scope) Applies(r deps.Relation) bool {
	return slices.ContainsFunc(s.Worlds(deps.List{r.Clause()}), func(w deps.World) bool { return Applies(r, w) })
}
