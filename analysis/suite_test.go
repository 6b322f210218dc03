package analysis_test

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

func readSuite(path string) *analysis.Suite {
	list := analysis.List{Name: path, Open: func() (io.ReadCloser, error) { return os.Open(path) }}
	return testenv.Must(analysis.ReadSuite(analysis.SuiteOptions{Name: filepath.Base(path), Packages: []analysis.List{list}}))
}

var (
	stable    = sync.OnceValue(func() *analysis.Suite { return readSuite("../testdata/rules/suites/stable") })
	oldstable = sync.OnceValue(func() *analysis.Suite { return readSuite("../testdata/rules/suites/oldstable") })
)

func suiteOptions(path string) analysis.Options {
	return analysis.Options{Path: path, Target: deps.World{Arch: "amd64"}, Suite: stable(), OldestSuite: oldstable()}
}

// codesAt returns the findings that are about relations, each with the text that it marks.
func codesAt(d *analysis.Document) (found []string) {
	for _, f := range testenv.Must(d.Findings()) {
		family := testenv.Must(analysis.LookupRule(f.Code)).Family
		if family == "Relations" || family == "Against a suite" {
			found = append(found, f.Code+": "+textAt(d, f.Span))
		}
	}
	return found
}

const suiteSample = `Source: demo
Build-Depends: libbar-dev (>= 1), libbra-dev, pkg-config,
 libssl1.0-dev, gone | zlib1g-dev (>= 2)
Build-Depends-Arch: libtwo-dev (>= 4)

Package: demo
Architecture: any
Depends: demo-data (>= 2), demo-virtual, demo-tool, mailer, plugin
Conflicts: mail-transport-agent
Breaks: demo-data (<< 2), make (<< 1)

Package: demo-data
Architecture: all
Provides: demo-virtual

Package: demo-tools
Architecture: amd64
Depends: picky, broken-a, demo
`

func TestEditsGiveWhatAFreshCheckAgainstASuiteGives(t *testing.T) {
	pieces := []string{
		"", "", "\n", "\n\n", ", ", " | ", "s", "${x}", " [arm64]", " (>= 1)", "demo", "all", "picky", "libssl-dev",
		"Package: demo-tool\n", "Package: libgone1\n", "Provides: mail-transport-agent\n", "Provides: ${x}\n", "Architecture: arm64\n",
	}
	rapid.Check(t, func(t *rapid.T) {
		d := testenv.Must(analysis.Open(suiteSample, suiteOptions(rapid.SampledFrom(paths).Draw(t, "path"))))
		replayOn(t, d, pieces, rapid.SliceOfN(rapid.Byte(), 4, 60).Draw(t, "script"))
	})
}

func TestFindingsFollowTheTarget(t *testing.T) {
	const text = "Source: demo\nBuild-Depends: libarm-dev [arm64], libbar-dev, gone1 <!nocheck>\nBuild-Depends-Indep: gone2\n"
	d := testenv.Must(analysis.Open(text, suiteOptions("debian/control")))
	for _, c := range []struct {
		name   string
		change func(*analysis.Options)
		want   []string
	}{
		{"native", func(*analysis.Options) {}, []string{"unknown-package: gone1", "unknown-package: gone2"}},
		{"a profile", func(o *analysis.Options) { o.Target.Profiles = []string{"nocheck"} }, []string{"unknown-package: gone2"}},
		{"cross", func(o *analysis.Options) { o.Target.Arch, o.BuildArch = "arm64", "amd64" }, []string{"unknown-package: gone1"}},
		{"no list for the architecture", func(o *analysis.Options) { o.Target.Arch = "s390x" }, nil},
		{"no suite", func(o *analysis.Options) { o.Suite = nil }, nil},
	} {
		options := suiteOptions("debian/control")
		c.change(&options)
		d = d.WithOptions(options)
		if difference := cmp.Diff(c.want, codesAt(d)); difference != "" {
			t.Errorf("%s:\n%s", c.name, difference)
		}
	}
}

func TestOneCauseGivesOneFinding(t *testing.T) {
	for fields, want := range map[string]string{
		"libbar-dev (>= 2), libbar-dev (<< 1)":                "unsatisfiable-relations: libbar-dev (<< 1)",
		"libbar-dev\nBuild-Conflicts: libbar-dev":             "unsatisfiable-relations: libbar-dev",
		"zlib1g-dev (<< 2)":                                   "unavailable-version: zlib1g-dev (<< 2)",
		"zlib1g-dev (>= 1.2)":                                 "obsolete-version-constraint: (>= 1.2)",
		"zlib1g-dev (>= 2)":                                   "missing-epoch: 2",
		"gone1 | gone2":                                       "unknown-package: gone1",
		"broken-a, broken-b":                                  "uninstallable-relations: broken-a",
		"libbar-dev, libbaz-dev\nBuild-Conflicts: libssl-dev": "uninstallable-relations: libbar-dev",
		"broken-a, libgone1":                                  "unknown-package: libgone1",
	} {
		d := testenv.Must(analysis.Open("Source: demo\nBuild-Depends: "+fields+"\n", suiteOptions("debian/control")))
		if found := codesAt(d); !slices.Equal(found, []string{want}) {
			t.Errorf("%q gives %q, not %q", fields, found, want)
		}
	}
}

func TestFindingsWithoutSuite(t *testing.T) {
	d := testenv.Must(analysis.Open(suiteSample, suiteOptions("debian/control")))
	plain, all := testenv.Must(open("debian/control", suiteSample).Findings()), testenv.Must(d.Findings())
	same := func(a, b analysis.Finding) bool { return a.Span == b.Span && a.Message == b.Message }
	if without := testenv.Must(d.FindingsWithoutSuite()); !slices.EqualFunc(plain, without, same) || len(all) <= len(plain) {
		t.Errorf("there are %d findings with no suite, %d without its own, and %d in all", len(plain), len(without), len(all))
	}
}

func TestTestsKnowThePackagesOfTheirSource(t *testing.T) {
	options := suiteOptions("debian/tests/control")
	options.Files = map[string]string{"control": suiteSample}
	d := testenv.Must(analysis.Open("Tests: a\nDepends: @, demo-tools, demo-virtual, gone\n", options))
	if found := codesAt(d); !slices.Equal(found, []string{"unknown-package: gone"}) {
		t.Errorf("found %q", found)
	}
}
