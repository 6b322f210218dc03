package cli

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/analysis"
)

const standardInput = "-"

// searchFolder returns the control files under a folder. isExcluded takes an absolute path.
func searchFolder(root string, isExcluded func(string) bool) (found []source) {
	// The separator makes the walk follow a root that is a link.
	top := root + string(filepath.Separator)
	fullRoot, excludedAny := absolute(root), false
	_ = filepath.WalkDir(top, func(path string, entry fs.DirEntry, err error) error {
		below, _ := filepath.Rel(root, path) // The walk joins each path to the root.
		full := filepath.Join(fullRoot, below)
		switch {
		case err != nil:
			found = append(found, source{path: path, err: fileError(path, "search", err)})
		case path == top:
		case entry.IsDir() && isSkipped(full):
			return fs.SkipDir
		case entry.IsDir() && isExcluded(full):
			excludedAny = true
			return fs.SkipDir
		case entry.IsDir() || !isControlFile(full):
		case isExcluded(full):
			excludedAny = true
		default:
			found = append(found, source{path: path})
		}
		return nil
	})

	switch {
	case found != nil:
		return found
	case excludedAny:
		return []source{{path: root, err: fmt.Errorf("%s: no control file in this folder or below it, outside what the project file excludes", root)}}
	}
	return []source{{path: root, err: fmt.Errorf("%s: no control file in this folder or below it", root)}}
}

// isSkipped is true for hidden folders, and for those that a build or a package manager fills.
func isSkipped(folder string) bool {
	name := filepath.Base(folder)
	if name == "DEBIAN" {
		debian := filepath.Dir(filepath.Dir(folder))
		_, err := os.Stat(filepath.Join(debian, "control"))
		return filepath.Base(debian) == "debian" && err == nil
	}
	return strings.HasPrefix(name, ".") || name == "node_modules"
}

// isControlFile is stricter than [analysis.KindOfPath], since other programs use these names too.
func isControlFile(path string) bool {
	switch kind := analysis.KindOfPath(path); {
	case kind == analysis.UnknownFile || !isRegularOrBroken(path):
		return false
	case kind == analysis.SourceFile || kind == analysis.BinaryFile:
		return true
	case kind == analysis.TemplateFile || kind == analysis.TestsFile:
		return slices.ContainsFunc(strings.Split(filepath.ToSlash(path), "/"), func(name string) bool { return strings.EqualFold(name, "debian") })
	case kind == analysis.EquivsFile:
		file, err := readFile(source{path: path})
		return err == nil && strings.Contains(strings.ToLower("\n"+file.Text()), "\npackage:")
	}
	return false
}

// isRegularOrBroken lets a broken link through, so that reading it reports the cause.
func isRegularOrBroken(path string) bool {
	info, err := os.Stat(path)
	return err != nil || info.Mode().IsRegular()
}

func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}
