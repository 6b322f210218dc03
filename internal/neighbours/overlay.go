package neighbours

import (
	"slices"
	"sync"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/solve"
	"github.com/deps-lsp/deps-lsp/internal/suite"
)

// overlays lay some sources over suites. All the sources are added once for each suite, and each
// then only takes its own packages out again, so that to check them all takes linear time.
type overlays struct {
	sources []*Source
	mutex   sync.Mutex
	whole   recent[*suite.Suite, *overlay]
	// perSource lets a source keep its suite, and with that the solver's answers, from one edit to the next.
	perSource recent[sourceInSuite, *suite.Suite]
}

type sourceInSuite struct {
	suite  *suite.Suite
	folder string
}

// An overlay is a suite with the packages of all the sources.
type overlay struct {
	archive *solve.Archive
	added   []addedPackage
}

type addedPackage struct {
	*Package
	inArchive *archive.Package
}

// Over returns a suite, which may be nil, with the packages of the neighbours beside its own. They have no
// dependencies there, since a fault in those is reported in their own source. It leaves out any
// that has the name of one of the source's own packages.
func (v View) Over(s *suite.Suite) *suite.Suite {
	isAlone := true
	for range v.Sources() {
		isAlone = false
		break
	}
	if s == nil || isAlone {
		return s
	}

	o := v.set.overlays
	o.mutex.Lock()
	defer o.mutex.Unlock()
	return o.perSource.get(sourceInSuite{s, v.own}, func() *suite.Suite {
		whole := o.whole.get(s, func() *overlay { return o.layOver(s.Archive) })
		isOwn := map[string]bool{}
		for _, p := range whole.added {
			if p.Source.Folder == v.own {
				isOwn[p.Name] = true
			}
		}
		var removed []*archive.Package
		for _, p := range whole.added {
			if isOwn[p.Name] || !v.Has(p.Source) {
				removed = append(removed, p.inArchive)
			}
		}
		return s.WithArchive(whole.archive.Change(removed, deps.World{}, nil))
	})
}

// layOver adds each package for every architecture of a suite that it is built for.
func (o *overlays) layOver(released *solve.Archive) *overlay {
	result := &overlay{archive: released}
	for _, arch := range slices.Concat([]string{"all"}, released.Arches()) {
		world := deps.World{Arch: arch}
		var specs []archive.Spec
		var packages []*Package
		offers := offerCounts{}
		for _, source := range o.sources {
			for _, p := range source.Packages {
				spec := archive.Spec{Name: p.Name, Version: p.Version, Arch: arch, Source: source.Name, MultiArch: p.multiArch, Provides: p.provides}
				if p.isBuiltFor(arch, released) && !hasCopy(released, spec) && offers.admit(&spec) {
					specs, packages = append(specs, spec), append(packages, p)
				}
			}
		}

		result.archive = result.archive.With(world, specs)
		for i, p := range result.archive.Added() {
			result.added = append(result.added, addedPackage{packages[i], p})
		}
	}
	return result
}

// offerCounts bound the packages that are added under one name, since to take one out costs as much as all of them.
type offerCounts map[string]int

// admit drops from a spec the Provides that have too many providers, and returns false if its own name has too many.
func (counts offerCounts) admit(spec *archive.Spec) bool {
	const maxOffers = 100
	isFull := func(name string) bool {
		counts[name]++
		return counts[name] > maxOffers
	}
	spec.Provides = slices.DeleteFunc(slices.Clone(spec.Provides), func(c deps.Clause) bool {
		return len(c.Alternatives) != 1 || isFull(c.Alternatives[0].Name)
	})
	return !isFull(spec.Name)
}

func (p *Package) isBuiltFor(arch string, suite *solve.Archive) bool {
	switch {
	case p.isUdeb || !p.where.Profiles.Holds(nil):
		return false
	case p.isIndep || len(suite.Arches()) == 0:
		// A suite that names no architecture stands for every one.
		return arch == "all"
	}
	return arch != "all" && p.where.ConcernsArch(arch)
}

// hasCopy reports whether a package is in the suite already, where more is known of it.
func hasCopy(suite *solve.Archive, spec archive.Spec) bool {
	return slices.ContainsFunc(suite.Packages(spec.Name), func(p *archive.Package) bool { return p.Version == spec.Version && p.Arch == spec.Arch })
}

// recent keeps the values of some keys. It starts again when it is full.
type recent[Key comparable, Value any] map[Key]Value

func (r *recent[Key, Value]) get(key Key, compute func() Value) Value {
	const maxKept = 128
	value, found := (*r)[key]
	if !found {
		if *r == nil || len(*r) == maxKept {
			*r = recent[Key, Value]{}
		}
		value = compute()
		(*r)[key] = value
	}
	return value
}
