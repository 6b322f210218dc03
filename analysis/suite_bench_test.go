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

// BenchmarkSuiteKeystroke types into three fields of each file in the corpus, and gets all the
// findings against the Packages-amd64 in the folder that DEPS_LSP_LISTS names.
func BenchmarkSuiteKeystroke(b *testing.B) {
	folder := os.Getenv("DEPS_LSP_LISTS")
	if folder == "" {
		b.Skip("DEPS_LSP_LISTS is not set")
	}
	suite := readSuite(filepath.Join(folder, "Packages-amd64"))
	options := analysis.Options{Path: "debian/control", Target: deps.World{Arch: "amd64"}, Suite: suite, OldestSuite: suite}

	for _, path := range testenv.CorpusFiles(b) {
		text := string(testenv.Must(os.ReadFile(path)))
		for _, field := range []string{"Build-Depends", "Depends", "Package"} {
			start := strings.Index(text, "\n"+field+":")
			if start < 0 || analysis.KindOfPath(path) != analysis.SourceFile {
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
