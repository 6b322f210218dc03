package analysis

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/solve"
	"github.com/deps-lsp/deps-lsp/internal/suite"
)

// SuiteOptions are the options of [ReadSuite].
type SuiteOptions struct {
	// Name stands for the suite in messages, as in "bookworm".
	Name string
	// Packages are its indexes of binary packages, for any number of architectures.
	Packages []List
}

// A Suite is the binary packages of a release. It is immutable, and safe for concurrent use.
type Suite struct {
	name    string
	archive *solve.Archive
	indexed *suite.Suite
}

// ReadSuite reads the lists of a suite. It fails if one is missing, damaged or truncated.
func ReadSuite(options SuiteOptions) (*Suite, error) {
	archive, err := solve.Read(mapped(options.Packages, func(list List) solve.List { return solve.List(list) }))
	if err != nil {
		return nil, err
	}

	s := &Suite{options.Name, archive, suite.New(options.Name, archive)}
	if err := s.checkEnding(); err != nil {
		return nil, err
	}
	return s, nil
}

// Name returns [SuiteOptions.Name].
func (s *Suite) Name() string { return s.name }

// Arches returns the architectures that have packages, without "all". A document says nothing of
// a suite that has some, but not that of its target or of the machine that builds.
func (s *Suite) Arches() []string { return slices.Clone(s.archive.Arches()) }

// PrepareCompletion ranks the names of the suite, which the first completion would otherwise wait for.
func (s *Suite) PrepareCompletion() { s.indexed.Catalog() }

func (s *Suite) contents() *suite.Suite {
	if s == nil {
		return nil
	}
	return s.indexed
}
