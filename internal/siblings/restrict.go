package siblings

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/logic"
)

// restrict returns a dependency of p with each alternative restricted to exactly where it can
// be met. It returns "" if one architecture list and one formula cannot say that.
func (w worlds) restrict(p *Package, l *link) string {
	var clause deps.Clause
	for _, o := range l.options {
		r := *o.Relation
		if !o.isExternal {
			wanted := w.matched(&link{options: []option{o}}, anyPackage)
			if p.isIndep {
				wanted = w.OnAnyArch(wanted)
			}
			var found bool
			if r, found = w.narrow(p, o, wanted); !found {
				return ""
			}
		}
		clause.Alternatives = append(clause.Alternatives, r)
	}
	return clause.String()
}

// narrow tries the restrictions of the siblings on a relation, the smallest change first.
func (w worlds) narrow(p *Package, o option, wanted logic.Set) (r deps.Relation, found bool) {
	if wanted.IsEmpty() {
		return r, false
	}

	archLists := [][]string{o.Arches}
	if !p.isIndep {
		archLists = append(archLists, w.archLists(o, wanted)...)
	}
	var offered [][]string
	for _, offer := range o.offers {
		formula := offer.Scope.Profiles
		if offer.Provided != nil {
			formula = both(formula, offer.Provided.Profiles)
		}
		offered = append(offered, formula...)
	}

	r = *o.Relation
	for _, profiles := range [][][]string{o.Profiles, w.shorten(both(o.Profiles, offered))} {
		for _, arches := range archLists {
			if w.Where(arches, profiles) == wanted {
				r.Arches, r.Profiles = arches, profiles
				return r, true
			}
		}
	}
	return r, false
}

// archLists returns lists that may describe the architectures of a set, the shortest first.
func (w worlds) archLists(o option, wanted logic.Set) [][]string {
	var terms []string
	for _, offer := range o.offers {
		list := offer.Scope.Arches
		if offer.Provided != nil && offer.Provided.Arches != nil {
			list = offer.Provided.Arches
		}
		for _, term := range list {
			if !slices.Contains(terms, term) {
				terms = append(terms, term)
			}
		}
	}

	// A term of either list that lies wholly within the set can stand for its part of it.
	profiles := w.Example(wanted).On
	arches, built := w.Arches(wanted, profiles), w.Arches(w.All(), profiles)
	var within []string
	covered := arch.Set{}
	for _, term := range slices.Concat(terms, o.Arches, arches.Names()) {
		part := arch.Match(term).Intersect(built)
		if !strings.HasPrefix(term, "!") && part.SubsetOf(arches) && !part.SubsetOf(covered) {
			within, covered = append(within, term), covered.Union(part)
		}
	}

	const maxTerms = 40
	lists := slices.DeleteFunc([][]string{terms, within}, func(list []string) bool { return len(list) == 0 || len(list) > maxTerms })
	slices.SortStableFunc(lists, func(a, b []string) int { return len(a) - len(b) })
	return lists
}

// both returns the formula that holds where two others do, or nil if that is too long to be of use.
func both(a, b [][]string) (product [][]string) {
	const maxGroups = 16
	switch {
	case len(a) == 0 || len(b) == 0:
		return slices.Concat(a, b)
	case len(a)*len(b) > maxGroups:
		return nil
	}
	for _, first := range a {
		for _, second := range b {
			product = append(product, slices.Concat(first, second))
		}
	}
	return product
}

// shorten drops the groups and the terms of a formula that change nothing where the package is built.
func (w worlds) shorten(formula [][]string) [][]string {
	meaning := w.Where(nil, formula)
	try := func(shorter [][]string) bool {
		isSame := w.Where(nil, shorter) == meaning
		if isSame {
			formula = shorter
		}
		return isSame
	}

	for i := len(formula) - 1; i >= 0; i-- {
		if try(slices.Delete(slices.Clone(formula), i, i+1)) {
			continue
		}
		for j := len(formula[i]) - 1; j >= 0 && len(formula[i]) > 1; j-- {
			shorter := slices.Clone(formula)
			shorter[i] = slices.Delete(slices.Clone(formula[i]), j, j+1)
			try(shorter)
		}
	}
	return formula
}
