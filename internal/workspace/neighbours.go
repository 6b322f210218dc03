package workspace

import (
	"context"
	"fmt"
	"iter"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/project"
)

// These bound the search for sources.
const (
	maxSearchedFolders, maxSearchedNames = 20_000, 500_000
	// maxFoldersInSources is far less, since a source's own tree may be huge, and seldom holds another source.
	maxFoldersInSources = 200
	// maxNeighbourhoodSize is for the text of all the sources.
	maxNeighbourhoodSize = 32 << 20
	// changelogTopSize holds the first heading.
	changelogTopSize = 1 << 10
)

// A Neighbourhood is the sources under some folders, as they were at one time. It is immutable.
type Neighbourhood struct {
	*analysis.Neighbours
	// Note, if not empty, says that a limit was reached.
	Note    string
	sources []sourceOnDisk
}

type sourceOnDisk struct {
	folder string
	files  map[string]string
	stamp  Stamp
}

// NeighbourRoots returns the folders under which the neighbours of a file lie, given its absolute path: the folder
// of its project file, or else all the folders that the user has opened. It returns nil for a file outside them.
func NeighbourRoots(path string, file *project.File, opened []string) []string {
	isAbove := func(folder string) bool {
		relative, err := filepath.Rel(folder, path)
		return err == nil && filepath.IsLocal(relative)
	}
	switch {
	case file.Path != "" && isAbove(filepath.Dir(file.Path)):
		return []string{filepath.Dir(file.Path)}
	case slices.ContainsFunc(opened, isAbove):
		return opened
	}
	return nil
}

// FindNeighbours reads the sources under some absolute folders, but for what their project files exclude. forced,
// if not nil, stands for all of those. It returns earlier, which may be nil, if nothing has changed or ctx ends.
func FindNeighbours(ctx context.Context, roots []string, forced *project.File, earlier *Neighbourhood) *Neighbourhood {
	folders, isWhole := findSources(ctx, roots, forced)
	known, n := map[string]sourceOnDisk{}, &Neighbourhood{}
	if earlier != nil {
		n.Neighbours = earlier.Neighbours
		for _, s := range earlier.sources {
			known[s.folder] = s
		}
	}

	size := 0
	for _, folder := range folders {
		if ctx.Err() != nil {
			return earlier
		}
		s := readSource(folder, known[folder])
		for _, text := range s.files {
			size += len(text)
		}
		if size > maxNeighbourhoodSize {
			isWhole = false
			break
		}
		n.sources = append(n.sources, s)
	}

	isSame := func(a, b sourceOnDisk) bool { return a.folder == b.folder && a.stamp == b.stamp }
	if ctx.Err() != nil || earlier != nil && slices.EqualFunc(earlier.sources, n.sources, isSame) {
		return earlier
	}
	if n.Neighbours = analysis.NewNeighbours(n.with(nil), n.Neighbours); !isWhole || !n.IsWhole() {
		n.Note = fmt.Sprintf("the search for other sources under %s stopped at its limit, so some may be missing; %s can exclude folders",
			strings.Join(roots, " and "), project.FileName)
	}
	return n
}

// WithTexts returns the neighbours with other texts in the place of some files, by their absolute paths. n may be nil.
func (n *Neighbourhood) WithTexts(texts map[string]string) *analysis.Neighbours {
	if n == nil {
		return nil
	}
	return analysis.NewNeighbours(n.with(texts), n.Neighbours)
}

func (n *Neighbourhood) with(texts map[string]string) iter.Seq2[string, map[string]string] {
	return func(yield func(string, map[string]string) bool) {
		for _, s := range n.sources {
			files := s.files
			for name := range s.files {
				if text, found := texts[filepath.Join(s.folder, name)]; found && text != files[name] {
					files = maps.Clone(files)
					files[name] = text
				}
			}
			if !yield(s.folder, files) {
				return
			}
		}
	}
}

// readSource returns what was read before if none of the files has changed.
func readSource(folder string, before sourceOnDisk) sourceOnDisk {
	names, paths := []string{"control", "tests/control", "rules", "changelog"}, []string{}
	for _, name := range names {
		paths = append(paths, filepath.Join(folder, name))
	}
	s := sourceOnDisk{folder, map[string]string{}, stampOf(paths)}
	if s.stamp == before.stamp {
		return before
	}

	for i, name := range names {
		limit := maxContextSize
		if name == "changelog" {
			limit = changelogTopSize
		}
		if text, found := readLines(paths[i], limit); found {
			// An editor does not count a byte order mark among the columns.
			s.files[name] = strings.TrimPrefix(text, "\ufeff")
		}
	}
	return s
}

// A searchedFolder is one that is still to be listed, with the project file that applies to it.
type searchedFolder struct {
	path    string
	project *project.File
}

// findSources returns the debian/ and DEBIAN/ folders that have a control file, in order. It goes
// breadth first, and into the trees of the sources last. It follows no link to a folder other than debian/.
func findSources(ctx context.Context, roots []string, forced *project.File) (found []string, isWhole bool) {
	var outside, inside []searchedFolder
	for _, root := range roots {
		if forced != nil {
			outside = append(outside, searchedFolder{root, forced})
		} else {
			outside = append(outside, searchedFolder{root, &FindProject(root).File})
		}
	}

	seen, names := map[string]bool{}, 0
	// list returns the folders to search below one, and reports whether it is the top of a source.
	list := func(folder searchedFolder) (below []searchedFolder, isSource bool) {
		if seen[folder.path] || ctx.Err() != nil {
			return nil, false
		}
		entries, _ := os.ReadDir(folder.path)
		seen[folder.path], names = true, names+len(entries)
		if forced == nil && slices.ContainsFunc(entries, func(e os.DirEntry) bool { return e.Name() == project.FileName }) {
			folder.project = new(ReadProject(filepath.Join(folder.path, project.FileName)))
		}

		for _, entry := range entries {
			name := entry.Name()
			isPackaging := name == "debian" || name == "DEBIAN"
			if !isPackaging && (!entry.IsDir() || strings.HasPrefix(name, ".") || name == "node_modules") {
				continue
			}
			switch path := filepath.Join(folder.path, name); {
			case folder.project.Excludes(path):
			case isPackaging && isRegular(filepath.Join(path, "control")):
				if isSource = true; !folder.project.Excludes(filepath.Join(path, "control")) {
					found = append(found, path)
				}
			case entry.IsDir():
				below = append(below, searchedFolder{path, folder.project})
			}
		}
		return below, isSource
	}

	for ; len(outside) > 0 && len(seen) < maxSearchedFolders && names < maxSearchedNames; outside = outside[1:] {
		if below, isSource := list(outside[0]); isSource {
			inside = append(inside, below...)
		} else {
			outside = append(outside, below...)
		}
	}
	for i := 0; i < min(len(inside), maxFoldersInSources) && names < maxSearchedNames; i++ {
		below, _ := list(inside[i])
		inside = append(inside, below...)
	}
	slices.Sort(found)
	return found, len(outside) == 0
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}
