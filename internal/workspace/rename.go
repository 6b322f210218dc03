package workspace

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/deps-lsp/deps-lsp/analysis"
)

// OtherControlFiles returns the paths where the other control files of a source package would be,
// and their templates. It returns nil outside a debian/ folder.
func OtherControlFiles(controlPath string) (paths []string) {
	folder := debianFolder(controlPath)
	if folder == "" {
		return nil
	}
	for _, name := range []string{"control", "control.in", "tests/control", "tests/control.in"} {
		if path := filepath.Join(folder, name); path != filepath.Clean(controlPath) {
			paths = append(paths, path)
		}
	}
	return paths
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

// IsLink reports whether a path is a symbolic link.
func IsLink(path string) bool {
	info, err := os.Lstat(path)
	return err == nil && info.Mode()&os.ModeSymlink != 0
}
