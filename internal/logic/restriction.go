package logic

import "slices"

// NeverApplies reports whether the restrictions of atom fail in every world in scope.
func (s *Solver) NeverApplies(atom Atom) bool {
	never := false
	s.try(1, func() { never = s.HasWorlds() && s.option(&atom).when == nowhere })
	return never
}

// Whole, as an index in an [IdleTerm], stands for all the groups or all the terms.
const Whole = -1

// An IdleTerm is a piece of a restriction that changes nothing. All those from one
// call can go together.
type IdleTerm struct {
	// Profile tells the profile formula from the architecture list, which is one group.
	Profile     bool
	Group, Term int
}

// IdleTerms finds what can be cut from the restrictions of an atom, and returns what is left.
func (s *Solver) IdleTerms(atom Atom) (idle []IdleTerm, left Atom) {
	s.try(1, func() {
		original := s.option(&atom).when
		if original == nowhere {
			return
		}
		// attempt keeps a change to the atom if it applies in the same worlds as before.
		attempt := func(arches []string, profiles [][]string, term IdleTerm) bool {
			trial := atom
			trial.Arches, trial.Profiles = arches, profiles
			if s.option(&trial).when != original {
				return false
			}
			atom, idle = trial, append(idle, term)
			return true
		}
		if len(atom.Arches) > 0 && !attempt(nil, atom.Profiles, IdleTerm{false, Whole, Whole}) {
			for i := len(atom.Arches) - 1; i >= 0 && len(atom.Arches) > 1; i-- {
				attempt(without(atom.Arches, i), atom.Profiles, IdleTerm{false, 0, i})
			}
		}
		if len(atom.Profiles) == 0 || attempt(atom.Arches, nil, IdleTerm{true, Whole, Whole}) {
			return
		}
		var keptGroups []int
		for g := len(atom.Profiles) - 1; g >= 0; g-- {
			if len(atom.Profiles) == 1 || !attempt(atom.Arches, without(atom.Profiles, g), IdleTerm{true, g, Whole}) {
				keptGroups = append(keptGroups, g)
			}
		}
		slices.Reverse(keptGroups)
		for at, g := range keptGroups {
			for i := len(atom.Profiles[at]) - 1; i >= 0 && len(atom.Profiles[at]) > 1; i-- {
				profiles := slices.Clone(atom.Profiles)
				profiles[at] = without(profiles[at], i)
				attempt(atom.Arches, profiles, IdleTerm{true, g, i})
			}
		}
	})
	return idle, atom
}

func without[T any](items []T, i int) []T { return slices.Concat(items[:i], items[i+1:]) }
