package arch_test

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

func init() { testenv.SeedProperties("500") }

func TestLookup(t *testing.T) {
	for name, want := range map[string]arch.Arch{
		"linux-amd64":   {Name: "amd64", ABI: "base", Libc: "gnu", OS: "linux", CPU: "amd64", Bits: 64, Status: arch.Release},
		"x32":           {Name: "x32", ABI: "x32", Libc: "gnu", OS: "linux", CPU: "amd64", Bits: 32, Status: arch.Port},
		"kfreebsd-i386": {Name: "kfreebsd-i386", ABI: "base", Libc: "gnu", OS: "kfreebsd", CPU: "i386", Bits: 32, Status: arch.Retired},
		"s390":          {Name: "s390", ABI: "base", Libc: "gnu", OS: "linux", CPU: "s390", Bits: 32, BigEndian: true, Status: arch.Defined},
		"linux-any":     {},
		"all":           {},
		"":              {},
	} {
		if got, ok := arch.Lookup(name); got != want || ok != (want.Name != "") {
			t.Errorf("Lookup(%q) = %+v, %v", name, got, ok)
		}
	}
}

func TestKnownStartsWithTheBestSupported(t *testing.T) {
	known := arch.Known()
	if known[0].Name != "amd64" || !slices.IsSortedFunc(known, func(a, b arch.Arch) int { return int(a.Status) - int(b.Status) }) {
		t.Errorf("out of order: %v", known)
	}
	if !arch.IsKnown(arch.Host()) {
		t.Errorf("the host, %s, is not known", arch.Host())
	}
}

func TestKindsOfTerm(t *testing.T) {
	for term, want := range map[string]struct{ wildcard, known bool }{
		"any": {true, true}, "linux-any": {true, true}, "musl-any-any": {true, true}, "any-armhf": {true, false},
		"armhf": {false, true}, "amd46": {false, false}, "company": {false, false}, "": {false, false},
	} {
		if arch.IsWildcard(term) != want.wildcard || arch.IsKnown(term) != want.known {
			t.Errorf("%q: IsWildcard is %v and IsKnown is %v", term, arch.IsWildcard(term), arch.IsKnown(term))
		}
	}
}

func TestList(t *testing.T) {
	for _, c := range []struct{ list, in, out string }{
		{"", "amd64 vendor", ""},
		{"any", "hurd-i386 vendor", ""},
		{"any-any", "hurd-i386", "vendor"},
		{"any-arm", "arm armel armhf", "arm64"},
		{"any-amd64", "x32 hurd-amd64 linux-amd64", "i386"},
		{"AMD64", "amd64", "i386"},
		{"!linux-any", "hurd-i386 vendor", "amd64 musl-linux-arm64"},
		{"vendor amd64", "vendor amd64", "other i386"},
		{"!vendor", "other amd64", "vendor"},
		{"!i386 linux-any", "amd64 hurd-i386", "i386"},
		{"linux-any !i386", "i386 hurd-i386", ""},
		{"!any vendor", "", "vendor amd64"},
	} {
		set := arch.List(strings.Fields(c.list))
		for _, name := range strings.Fields(c.in + " " + c.out) {
			if want := slices.Contains(strings.Fields(c.in), name); set.Contains(name) != want {
				t.Errorf("[%s] holds %s: got %v", c.list, name, !want)
			}
		}
	}
}

func TestNames(t *testing.T) {
	set := arch.List([]string{"vendor", "x32", "i386"})
	if got := strings.Join(set.Names(), " "); got != "i386 x32 vendor" {
		t.Errorf("Names() = %s", got)
	}
	if rest := set.Complement(); slices.Contains(rest.Names(), "vendor") || !slices.Equal(rest.Unknown(), []string{"vendor"}) {
		t.Errorf("the complement treats %v apart", rest.Unknown())
	}
}

func TestSetsAgreeWithTheirMembers(t *testing.T) {
	terms := strings.Fields("amd64 linux-any any-amd64 any one two !amd64 !linux-any !any-amd64 !any !one !two")
	probes := strings.Fields("amd64 x32 i386 hurd-amd64 hurd-i386 one two three")
	sets := rapid.Map(rapid.SliceOfN(rapid.SampledFrom(terms), 0, 3), arch.List)
	members := func(s arch.Set) (bits uint8) {
		for i, probe := range probes {
			if s.Contains(probe) {
				bits |= 1 << i
			}
		}
		return bits
	}
	rapid.Check(t, func(t *rapid.T) {
		a, b := sets.Draw(t, "a"), sets.Draw(t, "b")
		x, y := members(a), members(b)
		if members(a.Union(b)) != x|y || members(a.Intersect(b)) != x&y || members(a.Minus(b)) != x&^y || members(a.Complement()) != ^x {
			t.Fatal("an operation has the wrong members")
		}
		if a.SubsetOf(b) != (x&^y == 0) || (a == b) != (x == y) || a.IsEmpty() != (x == 0) || a.IsAll() != (^x == 0) {
			t.Fatal("a comparison is wrong")
		}
	})
}
