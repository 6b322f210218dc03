package solve

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
)

func TestWording(t *testing.T) {
	for _, c := range []struct {
		packages, depends, conflicts string
		options                      Options
		want                         string
	}{
		{"aa 1; Depends: bb, ok\nbb 1; Pre-Depends: cc\nok 1", "ok, aa", "", native,
			"the build needs aa, which depends on bb, which pre-depends on cc, but sid has no cc"},
		{"aa 1\naa 2", "aa (>= 3) | bb", "", native,
			"the build needs aa (>= 3) | bb, but sid has only aa 2 and aa 1, and sid has no bb"},
		{"aa 1; Provides: vv", "vv (>= 1)", "", native,
			"the build needs vv (>= 1), but sid has only vv without a version (from aa)"},
		{"aa 1; Depends: xx\nbb 1; Depends: yy\nxx 1; Breaks: yy (<< 2)\nyy 1", "aa, bb", "", native,
			"the build needs aa, which depends on xx; the build needs bb, which depends on yy; xx 1 breaks yy (<< 2), which covers yy 1"},
		{"aa 1; Provides: vv", "aa", "vv", native,
			"the build needs aa; the build conflicts with vv, which aa 1 provides"},
		{"aa 1; Depends: xx\nbb 1; Depends: yy; Provides: vv", "aa | vv | cc", "", native,
			"the build needs aa | vv | cc, met only by aa 1 or bb 1 (sid has no cc); aa 1 depends on xx, but sid has no xx; bb 1 depends on yy, but sid has no yy"},
		{"aa 1\naa 2", "aa (= 1), aa (= 2)", "", native,
			"the build needs aa (= 1); the build needs aa (= 2); only one of aa 1 and aa 2 can be installed"},
		{"sh 1; Essential: yes", "", "sh", native,
			"every system has the essential package sh; the build conflicts with sh"},
		{"aa 1", "aa:any", "", native, "the build needs aa:any, but aa is not Multi-Arch: allowed"},
		{"aa 1", "aa", "", cross, "the build needs aa, but sid has no aa for arm64"},
		{"aa:all 1", "aa", "", cross,
			"the build needs aa, but aa is Architecture: all and not Multi-Arch: foreign, so it does not count for arm64"},
		{"aa 1\naa:arm64 1", "aa, aa:native", "", cross,
			"the build needs aa:arm64; the build needs aa:native; aa is not Multi-Arch: same, so it cannot be installed for both amd64 and arm64"},
		{"aa 1; Multi-Arch: same\naa:arm64 2; Multi-Arch: same", "aa, aa:native", "", cross,
			"the build needs aa:arm64; the build needs aa:native; aa must have one version on both architectures, but has 1 on amd64 and 2 on arm64"},
	} {
		result := archiveOf(index(c.packages)).CheckBuild(parse(c.depends), parse(c.conflicts), c.options)
		if result.Explanation == nil {
			t.Errorf("%s can be installed", c.depends)
		} else if got := result.Explanation.Text("sid"); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

func TestResultsKeepThePlacesOfClauses(t *testing.T) {
	archive := archiveOf(index("aa 1; Depends: gone\nbb 1\nbb 2\ncc 1"))
	var picked []string
	for _, p := range archive.CheckBuild(parse("${x}, gone [i386], aa | bb, cc (>= ${v})"), nil, native).Picked {
		if picked = append(picked, ""); p != nil {
			picked[len(picked)-1] = p.Name + " " + string(p.Version)
		}
	}
	if diff := cmp.Diff([]string{"", "", "bb 2", "cc 1"}, picked); diff != "" {
		t.Error(diff)
	}

	e := archive.CheckBuild(parse("${x}, bb, cc"), parse("bb <cross>, cc"), native).Explanation
	if !slices.Equal(e.Depends, []int{2}) || !slices.Equal(e.Conflicts, []int{1}) {
		t.Errorf("the clauses at fault are %v and %v", e.Depends, e.Conflicts)
	}
}

func TestOpenArchive(t *testing.T) {
	archive := Open().With(native.World, []archive.Spec{
		{Name: "aa", Arch: "all", Depends: parse("anything, bb (>= 2)")},
		{Name: "bb", Arch: "amd64", Breaks: parse("aa (<< 2)"), Conflicts: parse("cc")},
		{Name: "cc", Arch: "all", Depends: parse("aa")},
	})
	for i, want := range []Verdict{Installable, Installable, Uninstallable} {
		if got := archive.CheckInstall(archive.Added()[i], native).Verdict; got != want {
			t.Errorf("the verdict on package %d is %d, not %d", i, got, want)
		}
	}
}

// pigeonholes asks for one package more than can be installed, which no search can see quickly.
func pigeonholes(holes int) (*Archive, deps.List) {
	var packages, depends strings.Builder
	for pigeon := range holes + 1 {
		fmt.Fprintf(&depends, "pigeon%d, ", pigeon)
		for hole := range holes {
			fmt.Fprintf(&packages, "p%d-h%d 1; Provides: pigeon%[1]d, hole%[2]d; Conflicts: hole%[2]d\n", pigeon, hole)
		}
	}
	return archiveOf(index(packages.String())), parse(depends.String())
}

func TestBudget(t *testing.T) {
	options := Options{World: native.World, Budget: 500_000}
	for holes, want := range map[int]Verdict{4: Uninstallable, 12: Unknown} {
		archive, depends := pigeonholes(holes)
		if got := archive.CheckBuild(depends, nil, options).Verdict; got != want {
			t.Errorf("with %d holes the verdict is %d, not %d", holes, got, want)
		}
		if got := archive.CheckBuild(depends[1:], nil, options).Verdict; got != Installable {
			t.Errorf("with %d holes and as many pigeons the verdict is %d", holes, got)
		}
	}
}

func BenchmarkGivingUp(b *testing.B) {
	archive, depends := pigeonholes(12)
	b.ReportAllocs()
	for b.Loop() {
		archive.CheckBuild(depends, nil, native)
	}
}

func TestCause(t *testing.T) {
	for packages, want := range map[string]string{
		"aa 1; Depends: bb\nbb 1; Depends: cc (>= 2)\ncc 1":              "bb depends on cc (>= 2), but sid has only cc 1",
		"aa 1; Depends: bb, cc\nbb 1; Conflicts: vv\ncc 1; Provides: vv": "bb conflicts with vv, which cc provides",
	} {
		if got := archiveOf(index(packages)).CheckBuild(parse("aa"), nil, native).Explanation.Cause("sid"); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestReplacingDropsOtherVersions(t *testing.T) {
	old := archiveOf(index("aa 1; Provides: vv\naa:all 2\nbb 1; Depends: aa (<< 3)\ncc 1; Depends: vv"))
	specs := []archive.Spec{{Name: "aa", Version: "3", Arch: "amd64"}}
	for _, name := range []string{"bb", "cc"} {
		p := old.Packages(name)[0]
		if old.With(native.World, specs).CheckInstall(p, native).Verdict != Installable {
			t.Errorf("%s cannot be installed beside the new version", name)
		}
		if old.Replacing(native.World, specs).CheckInstall(p, native).Verdict != Uninstallable {
			t.Errorf("%s can be installed without the old versions", name)
		}
	}
}

func TestAnAllowanceEndsTheWorkOnALongChain(t *testing.T) {
	var chain strings.Builder
	for i := range 200 {
		fmt.Fprintf(&chain, "p%d 1; Depends: p%d\n", i, i+1)
	}
	packages, options := archiveOf(index(chain.String())), native
	options.Allowance = &Allowance{}
	options.Allowance.left.Store(100 * stepsPerFact)

	for _, want := range []Verdict{Uninstallable, Unknown} {
		if got := packages.CheckInstall(packages.Packages("p0")[0], options).Verdict; got != want || !options.Allowance.IsSpent() {
			t.Errorf("the verdict is %d, not %d", got, want)
		}
	}
}
