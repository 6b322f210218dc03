package cli

import (
	"fmt"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/analysis"
)

const standardInput = "-"

// controlFiles yields each path that is not a folder, and the control files under each that is.
func controlFiles(paths []string) iter.Seq2[string, error] {
	if len(paths) == 0 {
		paths = []string{"."}
	}
	return func(yield func(string, error) bool) {
		for _, path := range paths {
			var more bool
			if info, err := os.Stat(path); path != standardInput && err == nil && info.IsDir() {
				more = searchFolder(path, yield)
			} else {
				more = yield(path, nil)
			}
			if !more {
				return
			}
		}
	}
}

func searchFolder(root string, yield func(string, error) bool) bool {
	found, more := false, true
	// The separator makes the walk follow a root that is a link.
	top := root + string(filepath.Separator)
	fullRoot := absolute(root)
	_ = filepath.WalkDir(top, func(path string, entry fs.DirEntry, err error) error {
		below, _ := filepath.Rel(root, path) // The walk joins each path to the root.
		full := filepath.Join(fullRoot, below)
		switch {
		case err != nil:
			found, more = true, yield(path, fileError(path, "search", err))
		case entry.IsDir() && path != top && isSkipped(full):
			return fs.SkipDir
		case !entry.IsDir() && isControlFile(full):
			found, more = true, yield(path, nil)
		}
		if !more {
			return fs.SkipAll
		}
		return nil
	})
	return more && (found || yield(root, fmt.Errorf("%s: no control file in this folder or below it", root)))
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
		file, err := readFile(path)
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
