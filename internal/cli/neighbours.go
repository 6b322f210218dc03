package cli

import (
	"context"
	"os"
	"strings"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/project"
	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

// neighbourhoods finds the other sources around each source, and searches each set of folders once.
type neighbourhoods struct {
	// folders are those among the arguments. isForced says that a flag has chosen the project file, or none.
	folders  []string
	isForced bool
	found    map[string]*analysis.Neighbours
}

func (f projectFlags) neighbourhoods(paths []string) *neighbourhoods {
	n := &neighbourhoods{isForced: f.NoConfig || f.Config != "", found: map[string]*analysis.Neighbours{}}
	if len(paths) == 0 && f.StdinFilename == "" {
		paths = []string{"."}
	}
	for _, path := range paths {
		if info, err := os.Stat(path); path != standardInput && err == nil && info.IsDir() {
			n.folders = append(n.folders, absolute(path))
		}
	}
	return n
}

// of returns nil for a source that has no neighbours, such as an index.
func (n *neighbourhoods) of(s source) *analysis.Neighbours {
	roots := workspace.NeighbourRoots(absolute(s.path), s.project, n.folders)
	if roots == nil || s.path == "" || analysis.KindOfPath(kindPath(s.path)).IsIndex() {
		return nil
	}

	key := strings.Join(roots, "\x00")
	if n.found[key] == nil {
		var forced *project.File
		if n.isForced {
			forced = s.project
		}
		found := workspace.FindNeighbours(context.Background(), roots, forced, nil)
		if n.found[key] = found.Neighbours; found.Note != "" {
			note("deps-lsp: %s", found.Note)
		}
	}
	return n.found[key]
}
