// Package workspace reads the files around a control file, for both the command and the
// server, and returns them in the form that package analysis takes.
package workspace

import (
	"bytes"
	"io"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/analysis"
)

const (
	// maxContextSize is how much is read of all the context files of one control file, but the changelog and debhelper's.
	maxContextSize = 1 << 20
	// maxHelperSize bounds one of debhelper's files. Only lists of symbols are often larger, and no check needs those.
	maxHelperSize = 64 << 10
	// maxHelperFiles and maxHelpersSize bound all of them.
	maxHelperFiles, maxHelpersSize = 2000, 1 << 20
	// maxChangelogSize holds some years of most changelogs.
	maxChangelogSize = 256 << 10
	// maxFolders bounds the folders that are listed, and maxNames the size of one.
	maxFolders, maxNames = 64, 10_000
)

// A Context is the rest of debian/, as [analysis.Options] takes it.
type Context struct {
	Files   map[string]string
	Folders map[string][]string
	// SourceControl is the path of the debian/control that goes with a file of tests, and else empty.
	SourceControl string

	// stamps has each file and folder as it was just before it was read, or found to be missing.
	stamps map[string]Stamp
}

// IsStale reports whether reading the context again may give another. It opens no file.
func (c Context) IsStale() bool {
	for name, stamp := range c.stamps {
		if stampOf([]string{name}) != stamp {
			return true
		}
	}
	return false
}

func (c Context) stamp(name string) { c.stamps[name] = stampOf([]string{name}) }

// Equal reports whether two contexts have the same contents.
func (c Context) Equal(other Context) bool {
	return maps.Equal(c.Files, other.Files) && maps.EqualFunc(c.Folders, other.Folders, slices.Equal)
}

// ReadContext reads what lies around a debian/control, its template or a debian/tests/control.
// It leaves out what it cannot read.
func ReadContext(controlPath string) Context {
	folder := debianFolder(controlPath)
	if folder == "" {
		return Context{}
	}

	full, _ := filepath.Abs(controlPath)
	isForTests := filepath.Dir(full) != folder
	c := Context{Files: map[string]string{}, Folders: map[string][]string{}, stamps: map[string]Stamp{}}
	if isForTests {
		c.SourceControl = filepath.Join(folder, "control")
	}
	c.listFolders(folder, isForTests)

	room := maxContextSize
	var helperFiles []string
	for _, name := range c.filesOfUse() {
		file := filepath.Join(folder, name)
		if file == full || name == "control" && !isForTests {
			continue
		}

		switch base := path.Base(name); {
		case base == "control.in" || base == "control.m4":
			c.read(name, file, 0) // All that counts of a template is that it is there.
		case base == "changelog":
			c.read(name, file, maxChangelogSize)
		case base == "control" || base == "rules" || base == "compat":
			room -= c.readWhole(name, file, room)
		case strings.HasSuffix(base, "lintian-overrides"):
			room -= c.read(name, file, room)
		default:
			helperFiles = append(helperFiles, name)
		}
	}
	c.readHelperFiles(folder, helperFiles)
	return c
}

func (c Context) readHelperFiles(folder string, names []string) {
	// Symbols come last, so that they take no room from the lists of what is installed.
	slices.SortStableFunc(names, func(a, b string) int { return strings.Count(a, "symbols") - strings.Count(b, "symbols") })
	room := maxHelpersSize
	for _, name := range names[:min(len(names), maxHelperFiles)] {
		room -= c.readWhole(name, filepath.Join(folder, name), min(room, maxHelperSize))
	}
}

// readWhole leaves out a file that is over the limit, since a part of it would mislead.
func (c Context) readWhole(name, file string, limit int) (size int) {
	if info, err := os.Stat(file); err == nil && info.Size() <= int64(limit) {
		return c.read(name, file, limit)
	}
	c.stamp(file)
	return 0
}

// filesOfUse returns the path of each listed file that analysis wants.
func (c Context) filesOfUse() (names []string) {
	for _, subfolder := range []string{".", "source", "tests"} {
		for _, base := range c.Folders[subfolder] {
			if name := path.Join(subfolder, base); analysis.IsContextFile(name) {
				names = append(names, name)
			}
		}
	}
	return names
}

func (c Context) read(name, file string, limit int) (size int) {
	c.stamp(file)
	text, found := readLines(file, limit)
	if found {
		c.Files[name] = text
	}
	return len(text)
}

// listFolders lists debian/, source/ and tests/, and for tests the folders below that too.
func (c Context) listFolders(debian string, isForTests bool) {
	for queue := []string{".", "source", "tests"}; len(queue) > 0 && len(c.Folders) < maxFolders; queue = queue[1:] {
		name := queue[0]
		c.stamp(filepath.Join(debian, name))
		entries, err := os.ReadDir(filepath.Join(debian, name))
		if err != nil || len(entries) > maxNames {
			continue
		}

		c.Folders[name] = make([]string, len(entries))
		for i, entry := range entries {
			c.Folders[name][i] = entry.Name()
			if isForTests && entry.IsDir() && strings.HasPrefix(name, "tests") {
				queue = append(queue, path.Join(name, entry.Name()))
			}
		}
	}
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
