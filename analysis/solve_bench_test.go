package analysis_test

import (
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

// BenchmarkSolve is for profiles. DEPS_LSP_LISTS names a folder with Sources, Packages-amd64 and Packages-arm64.
func BenchmarkSolve(b *testing.B) {
	folder := os.Getenv("DEPS_LSP_LISTS")
	if folder == "" {
		b.Skip("DEPS_LSP_LISTS is not set")
	}
	list := func(name string) analysis.List {
		return analysis.List{Name: name, Open: func() (io.ReadCloser, error) { return os.Open(filepath.Join(folder, name)) }}
	}
	amd64, arm64 := list("Packages-amd64"), list("Packages-arm64")
	native := analysis.SolveOptions{Target: deps.World{Arch: "amd64"}}
	cross := analysis.SolveOptions{Target: deps.World{Arch: "arm64", Profiles: []string{"cross", "nocheck"}}, BuildArch: "amd64", ArchOnly: true}

	for _, work := range []struct {
		name     string
		packages []analysis.List
		options  analysis.SolveOptions
	}{{"install", []analysis.List{amd64}, native}, {"build", []analysis.List{amd64}, native}, {"cross", []analysis.List{amd64, arm64}, cross}} {
		b.Run(work.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				suite := testenv.Must(analysis.ReadSuite(analysis.SuiteOptions{Name: "suite", Packages: work.packages}))
				batches := suite.SolveSources(list("Sources"), work.options)
				if work.name == "install" {
					batches = suite.SolvePackages(nil, work.options)
				}
				for batch, err := range batches {
					testenv.Must(batch, err).Solve()
				}
			}
		})
	}
}
