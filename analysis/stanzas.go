package analysis

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/view"
)

// A Role says what a stanza describes.
type Role uint8

// The roles.
const (
	SourceStanza Role = iota + 1 // a source package
	BinaryStanza                 // a binary package
	TestStanza                   // tests for autopkgtest
)

func roleOf(s *control.Stanza) Role {
	switch {
	case s.Role.Is(control.Source | control.SourceEntry):
		return SourceStanza
	case s.Role == control.Test:
		return TestStanza
	}
	return BinaryStanza
}

// A Stanza is a group of fields between blank lines.
type Stanza struct {
	Role Role
	// Name is the value of the field that tells the stanza from others, and NameField is the
	// name of that field: Source, Package, Tests or Test-Command. Both are empty if it is missing.
	Name, NameField string
	// Span runs from the first field to the last.
	Span   Span
	Fields []Field

	// Arches and Profiles say where the package is built, or the test is run. Each is empty
	// if the stanza sets no limit, or none that can be read.
	Arches   []string
	Profiles deps.Formula

	// Errors are the syntax errors that leave the fields or their relations in doubt: the first
	// among the lines, and the first in each relationship field.
	Errors []deps.SyntaxError
}

// A Field is a name and a value.
type Field struct {
	// Name has its standard spelling if the field is Known, and is otherwise as written.
	Name  string
	Known bool
	// Value is trimmed. The comment lines inside it are overwritten with spaces, so that it
	// is as long as ValueSpan.
	Value string
	// Span is the whole field, without its last line break.
	Span, NameSpan, ValueSpan Span

	// IsRelationship is set for fields such as Depends. Their Relations have spans in file offsets.
	IsRelationship bool
	Relations      deps.List
}

// Field returns the first field with the given name, in any case.
func (s Stanza) Field(name string) (Field, bool) {
	if i := slices.IndexFunc(s.Fields, func(f Field) bool { return strings.EqualFold(f.Name, name) }); i >= 0 {
		return s.Fields[i], true
	}
	return Field{}, false
}

// ExistsIn reports whether the package may be built, or the test run, in a world.
func (s Stanza) ExistsIn(w deps.World) bool {
	return deps.Relation{Arches: s.Arches, Profiles: s.Profiles}.AppliesIn(w)
}

// Stanzas returns the stanzas that have fields, in order. The caller may change the result.
func (d *Document) Stanzas() []Stanza {
	var stanzas []Stanza
	var strayLines []deps.SyntaxError
	for origin, s := range d.allStanzas() {
		if len(s.Fields) == 0 {
			strayLines = append(strayLines, syntaxErrors(s, origin)...)
			continue
		}
		// Stray lines that stand alone count for the stanza below them.
		stanza := newStanza(s, origin)
		stanza.Errors, strayLines = append(strayLines, stanza.Errors...), nil
		stanzas = append(stanzas, stanza)
	}

	if last := len(stanzas) - 1; last >= 0 {
		stanzas[last].Errors = append(stanzas[last].Errors, strayLines...)
	}
	return stanzas
}

func newStanza(s *control.Stanza, origin int) Stanza {
	scope := s.Scope()
	stanza := Stanza{
		Role: roleOf(s), Span: inFile(view.StanzaSpan(s), origin),
		Arches: scope.Arches, Profiles: scope.Profiles, Errors: syntaxErrors(s, origin),
	}
	if f := s.NameField(); f != nil {
		stanza.Name, stanza.NameField = f.Value, f.Spec.Name
	}

	for i := range s.Fields {
		f := &s.Fields[i]
		field := Field{
			Name: f.Name, Known: f.Spec != nil, Value: f.Value,
			Span: inFile(view.ContentSpan(s, f), origin), NameSpan: inFile(f.NameSpan(), origin), ValueSpan: inFile(f.ValueSpan(), origin),
			IsRelationship: f.IsRelation(), Relations: relationsInFile(f, origin),
		}
		if field.Known {
			field.Name = f.Spec.Name
		}
		stanza.Fields = append(stanza.Fields, field)
	}
	return stanza
}

// relationsInFile returns a deep copy of a field's relations, with spans in file offsets.
func relationsInFile(f *control.Field, origin int) deps.List {
	list := slices.Clone(f.Relations)
	for i := range list {
		clause := &list[i]
		clause.Span, clause.Alternatives = deps.Span(inFile(f.At(clause.Span), origin)), slices.Clone(clause.Alternatives)
		for j := range clause.Alternatives {
			r := &clause.Alternatives[j]
			r.Span, r.Arches, r.Profiles = deps.Span(inFile(f.At(r.Span), origin)), slices.Clone(r.Arches), slices.Clone(r.Profiles)
			for k := range r.Profiles {
				r.Profiles[k] = slices.Clone(r.Profiles[k])
			}
		}
	}
	return list
}

func syntaxErrors(s *control.Stanza, origin int) (errs []deps.SyntaxError) {
	if i := slices.IndexFunc(s.Flaws, deb822.Flaw.CastsDoubt); i >= 0 {
		span := deps.Span(inFile(s.Flaws[i].Span, origin))
		errs = append(errs, deps.SyntaxError{Span: span, Message: "this line is not a field, a continuation or a comment"})
	}
	for i := range s.Fields {
		if f := &s.Fields[i]; len(f.Errors) > 0 {
			first := f.Errors[0]
			errs = append(errs, deps.SyntaxError{Span: deps.Span(inFile(f.At(first.Span), origin)), Message: first.Message})
		}
	}
	return errs
}
