package logic

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/version"
)

// A Merge is several clauses that one atom could replace.
type Merge struct {
	Indexes []int
	Atom    Atom
	// OneProvider is set if the replacement assumes that the name has a single provider.
	OneProvider bool
}

// Merges finds the mergeable clauses of one field. Each clause must have one atom.
// Clauses that never apply are ignored.
func (s *Solver) Merges(clauses []Clause, reading Reading) []Merge {
	var found []Merge
	for _, group := range groups(clauses) {
		var merges []Merge
		finished := s.try(len(group), func() {
		nextClause:
			for _, index := range group {
				atom := clauses[index].Atoms[0]
				if s.option(&atom).when == nowhere {
					continue
				}
				for i := range merges {
					if m := &merges[i]; s.mergeInto(m, atom, reading) {
						m.Indexes = append(m.Indexes, index)
						continue nextClause
					}
				}
				merges = append(merges, Merge{Indexes: []int{index}, Atom: atom})
			}
		})
		if finished {
			found = append(found, slices.DeleteFunc(merges, func(m Merge) bool { return len(m.Indexes) < 2 })...)
		}
	}
	return found
}

// mergeInto extends m to include atom, and reports whether it could. That is possible if
// they differ in only one of architectures, profiles and version range.
func (s *Solver) mergeInto(m *Merge, atom Atom, reading Reading) bool {
	s.spend(8)
	a, b := s.option(&m.Atom), s.option(&atom)
	switch {
	case a.sameRange(&b) && s.formula(m.Atom.Profiles) == s.formula(atom.Profiles):
		terms := len(m.Atom.Arches) + len(atom.Arches)
		s.spend(terms * terms)
		arches, ok := uniteArches(m.Atom.Arches, atom.Arches)
		if ok {
			m.Atom.Arches = arches
		}
		return ok
	case a.sameRange(&b) && arch.List(m.Atom.Arches) == arch.List(atom.Arches):
		either := slices.Concat(m.Atom.Profiles, atom.Profiles)
		if s.or(s.formula(m.Atom.Profiles), s.formula(atom.Profiles)) == everywhere {
			either = nil
		}
		m.Atom.Profiles = either
		return true
	case a.when != b.when || a.axis != b.axis || a.op == version.Any || b.op == version.Any || reading == Exact:
		return false
	}

	// Only the ranges differ. They merge if the combined range takes a single constraint.
	x, y := version.Matching(a.op, a.version), version.Matching(b.op, b.version)
	combined := x.Union(y)
	if reading == Required {
		combined = x.Intersect(y)
	}
	intervals := combined.Intervals()
	if len(intervals) != 1 || len(intervals[0].Constraints()) != 1 {
		return false
	}
	only := intervals[0].Constraints()[0]
	m.Atom.Op, m.Atom.Version = only.Op, only.Version
	m.OneProvider = m.OneProvider || reading == Required && !combined.Equal(x) && !combined.Equal(y)
	return true
}

// uniteArches writes the union of two architecture lists using only their own terms, if it can.
func uniteArches(a, b []string) ([]string, bool) {
	union := arch.List(a).Union(arch.List(b))
	if union.IsAll() {
		return nil, true
	}

	// A list cannot mix plain and negated terms. If any is negated, keep only the negated
	// terms that still hold for the union.
	terms := slices.Concat(a, b)
	isNegated := func(term string) bool { return strings.HasPrefix(term, "!") }
	negated := slices.ContainsFunc(terms, isNegated)
	seen := map[string]bool{}
	terms = slices.DeleteFunc(terms, func(term string) bool {
		repeated := seen[term]
		seen[term] = true
		return repeated || negated && (!isNegated(term) || !union.Intersect(arch.Match(term[1:])).IsEmpty())
	})
	return terms, len(terms) > 0 && arch.List(terms) == union
}
