// Package solve decides whether packages can be installed from an archive, and explains why not.
//
// An [Archive] holds packages as their lists describe them. A graph resolves their relations for
// one pair of architectures, as far as a search asks for them. The search is complete, and a
// failure leaves a proof, which is cut down to an [Explanation].
package solve

import (
	"iter"
	"maps"
	"slices"
	"sync"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/version"
)

// MultiArch is the value of a Multi-Arch field.
type MultiArch uint8

// The values of Multi-Arch.
const (
	No MultiArch = iota
	Same
	Foreign
	Allowed
)

var multiArchNames = []string{"no", "same", "foreign", "allowed"}

func (m MultiArch) String() string { return multiArchNames[m] }

// ParseMultiArch returns No for a value that it does not know.
func ParseMultiArch(value string) MultiArch {
	return MultiArch(max(0, slices.Index(multiArchNames, value)))
}

// A Package is one version of a binary package, for one architecture. It must not be changed.
type Package struct {
	Name string
	// Version is empty if it is not known. It then meets every bound of a dependency, and none of a conflict.
	Version           version.Version
	Arch              string
	Section, Synopsis string
	MultiArch         MultiArch
	Essential         bool

	id id
	// provides is the Provides field, and clauses holds Pre-Depends, Depends, Conflicts and Breaks, in that order.
	provides                                  []*clause
	clauses                                   []*clause
	dependsStart, conflictsStart, breaksStart int32
}

// An id numbers a package within an archive and those below it.
type id int32

// Two ids stand for no real package.
const (
	systemID  id = iota // depends on what is always installed
	requestID           // has the relations that a caller asks about
	firstID
)

// Depends returns the clauses of Pre-Depends and Depends.
func (p *Package) Depends() deps.List {
	var list deps.List
	for _, c := range p.clauses[:p.conflictsStart] {
		if len(c.alternatives) > 0 {
			list = append(list, c.export())
		}
	}
	return list
}

// A Provider is a package that has a name in its Provides.
type Provider struct {
	Package *Package
	// Version is the version that it provides, or empty.
	Version version.Version
	// AnyVersion is set if the version is a placeholder.
	AnyVersion bool
}

// offers are the packages that answer to one name.
type offers struct {
	packages  []*Package // newest first
	providers []Provider
}

// An Archive is a set of binary packages. It is immutable, and safe for concurrent use.
type Archive struct {
	// below is the archive that this one adds to, or nil.
	below *Archive
	// open is set if every name that the archive lacks counts as installable.
	open bool

	packages []*Package
	// names includes the offers from below, for the names that this archive adds to.
	names map[string]*offers
	// These cover the archives below too.
	arches, essential []string
	ids, clauseIDs    int

	graphs     sync.Map // by graphKey
	dependents func() map[string]int
}

func newArchive(below *Archive) *Archive {
	a := &Archive{below: below, names: map[string]*offers{}, ids: int(firstID), clauseIDs: 1}
	if below != nil {
		a.open, a.ids, a.clauseIDs = below.open, below.ids, below.clauseIDs
		a.arches, a.essential = slices.Clone(below.arches), slices.Clone(below.essential)
	}
	a.dependents = sync.OnceValue(a.countDependents)
	return a
}

// Open returns an archive without packages, in which a relation holds if nothing offers its
// name. With [Archive.With], it checks a few packages against one another alone.
func Open() *Archive {
	a := newArchive(nil)
	a.open = true
	return a
}

var noOffers offers

func (a *Archive) offersOf(name string) *offers {
	for ; a != nil; a = a.below {
		if found := a.names[name]; found != nil {
			return found
		}
	}
	return &noOffers
}

func (a *Archive) packageOf(n id) *Package {
	for int(n) < a.ids-len(a.packages) {
		a = a.below
	}
	return a.packages[int(n)-(a.ids-len(a.packages))]
}

// affects reports whether p has or mentions a name that a adds to.
func (a *Archive) affects(p *Package) bool {
	for _, c := range p.clauses {
		for i := range c.alternatives {
			if a.names[c.alternatives[i].name] != nil {
				return true
			}
		}
	}
	return a.names[p.Name] != nil
}

// Packages returns the real packages of a name, newest first. The slice must not be changed.
func (a *Archive) Packages(name string) []*Package { return a.offersOf(name).packages }

// Providers returns the packages that provide a name. The slice must not be changed.
func (a *Archive) Providers(name string) []Provider { return a.offersOf(name).providers }

// Added returns the packages of the last Read or With, in their order. The slice must not be changed.
func (a *Archive) Added() []*Package { return a.packages }

// Arches returns the architectures that have packages, without "all".
func (a *Archive) Arches() []string { return slices.Sorted(slices.Values(a.arches)) }

// Names yields each real or virtual name once, in no particular order.
func (a *Archive) Names() iter.Seq[string] {
	if a.below == nil {
		return maps.Keys(a.names)
	}
	return func(yield func(string) bool) {
		for name := range a.names {
			if a.below.offersOf(name) == &noOffers && !yield(name) {
				return
			}
		}
		a.below.Names()(yield)
	}
}

// Dependents returns how many package names depend on a name. The first call counts them for all names.
func (a *Archive) Dependents(name string) int {
	count := 0
	for ; a != nil; a = a.below {
		count += a.dependents()[name]
	}
	return count
}

func (a *Archive) countDependents() map[string]int {
	counts := map[string]int{}
	var named []string
	for _, p := range a.packages {
		if a.Packages(p.Name)[0] != p {
			continue
		}
		named = named[:0]
		for _, c := range p.clauses[:p.conflictsStart] {
			for _, r := range c.alternatives {
				named = append(named, r.name)
			}
		}
		slices.Sort(named)
		for _, name := range slices.Compact(named) {
			counts[name]++
		}
	}
	return counts
}
