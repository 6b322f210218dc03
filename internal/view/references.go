package view

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// A Reference is a place where the name of a binary package is written.
type Reference struct {
	Span deb822.Span
	// Declares is set in a Package field, and Provides in a Provides field.
	Declares, Provides bool
	// InDoubt is set where a syntax error leaves it open whether the text is a name.
	InDoubt bool
}

// NamesSources reports whether the relations of f are on source packages.
func NamesSources(f *control.Field) bool { return f.Is("Built-Using") || f.Is("Static-Built-Using") }

func namesBinaries(f *control.Field) bool { return f.IsRelation() && !NamesSources(f) }

func namesMainPackage(f *control.Field) bool {
	return f.Is("X-Doc-Main-Package") || f.Is("Doc-Main-Package")
}

// PackageAt returns the name of a binary package at an offset, or "".
func (file *File) PackageAt(offset int) (name string, span deb822.Span) {
	switch p := file.PlaceAt(offset); {
	case p.Field == nil:
	case (p.Field.Is("Package") || namesMainPackage(p.Field)) && p.Field.ValueSpan().Touches(p.Offset):
		return p.Field.Value, p.InFile(p.Field.ValueSpan())
	case p.Relation != nil && namesBinaries(p.Field) && NameSpan(p.Field, p.Relation).Touches(p.Offset):
		return p.Relation.Name, p.InFile(NameSpan(p.Field, p.Relation))
	}
	return "", deb822.Span{}
}

// ReferencesTo returns every place that names a package, in order.
func (file *File) ReferencesTo(name string) []Reference {
	if name == "" {
		return nil
	}
	var references []Reference
	for start, s := range file.All() {
		if !strings.Contains(s.Text, name) {
			continue
		}
		for i := range s.Fields {
			if f := &s.Fields[i]; f.Is("Package") && f.Value == name {
				references = append(references, Reference{Span: f.ValueSpan().InFile(start), Declares: true})
			} else if namesMainPackage(f) && f.Value == name {
				references = append(references, Reference{Span: f.ValueSpan().InFile(start)})
			} else if namesBinaries(f) {
				references = append(references, ReferencesIn(f, name, start)...)
			}
		}
	}
	return references
}

func ReferencesIn(f *control.Field, name string, origin int) (references []Reference) {
	for _, clause := range f.Relations {
		named := false
		for i := range clause.Alternatives {
			if r := &clause.Alternatives[i]; r.Name == name {
				references, named = append(references, Reference{Span: NameSpan(f, r).InFile(origin), Provides: f.Is("Provides")}), true
			}
		}
		if at := strings.Index(clause.Verbatim, name); clause.Broken && !named && at >= 0 && IsWordAt(clause.Verbatim, at, at+len(name)) {
			references = append(references, Reference{Span: f.At(clause.Span).InFile(origin), InDoubt: true})
		}
	}
	return references
}

// IsNameByte reports whether c may be part of a package's name.
func IsNameByte(c byte) bool {
	return c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' || c >= '0' && c <= '9' || c == '+' || c == '-' || c == '.'
}

// IsWordAt reports whether text[start:end] is not part of a longer name.
func IsWordAt(text string, start, end int) bool {
	return (start == 0 || !IsNameByte(text[start-1])) && (end == len(text) || !IsNameByte(text[end]))
}

// Definitions returns the stanza of a package or, if it has none, what provides it.
func (file *File) Definitions(name string) []Reference {
	references := file.ReferencesTo(name)
	hasStanza := slices.ContainsFunc(references, func(ref Reference) bool { return ref.Declares })
	return slices.DeleteFunc(references, func(ref Reference) bool { return !ref.Declares && (hasStanza || !ref.Provides) })
}

// TestedPackages returns the Package fields of all that "@" stands for.
func (file *File) TestedPackages() (references []Reference) {
	for start, s := range file.All() {
		if file.IsTested(s) {
			references = append(references, Reference{Span: s.Field("Package").ValueSpan().InFile(start), Declares: true})
		}
	}
	return references
}
