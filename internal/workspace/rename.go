package workspace

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/deps-lsp/deps-lsp/analysis"
)

// OtherControlFiles returns the paths where the other control files of a source package would be,
// and their templates. A file that links give several names counts once. It returns nil outside
// a debian/ folder.
func OtherControlFiles(controlPath string) (paths []string) {
	folder := debianFolder(controlPath)
	if folder == "" {
		return nil
	}
	for _, name := range []string{"control", "control.in", "tests/control", "tests/control.in"} {
		path := filepath.Join(folder, name)
		isSame := func(other string) bool { return isSameFile(path, other) }
		if !isSame(controlPath) && !slices.ContainsFunc(paths, isSame) {
			paths = append(paths, path)
		}
	}
	return paths
}

func isSameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return filepath.Clean(a) == filepath.Clean(b) || errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// DebianFiles returns the debian/ folder of a control file, and the names in it.
func DebianFiles(controlPath string) (folder string, names []string) {
	if folder = debianFolder(controlPath); folder == "" {
		return "", nil
	}
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return folder, names
}

// ReadWhole returns all of a file that is to be edited, or an error.
func ReadWhole(path string) (string, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return "", err
	case !info.Mode().IsRegular():
		return "", fmt.Errorf("%s is not a regular file", path)
	case info.Size() > analysis.MaxSize:
		return "", fmt.Errorf("%s: %w", path, analysis.ErrTooLarge)
	}
	data, err := os.ReadFile(path)
	return string(data), err
}

// LinkTarget returns the path that a symbolic link leads to, or "" for any other file.
func LinkTarget(path string) string {
	target, err := os.Readlink(path)
	if err != nil || filepath.IsAbs(target) {
		return target
	}
	return filepath.Join(filepath.Dir(path), target)
}
