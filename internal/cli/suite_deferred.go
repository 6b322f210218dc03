package cli

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

// deferredReads shows the progress of a Sources or Contents list, and says why one cannot be read.
func (r *resolver) deferredReads() workspace.DeferredReads {
	return workspace.DeferredReads{
		OnError: func(err error) {
			r.hasUnreadList.Store(true)
			complain(err)
		},
		Begin: func(path string) (func(float64), func()) {
			line, shownPercent := newProgress(), 0
			return func(done float64) {
				if percent := int(100 * done); percent != shownPercent {
					shownPercent = percent
					line.hide()
					line.print(path, done)
				}
			}, line.hide
		},
	}
}

// uncheckedFiles names the suites that have no Contents, if a source lists files that could have been compared with one.
func (c *checkCommand) uncheckedFiles(sources []source) string {
	var suites []string
	for _, s := range sources {
		options := c.options[s]
		without := slices.DeleteFunc(slices.Clone(options.EachTarget), func(t analysis.Target) bool { return t.Suite.HasContents() })
		if len(without) == 0 || options.Severities["undeclared-file-conflict"] == analysis.Off || analysis.KindOfPath(kindPath(s.path)) != analysis.SourceFile {
			continue
		}
		entries, _ := os.ReadDir(filepath.Dir(s.path)) // What cannot be listed was not checked either.
		if slices.ContainsFunc(entries, func(e os.DirEntry) bool { return strings.HasSuffix("."+e.Name(), ".install") }) {
			suites = append(suites, slicesx.Map(without, func(t analysis.Target) string { return t.Suite.Name() })...)
		}
	}
	if suites == nil {
		return ""
	}
	return "File conflicts were not checked in " + phrase.List(slicesx.Unique(suites), "and") + ", for lack of a Contents list (deps-lsp fetch --contents gets one)."
}
