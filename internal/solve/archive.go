// Package solve decides whether packages can be installed from an archive, and explains why not.
//
// An [Archive] borrows its packages from a set of indexes. A graph resolves their relations for
// one pair of architectures, as far as a search asks for them. The search is complete, and a
// failure leaves a proof, which is cut down to an [Explanation].
package solve

import (
	"sync"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
)

type id = archive.ID

// Two ids stand for no real package.
const (
	systemID  id = iota // depends on what is always installed
	requestID           // has the relations that a caller asks about
)

// An Archive is a set of packages, with what the searches in it have resolved so far.
// It is safe for concurrent use.
type Archive struct {
	*archive.Set
	// below is the archive that this one changes, or nil.
	below *Archive
	// open is set if every name that the archive lacks counts as installable.
	open bool
	// removedSource is the source whose packages [Archive.Without] took out.
	removedSource string
	graphs        sync.Map // by graphKey
}

// New returns an archive of some packages.
func New(packages *archive.Set) *Archive { return &Archive{Set: packages} }

// Open returns an archive without packages, in which a relation holds if nothing offers its
// name. With [Archive.With], it checks a few packages against one another alone.
func Open() *Archive {
	empty, _ := archive.NewSet() // It is within every limit.
	return &Archive{Set: empty, open: true}
}

// Change is [archive.Set.Change]. The result shares with a whatever the change does not affect.
func (a *Archive) Change(removed []*archive.Package, world deps.World, specs []archive.Spec) *Archive {
	return &Archive{Set: a.Set.Change(removed, world, specs), below: a, open: a.open}
}

// With adds packages, and keeps the other versions of their names.
func (a *Archive) With(world deps.World, specs []archive.Spec) *Archive {
	return a.Change(nil, world, specs)
}

// Without takes out the packages of a source. An explanation then says that they come from it.
func (a *Archive) Without(source string, packages []*archive.Package) *Archive {
	without := a.Change(packages, deps.World{}, nil)
	without.removedSource = source
	return without
}

// Replacing adds packages in place of all the versions of their names, as an upload does.
func (a *Archive) Replacing(world deps.World, specs []archive.Spec) *Archive {
	var removed []*archive.Package
	for _, spec := range specs {
		for _, p := range a.Packages(spec.Name) {
			if p.Arch == spec.Arch || p.Arch == "all" || spec.Arch == "all" {
				removed = append(removed, p)
			}
		}
	}
	return a.Change(removed, world, specs)
}
