package version_test

import (
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/internal/testenv"
	"github.com/deps-lsp/deps-lsp/version"
)

func init() { testenv.SeedProperties("500") }

// ascending holds versions in order, with the different spellings of one version together.
var ascending = [][]version.Version{
	{"0~~"}, {"0~~a"}, {"0~"}, {"0", "00", "0:0", "0-0"}, {"0.9"}, {"0.10"},
	{"1.0~rc1"}, {"1.0-0~"}, {"1.0", "1.00", "1.", "0:1.0-0", "00:01.0"}, {"1.0-1~bpo1"}, {"1.0-1"}, {"1.0-1+b1"}, {"1.0-2"}, {"1.0-10"},
	{"1.0A"}, {"1.0a"}, {"1.0+"}, {"1.0-1-1"}, {"1.0.1"},
	{"18446744073709551615"}, {"18446744073709551616", "018446744073709551616"}, {"100000000000000000000"},
	{"1:0"}, {"1:0:1"}, {"2:0"}, {"10:0"},
}

func TestCompare(t *testing.T) {
	for i, earlier := range ascending {
		for j, later := range ascending {
			want := min(1, max(-1, i-j))
			for _, a := range earlier {
				for _, b := range later {
					if got := version.Compare(a, b); got != want {
						t.Errorf("Compare(%q, %q) = %d, want %d", a, b, got, want)
					}
				}
			}
		}
	}
}

func TestParseAccepts(t *testing.T) {
	for _, text := range []string{"0", "1.0-1", "2147483647:1", "1:2:3-4", "1--1", "1.0+dfsg~rc1-1~bpo12+1"} {
		if got, err := version.Parse(text); err != nil || string(got) != text {
			t.Errorf("Parse(%q) = %q, %v", text, got, err)
		}
	}
}

func TestParseNamesTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"":             "it is empty",
		":1":           "must be a number",
		"a:1":          "must be a number",
		"1.0-1:2":      "must be a number",
		"2147483648:1": "too big",
		"1:":           "upstream version is empty",
		"-1":           "upstream version is empty",
		"1.0-":         "revision, after the last hyphen, is empty",
		"v1":           "start with a digit",
		" 1":           "start with a digit",
		"1_0":          "it may contain only",
		"1é":           "it may contain only",
		"1:1-a:b":      "the revision may contain only",
	} {
		if _, err := version.Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Parse(%q) gave %v, want %q", text, err, want)
		}
	}
}

func TestSplit(t *testing.T) {
	for v, want := range map[version.Version][3]string{
		"1.0": {"", "1.0", ""}, "2:1.0-3": {"2", "1.0", "3"}, "1:2:3-4-5": {"1", "2:3-4", "5"},
	} {
		if epoch, upstream, revision := v.Split(); [3]string{epoch, upstream, revision} != want {
			t.Errorf("%q splits into %q, %q and %q", v, epoch, upstream, revision)
		}
	}
}

func TestOps(t *testing.T) {
	for _, c := range []struct {
		op       version.Op
		spelling string
		holds    [3]bool
	}{
		{version.Any, "", [3]bool{true, true, true}},
		{version.Less, "<<", [3]bool{true, false, false}},
		{version.LessEqual, "<=", [3]bool{true, true, false}},
		{version.Equal, "=", [3]bool{false, true, false}},
		{version.GreaterEqual, ">=", [3]bool{false, true, true}},
		{version.Greater, ">>", [3]bool{false, false, true}},
		{99, "?", [3]bool{}},
	} {
		holds := [3]bool{c.op.Holds("1", "2"), c.op.Holds("0:2", "2"), c.op.Holds("3", "2")}
		if c.op.String() != c.spelling || holds != c.holds {
			t.Errorf("%q is spelt %q and holds %v", c.spelling, c.op, holds)
		}
	}
}

func TestParseOp(t *testing.T) {
	for text, want := range map[string]version.Op{
		">=": version.GreaterEqual, ">>": version.Greater, "=": version.Equal, "<<": version.Less, "<=": version.LessEqual,
		">": version.GreaterEqual, "<": version.LessEqual,
	} {
		if got, err := version.ParseOp(text); got != want || err != nil {
			t.Errorf("ParseOp(%q) = %q, %v; want %q", text, got, err, want)
		}
	}
	for _, text := range []string{"", "==", "=>", "!=", " >=", "ge", "?"} {
		if got, err := version.ParseOp(text); got != version.Any || err == nil {
			t.Errorf("ParseOp(%q) = %q, %v; want an error", text, got, err)
		}
	}
}

func TestParseAndCompareDoNotAllocate(t *testing.T) {
	allocations := testing.AllocsPerRun(100, func() {
		for _, text := range []string{"1:2.3~rc1+dfsg-4", "1:2.3~rc1+dfsg-04", "v1", "1_0", ""} {
			if _, err := version.Parse(text); (err == nil) != (version.Compare(version.Version(text), "1:2.3~rc1+dfsg-4") == 0) {
				t.Errorf("%q: %v", text, err)
			}
		}
	})
	if allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func BenchmarkCompare(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		version.Compare("1:2.36.1+dfsg-8+deb12u3", "1:2.36.1+dfsg-8+deb12u10")
	}
}

func FuzzVersion(f *testing.F) {
	for i := 2; i < len(ascending); i++ {
		f.Add(string(ascending[i][0]), string(ascending[i-2][0]), string(ascending[i-1][0]))
	}
	f.Add("", ":-", "\xff~")
	f.Fuzz(func(t *testing.T, x, y, z string) {
		a, b, c := version.Version(x), version.Version(y), version.Version(z)
		ab, bc := version.Compare(a, b), version.Compare(b, c)
		if version.Compare(b, a) != -ab {
			t.Fatal("the order is not antisymmetric")
		}
		if ab*bc >= 0 && version.Compare(a, c) != min(1, max(-1, ab+bc)) {
			t.Fatal("the order is not transitive")
		}
		if between := version.Matching(version.Greater, a).Intersect(version.Matching(version.LessEqual, c)); between.Contains(b) != (ab < 0 && bc <= 0) {
			t.Fatalf("%v is wrong about %q", between, b)
		}
		if _, err := version.Parse(x); err == nil {
			if version.Compare(a+"~", a) >= 0 || version.Compare(a+"+", a) <= 0 || version.Compare("0"+a, a) != 0 {
				t.Fatal("a tilde, a plus or a leading zero is out of place")
			}
		}
	})
}
