package logic

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/version"
)

// A Contradiction is a clause that cannot be met together with some others.
type Contradiction struct {
	Index int
	With  []int
	// Name is the package that has no version left. It is empty if a conflict rules the clause out.
	Name  string
	World World
}

// EmptyRanges finds each clause that, together with earlier clauses, allows no single
// version of a package.
func (s *Solver) EmptyRanges(clauses []Clause) []Contradiction {
	var found []Contradiction
	names, clausesOf := byName(clauses)
	for _, name := range names {
		if len(clausesOf[name]) < 2 {
			continue
		}
		s.try(len(clausesOf[name]), func() {
			choices := s.choices(clauses, clausesOf[name])
			for _, axis := range s.axes(name, choices) {
				s.narrow(name, axis, choices, func(last int, lost worlds) {
					if s.isBuilt(lost) {
						found = append(found, s.explainEmptyRange(name, axis, choices[:last], choices[last], lost))
					}
				})
			}
		})
	}
	return found
}

func (s *Solver) choices(clauses []Clause, indexes []int) []*choice {
	choices := make([]*choice, len(indexes))
	for i, index := range indexes {
		choices[i] = s.choice(clauses, index)
	}
	return choices
}

// axes returns the distinct axes on which choices constrain the version of name.
func (s *Solver) axes(name string, choices []*choice) []version.Version {
	var axes []version.Version
	for _, c := range choices {
		for _, o := range c.options {
			if s.spend(len(axes)); o.boundsOn(name, o.axis) && !slices.Contains(axes, o.axis) {
				axes = append(axes, o.axis)
			}
		}
	}
	return axes
}

// constraining returns the worlds in which c really constrains the version of name on axis,
// because none of its other alternatives applies.
func (s *Solver) constraining(name string, axis version.Version, c *choice) worlds {
	s.spend(len(c.options))
	result := c.when
	for i := range c.options {
		if !c.options[i].boundsOn(name, axis) {
			result = s.minus(result, c.options[i].when)
		}
	}
	return result
}

// narrow applies the choices in order to the possible versions of name, and returns the
// worlds in which no version is left. It calls onEmpty, if not nil, for each choice that
// removes the last version in some worlds.
func (s *Solver) narrow(name string, axis version.Version, choices []*choice, onEmpty func(index int, lost worlds)) worlds {
	// A candidate is a place, with the worlds in which the choices so far still allow it.
	type candidate struct {
		at       place
		possible worlds
	}
	var candidates []candidate
	for _, c := range choices {
		s.spend(len(c.options))
		for _, o := range c.options {
			if o.boundsOn(name, axis) {
				for _, at := range o.places() {
					candidates = append(candidates, candidate{at, s.scope})
				}
			}
		}
	}

	// alive is the worlds that still have a candidate.
	alive := s.scope
	for index, c := range choices {
		constrained := s.constraining(name, axis, c)
		if constrained == nowhere {
			continue
		}
		remaining, stillAlive := candidates[:0], nowhere
		for _, next := range candidates {
			next.possible = s.minus(next.possible, s.minus(constrained, s.admitting(name, axis, next.at, c.options)))
			if next.possible != nowhere {
				remaining, stillAlive = append(remaining, next), s.or(stillAlive, next.possible)
			}
		}
		if stillAlive != alive && onEmpty != nil {
			onEmpty(index, s.minus(alive, stillAlive))
		}
		candidates, alive = remaining, stillAlive
	}
	return s.minus(s.scope, alive)
}

// explainEmptyRange finds the earlier clauses that contradict last. It prefers a single
// clause that does so on its own.
func (s *Solver) explainEmptyRange(name string, axis version.Version, earlier []*choice, last *choice, lost worlds) Contradiction {
	for _, c := range earlier {
		if both := s.and(lost, s.narrow(name, axis, []*choice{c, last}, nil)); s.isBuilt(both) {
			return Contradiction{last.index, []int{c.index}, name, s.example(both)}
		}
	}
	found := Contradiction{Index: last.index, Name: name, World: s.example(lost)}
	for _, c := range earlier {
		if s.holds(s.constraining(name, axis, c), found.World) {
			found.With = append(found.With, c.index)
		}
	}
	return found
}

// RuledOut finds the clauses for which, in some world, conflicts match every alternative.
// Each conflict must have one atom. In the result, With holds indexes into conflicts.
func (s *Solver) RuledOut(clauses, conflicts []Clause) []Contradiction {
	var found []Contradiction
	_, clausesOf := byName(conflicts)
	for index, clause := range clauses {
		if !slices.ContainsFunc(clause.Atoms, func(atom Atom) bool { return clausesOf[atom.Name] != nil }) {
			continue
		}
		s.try(1, func() {
			c := s.choice(clauses, index)
			blocked := c.when
			var relevant []*choice
			for _, o := range c.options {
				s.spend(len(clausesOf[o.name]))
				var against []option
				for _, conflict := range s.choices(conflicts, clausesOf[o.name]) {
					against, relevant = append(against, conflict.options...), append(relevant, conflict)
				}
				blocked = s.minus(blocked, s.minus(o.when, s.covered(&o, against)))
			}
			if s.isBuilt(blocked) {
				world := s.example(blocked)
				found = append(found, Contradiction{Index: index, With: s.overlappingConflicts(c, relevant, world), World: world})
			}
		})
	}
	return found
}

// overlappingConflicts lists the conflicts that share a version with an alternative of c in world.
func (s *Solver) overlappingConflicts(c *choice, conflicts []*choice, world World) []int {
	var indexes []int
	for _, conflict := range conflicts {
		against := &conflict.options[0]
		s.spend(len(c.options))
		if s.holds(against.when, world) && slices.ContainsFunc(c.options, func(o option) bool {
			return o.name == against.name && s.holds(o.when, world) && (o.axis != against.axis || o.agreesSomewhere(against, true))
		}) {
			indexes = append(indexes, conflict.index)
		}
	}
	slices.Sort(indexes)
	return slices.Compact(indexes)
}

// agreesSomewhere reports whether two options on one axis both admit some place or,
// if admitted is false, both reject some place.
func (o *option) agreesSomewhere(other *option, admitted bool) bool {
	for _, bound := range []*option{o, other} {
		for _, at := range bound.places() {
			if o.admits(at) == admitted && other.admits(at) == admitted {
				return true
			}
		}
	}
	return false
}

// A FalseRange is a lower and an upper bound that look like a range, but together match every version.
type FalseRange struct {
	First, Second int
	World         World
	// SameWorlds is set if both apply in exactly the same worlds.
	SameWorlds bool
}

// FalseRanges finds such pairs among the clauses of a union, each of which has one atom.
func (s *Solver) FalseRanges(clauses []Clause) []FalseRange {
	var found []FalseRange
	for _, group := range groups(clauses) {
		s.try(len(group), func() {
			// Only a lower and an upper bound can pair up. Side 0 holds the lower bounds, and 1 the upper.
			var unpaired [2][]*choice
			for _, c := range s.choices(clauses, group) {
				o, side := &c.options[0], 0
				if o.op == version.Any || o.op == version.Equal {
					continue
				} else if o.op == version.Less || o.op == version.LessEqual {
					side = 1
				}

				s.spend(len(unpaired[1-side]))
				i := slices.IndexFunc(unpaired[1-side], func(other *choice) bool {
					return other.options[0].axis == o.axis && !o.agreesSomewhere(&other.options[0], false) && s.isBuilt(s.and(other.when, c.when))
				})
				if i < 0 {
					unpaired[side] = append(unpaired[side], c)
					continue
				}

				other := unpaired[1-side][i]
				unpaired[1-side] = slices.Delete(unpaired[1-side], i, i+1)
				found = append(found, FalseRange{other.index, c.index, s.example(s.and(other.when, c.when)), other.when == c.when})
			}
		})
	}
	return found
}
