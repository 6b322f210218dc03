package model

import (
	"maps"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/version"
)

// A Universe is one value for each placeholder version, and every kind of provider
// that there can then be.
type Universe struct {
	Providers []Provider
	// places sets the versions that are mentioned on a line of numbers.
	places map[version.Version]float64
}

// A Provider goes by a name, qualifier included.
type Provider struct {
	Name      string
	Versioned bool
	place     float64
}

// Universes returns each one that the lists can tell apart.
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
	slices.Sort(unknowns)
	lines := []map[version.Version]float64{rank(bounds)}
	for _, unknown := range slices.Compact(unknowns) {
		var longer []map[version.Version]float64
		for _, line := range lines {
			for _, place := range spots(line) {
				next := maps.Clone(line)
				next[unknown] = place
				longer = append(longer, next)
			}
		}
		lines = longer
	}
	universes := make([]Universe, len(lines))
	for i, line := range lines {
		universes[i] = Universe{providers(distinctNames(names), spots(line)), line}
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

// spots returns the places on a line, and one in each gap around them.
func spots(line map[version.Version]float64) []float64 {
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

// Meets reports whether p meets any of the relations, their restrictions aside.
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

// outcomes returns, for every set of providers, the clauses that it meets, a bit each.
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
