package version_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/deps-lsp/deps-lsp/version"
)

func TestSetString(t *testing.T) {
	from1, below2 := version.Matching(version.GreaterEqual, "1"), version.Matching(version.Less, "2")
	for want, set := range map[string]version.Set{
		"no version":        {},
		"any version":       from1.Union(below2),
		">= 1, << 2":        from1.Intersect(below2),
		"= 1":               from1.Intersect(version.Matching(version.LessEqual, "0:1")),
		"<< 1 or >> 1":      version.Matching(version.Equal, "1").Complement(),
		">= 1, << 2 or = 3": from1.Intersect(below2).Union(version.Matching(version.Equal, "3")),
	} {
		if got := set.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

// probes has a version on, and one between, all the bounds that drawSet uses.
var probes = [...]version.Version{"0", "1", "1.5", "2", "2.5", "3", "4"}

// drawSet returns a set, and a bit for each probe that it ought to hold.
func drawSet(t *rapid.T, depth int) (version.Set, uint) {
	kind := rapid.IntRange(0, min(depth, 1)*3).Draw(t, "kind")
	if kind == 0 {
		op := version.Op(rapid.IntRange(0, int(version.LessEqual)).Draw(t, "op"))
		bound := rapid.SampledFrom([]version.Version{"1", "2", "0:2", "3"}).Draw(t, "bound")
		return version.Matching(op, bound), members(func(v version.Version) bool { return op.Holds(v, bound) })
	}
	a, inA := drawSet(t, depth-1)
	b, inB := drawSet(t, depth-1)
	switch kind {
	case 1:
		return a.Union(b), inA | inB
	case 2:
		return a.Intersect(b), inA & inB
	}
	return a.Intersect(b.Complement()), inA &^ inB
}

func members(holds func(version.Version) bool) (bits uint) {
	for i, probe := range probes {
		if holds(probe) {
			bits |= 1 << i
		}
	}
	return bits
}

func TestSetsAgreeWithTheirMembers(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, inA := drawSet(t, 3)
		b, inB := drawSet(t, 2)
		if members(a.Contains) != inA || a.IsEmpty() != (inA == 0) || a.IsAll() != (inA == 1<<len(probes)-1) {
			t.Fatalf("%v should hold %07b", a, inA)
		}
		if a.SubsetOf(b) != (inA&^inB == 0) || a.Equal(b) != (inA == inB) {
			t.Fatalf("%v and %v compare wrongly", a, b)
		}
		inIntervals := members(func(v version.Version) bool {
			return slices.ContainsFunc(a.Intervals(), func(i version.Interval) bool {
				return !slices.ContainsFunc(i.Constraints(), func(c version.Constraint) bool { return !c.Op.Holds(v, c.Version) })
			})
		})
		if inIntervals != inA {
			t.Fatalf("the intervals of %v should hold %07b", a, inA)
		}
	})
}
