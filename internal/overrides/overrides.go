// Package overrides reads the lintian overrides of a source package.
package overrides

import (
	"io"
	"os"
	"path/filepath"
	"strings"
)

// A Set is the tags that a source package and its binary packages silence. It is immutable.
type Set struct{ silenced map[override]bool }

// An override silences a code in one binary package, or in the whole source if binary is empty.
type override struct{ code, binary string }

// Silences reports whether a code is overridden in the stanza of a binary package, or in
// a source or test stanza if binary is empty. A nil Set silences nothing.
func (s *Set) Silences(code, binary string) bool {
	return s != nil && (s.silenced[override{code, ""}] || s.silenced[override{code, binary}])
}

const (
	fileName    = "lintian-overrides"
	maxFileSize = 1 << 20
)

// Load reads the overrides that go with a debian/control, its template or a
// debian/tests/control. It skips what it cannot read, and returns nil if it finds none.
func Load(controlPath string) *Set {
	folder := debianFolder(controlPath)
	if folder == "" {
		return nil
	}
	s := &Set{silenced: map[override]bool{}}
	source, found := read(filepath.Join(folder, "source", fileName))
	if !found {
		source, _ = read(filepath.Join(folder, "source."+fileName))
	}
	s.add(source, "")
	s.addBinaries(folder, controlPath)
	if len(s.silenced) == 0 {
		return nil
	}
	return s
}

// debianFolder returns the debian/ folder that a control file belongs to, or "".
func debianFolder(controlPath string) string {
	path, err := filepath.Abs(controlPath)
	if err != nil || !strings.HasPrefix(filepath.Base(path), "control") {
		return ""
	}
	folder := filepath.Dir(path)
	if filepath.Base(folder) == "tests" {
		folder = filepath.Dir(folder)
	}
	if filepath.Base(folder) != "debian" {
		return ""
	}
	return folder
}

func (s *Set) addBinaries(folder, controlPath string) {
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		binary, isNamed := strings.CutSuffix(entry.Name(), "."+fileName)
		if !isNamed && entry.Name() != fileName {
			continue
		}
		if !isNamed {
			// debhelper gives a file without a package name to the first package.
			binary = firstBinary(controlPath)
		}
		if binary != "" && binary != "source" {
			text, _ := read(filepath.Join(folder, entry.Name()))
			s.add(text, binary)
		}
	}
}

func firstBinary(controlPath string) string {
	text, _ := read(controlPath)
	for line := range strings.Lines(text) {
		if name, value, found := strings.Cut(line, ":"); found && strings.EqualFold(name, "Package") {
			return strings.TrimSpace(value)
		}
	}
	return ""
}

func (s *Set) add(text, binary string) {
	for line := range strings.Lines(text) {
		if tag := tagOf(line); tag != "" {
			s.silenced[override{tag, binary}] = true
			if code := codeOfTag[tag]; code != "" {
				s.silenced[override{code, binary}] = true
			}
		}
	}
}

// read returns the text of a regular file. It checks the type first, since opening a named pipe would block.
func read(path string) (text string, found bool) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return "", false
	}
	file, err := os.Open(path)
	if err != nil {
		return "", false
	}
	defer func() { _ = file.Close() }()
	data, err := io.ReadAll(io.LimitReader(file, maxFileSize))
	return string(data), err == nil
}
