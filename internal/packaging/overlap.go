package packaging

import (
	"context"
	"path"
	"slices"
	"strings"
)

// An Overlap is a path that the lists of two packages both have.
type Overlap struct {
	// Narrow is the entry that names it most exactly, and Wide one that is the same, or a pattern or folder that holds it.
	Narrow, Wide     *Shipped
	NarrowIn, WideIn *Contents
}

// maxComparisons bounds the search for overlaps.
const maxComparisons = 2_000_000

// SharedPaths returns an overlap for each pair of packages that has one which nothing is seen to resolve.
// It reports whether it compared all the paths, which it has not if ctx ended.
func SharedPaths(ctx context.Context, packages []*Contents) (shared []Overlap, isComplete bool) {
	const maxPairs, maxResolved = 5000, 1000
	isFound, resolved := map[[2]string]bool{}, 0
	isComplete = findOverlaps(packages, func(o Overlap) bool {
		pair := [2]string{min(o.NarrowIn.Package, o.WideIn.Package), max(o.NarrowIn.Package, o.WideIn.Package)}
		switch {
		case isFound[pair]:
		case o.mayBeResolved():
			resolved++
		default:
			shared, isFound[pair] = append(shared, o), true
		}
		return len(shared) < maxPairs && resolved < maxResolved && ctx.Err() == nil
	})
	return shared, isComplete
}

// findOverlaps visits the overlaps among some packages until visit returns false. It reports whether it saw them all.
func findOverlaps(packages []*Contents, visit func(Overlap) bool) (isComplete bool) {
	type entry struct {
		*Shipped
		in *Contents
	}
	var entries []entry
	for _, c := range packages {
		for i := 0; i < len(c.Paths) && !c.shared.effects.removesAny; i++ {
			entries = append(entries, entry{&c.Paths[i], c})
		}
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return strings.Compare(a.Path, b.Path) })

	room := maxComparisons
	for _, wide := range entries {
		prefix := literalPrefix(wide.Path)
		first, _ := slices.BinarySearchFunc(entries, prefix, func(e entry, prefix string) int { return strings.Compare(e.Path, prefix) })
		for _, narrow := range entries[first:] {
			if !strings.HasPrefix(narrow.Path, prefix) {
				break
			}
			if room -= 1 + len(wide.Path)/64; room < 0 {
				return false
			}
			if narrow.in != wide.in && wide.surelyHolds(narrow.Shipped) && !visit(Overlap{narrow.Shipped, wide.Shipped, narrow.in, wide.in}) {
				return false
			}
		}
	}
	return true
}

// surelyHolds reports whether s installs some file that another entry does. Two folders of one name need not share any.
func (s *Shipped) surelyHolds(other *Shipped) bool {
	if s.Certainty == ExactFile && other.Certainty == ExactFile {
		return s.Path == other.Path
	}

	// Packages do share empty folders, which these often are.
	mayBeEmpty := other.Certainty != ExactFile && (strings.HasPrefix(other.Path, "var/") || strings.HasSuffix(other.Path, ".d"))
	if s.Source == "" || other.Source == "" || s.isInStaging != other.isInStaging || mayBeEmpty {
		return false
	}
	if s.Path == other.Path && s.Source == other.Source {
		return true
	}
	// A star matches all that another pattern does in its place, but no hidden file.
	isComparable := (other.Certainty != Pattern || !strings.ContainsAny(s.Source, "?[")) && !strings.HasPrefix(path.Base(other.Source), ".")
	return isComparable && covers(s.Source, other.Source) && s.Matches(other.Path)
}

// mayBeResolved reports whether debian/rules may take the path out of either package, or a maintainer script divert it.
func (o Overlap) mayBeResolved() bool {
	return o.NarrowIn.MayRemoveFrom(o.Narrow) || o.WideIn.MayRemoveFrom(o.Narrow) || o.WideIn.MayRemove(o.Narrow.Path) ||
		o.NarrowIn.MayDivert(o.Narrow.Path) || o.WideIn.MayDivert(o.Narrow.Path)
}
