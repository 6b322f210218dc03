// Package control gives meaning to a deb822 tree: the kind of file, the role of each
// stanza, the one table of fields, and edits that keep a field's layout.
//
// Two words say, here and in the packages above, that text is not fully understood:
//
//   - Broken text does not parse: a clause with a syntax error, a field with a stray line, or a
//     stanza with a line that is not deb822. One rule reports the cause, and the others conclude
//     nothing that depends on the text.
//   - An opaque clause cannot be reasoned about, as when a placeholder may stand for several
//     clauses. It is equal only to itself.
//
// A [Stanza.Scope] that rests on broken text or a placeholder is approximate: an upper bound.
package control

import (
	"path/filepath"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// A Kind is a kind of control file.
type Kind uint8

// The kinds of file.
const (
	UnknownFile  Kind = iota
	SourceFile        // debian/control
	TemplateFile      // debian/control.in
	TestsFile         // debian/tests/control
	BinaryFile        // DEBIAN/control
	EquivsFile        // input to equivs-build
	DscFile           // a .dsc, perhaps signed
	SourcesIndex
	PackagesIndex
	// TestsTemplateFile is debian/tests/control.in. Outside the engine it counts as a TestsFile.
	TestsTemplateFile
)

// IsTemplate reports whether a file of kind k is still to be filled in.
func (k Kind) IsTemplate() bool { return k == TemplateFile || k == TestsTemplateFile }

// IsIndex reports whether k lists unrelated packages, so that it can be read piece by piece.
func (k Kind) IsIndex() bool { return k == SourcesIndex || k == PackagesIndex }

// KindOfPath tells the kind of a file by its path alone, or returns UnknownFile.
func KindOfPath(path string) Kind {
	name, folder := filepath.Base(path), filepath.Base(filepath.Dir(path))
	isTemplate := strings.HasPrefix(name, "control") && strings.HasSuffix(name, ".in")
	switch {
	case folder == "tests" && name == "control":
		return TestsFile
	case folder == "tests" && isTemplate:
		return TestsTemplateFile
	case isTemplate:
		return TemplateFile
	case name == "control" && folder == "debian":
		return SourceFile
	case name == "control" && folder == "DEBIAN":
		return BinaryFile
	case strings.HasSuffix(name, ".dsc"):
		return DscFile
	case strings.HasSuffix(name, ".ctl"), strings.HasSuffix(name, ".equivs"):
		return EquivsFile
	case name == "Sources", strings.HasSuffix(name, "_Sources"):
		return SourcesIndex
	case name == "Packages", strings.HasSuffix(name, "_Packages"):
		return PackagesIndex
	}
	return UnknownFile
}

// KindOf tells the kind of a file by its path, and failing that by its first stanzas.
func KindOf(path string, stanzas []*deb822.Stanza) Kind {
	if kind := KindOfPath(path); kind != UnknownFile {
		return kind
	}
	kind := kindOfStanzas(stanzas)
	switch filepath.Ext(path) {
	case ".tmpl", ".tpl", ".template", ".j2", ".jinja", ".erb":
		if kind == TestsFile {
			return TestsTemplateFile
		}
		return TemplateFile
	}
	return kind
}

func kindOfStanzas(stanzas []*deb822.Stanza) Kind {
	for _, s := range stanzas {
		if len(s.Fields) > 0 {
			return kindOfContent(s)
		}
	}
	return SourceFile
}

func kindOfContent(first *deb822.Stanza) Kind {
	switch {
	case has(first, "Tests"), has(first, "Test-Command"):
		return TestsFile
	case has(first, "Format") && has(first, "Source"):
		return DscFile
	case !has(first, "Package"):
		return SourceFile
	case has(first, "Directory"), has(first, "Binary"):
		return SourcesIndex
	case has(first, "Filename"), has(first, "Status"):
		return PackagesIndex
	case has(first, "Standards-Version") && !has(first, "Source"):
		return EquivsFile
	case has(first, "Version"):
		return BinaryFile
	}
	return SourceFile
}

func has(s *deb822.Stanza, name string) bool {
	for i := range s.Fields {
		if field := &s.Fields[i]; len(field.Name) == len(name) && strings.EqualFold(field.Name, name) {
			return true
		}
	}
	return false
}

// A Role says what a stanza describes. Roles combine into sets with "|".
type Role uint8

// The roles. A stanza without fields has none.
const (
	Source       Role = 1 << iota // the first stanza of debian/control
	Binary                        // a later stanza of debian/control
	Test                          // a stanza of debian/tests/control
	Built                         // DEBIAN/control
	Equivs                        // a stanza of an equivs file
	SourceEntry                   // a .dsc, or an entry of a Sources index
	PackageEntry                  // an entry of a Packages index

	// Authored are the roles of stanzas that people write, and Generated the others.
	Authored  = Source | Binary | Test | Built | Equivs
	Generated = SourceEntry | PackageEntry
	AnyRole   = Authored | Generated
)

// Is reports whether r is one of a set of roles.
func (r Role) Is(set Role) bool { return r&set != 0 }

var roleOfKind = [...]Role{
	TestsFile: Test, TestsTemplateFile: Test, BinaryFile: Built, EquivsFile: Equivs,
	DscFile: SourceEntry, SourcesIndex: SourceEntry, PackagesIndex: PackageEntry,
}

// roleOf lets content overrule position, so that one misplaced stanza gives one finding.
func roleOf(s *deb822.Stanza, kind Kind, first bool) Role {
	switch {
	case len(s.Fields) == 0:
		return 0
	case roleOfKind[kind] != 0:
		return roleOfKind[kind]
	case has(s, "Source") && (first || !has(s, "Package")), first && !has(s, "Package"):
		return Source
	}
	return Binary
}

// NewRole returns the role of a stanza that is yet to be written.
func (k Kind) NewRole(first bool) Role {
	switch {
	case roleOfKind[k] != 0:
		return roleOfKind[k]
	case first:
		return Source
	}
	return Binary
}
