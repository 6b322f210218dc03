package analysis

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
)

// Len returns the number of packages in s.
func (s *Suite) Len() int { return len(s.archive.Added()) }

// MissingShare estimates the share of its packages' dependencies that name nothing in s. It is near 0 for
// a whole release, and high for backports alone or half a list. It is 0 if there are too few to judge by.
func (s *Suite) MissingShare() float64 {
	const samplePackages, minClauses = 1000, 50
	isPresent := func(r deps.Relation) bool {
		return len(s.archive.Packages(r.Name)) > 0 || len(s.archive.Providers(r.Name)) > 0
	}

	packages := s.archive.Added()
	clauses, missing := 0, 0
	for i := 0; i < len(packages); i += 1 + len(packages)/samplePackages {
		for _, clause := range packages[i].Depends() {
			if clauses++; !slices.ContainsFunc(clause.Alternatives, isPresent) {
				missing++
			}
		}
	}
	if clauses < minClauses {
		return 0
	}
	return float64(missing) / float64(clauses)
}
