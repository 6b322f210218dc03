package model

import (
	"maps"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/version"
)

// A Universe assigns a value to each placeholder version, and lists every kind of
// provider that the relations can then distinguish.
type Universe struct {
	Providers []Provider
	// places maps each version that is mentioned to a number, in the same order.
	places map[version.Version]float64
}

// A Provider is an installed package, real or virtual. Its Name includes any qualifier.
type Provider struct {
	Name      string
	Versioned bool
	place     float64
}

// Universes returns every universe that the lists can distinguish.
func Universes(lists ...deps.List) []Universe {
	var names []string
	var bounds, unknowns []version.Version
	for _, r := range relations(lists) {
		names = append(names, r.FullName())
		if strings.ContainsAny(string(r.Version), "$@") {
			unknowns = append(unknowns, r.Version)
		} else if r.Op != version.Any {
			bounds = append(bounds, r.Version)
		}
	}

	// Put each placeholder at, between and beyond the versions that are already placed.
	slices.Sort(unknowns)
	lines := []map[version.Version]float64{rank(bounds)}
	for _, unknown := range slices.Compact(unknowns) {
		var longer []map[version.Version]float64
		for _, line := range lines {
			for _, place := range placesAndGaps(line) {
				next := maps.Clone(line)
				next[unknown] = place
				longer = append(longer, next)
			}
		}
		lines = longer
	}

	universes := make([]Universe, len(lines))
	for i, line := range lines {
		universes[i] = Universe{providers(distinctNames(names), placesAndGaps(line)), line}
	}
	return universes
}

func rank(bounds []version.Version) map[version.Version]float64 {
	places := map[version.Version]float64{}
	for _, bound := range bounds {
		places[bound] = 0
		for _, other := range bounds {
			if version.Compare(other, bound) < 0 {
				places[bound]++
			}
		}
	}
	return places
}

// placesAndGaps returns the places on a line, and one in each gap around them.
func placesAndGaps(line map[version.Version]float64) []float64 {
	places := slices.Compact(slices.Sorted(maps.Values(line)))
	if len(places) == 0 {
		return []float64{0}
	}
	all := []float64{places[0] - 1}
	for i, place := range places {
		after := place + 1
		if i+1 < len(places) {
			after = (place + places[i+1]) / 2
		}
		all = append(all, place, after)
	}
	return all
}

func providers(names []string, places []float64) []Provider {
	var all []Provider
	for _, name := range names {
		all = append(all, Provider{Name: name})
		for _, place := range places {
			all = append(all, Provider{name, true, place})
		}
	}
	return all
}

// Meets reports whether p meets any of the relations, ignoring their restrictions.
func (u Universe) Meets(p Provider, relations ...deps.Relation) bool {
	for i := range relations {
		if r := &relations[i]; r.FullName() == p.Name && (r.Op == version.Any || p.Versioned && holds(p.place, r.Op, u.places[r.Version])) {
			return true
		}
	}
	return false
}

func holds(place float64, op version.Op, bound float64) bool {
	switch {
	case place < bound:
		return op == version.Less || op == version.LessEqual
	case place > bound:
		return op == version.Greater || op == version.GreaterEqual
	}
	return op == version.Equal || op == version.LessEqual || op == version.GreaterEqual
}

// Covers reports whether, in each universe, every provider that meets one of narrow meets one of wide.
func Covers(universes []Universe, wide, narrow []deps.Relation) bool {
	for _, u := range universes {
		for _, p := range u.Providers {
			if u.Meets(p, narrow...) && !u.Meets(p, wide...) {
				return false
			}
		}
	}
	return true
}

// outcomes returns, for every set of providers, a bit mask of the clauses that it meets.
func (u Universe) outcomes(clauses [][]deps.Relation) []uint64 {
	if len(clauses) > 64 {
		panic("model: more than 64 clauses")
	}
	all, seen := []uint64{0}, map[uint64]bool{0: true}
	for _, p := range u.Providers {
		var met uint64
		for i, c := range clauses {
			if u.Meets(p, c...) {
				met |= 1 << i
			}
		}
		if seen[met] {
			continue
		}
		for _, without := range all {
			if with := without | met; !seen[with] {
				seen[with], all = true, append(all, with)
			}
		}
	}
	return all
}
