package analysis_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

// severalTargets are two small suites on three architectures. Each package is "NAME VERSION ARCHES [FIELD]".
func severalTargets() (targets []analysis.Target) {
	const every = "amd64,arm64,armhf"
	for name, packages := range [][]string{
		{"libgauge-dev 1.0.6 " + every, "libchime2 2.0-1 " + every, "pkg-config 1.8 " + every, "gui 1 " + every + " Depends: libgl1", "libgl1 1 amd64"},
		{
			"libgauge-dev 1.0.16 amd64,armhf", "libgauge-dev 1.0.6 arm64", "libchime2t64 2.1-1 " + every + " Provides: libchime2 (= 2.1-1)",
			"pkgconf 2.0 " + every, "gui 1 " + every + " Depends: libgl1", "libgl1 1 amd64,arm64",
		},
	} {
		text := ""
		for _, p := range append(packages, "build-essential 12 "+every) {
			words := strings.SplitN(p+" ", " ", 4)
			for arch := range strings.SplitSeq(words[2], ",") {
				text += strings.TrimSpace(fmt.Sprintf("Package: %s\nVersion: %s\nArchitecture: %s\n%s", words[0], words[1], arch, words[3])) + "\n\n"
			}
		}
		suite := testenv.Must(analysis.ReadSuite(analysis.SuiteOptions{Name: []string{"old", "new"}[name], Packages: listsWith(text)}))
		for arch := range strings.SplitSeq(every, ",") {
			targets = append(targets, analysis.Target{Suite: suite, World: deps.World{Arch: arch}})
		}
	}
	return targets
}

func listsWith(text string) []analysis.List {
	return []analysis.List{{Name: "list", Open: func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(text)), nil }}}
}

func TestHoverDoesNotRepeatAChain(t *testing.T) {
	const text, chain = "Source: demo\nBuild-Depends: gui\n\nPackage: demo\nArchitecture: any\n", "which depends on libgl1"
	d := testenv.Must(analysis.Open(text, analysis.Options{Path: "debian/control", EachTarget: severalTargets()[1:2]}))
	offset, shown := strings.Index(text, "gui"), ""
	for _, f := range testenv.Must(d.Findings()) {
		for _, related := range f.Related {
			shown += related.Message + "\n"
		}
	}

	for shown, want := range map[string]int{"": 1, "another finding": 1, shown: 0} {
		if hover, _ := d.Hover(offset, analysis.HoverOptions{Shown: shown}); strings.Count(hover.Text, chain) != want || !strings.Contains(hover.Text, "Not installable in old") {
			t.Errorf("beside %q the hover is\n%s", shown, hover.Text)
		}
	}
}
