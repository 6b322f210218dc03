package analysis

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

// A Reference is a place where the name of a binary package is written.
type Reference struct {
	Span Span
	// Declares is set in a Package field, and Provides in a Provides field.
	Declares, Provides bool
	// inDoubt is set where a syntax error leaves it open whether the text is a name.
	inDoubt bool
}

func namesSources(f *control.Field) bool { return f.Is("Built-Using") || f.Is("Static-Built-Using") }

func namesBinaries(f *control.Field) bool { return f.IsRelation() && !namesSources(f) }

func namesMainPackage(f *control.Field) bool {
	return f.Is("X-Doc-Main-Package") || f.Is("Doc-Main-Package")
}

// packageAt returns the name of a binary package at an offset, or "".
func (d *Document) packageAt(offset int) (name string, span Span) {
	switch p := d.placeAt(offset); {
	case p.field == nil:
	case (p.field.Is("Package") || namesMainPackage(p.field)) && p.field.ValueSpan().Touches(p.offset):
		return p.field.Value, p.inFile(p.field.ValueSpan())
	case p.relation != nil && namesBinaries(p.field) && nameSpan(p.field, p.relation).Touches(p.offset):
		return p.relation.Name, p.inFile(nameSpan(p.field, p.relation))
	}
	return "", Span{}
}

// References returns every place that names the package at an offset, in order.
func (d *Document) References(offset int) []Reference {
	name, _ := d.packageAt(offset)
	if name == "" {
		return nil
	}
	var references []Reference
	for start, s := range d.allStanzas() {
		if !strings.Contains(s.Text, name) {
			continue
		}
		for i := range s.Fields {
			if f := &s.Fields[i]; f.Is("Package") && f.Value == name {
				references = append(references, Reference{Span: inFile(f.ValueSpan(), start), Declares: true})
			} else if namesMainPackage(f) && f.Value == name {
				references = append(references, Reference{Span: inFile(f.ValueSpan(), start)})
			} else if namesBinaries(f) {
				references = append(references, referencesIn(f, name, start)...)
			}
		}
	}
	return references
}

func referencesIn(f *control.Field, name string, origin int) (references []Reference) {
	for _, clause := range f.Relations {
		named := false
		for i := range clause.Alternatives {
			if r := &clause.Alternatives[i]; r.Name == name {
				references, named = append(references, Reference{Span: inFile(nameSpan(f, r), origin), Provides: f.Is("Provides")}), true
			}
		}
		if at := strings.Index(clause.Verbatim, name); clause.Broken && !named && at >= 0 && isWordAt(clause.Verbatim, at, at+len(name)) {
			references = append(references, Reference{Span: inFile(f.At(clause.Span), origin), inDoubt: true})
		}
	}
	return references
}

func isNameByte(c byte) bool {
	return c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' || c >= '0' && c <= '9' || c == '+' || c == '-' || c == '.'
}

func isWordAt(text string, start, end int) bool {
	return (start == 0 || !isNameByte(text[start-1])) && (end == len(text) || !isNameByte(text[end]))
}

// Definitions returns the stanza of the package at an offset or, if it has none, what provides it.
func (d *Document) Definitions(offset int) []Reference {
	references := d.References(offset)
	hasStanza := slices.ContainsFunc(references, func(ref Reference) bool { return ref.Declares })
	return slices.DeleteFunc(references, func(ref Reference) bool { return !ref.Declares && (hasStanza || !ref.Provides) })
}

// PrepareRename returns the name at an offset, or the reason why it cannot be renamed.
func (d *Document) PrepareRename(offset int) (Span, error) {
	name, span := d.packageAt(offset)
	if name == "" {
		return Span{}, errors.New("only the name of a binary package can be renamed")
	}
	references := d.References(offset)
	if !slices.ContainsFunc(references, func(ref Reference) bool { return ref.Declares }) {
		return Span{}, fmt.Errorf("%q is not a package of this file", name)
	}
	if i := slices.IndexFunc(references, func(ref Reference) bool { return ref.inDoubt }); i >= 0 {
		return Span{}, fmt.Errorf("fix the syntax error on line %d first, since that clause may name the package", d.lineNumber(references[i].Span.Start))
	}
	return span, nil
}

// Rename returns the change that gives the binary package at an offset another name.
func (d *Document) Rename(offset int, newName string) (Action, error) {
	if _, err := d.PrepareRename(offset); err != nil {
		return Action{}, err
	}
	r, err := deps.ParseRelation(newName, deps.Options{})
	if err != nil || r.Name != newName || len(newName) < 2 || !placeholder.In(newName) && strings.ToLower(newName) != newName {
		return Action{}, fmt.Errorf("%q is not a package name: that has two or more of a-z, 0-9, +, - and ., and starts with a letter or digit", newName)
	}
	if oldName, _ := d.packageAt(offset); newName != oldName && d.checked().outline.Binary(newName) != nil {
		return Action{}, fmt.Errorf("this file already has a package %q", newName)
	}
	edits := mapped(d.References(offset), func(ref Reference) Edit { return Edit{Span: ref.Span, Text: newName} })
	if len(edits) > MaxSize/len(newName) {
		return Action{}, fmt.Errorf("the file cannot take a name this long: %w", ErrTooLarge)
	}
	return Action{Title: "Rename to " + newName, Edits: edits}, nil
}
