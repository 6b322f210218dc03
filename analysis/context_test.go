package analysis_test

import (
	"io"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

func drawContext(t *rapid.T, options analysis.Options) analysis.Options {
	options.Files = map[string]string{}
	for _, file := range [][]string{
		{"changelog", "demo (1:3-1) sid; urgency=low\ndemo (1:1-1) sid; urgency=low\n", "other (1) sid; urgency=low\n"},
		{"compat", "9\n", "14\n"},
		{"rules", "%:\n\tdh $@\n", "export DH_COMPAT = 9\nA = $(filter nochek,$(DEB_BUILD_PROFILES))\n"},
		{"control", sample, "Package: aa\n"},
		{"tests/smoke", "#!/bin/sh\n"},
	} {
		if i := rapid.IntRange(0, len(file)-1).Draw(t, file[0]); i > 0 {
			options.Files[file[0]] = file[i]
		}
	}
	options.Folders = nil
	if rapid.Bool().Draw(t, "listed") {
		options.Folders = packaging.FoldersOf(options.Files)
	}
	return options
}

func TestChangesOfContextGiveWhatAFreshAnalysisGives(t *testing.T) {
	texts := map[string]string{
		"debian/control":       sample + "Breaks: demo (<< 2) <!nochek>\n",
		"debian/tests/control": "Tests: smoke, unit\nDepends: @, demo-data, aa\n",
	}
	rapid.Check(t, func(t *rapid.T) {
		options := analysis.Options{Path: rapid.SampledFrom([]string{"debian/control", "debian/tests/control"}).Draw(t, "path")}
		if rapid.Bool().Draw(t, "suite") {
			options.Suite, options.Target.Arch = stable(), "amd64"
		}

		d := testenv.Must(analysis.Open(texts[options.Path], options))
		for range 3 {
			describe(t, d)
			d = d.WithOptions(drawContext(t, options))
		}
		// The first edit changes nothing, so that the change of context is compared by itself too.
		replayOn(t, d, fragments, append([]byte{0, 0, 0, 0}, rapid.SliceOfN(rapid.Byte(), 0, 24).Draw(t, "script")...))
	})
}

func TestASuiteSeesTheVersionOfTheChangelog(t *testing.T) {
	const index = "Package: demo\nVersion: 1.0\nArchitecture: amd64\n\nPackage: aa\nVersion: 1\nArchitecture: amd64\nBreaks: demo (<< 3)\n"
	open := func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(index)), nil }
	suite := testenv.Must(analysis.ReadSuite(analysis.SuiteOptions{Name: "stable", Packages: []analysis.List{{Name: "index", Open: open}}}))

	for version, wantBroken := range map[string]bool{"2.0": true, "3.0": false, "0.1": false} {
		options := analysis.Options{
			Path: "debian/control", Suite: suite, Target: deps.World{Arch: "amd64"},
			Files: map[string]string{"changelog": "demo (" + version + ") stable; urgency=low\n"},
		}
		d := testenv.Must(analysis.Open("Source: demo\n\nPackage: demo\nArchitecture: any\nDepends: aa\n", options))
		if found := strings.Join(describe(t, d), ""); strings.Contains(found, "uninstallable-relations") != wantBroken {
			t.Errorf("at %s:\n%s", version, found)
		}
		if solution := testenv.Must(suite.Solve(d, analysis.SolveOptions{Target: options.Target})); solution.Version != version {
			t.Errorf("the solution is for %q, not %s", solution.Version, version)
		}
	}
}
