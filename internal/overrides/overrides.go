// Package overrides parses the lintian overrides of a source package.
package overrides

import "strings"

// A Set is the tags that a source package and its binary packages silence. It is immutable.
type Set struct{ silenced map[override]bool }

// An override silences a code in one binary package, or in the whole source if binary is empty.
type override struct{ code, binary string }

const (
	fileName = "lintian-overrides"
	// sourceFile hides oldSourceFile if both exist.
	sourceFile    = "source/" + fileName
	oldSourceFile = "source." + fileName
	// mainBinary stands for the first binary package, to which debhelper gives a file without a package name.
	mainBinary = "/"
)

// IsFile reports whether a path within debian/ is that of a file of overrides.
func IsFile(path string) bool {
	return path == sourceFile || path == fileName || strings.HasSuffix(path, "."+fileName) && !strings.Contains(path, "/")
}

// Parse reads the overrides among some files, by their paths within debian/. It returns nil if there are none.
func Parse(files map[string]string) *Set {
	s := &Set{silenced: map[override]bool{}}
	_, hasSourceFile := files[sourceFile]
	for path, text := range files {
		switch {
		case !IsFile(path), path == oldSourceFile && hasSourceFile:
		case path == sourceFile, path == oldSourceFile:
			s.add(text, "")
		case path == fileName:
			s.add(text, mainBinary)
		default:
			s.add(text, strings.TrimSuffix(path, "."+fileName))
		}
	}

	if len(s.silenced) == 0 {
		return nil
	}
	return s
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

// Silences reports whether a code is overridden in the stanza of a binary package, or in a
// source or test stanza if binary is empty. mainPackage is the first binary package of the source.
func (s *Set) Silences(code, binary, mainPackage string) bool {
	return s.silenced[override{code, ""}] || s.silenced[override{code, binary}] ||
		binary != "" && binary == mainPackage && s.silenced[override{code, mainBinary}]
}
