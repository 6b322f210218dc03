package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/solve"
	"github.com/deps-lsp/deps-lsp/internal/suite"
)

// A SolveBatch is some consecutive entries of an index. Batches may be solved at the same time.
type SolveBatch struct {
	// Solve returns a solution for each entry, with one reason for a failure.
	Solve func() []Solution
	// Done is the share of the index that ends with this batch, or 0 if that is not known.
	Done float64
}

// yieldBatches splits the entries below count into batches. solveOne returns false to leave one out.
// The notes on the index become an error at the end, since some of its entries got no verdict.
func yieldBatches(yield func(SolveBatch, error) bool, count int, notes []string, solveOne func(place int) (Solution, bool)) {
	const batchSize = 512
	for start := 0; start < count; start += batchSize {
		end := min(start+batchSize, count)
		solveAll := func() []Solution {
			solutions := make([]Solution, 0, end-start)
			for place := start; place < end; place++ {
				if solution, isEntry := solveOne(place); isEntry {
					solutions = append(solutions, solution)
				}
			}
			return solutions
		}
		if !yield(SolveBatch{solveAll, float64(end) / float64(count)}, nil) {
			return
		}
	}
	if notes != nil {
		yield(SolveBatch{}, errors.New(strings.Join(notes, "\n")))
	}
}

// SolveSources is [Suite.Solve] for each entry of a Sources index, but for those that are Extra-Source-Only.
// It yields an error if the index cannot be read, and ends with one if stanzas had to be skipped.
func (s *Suite) SolveSources(index List, options SolveOptions) iter.Seq2[SolveBatch, error] {
	return func(yield func(SolveBatch, error) bool) {
		sources, err := archive.ReadSources(archive.List(index))
		if err != nil {
			yield(SolveBatch{}, err)
			return
		}
		solver := s.newSolver(options, 1)
		yieldBatches(yield, sources.Len(), sources.Notes(), func(place int) (Solution, bool) {
			source := sources.At(place)
			if source.IsExtra {
				return Solution{}, false
			}
			return solver.solveEntry(&source), true
		})
	}
}

func (s solver) solveEntry(source *archive.Source) Solution {
	var invalid error
	solution := Solution{Package: source.Name, Version: source.Version, Arch: "source"}
	s.solveBuild(&solution, strings.Fields(source.Arches), func(field string) deps.List {
		list, err := source.Field(field)
		invalid = cmp.Or(invalid, err)
		return list
	})
	if invalid != nil {
		solution.Verdict, solution.Reasons = Undecided, []string{invalid.Error()}
	}
	return solution
}

// SolvePackages decides whether each entry of a Packages index can be installed, from the suite
// and the index together. If index is nil, the entries are those of the suite.
func (s *Suite) SolvePackages(index *List, options SolveOptions) iter.Seq2[SolveBatch, error] {
	return func(yield func(SolveBatch, error) bool) {
		var notes []string
		solver, entries := s.archive, s.archive.All()
		if index != nil {
			packages, err := s.withList(*index)
			if err != nil {
				yield(SolveBatch{}, err)
				return
			}
			solver, entries, notes = solve.New(packages), packages.InList(0), packages.Indexes()[0].Notes()
		}

		survey, packages := solver.Survey(options.internal()), slices.Collect(entries)
		yieldBatches(yield, len(packages), notes, func(place int) (Solution, bool) {
			p := packages[place]
			solution := Solution{Package: p.Name, Version: string(p.Version), Arch: p.Arch, Verdict: OtherArchitecture}
			if survey.Covers(p) {
				solution.record(suite.OutcomeOf(survey.Check(p), s.name))
			}
			return solution, true
		})
	}
}

// withList returns the packages of a list and then those of the suite.
func (s *Suite) withList(list List) (*archive.Set, error) {
	index, err := archive.ReadPackages(archive.List(list))
	if err != nil {
		return nil, err
	}
	packages, err := archive.NewSet(append([]*archive.Index{index}, s.archive.Indexes()...)...)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", list.Name, err)
	}
	return packages, nil
}
