package logic

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/version"
)

// A Contradiction is a clause that cannot be met together with some others.
type Contradiction struct {
	Index int
	With  []int
	// Name is what has no version left; it is empty for a clause that is ruled out.
	Name  string
	World World
}

// EmptyRanges finds the clauses that leave no single version of a package that meets
// them and the clauses before them.
func (s *Solver) EmptyRanges(clauses []Clause) []Contradiction {
	var found []Contradiction
	names, users := byName(clauses)
	for _, name := range names {
		if len(users[name]) < 2 {
			continue
		}
		s.try(len(users[name]), func() {
			choices := s.choices(clauses, users[name])
			for _, axis := range s.axes(name, choices) {
				s.narrow(name, axis, choices, func(last int, lost worlds) {
					if s.certain(lost) {
						found = append(found, s.blame(name, axis, choices[:last], choices[last], lost))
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

// binding returns the worlds in which c can be met only by a version of name within its bounds on axis.
func (s *Solver) binding(name string, axis version.Version, c *choice) worlds {
	s.spend(len(c.options))
	result := c.when
	for i := range c.options {
		if !c.options[i].boundsOn(name, axis) {
			result = s.minus(result, c.options[i].when)
		}
	}
	return result
}

// narrow applies the choices one by one to the versions of name. It calls onLoss for
// each one that takes the last version away in some worlds, and returns all such worlds.
func (s *Solver) narrow(name string, axis version.Version, choices []*choice, onLoss func(index int, lost worlds)) worlds {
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
	alive := s.scope
	for index, c := range choices {
		binding := s.binding(name, axis, c)
		if binding == nowhere {
			continue
		}
		remaining, stillAlive := candidates[:0], nowhere
		for _, next := range candidates {
			next.possible = s.minus(next.possible, s.minus(binding, s.admitting(name, axis, next.at, c.options)))
			if next.possible != nowhere {
				remaining, stillAlive = append(remaining, next), s.or(stillAlive, next.possible)
			}
		}
		if stillAlive != alive && onLoss != nil {
			onLoss(index, s.minus(alive, stillAlive))
		}
		candidates, alive = remaining, stillAlive
	}
	return s.minus(s.scope, alive)
}

// blame prefers one earlier clause that contradicts last by itself.
func (s *Solver) blame(name string, axis version.Version, earlier []*choice, last *choice, lost worlds) Contradiction {
	for _, c := range earlier {
		if both := s.and(lost, s.narrow(name, axis, []*choice{c, last}, nil)); s.certain(both) {
			return Contradiction{last.index, []int{c.index}, name, s.example(both)}
		}
	}
	found := Contradiction{Index: last.index, Name: name, World: s.example(lost)}
	for _, c := range earlier {
		if s.holds(s.binding(name, axis, c), found.World) {
			found.With = append(found.With, c.index)
		}
	}
	return found
}

// RuledOut finds the clauses all of whose alternatives are matched by conflicts,
// in some world. With indexes the conflicts, each of which has one atom.
func (s *Solver) RuledOut(clauses, conflicts []Clause) []Contradiction {
	var found []Contradiction
	_, users := byName(conflicts)
	for index, clause := range clauses {
		if !slices.ContainsFunc(clause.Atoms, func(atom Atom) bool { return users[atom.Name] != nil }) {
			continue
		}
		s.try(1, func() {
			c := s.choice(clauses, index)
			blocked := c.when
			var relevant []*choice
			for _, o := range c.options {
				s.spend(len(users[o.name]))
				var against []option
				for _, conflict := range s.choices(conflicts, users[o.name]) {
					against, relevant = append(against, conflict.options...), append(relevant, conflict)
				}
				blocked = s.minus(blocked, s.minus(o.when, s.covered(&o, against)))
			}
			if s.certain(blocked) {
				world := s.example(blocked)
				found = append(found, Contradiction{Index: index, With: s.clashing(c, relevant, world), World: world})
			}
		})
	}
	return found
}

// clashing lists the conflicts that share a version with an alternative of c in world.
func (s *Solver) clashing(c *choice, conflicts []*choice, world World) []int {
	var indexes []int
	for _, conflict := range conflicts {
		against := &conflict.options[0]
		s.spend(len(c.options))
		if s.holds(against.when, world) && slices.ContainsFunc(c.options, func(o option) bool {
			return o.name == against.name && s.holds(o.when, world) && (o.axis != against.axis || o.somewhere(against, true))
		}) {
			indexes = append(indexes, conflict.index)
		}
	}
	slices.Sort(indexes)
	return slices.Compact(indexes)
}

// somewhere reports whether two options on one axis both admit some place, or both refuse one.
func (o *option) somewhere(other *option, admitted bool) bool {
	for _, bound := range []*option{o, other} {
		for _, at := range bound.places() {
			if o.admits(at) == admitted && other.admits(at) == admitted {
				return true
			}
		}
	}
	return false
}

// A FalseRange is two atoms that between them match every version.
type FalseRange struct {
	First, Second int
	World         World
	// SameWorlds says that both apply in just the same worlds.
	SameWorlds bool
}

// FalseRanges finds such pairs among the clauses of a union, each of which has one atom.
func (s *Solver) FalseRanges(clauses []Clause) []FalseRange {
	var found []FalseRange
	for _, group := range groups(clauses) {
		s.try(len(group), func() {
			// Only a lower and an upper bound can pair up.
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
					return other.options[0].axis == o.axis && !o.somewhere(&other.options[0], false) && s.certain(s.and(other.when, c.when))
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
