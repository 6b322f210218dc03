package analysis

import (
	"sort"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// A place is a cursor with the stanza, field and relation that it is in. Its offsets are relative to its stanza.
type place struct {
	*control.Stanza
	origin, offset int
	// Each of these is nil if the cursor is not in one.
	field    *control.Field
	clause   *deps.Clause
	relation *deps.Relation
	// clauseIndex is the index of clause in field.
	clauseIndex int
	// parts are those of relation that hold the cursor, the outer first.
	parts []deps.Part
}

func (d *Document) placeAt(offset int) *place {
	offset = d.clamp(offset)
	p := &place{}
	p.Stanza, p.origin = d.stanzaAt(offset)
	p.offset = offset - p.origin
	if strings.HasPrefix(p.Text[deb822.LineStart(p.Text, p.offset):], "#") {
		return p
	}
	if p.field = p.FieldAt(p.offset); p.field != nil {
		p.findRelation()
	}
	return p
}

func (p *place) findRelation() {
	f := p.field
	p.clauseIndex = sort.Search(len(f.Relations), func(i int) bool { return f.At(f.Relations[i].Span).End >= p.offset })
	if p.clauseIndex == len(f.Relations) || !p.touches(f.Relations[p.clauseIndex].Span) {
		return
	}
	p.clause = &f.Relations[p.clauseIndex]
	for i := range p.clause.Alternatives {
		if r := &p.clause.Alternatives[i]; p.touches(r.Span) {
			p.relation = r
		}
	}
	if p.relation == nil {
		return
	}
	for _, part := range p.relation.Parts(f.RelationText) {
		if !p.touches(part.Span) {
			continue
		}
		// Where two parts are adjacent, the cursor is on the second.
		for len(p.parts) > 0 && p.parts[len(p.parts)-1].Span.End <= part.Span.Start {
			p.parts = p.parts[:len(p.parts)-1]
		}
		p.parts = append(p.parts, part)
	}
}

func (p *place) touches(span deps.Span) bool { return p.field.At(span).Touches(p.offset) }

// part returns the innermost part of a relation at the cursor, and its text.
func (p *place) part() (part deps.Part, text string, found bool) {
	if len(p.parts) == 0 {
		return part, "", false
	}
	part = p.parts[len(p.parts)-1]
	return part, p.field.At(part.Span).Of(p.Text), true
}

// inFile converts a span of the stanza to one of the file.
func (p *place) inFile(span control.Span) Span { return inFile(span, p.origin) }

// nameSpan returns where the name of a relation is in its stanza.
func nameSpan(f *control.Field, r *deps.Relation) control.Span {
	return f.At(deps.Span{Start: r.Span.Start, End: r.Span.Start + len(r.Name)})
}

// contentSpan returns a field without the line break that ends it.
func contentSpan(s *control.Stanza, f *control.Field) control.Span {
	return control.Span{Start: f.Start, End: len(strings.TrimRight(s.Text[:f.End], " \t\r\n"))}
}

// stanzaSpan returns a stanza from its first field to its last. It must have one.
func stanzaSpan(s *control.Stanza) control.Span {
	return control.Span{Start: s.Fields[0].Start, End: contentSpan(s, &s.Fields[len(s.Fields)-1]).End}
}

// stanzasIn returns the range of indexes of the stanzas that a span meets.
func (d *Document) stanzasIn(span Span) (first, end int) {
	return d.file.IndexAt(span.Start), d.file.IndexAt(span.End) + 1
}
