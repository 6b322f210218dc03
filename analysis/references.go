package analysis

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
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
	return d.referencesTo(name)
}

func (d *Document) referencesTo(name string) []Reference {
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
