package analysis

import (
	"iter"
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/solve"
)

// A SolveBatch is some consecutive entries of an index. Batches may be solved at the same time.
type SolveBatch struct {
	// Solve returns a solution for each entry, with one reason for a failure.
	Solve func() []Solution
	// Done is the share of the index that ends with this batch, or 0 if that is not known.
	Done float64
}

const solveBatchSize = 512

// SolveSources is [Suite.Solve] for each entry of a Sources index, which it reads as the batches
// are taken. It ends with an error if the index is damaged or truncated.
func (s *Suite) SolveSources(index List, options SolveOptions) iter.Seq2[SolveBatch, error] {
	internal := options.internal()
	batchOf := func(sources []solve.Source) SolveBatch {
		return SolveBatch{Solve: func() []Solution {
			return mapped(sources, func(source solve.Source) Solution { return s.solveEntry(&source, internal, options.ArchOnly) })
		}}
	}

	return func(yield func(SolveBatch, error) bool) {
		sources := make([]solve.Source, 0, solveBatchSize)
		for source, err := range solve.Sources(solve.List(index)) {
			if err != nil {
				_ = yield(batchOf(sources), nil) && yield(SolveBatch{}, err)
				return
			}
			if sources = append(sources, source); len(sources) == solveBatchSize {
				if !yield(batchOf(sources), nil) {
					return
				}
				sources = make([]solve.Source, 0, solveBatchSize)
			}
		}
		yield(batchOf(sources), nil)
	}
}

func (s *Suite) solveEntry(source *solve.Source, options solve.Options, archOnly bool) Solution {
	solution := Solution{Package: source.Name, Version: source.Version, Arch: "source"}
	if !source.IsFor(options.World.Arch) {
		solution.Verdict = OtherArchitecture
		return solution
	}
	depends, conflicts, err := source.Relations(archOnly)
	if err != nil {
		solution.Reasons = []string{err.Error()}
		return solution
	}
	s.record(&solution, s.archive.CheckBuild(depends, conflicts, options))
	solution.doubtPlaceholders(options.World, depends, conflicts)
	return solution
}

// SolvePackages decides whether each entry of a Packages index can be installed, from the suite
// and the index together. If index is nil, the entries are those of the suite.
func (s *Suite) SolvePackages(index *List, options SolveOptions) iter.Seq2[SolveBatch, error] {
	return func(yield func(SolveBatch, error) bool) {
		archive := s.archive
		if index != nil {
			var err error
			if archive, err = archive.WithLists([]solve.List{solve.List(*index)}); err != nil {
				yield(SolveBatch{}, err)
				return
			}
		}

		survey, taken := archive.Survey(options.internal()), 0
		solveOne := func(p *solve.Package) Solution {
			solution := Solution{Package: p.Name, Version: string(p.Version), Arch: p.Arch, Verdict: OtherArchitecture}
			if survey.Covers(p) {
				s.record(&solution, survey.Check(p))
			}
			return solution
		}
		for packages := range slices.Chunk(archive.Added(), solveBatchSize) {
			taken += len(packages)
			batch := SolveBatch{func() []Solution { return mapped(packages, solveOne) }, float64(taken) / float64(len(archive.Added()))}
			if !yield(batch, nil) {
				return
			}
		}
	}
}
