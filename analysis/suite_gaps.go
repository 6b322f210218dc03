package analysis

import (
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
)

// Len returns the number of packages in s.
func (s *Suite) Len() int { return len(s.archive.Added()) }

// MissingShare estimates the share of its packages' dependencies that name nothing in s. It is near 0 for
// a whole release, and high for backports alone or half a list. It is 0 if there are too few to judge by.
func (s *Suite) MissingShare() float64 {
	const minClauses = 50
	clauses, missing := 0, 0
	for _, isPresent := range s.sampleDependencies() {
		if clauses++; !isPresent {
			missing++
		}
	}
	if clauses < minClauses {
		return 0
	}
	return float64(missing) / float64(clauses)
}

// checkEnding fails if s lacks nearly all of the needed names that come last in the alphabet. Lists
// are sorted, so that is what a cut between two stanzas leaves. The gaps of a port are spread evenly.
func (s *Suite) checkEnding() error {
	const minPackages, fewGaps, examples = 200, 0.05, 3
	if s.Len() < minPackages {
		return nil
	}

	// Where gaps are rare, a few in a row are no chance.
	lastNames, minMissing := 20, 16
	if s.MissingShare() < fewGaps {
		lastNames, minMissing = 5, 4
	}

	isPresent := maps.Collect(s.sampleDependencies())
	names := slices.Sorted(maps.Keys(isPresent))
	missing := slices.DeleteFunc(names[max(0, len(names)-lastNames):], func(name string) bool { return isPresent[name] })
	if len(missing) < minMissing {
		return nil
	}
	return fmt.Errorf("%s is not whole: its own packages depend on %s and others that it lacks. "+
		"If a list is truncated, fetch it again; if it only adds to another suite, choose that too",
		s.name, strings.Join(missing[len(missing)-examples:], ", "))
}

// sampleDependencies yields the dependencies of about a thousand packages: the name of the
// first alternative, and whether s has any alternative.
func (s *Suite) sampleDependencies() iter.Seq2[string, bool] {
	const samplePackages = 1000
	isPresent := func(r deps.Relation) bool {
		return len(s.archive.Packages(r.Name)) > 0 || len(s.archive.Providers(r.Name)) > 0
	}

	return func(yield func(string, bool) bool) {
		packages := s.archive.Added()
		for i := 0; i < len(packages); i += 1 + len(packages)/samplePackages {
			for _, clause := range packages[i].Depends() {
				if len(clause.Alternatives) > 0 && !yield(clause.Alternatives[0].Name, slices.ContainsFunc(clause.Alternatives, isPresent)) {
					return
				}
			}
		}
	}
}
