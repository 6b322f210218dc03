package neighbours

import (
	"iter"
	"maps"
	"slices"
	"sync"
)

// A Set is the sources of a repository. It is immutable, and safe for concurrent use.
type Set struct {
	Sources []*Source
	// IsCut reports that later sources were left out, since there are too many packages.
	IsCut bool
	// offers has the packages that have or provide each name.
	offers   func() map[string][]*Package
	overlays *overlays
}

// maxNames bounds the packages and the Provides of a set together.
const maxNames = 50_000

// NewSet parses the sources of some folders, given the files of each, if it accepts their control file.
// It reuses what it can of an earlier set, which may be nil.
func NewSet(folders iter.Seq2[string, map[string]string], accepts func(control string) bool, earlier *Set) *Set {
	parsed := map[string]*Source{}
	if earlier != nil {
		for _, source := range earlier.Sources {
			parsed[source.Folder] = source
		}
	}

	s, names := &Set{}, 0
	for folder, files := range folders {
		source := parsed[folder]
		if source == nil || !maps.Equal(source.Files, files) {
			if !accepts(files["control"]) {
				continue
			}
			source = Parse(folder, files)
		}
		for _, p := range source.Packages {
			names += 1 + len(p.provides)
		}
		if names > maxNames {
			s.IsCut = true
			break
		}
		s.Sources = append(s.Sources, source)
	}

	s.offers, s.overlays = sync.OnceValue(s.indexOffers), &overlays{sources: s.Sources}
	// Most edits change nothing that a suite would show, and the solver's answers then still hold.
	if earlier != nil && slices.EqualFunc(earlier.Sources, s.Sources, func(a, b *Source) bool { return a == b || a.identity() == b.identity() }) {
		s.overlays = earlier.overlays
	}
	return s
}

func (s *Set) indexOffers() map[string][]*Package {
	offers := map[string][]*Package{}
	add := func(name string, p *Package) {
		if known := offers[name]; len(known) == 0 || known[len(known)-1] != p {
			offers[name] = append(known, p)
		}
	}
	for _, source := range s.Sources {
		for _, p := range source.Packages {
			add(p.Name, p)
			for _, clause := range p.provides {
				if !clause.IsOpaque() && len(clause.Alternatives) > 0 {
					add(clause.Alternatives[0].Name, p)
				}
			}
		}
	}
	return offers
}

// A View is the neighbours of one source. The zero value has none.
type View struct {
	set *Set
	// own is the folder of the source, and ownName its name if it is in the set.
	own, ownName string
}

// Of returns the neighbours of the source in a folder. s may be nil.
func (s *Set) Of(folder string) View {
	if s == nil {
		return View{}
	}
	v := View{set: s, own: folder}
	if i := slices.IndexFunc(s.Sources, func(source *Source) bool { return source.Folder == folder }); i >= 0 {
		v.ownName = s.Sources[i].Name
	}
	return v
}

// Has is false for the source itself, and for a copy of it, such as one for another release.
func (v View) Has(s *Source) bool { return s.Folder != v.own && (s.Name != v.ownName || s.Name == "") }

// Sources yields the neighbours.
func (v View) Sources() iter.Seq[*Source] {
	return func(yield func(*Source) bool) {
		for i := 0; v.set != nil && i < len(v.set.Sources); i++ {
			if s := v.set.Sources[i]; v.Has(s) && !yield(s) {
				return
			}
		}
	}
}

// Offering returns the packages that have a name or, if there are none, those that provide it.
func (v View) Offering(name string) []*Package {
	if v.set == nil {
		return nil
	}
	offers := slices.DeleteFunc(slices.Clone(v.set.offers()[name]), func(p *Package) bool { return !v.Has(p.Source) })
	if slices.ContainsFunc(offers, func(p *Package) bool { return p.Name == name }) {
		return slices.DeleteFunc(offers, func(p *Package) bool { return p.Name != name })
	}
	return offers
}

// Names yields each name that some source has or provides. [View.Offering] tells whether a neighbour does.
func (v View) Names() iter.Seq[string] {
	if v.set == nil {
		return func(func(string) bool) {}
	}
	return maps.Keys(v.set.offers())
}
