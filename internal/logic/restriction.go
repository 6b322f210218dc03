package logic

import "slices"

// NeverApplies reports whether the restrictions of atom fail in every world in scope.
func (s *Solver) NeverApplies(atom Atom) bool {
	never := false
	s.try(1, func() { never = s.HasWorlds() && s.option(&atom).when == nowhere })
	return never
}

// Whole, as an index in a [RedundantTerm], stands for all the groups or all the terms.
const Whole = -1

// A RedundantTerm is a part of a restriction that has no effect. All those from one
// call can be removed together.
type RedundantTerm struct {
	// Profile is true for the profile formula, and false for the architecture list,
	// which counts as a single group.
	Profile     bool
	Group, Term int
}

// RedundantTerms finds what can be removed from the restrictions of an atom, and returns the atom without it.
func (s *Solver) RedundantTerms(atom Atom) (redundant []RedundantTerm, left Atom) {
	t := trimmer{Solver: s, atom: atom}
	if !s.try(1, func() {
		if t.when = s.option(&atom).when; t.when != nowhere {
			t.trimArches()
			t.trimProfiles()
		}
	}) {
		return nil, atom
	}
	return t.redundant, t.atom
}

// A trimmer removes parts of an atom's restrictions, as long as it still applies in the same worlds.
type trimmer struct {
	*Solver
	atom      Atom
	when      worlds
	redundant []RedundantTerm
}

// tryCut gives the atom new restrictions and records the cut, unless that changes where it applies.
func (t *trimmer) tryCut(arches []string, profiles [][]string, cut RedundantTerm) bool {
	trial := t.atom
	trial.Arches, trial.Profiles = arches, profiles
	if t.option(&trial).when != t.when {
		return false
	}
	t.atom, t.redundant = trial, append(t.redundant, cut)
	return true
}

func (t *trimmer) trimArches() {
	if len(t.atom.Arches) == 0 || t.tryCut(nil, t.atom.Profiles, RedundantTerm{false, Whole, Whole}) {
		return
	}
	for i := len(t.atom.Arches) - 1; i >= 0 && len(t.atom.Arches) > 1; i-- {
		t.tryCut(without(t.atom.Arches, i), t.atom.Profiles, RedundantTerm{false, 0, i})
	}
}

func (t *trimmer) trimProfiles() {
	if len(t.atom.Profiles) == 0 || t.tryCut(t.atom.Arches, nil, RedundantTerm{true, Whole, Whole}) {
		return
	}

	// Remove whole groups first, then single terms. groups keeps the original indexes.
	groups := make([]int, len(t.atom.Profiles))
	for g := range groups {
		groups[g] = g
	}
	groups = t.trimGroups(groups)
	for at, g := range groups {
		for i := len(t.atom.Profiles[at]) - 1; i >= 0 && len(t.atom.Profiles[at]) > 1; i-- {
			profiles := slices.Clone(t.atom.Profiles)
			profiles[at] = without(profiles[at], i)
			t.tryCut(t.atom.Arches, profiles, RedundantTerm{true, g, i})
		}
	}

	// A group that lost a term holds more often, which can make another group redundant.
	groups = t.trimGroups(groups)
	t.redundant = slices.DeleteFunc(t.redundant, func(cut RedundantTerm) bool {
		return cut.Profile && cut.Term != Whole && !slices.Contains(groups, cut.Group)
	})
}

// trimGroups removes redundant groups. It takes and returns the original indexes of the remaining ones.
func (t *trimmer) trimGroups(groups []int) []int {
	for at := len(groups) - 1; at >= 0 && len(groups) > 1; at-- {
		if t.tryCut(t.atom.Arches, without(t.atom.Profiles, at), RedundantTerm{true, groups[at], Whole}) {
			groups = without(groups, at)
		}
	}
	return groups
}

func without[T any](items []T, i int) []T { return slices.Concat(items[:i], items[i+1:]) }
