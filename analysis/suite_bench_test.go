package analysis_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

// BenchmarkSuiteKeystroke types into real files, and gets all their findings against a real suite.
// DEPS_LSP_ARCHIVE names a folder with a Packages-amd64, and DEPS_LSP_CONTROLS a pattern for the files.
func BenchmarkSuiteKeystroke(b *testing.B) {
	folder := os.Getenv("DEPS_LSP_ARCHIVE")
	paths, _ := filepath.Glob(os.Getenv("DEPS_LSP_CONTROLS"))
	if folder == "" || len(paths) == 0 {
		b.Skip("set DEPS_LSP_ARCHIVE and DEPS_LSP_CONTROLS")
	}
	suite := readSuite(filepath.Join(folder, "Packages-amd64"))
	options := analysis.Options{Path: "debian/control", Target: deps.World{Arch: "amd64"}, Suite: suite, OldestSuite: suite}

	for _, path := range paths {
		text := string(testenv.Must(os.ReadFile(path)))
		for _, field := range []string{"Build-Depends", "Depends", "Package"} {
			start := strings.Index(text, "\n"+field+":")
			if start < 0 {
				continue
			}
			// Each edit is a new one, so that the solver has to run.
			offset, format := start+len(field)+2, " dpkg (>= 1.%d),"
			if field == "Package" {
				offset, format = offset+1, "x%d"
			}

			b.Run(filepath.Base(filepath.Dir(filepath.Dir(path)))+"/"+field, func(b *testing.B) {
				d := testenv.Must(analysis.Open(text, options))
				testenv.Must(d.Findings())
				for n := 0; b.Loop(); n++ {
					typed := testenv.Must(d.Apply(analysis.Edit{Span: analysis.Span{Start: offset, End: offset}, Text: fmt.Sprintf(format, n)}))
					testenv.Must(typed.Findings())
				}
			})
		}
	}
}
