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

// A Standing says how far the clauses of one field count for another.
type Standing uint8

// The standings, weakest first.
const (
	Unrelated Standing = iota
	ForReview
	Fully
)

// A Redundancy is a clause, or an alternative, that can go. All those from one call
// can go together, as can any subset of them.
type Redundancy struct {
	Index int
	// By lists the ones that stay and make it redundant.
	By []int
	// Safe says that dropping it does not change what a resolver would pick.
	Safe bool
}

// Redundancies finds the clauses that others make redundant in every world where they
// apply. Of two equal clauses the later goes. Clauses that never apply are ignored.
// A nil standing relates all fields fully.
func (s *Solver) Redundancies(clauses []Clause, reading Reading, standing func(by, of int) Standing) []Redundancy {
	if standing == nil {
		standing = func(int, int) Standing { return Fully }
	}
	search := redundancySearch{Solver: s, reading: reading, standing: standing}
	search.repeatedOpaque(clauses)
	for _, group := range groups(clauses) {
		s.try(len(group), func() { search.group(clauses, group) })
	}
	return citeSurvivors(search.found)
}

type redundancySearch struct {
	*Solver
	reading  Reading
	standing func(by, of int) Standing
	// safe is set during the passes that accept only safe removals.
	safe  bool
	found []Redundancy
}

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

// group takes the safe removals first, so that none is missed because a doubtful one
// took away its reason.
func (r *redundancySearch) group(clauses []Clause, indexes []int) {
	var alive []*choice
	for _, index := range indexes {
		if c := r.choice(clauses, index); c.when != nowhere {
			alive = append(alive, c)
		}
	}
	slices.SortStableFunc(alive, func(a, b *choice) int { return a.field - b.field })
	for _, r.safe = range []bool{true, false} {
		alive = r.dropJointly(r.dropSingly(alive))
	}
}

// dropSingly keeps only the strongest clauses seen so far, so a long run of clauses that
// imply one another costs a step or two each.
func (r *redundancySearch) dropSingly(choices []*choice) []*choice {
	var kept []*choice
	drops := func(by, c *choice) bool {
		if !r.within(c.when, r.needless(c, by)) {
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

// dropJointly drops clauses that no single one makes redundant, but several do between them.
func (r *redundancySearch) dropJointly(choices []*choice) []*choice {
	for i := len(choices) - 1; i >= 0 && len(choices) > 2; i-- {
		c := choices[i]
		others := slices.Concat(choices[:i], choices[i+1:])
		if !r.within(c.when, r.needless(c, others...)) {
			continue
		}
		choices = slices.Clone(others)
		for j := len(others) - 1; j >= 0; j-- {
			if fewer := slices.Concat(others[:j], others[j+1:]); r.within(c.when, r.needless(c, fewer...)) {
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

// needless returns the worlds in which others make c redundant.
func (r *redundancySearch) needless(c *choice, others ...*choice) worlds {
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

// citeSurvivors replaces each reason that was itself dropped later with its own reasons.
func citeSurvivors(found []Redundancy) []Redundancy {
	reasons := make(map[int][]int, len(found))
	for i := len(found) - 1; i >= 0; i-- {
		var survivors []int
		for _, by := range found[i].By {
			if further, dropped := reasons[by]; dropped {
				survivors = append(survivors, further...)
			} else {
				survivors = append(survivors, by)
			}
		}
		slices.Sort(survivors)
		found[i].By = slices.Compact(survivors)
		reasons[found[i].Index] = found[i].By
	}
	slices.SortFunc(found, func(a, b Redundancy) int { return a.Index - b.Index })
	return found
}

// RedundantAlternatives finds the atoms of one clause that its others cover. Dropping
// one is safe if those before it do the covering.
func (s *Solver) RedundantAlternatives(atoms []Atom) []Redundancy {
	// Alternatives are a union, in which each place ranks as a field of its own.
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
