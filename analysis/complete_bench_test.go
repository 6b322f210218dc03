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

// BenchmarkCompletePackage completes names from the Packages-amd64 in the folder that DEPS_LSP_LISTS
// names. The slowest words are those whose letters most names have, but few have together.
func BenchmarkCompletePackage(b *testing.B) {
	folder := os.Getenv("DEPS_LSP_LISTS")
	if folder == "" {
		b.Skip("DEPS_LSP_LISTS is not set")
	}
	path := filepath.Join(folder, "Packages-amd64")
	list := analysis.List{Name: path, Open: func() (io.ReadCloser, error) { return os.Open(path) }}
	index := testenv.Must(analysis.ReadPackageIndex(analysis.PackageIndexOptions{Arch: "amd64", Packages: []analysis.List{list}}))
	suite := readSuite(path)
	suite.PrepareCompletion()

	for source, options := range map[string]analysis.Options{"apt": {Packages: index}, "suite": {Suite: suite}} {
		options.Path, options.Target = "debian/control", deps.World{Arch: "amd64"}
		for _, typed := range []string{"", "l", "lib", "ssl", "gtk4", "pyth", "cmake", "libdev", "lie"} {
			b.Run(source+"/"+typed, func(b *testing.B) {
				d := testenv.Must(analysis.Open("Source: demo\nBuild-Depends: "+typed, options))
				for b.Loop() {
					d.Complete(d.Len(), analysis.CompleteOptions{})
				}
			})
		}
	}
}
