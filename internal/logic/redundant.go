package logic

import "slices"

// A Reading says how the clauses of a field combine.
type Reading uint8

// The readings. Only a Required clause may have several atoms.
const (
	Required Reading = iota // all must be met, as in Depends
	Union                   // any one matches, as in Conflicts
	Exact                   // each names one thing, as in Provides
)

// A Standing says whether the clauses of one field can make those of another redundant.
type Standing uint8

// The standings, weakest first.
const (
	Unrelated Standing = iota // they cannot
	ForReview                 // they can, but the removal needs review
	Fully                     // they can, and the removal may be safe
)

// A Redundancy is a clause, or an alternative, that can be removed. Any subset of
// those from one call can be removed together.
type Redundancy struct {
	Index int
	// By lists the clauses that make it redundant. None of them is itself removed.
	By []int
	// Safe is set if removing it does not change what a resolver would pick.
	Safe bool
}

// Redundancies finds the clauses that others make redundant in every world where they
// apply. Of two equal clauses the later is reported. Clauses that never apply are ignored.
// standing takes two values of Clause.Field. If it is nil, every standing is Fully.
func (s *Solver) Redundancies(clauses []Clause, reading Reading, standing func(by, of int) Standing) []Redundancy {
	if standing == nil {
		standing = func(int, int) Standing { return Fully }
	}
	search := redundancySearch{Solver: s, reading: reading, standing: standing}
	search.repeatedOpaque(clauses)
	for _, group := range groups(clauses) {
		s.try(len(group), func() { search.group(clauses, group) })
	}
	return citeKeptClauses(search.found)
}

type redundancySearch struct {
	*Solver
	reading  Reading
	standing func(by, of int) Standing
	// safe is set during the pass that accepts only safe removals.
	safe  bool
	found []Redundancy
}

// repeatedOpaque finds the opaque clauses whose text repeats that of an earlier clause
// in the same or a stronger field.
func (r *redundancySearch) repeatedOpaque(clauses []Clause) {
	var order []int
	for i, clause := range clauses {
		if clause.Opaque != "" {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return clauses[a].Field - clauses[b].Field })

	kept := map[string][]int{}
	for _, i := range order {
		best, by := Unrelated, 0
		for _, earlier := range kept[clauses[i].Opaque] {
			if standing := r.standing(clauses[earlier].Field, clauses[i].Field); standing > best {
				best, by = standing, earlier
			}
		}
		if best != Unrelated {
			r.found = append(r.found, Redundancy{i, []int{by}, best == Fully})
		} else {
			kept[clauses[i].Opaque] = append(kept[clauses[i].Opaque], i)
		}
	}
}

// group finds the redundancies among clauses that share names.
func (r *redundancySearch) group(clauses []Clause, indexes []int) {
	var alive []*choice
	for _, index := range indexes {
		if c := r.choice(clauses, index); c.when != nowhere {
			alive = append(alive, c)
		}
	}
	slices.SortStableFunc(alive, func(a, b *choice) int { return a.field - b.field })

	// Safe removals go first. Otherwise an unsafe one could remove the clause that
	// would have justified a safe one.
	r.dropForReview(r.dropSafely(alive))
}

// dropSafely records the safe removals and returns the clauses that remain.
func (r *redundancySearch) dropSafely(choices []*choice) []*choice {
	r.safe = true
	return r.dropImpliedBySeveral(r.dropImpliedByOne(choices))
}

// dropForReview records the removals that need review.
func (r *redundancySearch) dropForReview(choices []*choice) {
	r.safe = false
	r.dropImpliedBySeveral(r.dropImpliedByOne(choices))
}

// dropImpliedByOne drops the clauses that a single other clause makes redundant. It keeps
// only the strongest seen so far, so a long chain of implications costs a step or two each.
func (r *redundancySearch) dropImpliedByOne(choices []*choice) []*choice {
	var kept []*choice
	drops := func(by, c *choice) bool {
		if !r.within(c.when, r.redundantIn(c, by)) {
			return false
		}
		r.found = append(r.found, Redundancy{c.index, []int{by.index}, r.safe})
		return true
	}
	for _, c := range choices {
		if !slices.ContainsFunc(kept, func(k *choice) bool { return drops(k, c) }) {
			kept = append(slices.DeleteFunc(kept, func(k *choice) bool { return drops(c, k) }), c)
		}
	}
	return kept
}

// dropImpliedBySeveral drops the clauses that several others make redundant together.
func (r *redundancySearch) dropImpliedBySeveral(choices []*choice) []*choice {
	for i := len(choices) - 1; i >= 0 && len(choices) > 2; i-- {
		c := choices[i]
		others := slices.Concat(choices[:i], choices[i+1:])
		if !r.within(c.when, r.redundantIn(c, others...)) {
			continue
		}
		choices = slices.Clone(others)

		// Cite only the clauses that are needed.
		for j := len(others) - 1; j >= 0; j-- {
			if fewer := slices.Concat(others[:j], others[j+1:]); r.within(c.when, r.redundantIn(c, fewer...)) {
				others = fewer
			}
		}

		by := make([]int, len(others))
		for j, other := range others {
			by[j] = other.index
		}
		r.found = append(r.found, Redundancy{c.index, by, r.safe})
	}
	return choices
}

// redundantIn returns the worlds in which others make c redundant.
func (r *redundancySearch) redundantIn(c *choice, others ...*choice) worlds {
	result := nowhere
	var pooled []option
	for _, other := range others {
		r.spend(1)
		if standing := r.standing(other.field, c.field); standing == Unrelated || r.safe && standing != Fully {
			continue
		}
		switch r.reading {
		case Required:
			implied := r.implies(other, c)
			if r.safe && len(c.options) > 1 && implied != nowhere {
				implied = r.and(implied, r.impliesFirst(other, c))
			}
			result = r.or(result, implied)
		case Union:
			if len(others) == 1 {
				return r.covered(&c.options[0], other.options)
			}
			pooled = append(pooled, other.options...)
		case Exact:
			if other.options[0].sameRange(&c.options[0]) {
				result = r.or(result, other.when)
			}
		}
	}
	return r.or(result, r.covered(&c.options[0], pooled))
}

// citeKeptClauses makes every By refer only to clauses that are kept: a clause that was
// itself dropped later is replaced with its own By. It also sorts the result by index.
func citeKeptClauses(found []Redundancy) []Redundancy {
	reasons := make(map[int][]int, len(found))
	for i := len(found) - 1; i >= 0; i-- {
		var kept []int
		for _, by := range found[i].By {
			if indirect, dropped := reasons[by]; dropped {
				kept = append(kept, indirect...)
			} else {
				kept = append(kept, by)
			}
		}
		slices.Sort(kept)
		found[i].By = slices.Compact(kept)
		reasons[found[i].Index] = found[i].By
	}
	slices.SortFunc(found, func(a, b Redundancy) int { return a.Index - b.Index })
	return found
}

// RedundantAlternatives finds the atoms of one clause that its other atoms cover.
// Removing one is safe if earlier atoms cover it.
func (s *Solver) RedundantAlternatives(atoms []Atom) []Redundancy {
	// Treat the alternatives as a union, and rank each by its position.
	clauses := make([]Clause, len(atoms))
	for i := range atoms {
		clauses[i] = Clause{Atoms: atoms[i : i+1], Field: i}
	}
	return s.Redundancies(clauses, Union, func(by, of int) Standing {
		if by < of {
			return Fully
		}
		return ForReview
	})
}
