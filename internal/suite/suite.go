// Package suite compares the relations of a stanza with the packages of a release. The rules,
// hovers and completion all ask it, so that they agree.
package suite

import (
	"cmp"
	"slices"
	"sync"

	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/catalog"
	"github.com/deps-lsp/deps-lsp/internal/solve"
)

// A Suite is a named archive. It is immutable, and safe for concurrent use.
type Suite struct {
	Name    string
	Archive *solve.Archive

	// TriesAlternatives reports that its builders are known to try every alternative.
	TriesAlternatives bool

	// Sources and Contents are nil if the suite has no such lists.
	Sources  *Deferred[archive.Sources]
	Contents *Deferred[archive.Contents]
	// These run the long checks of an upgrade. They are apart so that the reading of Contents holds up nothing else.
	ForImpact, ForFiles *Background

	// released is nil unless Archive has more than the lists.
	released *Suite
	// catalog is made on first use, since most runs of the command do not need it.
	catalog func() *catalog.Catalog
}

// New gives an archive a name.
func New(name string, archive *solve.Archive) *Suite {
	return &Suite{Name: name, Archive: archive, catalog: sync.OnceValue(archive.NewCatalog)}
}

// WithArchive returns s with an archive that is a change of its own.
func (s *Suite) WithArchive(changed *solve.Archive) *Suite {
	with := *s
	with.Archive, with.released = changed, s.Released()
	return &with
}

// Released returns s as its lists have it, without what [Suite.WithArchive] added.
func (s *Suite) Released() *Suite { return cmp.Or(s.released, s) }

// Covers reports whether s has a list for an architecture. A suite whose packages are all
// architecture-independent covers every one.
func (s *Suite) Covers(arch string) bool {
	arches := s.Archive.Arches()
	return len(arches) == 0 || slices.Contains(arches, arch)
}

// Catalog returns the real and virtual names, for searching.
func (s *Suite) Catalog() *catalog.Catalog { return s.catalog() }
