package solve

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/version"
)

// A Spec describes a package that is in no list, such as one that is yet to be built.
type Spec struct {
	Name string
	// Version may be empty: see [Package].
	Version version.Version
	// Arch is "all" or one architecture.
	Arch      string
	MultiArch MultiArch
	Essential bool

	PreDepends, Depends, Conflicts, Breaks, Provides deps.List
}

// With returns an archive that has more packages, with their relations as they stand in a world.
// Each replaces a package of the same name, version and architecture. Other versions stay.
// The cost depends on the new packages alone.
func (a *Archive) With(world deps.World, specs []Spec) *Archive {
	b := builder{Archive: newArchive(a)}
	for _, spec := range specs {
		p := &Package{Name: spec.Name, Version: spec.Version, Arch: spec.Arch, MultiArch: spec.MultiArch, Essential: spec.Essential}
		if placeholder.In(string(p.Version)) {
			p.Version = ""
		}
		p.setRelations(world, spec)
		p.provides = appendClauses(nil, spec.Provides, world, false)
		// Another version of an essential package takes its place, whatever it says of itself.
		p.Essential = p.Essential || slices.Contains(a.essential, p.Name)
		b.add(p)

		for _, c := range spec.Provides.Reduce(world) {
			if c.IsOpaque() {
				continue
			}
			for _, r := range c.Alternatives {
				provider := Provider{Package: p, Version: r.Version}
				if placeholder.In(string(r.Version)) {
					provider = Provider{Package: p, AnyVersion: true}
				}
				b.provide(r.Name, provider)
			}
		}
	}
	return b.Archive
}

func (p *Package) setRelations(world deps.World, spec Spec) {
	p.clauses = appendClauses(p.clauses[:0], spec.PreDepends, world, false)
	p.dependsStart = int32(len(p.clauses))
	p.clauses = appendClauses(p.clauses, spec.Depends, world, false)
	p.conflictsStart = int32(len(p.clauses))
	p.clauses = appendClauses(p.clauses, spec.Conflicts, world, true)
	p.breaksStart = int32(len(p.clauses))
	p.clauses = appendClauses(p.clauses, spec.Breaks, world, true)
}

// A builder fills an archive that nothing else can see yet.
type builder struct {
	*Archive
	offerSlab slab[offers]
	listSlab  slab[*Package]
}

// ownOffers returns the offers of a name in a form that may be changed.
func (b *builder) ownOffers(name string) *offers {
	found := b.names[name]
	if found == nil {
		found = &b.offerSlab.take(1)[0]
		if below := b.below.offersOf(name); below != &noOffers {
			*found = offers{slices.Clone(below.packages), slices.Clone(below.providers)}
		}
		b.names[name] = found
	}
	return found
}

func (p *Package) isCopyOf(other *Package) bool {
	return p.Name == other.Name && p.Arch == other.Arch && version.Compare(p.Version, other.Version) == 0
}

func (b *builder) add(p *Package) {
	p.id = id(b.ids)
	b.ids++
	b.packages = append(b.packages, p)
	if p.Arch != "all" && !slices.Contains(b.arches, p.Arch) {
		b.arches = append(b.arches, p.Arch)
	}
	if p.Essential && !slices.Contains(b.essential, p.Name) {
		b.essential = append(b.essential, p.Name)
	}

	own := b.ownOffers(p.Name)
	if own.packages == nil {
		own.packages = b.listSlab.take(1)[:0]
	}
	if i := slices.IndexFunc(own.packages, p.isCopyOf); i >= 0 {
		b.withdrawProvides(own.packages[i])
		own.packages = slices.Delete(own.packages, i, i+1)
	}
	place := 0
	for p.Version != "" && place < len(own.packages) && version.Compare(own.packages[place].Version, p.Version) >= 0 {
		place++
	}
	own.packages = slices.Insert(own.packages, place, p)
}

func (b *builder) provide(name string, provider Provider) {
	own := b.ownOffers(name)
	own.providers = append(own.providers, provider)
}

func (b *builder) withdrawProvides(p *Package) {
	for _, c := range p.provides {
		for _, r := range c.alternatives {
			own := b.ownOffers(r.name)
			own.providers = slices.DeleteFunc(own.providers, func(provider Provider) bool { return provider.Package == p })
		}
	}
}

// A slab hands out small slices from large blocks, which spares the allocator and the collector.
type slab[T any] struct {
	free      []T
	blockSize int
}

func (s *slab[T]) take(n int) []T {
	if n > len(s.free) {
		s.blockSize = min(2*s.blockSize+8, 2048)
		s.free = make([]T, max(n, s.blockSize))
	}
	taken := s.free[:n:n]
	s.free = s.free[n:]
	return taken
}

func (s *slab[T]) clone(items []T) []T { return append(s.take(len(items))[:0], items...) }
