package rich

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/deps/arch"
)

// worlds is a set of worlds, stored the way restrictions are written: as a union of
// non-empty regions. The empty set has no regions.
type worlds []region

// A region is a set of architectures, with profile terms that must all hold.
type region struct {
	arches arch.Set
	terms  []string
}

func everywhere() worlds { return onArches(arch.All()) }

func onArches(arches arch.Set) worlds {
	if arches.IsEmpty() {
		return nil
	}
	return worlds{{arches: arches}}
}

func withTerm(term string) worlds { return worlds{{arch.All(), []string{term}}} }

func opposite(term string) string {
	if isNegated(term) {
		return term[1:]
	}
	return "!" + term
}

func (w worlds) isEverywhere() bool {
	return len(w) == 1 && len(w[0].terms) == 0 && w[0].arches.IsAll()
}

func (b *budget) intersect(x, y worlds) worlds {
	if x.isEverywhere() {
		return y
	}
	if y.isEverywhere() {
		return x
	}
	var result worlds
	for _, r := range x {
		for _, s := range y {
			b.spendOn(r, s)
			both := region{r.arches.Intersect(s.arches), slices.Concat(r.terms, missingFrom(r.terms, s.terms))}
			clash := slices.ContainsFunc(s.terms, func(term string) bool { return slices.Contains(r.terms, opposite(term)) })
			if !clash && !both.arches.IsEmpty() {
				result = b.include(result, both)
			}
		}
	}
	return result
}

func (b *budget) unite(x, y worlds) worlds {
	if x.isEverywhere() {
		return x
	}
	result := slices.Clone(x)
	for _, r := range y {
		result = b.include(result, r)
	}
	return result
}

func (b *budget) minus(x, y worlds) worlds {
	if y.isEverywhere() {
		return nil
	}
	for _, r := range y {
		outside := onArches(r.arches.Complement())
		for _, term := range r.terms {
			outside = append(outside, withTerm(opposite(term))...)
		}
		x = b.intersect(x, outside)
	}
	return x
}

func (b *budget) within(x, y worlds) bool { return len(b.minus(x, y)) == 0 }
func (b *budget) same(x, y worlds) bool   { return b.within(x, y) && b.within(y, x) }

// include adds r to w, merging regions to keep w small. It may modify w.
func (b *budget) include(w worlds, r region) worlds {
	for i := 0; i < len(w); i++ {
		old := w[i]
		b.spendOn(old, r)
		if old.contains(r) {
			return w
		}
		wider, grew := r.widenedBy(old)
		if grew || r.contains(old) {
			if r = wider; r.contains(old) {
				w = slices.Delete(w, i, i+1)
			}
			i = -1 // Start again, because r may now merge with an earlier region.
		} else if wider, grew := old.widenedBy(r); grew {
			return b.include(b.include(slices.Delete(w, i, i+1), wider), r)
		}
	}
	return append(w, r)
}

func (r region) contains(other region) bool {
	return len(missingFrom(other.terms, r.terms)) == 0 && other.arches.SubsetOf(r.arches)
}

// widenedBy returns r extended into an adjacent region, and whether it grew. Two regions are
// adjacent if they differ only in architectures, or if other covers r with one term negated.
func (r region) widenedBy(other region) (region, bool) {
	extra := missingFrom(r.terms, other.terms)
	switch {
	case len(extra) == 0 && len(r.terms) == len(other.terms) && !other.arches.SubsetOf(r.arches):
		return region{r.arches.Union(other.arches), other.terms}, true
	case len(extra) == 1 && slices.Contains(r.terms, opposite(extra[0])) && r.arches.SubsetOf(other.arches):
		return region{r.arches, missingFrom([]string{opposite(extra[0])}, r.terms)}, true
	}
	return r, false
}

// missingFrom returns the terms that are not in have.
func missingFrom(have, terms []string) []string {
	var missing []string
	for _, term := range terms {
		if !slices.Contains(have, term) {
			missing = append(missing, term)
		}
	}
	return missing
}

// worldsOf returns where a condition on architectures and profiles holds.
func (b *budget) worldsOf(n *node) worlds {
	var result worlds
	switch n.kind {
	case archKind:
		return onArches(arch.List(n.terms))
	case profileKind:
		return withTerm(n.name)
	case notKind:
		return b.minus(everywhere(), b.worldsOf(n.operands[0]))
	case andKind:
		result = everywhere()
		for _, operand := range n.operands {
			result = b.intersect(result, b.worldsOf(operand))
		}
	default:
		for _, operand := range n.operands {
			result = b.unite(result, b.worldsOf(operand))
		}
	}
	return result
}
