package analysis_test

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

// BenchmarkSuiteKeystroke types into three fields of each file in the corpus, and gets all the findings.
// Each Packages-ARCH in the folders that DEPS_LSP_LISTS names, separated by colons, is a target.
func BenchmarkSuiteKeystroke(b *testing.B) {
	options := analysis.Options{Path: "debian/control"}
	for _, folder := range filepath.SplitList(os.Getenv("DEPS_LSP_LISTS")) {
		for _, path := range testenv.Must(filepath.Glob(filepath.Join(folder, "Packages-*"))) {
			list := analysis.List{Name: path, Open: func() (io.ReadCloser, error) { return os.Open(path) }}
			suite := testenv.Must(analysis.ReadSuite(analysis.SuiteOptions{Name: folder, Packages: []analysis.List{list}}))
			world := deps.World{Arch: strings.TrimPrefix(filepath.Base(path), "Packages-")}
			options.EachTarget = append(options.EachTarget, analysis.Target{Suite: suite, World: world, FromWildcard: true})
		}
	}
	if options.EachTarget == nil {
		b.Skip("DEPS_LSP_LISTS names no folder with lists")
	}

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
				b.ReportMetric(float64(len(options.EachTarget)), "targets")
			})
		}
	}
}
