package analysis

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/printable"
	"github.com/deps-lsp/deps-lsp/internal/view"
)

// A Symbol is a stanza or, as the child of one, a field.
type Symbol struct {
	Name, Detail string
	// Role is 0 for a field.
	Role Role
	// NameSpan lies within Span.
	Span, NameSpan Span
	Children       []Symbol
}

// Symbols returns the outline of the file. Only the first 50,000 fields are in it.
func (d *Document) Symbols() []Symbol {
	var symbols []Symbol
	room := maxAnswerItems
	for start, s := range d.allStanzas() {
		if len(s.Fields) == 0 {
			continue
		}
		symbol := Symbol{
			Name: printable.Line(s.Title(), view.MaxLabelLen), Detail: printable.Line(view.Synopsis(s), view.MaxLabelLen), Role: roleOf(s),
			Span: inFile(view.StanzaSpan(s), start), NameSpan: inFile(s.Fields[0].NameSpan(), start),
		}
		// The first binary package usually has the same name, and some outlines show nothing but names.
		if s.Role == control.Source {
			symbol.Name += " (source)"
		}
		if f := s.NameField(); f != nil && f.Value != "" {
			symbol.NameSpan = inFile(f.ValueSpan(), start)
		}
		for i := range min(len(s.Fields), room) {
			f := &s.Fields[i]
			symbol.Children = append(symbol.Children, Symbol{
				Name: printable.Line(f.Name, view.MaxLabelLen), Detail: printable.Line(f.Value, view.MaxLabelLen),
				Span: inFile(view.ContentSpan(s, f), start), NameSpan: inFile(f.NameSpan(), start),
			})
		}
		symbols, room = append(symbols, symbol), room-len(symbol.Children)
	}
	return symbols
}

// A Fold is lines that an editor can collapse into the first. They count from 0.
type Fold struct {
	FirstLine, LastLine int
	IsComment           bool
}

// Folds returns the stanzas, fields and comments that take several lines.
func (d *Document) Folds() []Fold {
	var folds []Fold
	add := func(span Span, isComment bool) {
		if first, last := d.LineAt(span.Start).Number, d.LineAt(span.End).Number; first < last {
			folds = append(folds, Fold{first, last, isComment})
		}
	}
	for start, s := range d.allStanzas() {
		if len(s.Fields) > 0 {
			add(inFile(view.StanzaSpan(s), start), false)
		}
		// The first field has the line of its stanza, and editors keep one fold for a line.
		for i := 1; i < len(s.Fields); i++ {
			add(inFile(view.ContentSpan(s, &s.Fields[i]), start), false)
		}
		for _, block := range commentBlocks(s.Text) {
			add(inFile(block, start), true)
		}
	}
	slices.SortStableFunc(folds, func(a, b Fold) int { return a.FirstLine - b.FirstLine })
	return folds
}

// commentBlocks returns each run of comment lines, without its last line break.
func commentBlocks(text string) (blocks []control.Span) {
	follows := false
	for pos := len(text) - len(strings.TrimPrefix(text, "\ufeff")); pos < len(text); pos = deb822.NextLine(text, pos) {
		isComment := text[pos] == '#'
		if isComment && follows {
			blocks[len(blocks)-1].End = deb822.LineEnd(text, pos)
		} else if isComment {
			blocks = append(blocks, control.Span{Start: pos, End: deb822.LineEnd(text, pos)})
		}
		follows = isComment
	}
	return blocks
}

// Selections returns ever larger spans around an offset, each within the next.
func (d *Document) Selections(offset int) []Span {
	offset = d.clamp(offset)
	p := d.view().PlaceAt(offset)
	var spans []Span
	add := func(at deb822.Span) {
		span := Span(at)
		if last := len(spans) - 1; span.touches(offset) && (last < 0 || span != spans[last] && span.Start <= spans[last].Start && span.End >= spans[last].End) {
			spans = append(spans, span)
		}
	}
	if f := p.Field; f != nil {
		for _, part := range slices.Backward(p.Parts) {
			add(p.InFile(f.At(part.Span)))
		}
		if p.Relation != nil {
			add(p.InFile(f.At(p.Relation.Span)))
		}
		if p.Clause != nil {
			add(p.InFile(f.At(p.Clause.Span)))
		} else {
			for word := range f.Words() {
				add(p.InFile(word.Span))
			}
		}
		add(p.InFile(f.NameSpan()))
		add(p.InFile(f.ValueSpan()))
		add(p.InFile(view.ContentSpan(p.Stanza, f)))
	}
	if len(p.Fields) > 0 {
		add(p.InFile(view.StanzaSpan(p.Stanza)))
	}
	add(deb822.Span{End: d.Len()})
	return spans
}
