package archive

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/version"
)

// Change returns a set without some of the packages of s, and with others, whose relations are as they
// stand in a world. Each replaces a package of the same name, version and architecture. Other versions stay.
// The cost depends on those packages alone.
func (s *Set) Change(removed []*Package, world deps.World, specs []Spec) *Set {
	next := &Set{base: s.base, below: s, changed: map[string]*entry{}, ids: s.ids, arches: s.arches, essential: s.essential}
	for _, p := range removed {
		next.remove(p)
	}
	for _, spec := range specs {
		next.add(NewPackage(world, spec))
	}
	for name := range next.changed {
		for _, x := range s.indexes {
			next.mayBeChanged.add(x.names.find(name))
		}
	}
	return next
}

// A nameFilter is a set of the numbers that names have in some indexes. It may seem to have others too.
type nameFilter [32]uint64

func (f *nameFilter) add(number uint32) { f[number/64%uint32(len(f))] |= 1 << (number % 64) }

func (f *nameFilter) mayHave(number uint32) bool {
	return f[number/64%uint32(len(f))]&(1<<(number%64)) != 0
}

// Added returns the packages that the last [Set.Change] added, in their order. The slice must not be changed.
func (s *Set) Added() []*Package { return s.added }

// Affects reports whether p has a name that the last [Set.Change] touched, or depends on or conflicts with one.
func (s *Set) Affects(p *Package) bool {
	if s.changed[p.Name] != nil {
		return true
	}
	if x := p.index; x != nil {
		for _, n := range p.numbers[:p.starts[Provides]] {
			for _, r := range x.clause(n) {
				if s.mayBeChanged.mayHave(r.name) && s.changed[x.names.at(r.name)] != nil {
					return true
				}
			}
		}
		return false
	}
	return slices.ContainsFunc(p.own[:p.starts[Provides]], func(alternatives []deps.Relation) bool {
		return slices.ContainsFunc(alternatives, func(r deps.Relation) bool { return s.changed[r.Name] != nil })
	})
}

func (s *Set) changedEntry(name string) *entry {
	for ; s.below != nil; s = s.below {
		if e := s.changed[name]; e != nil {
			return e
		}
	}
	return nil
}

// ownEntry returns the entry of a name in a form that may be changed.
func (s *Set) ownEntry(name string) *entry {
	e := s.changed[name]
	if e == nil {
		e = &entry{packages: slices.Clone(s.below.Packages(name)), offers: slices.Clone(s.below.Offers(name))}
		s.changed[name] = e
	}
	return e
}

func (s *Set) remove(p *Package) {
	own := s.ownEntry(p.Name)
	own.packages = slices.DeleteFunc(own.packages, func(other *Package) bool { return other == p })

	isOfPackage := func(o Offer) bool { return o.Package == p }
	own.offers = slices.DeleteFunc(own.offers, isOfPackage)
	for i := p.Start(Provides); i < p.Start(Provides+1); i++ {
		for _, r := range p.Clause(i, nil) {
			provided := s.ownEntry(r.Name)
			provided.offers = slices.DeleteFunc(provided.offers, isOfPackage)
		}
	}
}

func (s *Set) add(p *Package) {
	p.ID = ID(s.ids)
	s.ids, s.added = s.ids+1, append(s.added, p)
	if place, found := slices.BinarySearch(s.arches, p.Arch); !found && p.Arch != "all" {
		s.arches = slices.Insert(slices.Clone(s.arches), place, p.Arch)
	}
	// Another version of an essential package takes its place, whatever it says of itself.
	if slices.Contains(s.essential, p.Name) {
		p.Essential = true
	} else if p.Essential {
		s.essential = append(slices.Clip(s.essential), p.Name)
	}

	own := s.ownEntry(p.Name)
	if i := slices.IndexFunc(own.packages, p.IsCopyOf); i >= 0 {
		s.remove(own.packages[i])
	}
	place := 0
	for p.Version != "" && place < len(own.packages) && version.Compare(own.packages[place].Version, p.Version) >= 0 {
		place++
	}
	own.packages, own.offers = slices.Insert(own.packages, place, p), slices.Insert(own.offers, place, p.Offer())

	for _, alternatives := range p.own[p.starts[Provides]:p.starts[Provides+1]] {
		for _, r := range alternatives {
			offer := Offer{Package: p, Version: r.Version, Provided: true}
			if placeholder.In(string(r.Version)) {
				offer.Version, offer.AnyVersion = "", true
			}
			provided := s.ownEntry(r.Name)
			provided.offers = append(provided.offers, offer)
		}
	}
}
