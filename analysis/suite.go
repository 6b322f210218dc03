package analysis

import "github.com/deps-lsp/deps-lsp/internal/apt"

// SuiteOptions are the options of [ReadSuite].
type SuiteOptions struct {
	// Name stands for the suite in messages, as in "bookworm".
	Name string
	// Packages are its indexes of binary packages, for any number of architectures.
	Packages []List
}

// A Suite is the binary packages of a release. It is immutable, and safe for concurrent use.
type Suite struct {
	name  string
	index *apt.Index
}

// ReadSuite reads the lists of a suite. It fails if one is missing, damaged or truncated.
func ReadSuite(options SuiteOptions) (*Suite, error) {
	index, err := apt.Read(apt.Lists{Packages: mapped(options.Packages, func(list List) apt.List { return apt.List(list) })}, "")
	if err != nil {
		return nil, err
	}
	return &Suite{options.Name, index}, nil
}

// Name returns [SuiteOptions.Name].
func (s *Suite) Name() string { return s.name }
