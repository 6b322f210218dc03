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
	t := trimming{Solver: s, atom: atom}
	if !s.try(1, func() {
		if t.when = s.option(&atom).when; t.when != nowhere {
			t.trimArches()
			t.trimProfiles()
		}
	}) {
		return nil, atom
	}
	return t.idle, t.atom
}

// A trimming cuts pieces from an atom for as long as it applies in the same worlds.
type trimming struct {
	*Solver
	atom Atom
	when worlds
	idle []IdleTerm
}

func (t *trimming) attempt(arches []string, profiles [][]string, cut IdleTerm) bool {
	trial := t.atom
	trial.Arches, trial.Profiles = arches, profiles
	if t.option(&trial).when != t.when {
		return false
	}
	t.atom, t.idle = trial, append(t.idle, cut)
	return true
}

func (t *trimming) trimArches() {
	if len(t.atom.Arches) == 0 || t.attempt(nil, t.atom.Profiles, IdleTerm{false, Whole, Whole}) {
		return
	}
	for i := len(t.atom.Arches) - 1; i >= 0 && len(t.atom.Arches) > 1; i-- {
		t.attempt(without(t.atom.Arches, i), t.atom.Profiles, IdleTerm{false, 0, i})
	}
}

func (t *trimming) trimProfiles() {
	if len(t.atom.Profiles) == 0 || t.attempt(t.atom.Arches, nil, IdleTerm{true, Whole, Whole}) {
		return
	}
	groups := make([]int, len(t.atom.Profiles))
	for g := range groups {
		groups[g] = g
	}
	groups = t.trimGroups(groups)
	for at, g := range groups {
		for i := len(t.atom.Profiles[at]) - 1; i >= 0 && len(t.atom.Profiles[at]) > 1; i-- {
			profiles := slices.Clone(t.atom.Profiles)
			profiles[at] = without(profiles[at], i)
			t.attempt(t.atom.Arches, profiles, IdleTerm{true, g, i})
		}
	}
	// A group that lost a term holds more often, which can leave another with nothing to add.
	groups = t.trimGroups(groups)
	t.idle = slices.DeleteFunc(t.idle, func(cut IdleTerm) bool {
		return cut.Profile && cut.Term != Whole && !slices.Contains(groups, cut.Group)
	})
}

// trimGroups takes and returns the original indexes of the groups that are left.
func (t *trimming) trimGroups(groups []int) []int {
	for at := len(groups) - 1; at >= 0 && len(groups) > 1; at-- {
		if t.attempt(t.atom.Arches, without(t.atom.Profiles, at), IdleTerm{true, groups[at], Whole}) {
			groups = without(groups, at)
		}
	}
	return groups
}

func without[T any](items []T, i int) []T { return slices.Concat(items[:i], items[i+1:]) }
