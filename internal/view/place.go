package view

import (
	"sort"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// A Place is a cursor with the stanza, field and relation that it is in.
type Place struct {
	File *File
	*control.Stanza
	// Index is that of the stanza, and Origin is where it starts in the file. Offset is relative to that.
	Index, Origin, Offset int
	// Each of these is nil if the cursor is not in one.
	Field    *control.Field
	Clause   *deps.Clause
	Relation *deps.Relation
	// ClauseIndex is the index of Clause in Field.
	ClauseIndex int
	// Parts are those of Relation that hold the cursor, the outer first.
	Parts []deps.Part
}

// PlaceAt returns the place at an offset, or at the nearest end of the file.
func (file *File) PlaceAt(offset int) *Place {
	offset = max(0, min(offset, file.Syntax.Len()))
	p := &Place{File: file, Index: file.Syntax.IndexAt(offset)}
	p.Stanza, p.Origin = file.Stanzas[p.Index].Stanza, file.Syntax.Start(p.Index)
	p.Offset = offset - p.Origin
	if strings.HasPrefix(p.Text[deb822.LineStart(p.Text, p.Offset):], "#") {
		return p
	}
	if p.Field = p.FieldAt(p.Offset); p.Field != nil {
		p.findRelation()
	}
	return p
}

func (p *Place) findRelation() {
	f := p.Field
	p.ClauseIndex = sort.Search(len(f.Relations), func(i int) bool { return f.At(f.Relations[i].Span).End >= p.Offset })
	if p.ClauseIndex == len(f.Relations) || !p.touches(f.Relations[p.ClauseIndex].Span) {
		return
	}
	p.Clause = &f.Relations[p.ClauseIndex]
	for i := range p.Clause.Alternatives {
		if r := &p.Clause.Alternatives[i]; p.touches(r.Span) {
			p.Relation = r
		}
	}
	if p.Relation == nil {
		return
	}
	for _, part := range p.Relation.Parts(f.RelationText) {
		if !p.touches(part.Span) {
			continue
		}
		// Where two parts are adjacent, the cursor is on the second.
		for len(p.Parts) > 0 && p.Parts[len(p.Parts)-1].Span.End <= part.Span.Start {
			p.Parts = p.Parts[:len(p.Parts)-1]
		}
		p.Parts = append(p.Parts, part)
	}
}

func (p *Place) touches(span deps.Span) bool { return p.Field.At(span).Touches(p.Offset) }

// Part returns the innermost part of a relation at the cursor, and its text.
func (p *Place) Part() (part deps.Part, text string, found bool) {
	if len(p.Parts) == 0 {
		return part, "", false
	}
	part = p.Parts[len(p.Parts)-1]
	return part, p.Field.At(part.Span).Of(p.Text), true
}

// InFile converts a span of the stanza to one of the file.
func (p *Place) InFile(span control.Span) deb822.Span { return span.InFile(p.Origin) }

// EditInFile is [Place.InFile] for an edit.
func (p *Place) EditInFile(edit control.Edit) deb822.Edit { return edit.InFile(p.Origin) }

// NameSpan returns where the name of a relation is in its stanza.
func NameSpan(f *control.Field, r *deps.Relation) control.Span {
	return f.At(deps.Span{Start: r.Span.Start, End: r.Span.Start + len(r.Name)})
}

// ContentSpan returns a field without the line break that ends it.
func ContentSpan(s *control.Stanza, f *control.Field) control.Span {
	return control.Span{Start: f.Start, End: len(strings.TrimRight(s.Text[:f.End], " \t\r\n"))}
}

// StanzaSpan returns a stanza from its first field to its last. It must have one.
func StanzaSpan(s *control.Stanza) control.Span {
	return control.Span{Start: s.Fields[0].Start, End: ContentSpan(s, &s.Fields[len(s.Fields)-1]).End}
}
