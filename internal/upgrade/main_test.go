package upgrade_test

import (
	"fmt"
	"io"
	"strings"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

var amd64 = deps.World{Arch: "amd64"}

func listOf(text string) []analysis.List {
	if text == "" {
		return nil
	}
	return []analysis.List{{Name: "list", Open: func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(text)), nil }}}
}

func suiteOf(packages, sources, contents string) *analysis.Suite {
	return testenv.Must(analysis.ReadSuite(analysis.SuiteOptions{Name: "stable", Packages: listOf(packages), Sources: listOf(sources), Contents: listOf(contents)}))
}

func changelogOf(source, version string) string {
	return fmt.Sprintf("%s (%s) unstable; urgency=medium\n\n  * A change.\n\n -- A Maintainer <a@example.org>  Mon, 01 Jun 2026 10:00:00 +0000\n", source, version)
}

// open takes the files of a debian/ folder, by their paths within it.
func open(files map[string]string, suite *analysis.Suite) *analysis.Document {
	options := analysis.Options{Path: "debian/control", Files: files, Folders: packaging.FoldersOf(files), Suite: suite, Target: amd64}
	return testenv.Must(analysis.Open(files["control"], options))
}
