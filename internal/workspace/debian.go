// Package workspace reads the files around a control file, for both the command and the
// server, and returns them in the form that package analysis takes.
package workspace

import (
	"bytes"
	"io"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/deps-lsp/deps-lsp/analysis"
)

// maxContextSize is how much is read of all the context files of one control file.
const maxContextSize = 1 << 20

// ContextFiles returns the [analysis.Options.Files] of a debian/control, its template or a
// debian/tests/control. It skips what it cannot read, and returns nil if it finds nothing.
func ContextFiles(controlPath string) map[string]string {
	folder := debianFolder(controlPath)
	if folder == "" {
		return nil
	}

	full, _ := filepath.Abs(controlPath)
	isForTests := filepath.Dir(full) != folder

	var files map[string]string
	room := maxContextSize
	for _, subfolder := range []string{"", "source", "tests"} {
		entries, _ := os.ReadDir(filepath.Join(folder, subfolder))
		for _, entry := range entries {
			name := path.Join(subfolder, entry.Name())
			if !analysis.IsContextFile(name) || name == "control" && !isForTests {
				continue
			}

			limit := room
			if base := entry.Name(); base == "control.in" || base == "control.m4" {
				limit = 0 // All that counts of a template is that it is there.
			}
			if text, found := readLines(filepath.Join(folder, name), limit); found {
				if files == nil {
					files = map[string]string{}
				}
				files[name], room = text, room-len(text)
			}
		}
	}
	return files
}

// debianFolder returns the debian/ folder that a control file belongs to, or "".
func debianFolder(controlPath string) string {
	full, err := filepath.Abs(controlPath)
	if err != nil || !strings.HasPrefix(filepath.Base(full), "control") {
		return ""
	}
	folder := filepath.Dir(full)
	if filepath.Base(folder) == "tests" {
		folder = filepath.Dir(folder)
	}
	if filepath.Base(folder) != "debian" {
		return ""
	}
	return folder
}

func readRegular(name string) (text string, found bool) { return readLines(name, maxContextSize) }

// readLines reads the whole lines that fit in a limit. It checks the type of a file before
// it opens it, since opening a named pipe would block.
func readLines(name string, limit int) (text string, found bool) {
	if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() {
		return "", false
	}
	file, err := os.Open(name)
	if err != nil {
		return "", false
	}
	defer func() { _ = file.Close() }()
	data, err := io.ReadAll(io.LimitReader(file, int64(limit)+1))
	if len(data) > limit {
		data = data[:bytes.LastIndexByte(data[:limit], '\n')+1]
	}
	return string(data), err == nil
}
