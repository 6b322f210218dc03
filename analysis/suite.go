package analysis

import (
	"fmt"
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/solve"
	"github.com/deps-lsp/deps-lsp/internal/suite"
)

// SuiteOptions are the options of [ReadSuite].
type SuiteOptions struct {
	// Name stands for the suite in messages, as in "bookworm".
	Name string
	// Packages are its indexes of binary packages, for any number of architectures.
	Packages []List
	// Sources and Contents are optional. They let the checks of an upgrade see builds and files, and are read when one first needs them.
	Sources, Contents []List
	// OnError, if not nil, is told of each of those that cannot be read, and is then left out. Any goroutine may call it.
	OnError func(error)
	// OnLateResult, if not nil, lets the long checks of an upgrade run in the background, for an editor. Their earlier
	// findings stand meanwhile. It is called, on any goroutine, once [Document.WithOptions] would give newer ones.
	OnLateResult func()
	// TriesAlternatives reports that the suite's autobuilders try every alternative of a build
	// dependency, as Ubuntu's do. An absent first alternative is then a hint at most.
	TriesAlternatives bool
}

// A Suite is the binary packages of a release. It is immutable, and safe for concurrent use.
type Suite struct {
	name    string
	archive *solve.Archive
	indexed *suite.Suite
}

// ReadSuite reads the lists of a suite, as apt does. It fails if one is missing, cannot be read, is
// some other kind of file or is past a limit. [Suite.Notes] tells of lesser faults.
func ReadSuite(options SuiteOptions) (*Suite, error) {
	indexes := make([]*archive.Index, len(options.Packages))
	for i, list := range options.Packages {
		var err error
		if indexes[i], err = archive.ReadPackages(archive.List(list)); err != nil {
			return nil, err
		}
	}
	packages, err := archive.NewSet(indexes...)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", options.Name, err)
	}

	s := &Suite{name: options.Name, archive: solve.New(packages)}
	s.indexed = suite.New(options.Name, s.archive)
	s.indexed.TriesAlternatives = options.TriesAlternatives
	s.addUpgradeLists(options)
	return s, nil
}

// Name returns [SuiteOptions.Name].
func (s *Suite) Name() string { return s.name }

// Arches returns the architectures that have packages, without "all". A document says nothing of
// a suite that has some, but not that of its target or of the machine that builds.
func (s *Suite) Arches() []string { return slices.Clone(s.archive.Arches()) }

// Len returns the number of packages in s. It goes through them all.
func (s *Suite) Len() int { return len(slices.Collect(s.archive.All())) }

// MissingShare estimates the share of its packages' dependencies that name nothing in s. It is near 0 for
// a whole release, and high for backports alone or half a list. It is 0 if there are too few to judge by.
func (s *Suite) MissingShare() float64 { return s.archive.MissingShare() }

// HasContents reports whether s was given a Contents list. Without one, no file conflict is found.
func (s *Suite) HasContents() bool { return s.indexed.Contents != nil }

// Notes returns what the user should know of the lists: that stanzas were skipped, or that one looks truncated.
func (s *Suite) Notes() []string { return s.archive.Notes() }

// PrepareCompletion ranks the names of the suite, which the first completion would otherwise wait for.
func (s *Suite) PrepareCompletion() { s.indexed.Catalog() }

func (s *Suite) contents() *suite.Suite {
	if s == nil {
		return nil
	}
	return s.indexed
}
