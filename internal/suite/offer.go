package suite

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/version"
)

// An Offer is a package that has or provides a name.
type Offer = archive.Offer

// offers returns the real packages of a name, newest first, and then its providers by name.
func (s *Suite) offers(name string) []Offer {
	offers, realCount := slices.Clone(s.Archive.Offers(name)), len(s.Archive.Packages(name))
	slices.SortFunc(offers[realCount:], func(a, b Offer) int {
		return cmp.Or(cmp.Compare(a.Package.Name, b.Package.Name), version.Compare(b.Version, a.Version))
	})
	return offers
}

// ArchesOf returns the architectures for which s has a name, in order.
func (s *Suite) ArchesOf(name string) (arches []string) {
	for _, offer := range s.offers(name) {
		arches = append(arches, offer.Package.Arch)
	}
	slices.Sort(arches)
	return slices.Compact(arches)
}

// HasRealPackage reports whether one of the offers of a name, which have the real packages first, does more than provide it.
func HasRealPackage(offers []Offer) bool { return len(offers) > 0 && !offers[0].Provided }

// AnyMeets reports whether one of some offers [Offer.Meets] a relation.
func AnyMeets(offers []Offer, r *deps.Relation) bool {
	return slices.ContainsFunc(offers, func(o Offer) bool { return o.Meets(r) })
}

// Describe lists the versions on offer, as in "2.0-1, 1.4-2 and 1.0 (provided by bar)".
func Describe(offers []Offer) string {
	var phrases, unversioned []string
	for len(offers) > 0 {
		first := offers[0]
		var versions []string
		for ; len(offers) > 0 && offers[0].Package.Name == first.Package.Name && offers[0].Provided == first.Provided; offers = offers[1:] {
			switch o := offers[0]; {
			case !o.Provided && !o.Package.IsListed():
				versions = append(versions, cmp.Or(string(o.Version), "an unknown version")+" (from the neighbouring source "+o.Package.Source+")")
			case o.Version != "":
				versions = append(versions, string(o.Version))
			}
		}

		switch versions = slices.Compact(versions); {
		case !first.Provided:
			phrases = append(phrases, versions...)
		case versions == nil:
			unversioned = append(unversioned, first.Package.Name)
		default:
			phrases = append(phrases, listed(versions)+" (provided by "+first.Package.Name+")")
		}
	}

	if unversioned != nil {
		phrases = append(phrases, "unversioned (provided by "+listed(unversioned)+")")
	}
	return listed(phrases)
}

// listed joins the first few phrases, as in "a, b and c".
func listed(phrases []string) string {
	const maxListed = 5
	if len(phrases) > maxListed {
		phrases = append(slices.Clip(phrases[:maxListed-1]), fmt.Sprintf("%d more", len(phrases)-maxListed+1))
	}
	return phrase.List(phrases, "and")
}
