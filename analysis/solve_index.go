package analysis

import (
	"cmp"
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
	// Notes, in the first batch, are like [Suite.Notes] for the index.
	Notes []string
}

// An indexRun solves the entries of one index.
type indexRun struct {
	name      string
	count     int
	notes     []string
	allowance *solve.Allowance
}

// yieldBatches splits the entries into batches. solveOne returns false to leave one out.
func (r indexRun) yieldBatches(yield func(SolveBatch, error) bool, solveOne func(place int) (Solution, bool)) {
	const batchSize = 512
	for start := 0; start < r.count; start += batchSize {
		if r.allowance.IsSpent() {
			yield(SolveBatch{}, fmt.Errorf("%s: %w", r.name, solve.ErrAllowanceSpent))
			return
		}

		end := min(start+batchSize, r.count)
		solveAll := func() []Solution {
			solutions := make([]Solution, 0, end-start)
			for place := start; place < end; place++ {
				if solution, isEntry := solveOne(place); isEntry {
					solutions = append(solutions, solution)
				}
			}
			return solutions
		}
		if !yield(SolveBatch{solveAll, float64(end) / float64(r.count), r.notes}, nil) {
			return
		}
		r.notes = nil
	}
}

// SolveSources is [Suite.Solve] for each entry of a Sources index, but for those that are Extra-Source-Only.
// It ends with an error if the index cannot be read, or takes far more work than its size warrants.
func (s *Suite) SolveSources(index List, options SolveOptions) iter.Seq2[SolveBatch, error] {
	return func(yield func(SolveBatch, error) bool) {
		sources, err := archive.ReadSources(archive.List(index))
		if err != nil {
			yield(SolveBatch{}, err)
			return
		}

		// An index decodes and resolves the whole suite. A copy keeps that from being held afterwards.
		solver := s.newSolver(options, 1)
		solver.Suite = suite.New(s.name, solve.New(s.archive.Fresh()))
		solver.limits.Allowance = solve.NewAllowance(sources.Len())
		indexRun{index.Name, sources.Len(), sources.Notes(), solver.limits.Allowance}.yieldBatches(yield, func(place int) (Solution, bool) {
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
	s.solveBuild(&solution, strings.Fields(source.Arches), suite.BinaryNames(source.Binaries), func(field string) deps.List {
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
		run, solver := indexRun{name: s.name}, solve.New(s.archive.Fresh())
		entries := solver.All()
		if index != nil {
			packages, err := s.withList(*index)
			if err != nil {
				yield(SolveBatch{}, err)
				return
			}
			solver, entries = solve.New(packages), packages.InList(0)
			run.name, run.notes = index.Name, packages.Indexes()[0].Notes()
		}

		packages, internal := slices.Collect(entries), options.internal()
		internal.Allowance = solve.NewAllowance(len(packages))
		run.count, run.allowance = len(packages), internal.Allowance
		survey := solver.Survey(internal)
		run.yieldBatches(yield, func(place int) (Solution, bool) {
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
	others := slices.DeleteFunc(slices.Clone(s.archive.Indexes()), index.IsSame)
	packages, err := archive.NewSet(append([]*archive.Index{index}, others...)...)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", list.Name, err)
	}
	return packages, nil
}
