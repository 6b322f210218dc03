package check

import (
	"hash/maphash"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

// Facets is a set of parts of an [Outline]. A check runs again only if a part that it read has changed.
type Facets uint64

const (
	brokenStanzas Facets = 1 << iota
	archAndIndep
	sourceValues
	debhelperUse
	offeredNames
	// The other bits stand for binary packages, several to a bit, by a hash of the name.
	namedFacets = iota
)

var facetSeed = maphash.MakeSeed()

func facetOf(name string) Facets {
	return 1 << (namedFacets + maphash.String(facetSeed, name)%(64-namedFacets))
}

// A View reads an outline for a check, and notes what was read.
type View struct {
	Read    Facets
	outline *Outline
}

// View returns a view that has read nothing yet.
func (o *Outline) View() View { return View{outline: o} }

func (v *View) reading(facets Facets) *Outline {
	v.Read |= facets
	return v.outline
}

// Broken is [Outline.Broken].
func (v *View) Broken() bool { return v.reading(brokenStanzas).Broken }

// HasArch is [Outline.HasArch].
func (v *View) HasArch() bool { return v.reading(archAndIndep).HasArch }

// HasIndep is [Outline.HasIndep].
func (v *View) HasIndep() bool { return v.reading(archAndIndep).HasIndep }

// Source is [Outline.Source], without its Debhelper.
func (v *View) Source() Summary { return v.reading(sourceValues).Source.withoutDebhelper() }

// Debhelper is that of [Outline.Source].
func (v *View) Debhelper() Debhelper { return v.reading(debhelperUse).Source.Debhelper }

// Binary is [Outline.Binary].
func (v *View) Binary(name string) *Summary { return v.reading(facetOf(name)).Binary(name) }

// Offers reports whether some binary package has or provides a name, as the file stands.
func (v *View) Offers(name string) bool {
	return v.Binary(name) != nil || v.reading(offeredNames).provided().names[name] > 0
}

// MayOffer reports whether some binary package has or provides a name, or might once
// placeholders are filled in.
func (v *View) MayOffer(name string) bool {
	return v.Offers(name) || v.reading(offeredNames).provided().unknown
}

// OffersTwice reports whether the binary packages have or provide a name more than once
// between them, and so perhaps at several versions.
func (v *View) OffersTwice(name string) bool {
	provided := v.reading(offeredNames).provided().names[name]
	return provided > 1 || provided == 1 && v.Binary(name) != nil
}

func (s Summary) withoutDebhelper() Summary {
	s.Debhelper = Debhelper{}
	return s
}

// Update returns the outline of other summaries, and the facets in which it differs from o.
// o may be nil.
func (o *Outline) Update(summaries []*Summary) (next *Outline, changed Facets) {
	if o == nil {
		return NewOutline(summaries), ^Facets(0)
	}

	old, current := o.summaries, summaries

	// Trim the summaries that are equal at both ends. What is left has changed.
	same := func(a, b *Summary) bool { return a == b || *a == *b }
	for len(old) > 0 && len(current) > 0 && same(old[0], current[0]) {
		old, current = old[1:], current[1:]
	}

	for len(old) > 0 && len(current) > 0 && same(old[len(old)-1], current[len(current)-1]) {
		old, current = old[:len(old)-1], current[:len(current)-1]
	}
	if len(old) == 0 && len(current) == 0 {
		return o, 0
	}

	for _, differing := range [][]*Summary{old, current} {
		for _, s := range differing {
			changed |= when(s.Role == control.Binary, facetOf(s.Name)) | when(s.Broken || s.Provides != "" || s.Name == "" || placeholder.In(s.Name), offeredNames)
		}
	}

	// If no binary stanza changed or moved, their index still holds.
	if changed == 0 && len(old) == len(current) {
		next = newOutline(summaries, o.binaryIndex)
	} else {
		next = NewOutline(summaries)
	}

	return next, changed | when(o.Broken != next.Broken, brokenStanzas) |
		when(o.HasArch != next.HasArch || o.HasIndep != next.HasIndep, archAndIndep) |
		when(o.Source.withoutDebhelper() != next.Source.withoutDebhelper(), sourceValues) |
		when(o.Source.Debhelper != next.Source.Debhelper, debhelperUse)
}

func when(condition bool, facets Facets) Facets {
	if condition {
		return facets
	}
	return 0
}
