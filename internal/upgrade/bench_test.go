package upgrade_test

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

// BenchmarkTyping types a dependency into the source that DEPS_LSP_SOURCE names, so that each keystroke
// changes what the upload breaks. DEPS_LSP_ARCHIVE is a folder with Packages-amd64 and Sources.
func BenchmarkTyping(b *testing.B) {
	source, folder := os.Getenv("DEPS_LSP_SOURCE"), os.Getenv("DEPS_LSP_ARCHIVE")
	if source == "" || folder == "" {
		b.Skip("DEPS_LSP_SOURCE and DEPS_LSP_ARCHIVE are not set")
	}
	list := func(name string) []analysis.List {
		return []analysis.List{{Name: name, Open: func() (io.ReadCloser, error) { return os.Open(filepath.Join(folder, name)) }}}
	}
	suite := testenv.Must(analysis.ReadSuite(analysis.SuiteOptions{Name: "stable", Packages: list("Packages-amd64"), Sources: list("Sources")}))
	files := map[string]string{}
	for _, name := range []string{"control", "changelog"} {
		files[name] = string(testenv.Must(os.ReadFile(filepath.Join(source, "debian", name))))
	}

	for name, typed := range map[string][2]string{"absent": {"libabsent1", "libabsent2"}, "present": {"zlib1g", "libzstd1"}} {
		b.Run(name, func(b *testing.B) {
			d := open(files, suite)
			testenv.Must(d.Source().Findings(b.Context()))
			at, length := strings.Index(d.Text(), "\nDepends:")+len("\nDepends:"), 0
			for i := 0; b.Loop(); i++ {
				text := " " + typed[i%2] + ","
				d, length = testenv.Must(d.Apply(analysis.Edit{Span: analysis.Span{Start: at, End: at + length}, Text: text})), len(text)
				testenv.Must(d.Source().Findings(b.Context()))
			}
		})
	}
}
