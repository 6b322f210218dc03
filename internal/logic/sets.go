package logic

import "github.com/deps-lsp/deps-lsp/deps/arch"

// A Set is a set of worlds. The zero Set is empty. Sets from one [Solver] are == if they are equal.
type Set struct{ worlds worlds }

// IsEmpty reports whether s holds no world.
func (s Set) IsEmpty() bool { return s.worlds == nowhere }

// Sets combines sets of worlds within the scope of a solver. It is valid only during [Solver.Ask].
type Sets struct{ s *Solver }

// Ask runs a question of the caller's own about a number of clauses. If the budget runs out, the
// question is abandoned where it stands, and Ask returns false.
func (s *Solver) Ask(clauses int, question func(Sets)) bool {
	return s.try(clauses, func() { question(Sets{s}) })
}

// All returns the scope of the solver.
func (x Sets) All() Set { return Set{x.s.scope} }

// Where returns the worlds in which an architecture list and a profile formula both hold.
func (x Sets) Where(arches []string, profiles [][]string) Set {
	return Set{x.s.and(x.s.scope, x.s.where(&Atom{Arches: arches, Profiles: profiles}))}
}

// On returns the worlds of a set that have one of some architectures.
func (x Sets) On(set Set, arches arch.Set) Set { return Set{x.s.and(set.worlds, x.s.leaf(arches))} }

// And returns the worlds in both a and b.
func (x Sets) And(a, b Set) Set { return Set{x.s.and(a.worlds, b.worlds)} }

// Or returns the worlds in a or in b.
func (x Sets) Or(a, b Set) Set { return Set{x.s.or(a.worlds, b.worlds)} }

// Minus returns the worlds in a but not in b.
func (x Sets) Minus(a, b Set) Set { return Set{x.s.minus(a.worlds, b.worlds)} }

// Arches returns the architectures that a set holds when exactly these profiles are set.
func (x Sets) Arches(set Set, profiles []string) arch.Set {
	return x.s.archesUnder(set.worlds, profiles)
}

// OnAnyArch returns the worlds that differ from one of a set in their architecture at most.
func (x Sets) OnAnyArch(set Set) Set {
	x.s.prepare()
	var widen func(worlds) worlds
	widen = func(w worlds) worlds {
		x.s.spend(1)
		switch n := x.s.nodes[w]; {
		case n.profile > 0:
			return x.s.branch(node{n.profile, widen(n.off), widen(n.on)})
		case w == nowhere:
			return nowhere
		}
		return everywhere
	}
	return Set{x.s.and(x.s.scope, widen(set.worlds))}
}

// Holds reports whether a world is in a set.
func (x Sets) Holds(set Set, world World) bool { return x.s.holds(set.worlds, world) }

// Example picks a world from a non-empty set, with as few profiles and as common an architecture as it can.
func (x Sets) Example(set Set) World { return x.s.example(set.worlds) }

// Describe returns a world of a set, with what matters about it worked out anew for that set.
func (x Sets) Describe(set Set, world World) World {
	s := x.s
	described := World{Arch: world.Arch, On: world.On, Everywhere: set.worlds == s.scope}
	described.ArchMatters = !s.archesUnder(s.scope, world.On).SubsetOf(s.archesUnder(set.worlds, world.On))
	if example := s.example(set.worlds); len(example.On) == 0 && len(world.On) == 0 {
		described.Off = example.Off
	}
	return described
}
