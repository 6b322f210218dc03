package logic

import (
	"slices"
	"strings"
)

// A World is one example world, chosen to illustrate an answer.
type World struct {
	Arch string
	// ArchMatters is false if every architecture in scope would do as well.
	ArchMatters bool
	// On lists the profiles that are set. Off lists those that must not be set.
	On, Off []string
	// Everywhere is set if every world in scope would do as well.
	Everywhere bool
}

// unnamedPort stands for an architecture that no list names.
const unnamedPort = "other-port"

// example picks a world from a non-empty set. It leaves profiles unset where it can,
// and takes the best supported architecture.
func (s *Solver) example(set worlds) World {
	s.prepare()
	world := World{Arch: unnamedPort, Everywhere: set == s.scope}

	n := s.nodes[set]
	for n.profile > 0 {
		if n.off == nowhere {
			world.On = append(world.On, s.profiles[n.profile])
			n = s.nodes[n.on]
			continue
		}
		if n.on == nowhere {
			world.Off = append(world.Off, s.profiles[n.profile])
		}
		n = s.nodes[n.off]
	}
	slices.Sort(world.On)
	slices.Sort(world.Off)

	arches := s.leaves[n.off].arches
	if names := arches.Names(); len(names) > 0 {
		world.Arch = names[0]
	}
	world.ArchMatters = !s.archesUnder(s.scope, world.On).SubsetOf(arches)
	return world
}

func (s *Solver) holds(set worlds, world World) bool {
	return s.archesUnder(set, world.On).Contains(world.Arch)
}

// isBuilt reports whether the stanza is certain to be built in some world of set.
func (s *Solver) isBuilt(set worlds) bool {
	return set != nowhere && (!s.approximate || set == s.scope)
}

// String names what matters about w, as in "on i386, with nocheck". It is empty if nothing does.
func (w World) String() string {
	if w.Everywhere {
		return ""
	}
	var parts []string
	if w.ArchMatters {
		parts = append(parts, "on "+w.Arch)
	}
	if len(w.On) > 0 {
		parts = append(parts, "with "+strings.Join(w.On, " and "))
	}
	if len(w.Off) > 0 {
		parts = append(parts, "without "+strings.Join(w.Off, " or "))
	}
	if len(parts) == 0 {
		return "with no profiles"
	}
	return strings.Join(parts, ", ")
}
