// Package overrides parses the lintian overrides of a source package.
package overrides

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps/arch"
)

// A Set is the overrides of a source package and its binary packages. It is immutable.
type Set struct{ overrides map[key][]override }

// A key is a rule's code, and the binary package whose file has the override, or "" for the source's.
type key struct{ code, binary string }

// A Finding describes a rule's finding in the terms that an override can refer to.
type Finding struct {
	Code string
	// Source is the name of the source package, or "" if the file does not tell.
	Source string
	// Binary is the package whose stanza has the finding, or "" in a source or test stanza.
	Binary string
	// IsMain is set for the first binary package.
	IsMain, IsUdeb, InTest bool
	// Arches are those for which Binary has the problem. They include "all" only as the sole member.
	Arches arch.Set

	Message string
	// Places are the marked text and then the related places.
	Places []Place
}

// A Place is some marked text in a field.
type Place struct {
	Field, Value string
	// Marked is extended to whole words, and Clause is the clause around it in a relationship field.
	Marked, Clause string
}

// The types of package.
const (
	sourceType = "source"
	binaryType = "binary"
	udebType   = "udeb"
)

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
	s := &Set{overrides: map[key][]override{}}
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

	if len(s.overrides) == 0 {
		return nil
	}
	return s
}

// maxPerRule bounds the overrides of one rule in one package, since each finding is compared with them all.
const maxPerRule = 250

func (s *Set) add(text, binary string) {
	for line := range strings.Lines(text) {
		o, found := parseLine(line)
		if !found {
			continue
		}
		// One of lintian's tags may be a rule's code, and also fall under another rule.
		for _, code := range slices.Compact([]string{o.tag, codeOf(o.tag)}) {
			if k := (key{code, binary}); len(s.overrides[k]) < maxPerRule {
				s.overrides[k] = append(s.overrides[k], o)
			}
		}
	}
}

// MayHide is a quick test of whether some override could hide a finding in a stanza.
func (s *Set) MayHide(code, binary string) bool {
	return s.overrides[key{code, ""}] != nil || s.overrides[key{code, binary}] != nil || s.overrides[key{code, mainBinary}] != nil
}

// Hides reports whether the overrides hide a finding, on every architecture that has it.
func (s *Set) Hides(f *Finding) bool {
	if f.Binary == "" || !isAboutBuiltPackage(f.Code) {
		if hiddenOn(s.overrides[key{f.Code, ""}], f, f.Source, sourceType).Contains(sourceType) {
			return true
		}
	}
	if f.Binary == "" {
		return false
	}

	packageType := binaryType
	if f.IsUdeb {
		packageType = udebType
	}
	candidates := s.overrides[key{f.Code, f.Binary}]
	if f.IsMain {
		candidates = slices.Concat(candidates, s.overrides[key{f.Code, mainBinary}])
	}
	hidden := hiddenOn(candidates, f, f.Binary, packageType)
	return !hidden.IsEmpty() && f.Arches.SubsetOf(hidden)
}

// hiddenOn returns the architectures on which the overrides from one package's file hide a finding.
func hiddenOn(candidates []override, f *Finding, name, packageType string) (hidden arch.Set) {
	if len(candidates) == 0 {
		return hidden
	}
	subject := subjectOf(f)
	for _, o := range candidates {
		if o.selects(name, packageType) && (f.InTest || !isAboutTests(o.tag)) && o.context().matches(subject) {
			hidden = hidden.Union(o.architectures())
		}
	}
	return hidden
}
