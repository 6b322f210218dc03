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

// A Mention is a place where the name of a binary package is written.
type Mention struct {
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

// Mentions returns every place that names the package at an offset, in order.
func (d *Document) Mentions(offset int) []Mention {
	name, _ := d.packageAt(offset)
	if name == "" {
		return nil
	}
	var mentions []Mention
	for start, s := range d.All() {
		if !strings.Contains(s.Text, name) {
			continue
		}
		for i := range s.Fields {
			if f := &s.Fields[i]; f.Is("Package") && f.Value == name {
				mentions = append(mentions, Mention{Span: f.ValueSpan().InFile(start), Declares: true})
			} else if namesMainPackage(f) && f.Value == name {
				mentions = append(mentions, Mention{Span: f.ValueSpan().InFile(start)})
			} else if namesBinaries(f) {
				mentions = append(mentions, mentionsIn(f, name, start)...)
			}
		}
	}
	return mentions
}

func mentionsIn(f *control.Field, name string, origin int) (mentions []Mention) {
	for _, clause := range f.Relations {
		named := false
		for i := range clause.Alternatives {
			if r := &clause.Alternatives[i]; r.Name == name {
				mentions, named = append(mentions, Mention{Span: nameSpan(f, r).InFile(origin), Provides: f.Is("Provides")}), true
			}
		}
		if at := strings.Index(clause.Verbatim, name); clause.Broken && !named && at >= 0 && isWordAt(clause.Verbatim, at, at+len(name)) {
			mentions = append(mentions, Mention{Span: f.At(clause.Span).InFile(origin), inDoubt: true})
		}
	}
	return mentions
}

func isNameByte(c byte) bool {
	return c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' || c >= '0' && c <= '9' || c == '+' || c == '-' || c == '.'
}

func isWordAt(text string, start, end int) bool {
	return (start == 0 || !isNameByte(text[start-1])) && (end == len(text) || !isNameByte(text[end]))
}

// Definitions returns the stanza of the package at an offset or, if it has none, what provides it.
func (d *Document) Definitions(offset int) []Mention {
	mentions := d.Mentions(offset)
	hasStanza := slices.ContainsFunc(mentions, func(m Mention) bool { return m.Declares })
	return slices.DeleteFunc(mentions, func(m Mention) bool { return !m.Declares && (hasStanza || !m.Provides) })
}

// Renamable returns the name at an offset, or the reason why it cannot be renamed.
func (d *Document) Renamable(offset int) (Span, error) {
	name, span := d.packageAt(offset)
	if name == "" {
		return Span{}, errors.New("only the name of a binary package can be renamed")
	}
	mentions := d.Mentions(offset)
	if !slices.ContainsFunc(mentions, func(m Mention) bool { return m.Declares }) {
		return Span{}, fmt.Errorf("%q is not a package of this file", name)
	}
	if i := slices.IndexFunc(mentions, func(m Mention) bool { return m.inDoubt }); i >= 0 {
		return Span{}, fmt.Errorf("mend the syntax error on line %d first, since that clause may name the package", d.LineAt(mentions[i].Span.Start).Number+1)
	}
	return span, nil
}

// Rename returns the edits that give the binary package at an offset another name.
func (d *Document) Rename(offset int, newName string) ([]Edit, error) {
	if _, err := d.Renamable(offset); err != nil {
		return nil, err
	}
	r, err := deps.ParseRelation(newName, deps.Options{})
	if err != nil || r.Name != newName || len(newName) < 2 || !placeholder.In(newName) && strings.ToLower(newName) != newName {
		return nil, fmt.Errorf("%q is not a package name: that has two or more of a-z, 0-9, +, - and ., and starts with a letter or digit", newName)
	}
	if oldName, _ := d.packageAt(offset); newName != oldName && d.outline.Binary(newName) != nil {
		return nil, fmt.Errorf("this file already has a package %q", newName)
	}
	return mapped(d.Mentions(offset), func(m Mention) Edit { return Edit{Span: m.Span, Text: newName} }), nil
}
