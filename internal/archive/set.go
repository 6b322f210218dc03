package archive

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"sort"
	"strings"
	"sync"

	"github.com/deps-lsp/deps-lsp/version"
)

// A Set is the binary packages of a few indexes, which it borrows. Of the packages that have the same
// name, version and architecture, the first counts. It is immutable, and safe for concurrent use.
type Set struct {
	*base
	// below is the set that this one changes, or nil. changed then has the entries that differ from it.
	below   *Set
	changed map[string]*entry
	added   []*Package
	// mayBeChanged spares most look-ups in changed.
	mayBeChanged nameFilter

	arches, essential []string
	ids               int
}

// A base is what a set shares with those that are made from it.
type base struct {
	indexes  []*Index
	members  []setIndex
	packages Table[Package]
	// listedIDs is the first ID that no index has.
	listedIDs, clauseIDs int
}

// A setIndex is an index with its place in a set.
type setIndex struct {
	*Index
	firstID     ID
	firstClause int
	// entries has those of the names that no earlier index has.
	entries Table[entry]
}

// An entry has what answers to one name. Each half is decoded when it is first asked for.
type entry struct {
	decodePackages, decodeOffers sync.Once
	packages                     []*Package
	offers                       []Offer
}

var noEntry entry

// NewSet joins some indexes. It fails if they are past a limit.
func NewSet(indexes ...*Index) (*Set, error) {
	if err := checkLimits(indexes); err != nil {
		return nil, err
	}
	return join(indexes), nil
}

func join(indexes []*Index) *Set {
	s := &Set{base: &base{indexes: indexes}, ids: int(FirstID)}
	s.clauseIDs = 1
	isEssential := map[string]bool{}
	for _, x := range indexes {
		s.members = append(s.members, setIndex{x, ID(s.ids), s.clauseIDs, NewTable[entry](x.names.len())})
		s.ids, s.clauseIDs = s.ids+len(x.records), s.clauseIDs+len(x.clauses)
		for _, arch := range x.arches {
			s.arches = append(s.arches, x.words.at(arch))
		}
		for _, n := range x.essential {
			if name := x.names.at(n); !isEssential[name] {
				isEssential[name], s.essential = true, append(s.essential, name)
			}
		}
	}
	slices.Sort(s.arches)
	s.arches, s.listedIDs, s.packages = slices.Compact(s.arches), s.ids, NewTable[Package](s.ids)
	return s
}

func checkLimits(indexes []*Index) error {
	if len(indexes) > maxSetLists {
		return fmt.Errorf("it has more than the limit of %d lists", maxSetLists)
	}
	size, matches, offersOf := 0, int64(0), map[string]int64{}
	for _, x := range indexes {
		if size += x.size; size > maxSetSize {
			return fmt.Errorf("the indexes of its lists are larger than the limit of %d GiB", maxSetSize>>30)
		}
		for _, name := range x.crowded {
			offersOf[x.names.at(name)] += int64(x.offerCount(name))
		}
	}

	worst, worstMatches := "", int64(0)
	for name, offers := range offersOf {
		mentions := int64(0)
		for _, x := range indexes {
			mentions += int64(x.mentions[x.names.find(name)])
		}
		if matches += offers * mentions; cmp.Or(cmp.Compare(offers*mentions, worstMatches), cmp.Compare(worst, name)) > 0 {
			worst, worstMatches = name, offers*mentions
		}
	}
	if matches > maxMatches {
		return fmt.Errorf("its relations match more than the limit of %d million packages in all: %.80q alone has %d versions or providers",
			maxMatches/1_000_000, worst, offersOf[worst])
	}
	return nil
}

// Fresh returns a set of the same indexes that has decoded nothing yet, and has no changes.
func (s *Set) Fresh() *Set { return join(s.indexes) }

// Indexes returns those that s was made of. The slice must not be changed.
func (s *Set) Indexes() []*Index { return s.indexes }

// IDs returns a number above every ID in s.
func (s *Set) IDs() int { return s.ids }

// ClauseIDs returns a number above every [Package.ClauseID] in s.
func (s *Set) ClauseIDs() int { return s.clauseIDs }

// Arches returns the architectures that have packages, without "all". The slice must not be changed.
func (s *Set) Arches() []string { return s.arches }

// Essential returns the names of the essential packages. The slice must not be changed.
func (s *Set) Essential() []string { return s.essential }

// Packages returns the real packages of a name, newest first. The slice must not be changed.
func (s *Set) Packages(name string) []*Package {
	if e := s.changedEntry(name); e != nil {
		return e.packages
	}
	return s.listedEntry(name).packages
}

// Offers returns the real packages of a name, newest first, and then those that provide it, in the
// order of the lists. The slice must not be changed.
func (s *Set) Offers(name string) []Offer {
	if e := s.changedEntry(name); e != nil {
		return e.offers
	}
	e := s.listedEntry(name)
	e.decodeOffers.Do(func() {
		if e != &noEntry {
			e.offers = s.decodeOffers(name, e.packages)
		}
	})
	return e.offers
}

// Providers returns the [Set.Offers] that are not real packages.
func (s *Set) Providers(name string) []Offer { return s.Offers(name)[len(s.Packages(name)):] }

func (b *base) listedEntry(name string) *entry {
	for i := range b.members {
		x := &b.members[i]
		n := x.names.find(name)
		if n == 0 {
			continue
		}
		e := x.entries.Load(int(n))
		if e == nil {
			e = x.entries.Keep(int(n), &entry{})
		}
		e.decodePackages.Do(func() { e.packages = b.decodePackages(name) })
		return e
	}
	return &noEntry
}

func (b *base) decodePackages(name string) (packages []*Package) {
	for i := range b.members {
		x := &b.members[i]
		for _, place := range x.named.of(x.names.find(name)) {
			packages = append(packages, x.decode(place))
		}
	}
	if len(packages) > 1 {
		slices.SortStableFunc(packages, compareCopies)
		packages = slices.CompactFunc(packages, (*Package).IsCopyOf)
		slices.SortFunc(packages, func(a, b *Package) int { return cmp.Or(version.Compare(b.Version, a.Version), cmp.Compare(a.ID, b.ID)) })
	}
	for _, p := range packages {
		b.packages.Keep(int(p.ID), p)
	}
	return packages
}

func (x *setIndex) decode(place uint32) *Package {
	r := &x.records[place]
	p := &Package{
		Name: x.names.at(r.name), Version: version.Version(x.words.at(r.version)), Arch: x.words.at(r.arch),
		Source: x.names.at(r.source), SourceVersion: version.Version(x.words.at(r.sourceVersion)),
		Section: x.words.at(r.section), Synopsis: x.prose.at(r.synopsis), Homepage: x.words.at(r.homepage),
		MultiArch: r.multiArch, Essential: r.essential, ID: x.firstID + ID(place),
		index: x, numbers: x.clausesOf(r, 0, fieldCount-1),
	}
	for i, start := range r.starts {
		p.starts[i] = int32(start - r.starts[0])
	}
	return p
}

func (b *base) decodeOffers(name string, packages []*Package) (offers []Offer) {
	for _, p := range packages {
		offers = append(offers, p.Offer())
	}
	for i := range b.members {
		x := &b.members[i]
		for _, provided := range x.providers.of(x.names.find(name)) {
			if p := b.listed(x, provided.record); p != nil {
				offers = append(offers, Offer{Package: p, Version: version.Version(x.words.at(provided.version)), Provided: true})
			}
		}
	}
	return slices.Clip(offers)
}

// listed returns the package at a place in an index, or nil if it is a copy of an earlier one.
func (b *base) listed(x *setIndex, place uint32) *Package {
	id := int(x.firstID) + int(place)
	if p := b.packages.Load(id); p != nil {
		return p
	}
	b.listedEntry(x.names.at(x.records[place].name))
	return b.packages.Load(id)
}

// Package returns the package that has an ID, even if s has replaced it.
func (s *Set) Package(id ID) *Package {
	if int(id) < s.listedIDs {
		if p := s.packages.Load(int(id)); p != nil {
			return p
		}
		x := &s.members[sort.Search(len(s.members), func(i int) bool { return s.members[i].firstID > id })-1]
		return s.listed(x, uint32(id-x.firstID))
	}
	for int(id) < s.ids-len(s.added) {
		s = s.below
	}
	return s.added[int(id)-(s.ids-len(s.added))]
}

func (b *base) hasInLists(name string) bool {
	return slices.ContainsFunc(b.indexes, func(x *Index) bool { return x.offerCount(x.names.find(name)) > 0 })
}

// Names yields each real or virtual name of the lists once.
func (b *base) Names() iter.Seq[string] { return b.NamesWithPrefix("") }

// NamesWithPrefix is [Set.Names] for those that start in some way. It looks at every name, but only briefly.
func (b *base) NamesWithPrefix(prefix string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for i, x := range b.indexes {
			earlier := base{indexes: b.indexes[:i]}
			for n := range uint32(x.names.len()) {
				if name := x.names.at(n); strings.HasPrefix(name, prefix) && x.offerCount(n) > 0 && !earlier.hasInLists(name) && !yield(name) {
					return
				}
			}
		}
	}
}

// Dependents returns how many package names depend on a name, in the list that has the most.
// The others are mostly its updates, or the same packages for other architectures.
func (b *base) Dependents(name string) (count int) {
	for _, x := range b.indexes {
		count = max(count, int(x.dependents[x.names.find(name)]))
	}
	return count
}

// All yields the packages of the lists, in their order.
func (b *base) All() iter.Seq[*Package] {
	return func(yield func(*Package) bool) {
		for i := range b.members {
			for p := range b.InList(i) {
				if !yield(p) {
					return
				}
			}
		}
	}
}

// InList yields the packages that come from one of [Set.Indexes].
func (b *base) InList(number int) iter.Seq[*Package] {
	return func(yield func(*Package) bool) {
		x := &b.members[number]
		for place := range uint32(len(x.records)) {
			if p := b.listed(x, place); p != nil && !yield(p) {
				return
			}
		}
	}
}

// Users returns the packages of the lists that have a name in a dependency, in Conflicts or in Breaks.
func (b *base) Users(name string) []*Package {
	return b.grouped(name, func(x *Index) *grouping[uint32] { return &x.users })
}

// BuiltFrom returns the packages of the lists that come from any version of a source.
func (b *base) BuiltFrom(source string) []*Package {
	return b.grouped(source, func(x *Index) *grouping[uint32] { return &x.built })
}

func (b *base) grouped(name string, groupingOf func(*Index) *grouping[uint32]) (packages []*Package) {
	for i := range b.members {
		x := &b.members[i]
		for _, place := range groupingOf(x.Index).of(x.names.find(name)) {
			if p := b.listed(x, place); p != nil {
				packages = append(packages, p)
			}
		}
	}
	return packages
}
