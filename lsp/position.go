package lsp

import (
	"unicode/utf16"
	"unicode/utf8"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/position"
)

// An encoding is the unit in which a client counts columns.
type encoding string

const (
	utf8Encoding  encoding = "utf-8"
	utf16Encoding encoding = "utf-16"
)

func (e encoding) width(text string) int {
	if e == utf8Encoding {
		return len(text)
	}
	units := len(text)
	for i := range len(text) {
		// Each character is one unit, and those of four bytes are two.
		if c := text[i]; c >= 0xf0 {
			units++
		} else if !utf8.RuneStart(c) {
			units--
		}
	}
	return units
}

// within returns the offset of a column. One past the end counts as the end, and one
// inside a character as its start.
func (e encoding) within(line string, column int) int {
	for offset, r := range line {
		if e == utf8Encoding {
			column -= utf8.RuneLen(r)
		} else {
			column -= utf16.RuneLen(r)
		}
		if column < 0 {
			return offset
		}
	}
	return len(line)
}

// A mapper converts between a client's positions and the offsets of one version of a file.
type mapper struct {
	encoding
	ruler position.Ruler
}

func (e encoding) mapper(d *analysis.Document) *mapper {
	return &mapper{e, position.Ruler{Document: d, Width: e.width}}
}

func (m *mapper) offset(p protocol.Position) int {
	d := m.ruler.Document
	if int64(p.Line) >= int64(d.LineCount()) {
		return d.Len()
	}
	line := d.Line(int(p.Line))
	return line.Start + m.within(line.Text, int(min(p.Character, maxMessageSize)))
}

func (m *mapper) span(r protocol.Range) analysis.Span {
	return ordered(m.offset(r.Start), m.offset(r.End))
}

func ordered(a, b int) analysis.Span { return analysis.Span{Start: min(a, b), End: max(a, b)} }

func (m *mapper) position(offset int) protocol.Position {
	line, column := m.ruler.Locate(offset)
	return protocol.Position{Line: protocol.UInteger(line.Number), Character: protocol.UInteger(column)}
}

func (m *mapper) rangeOf(span analysis.Span) protocol.Range {
	return protocol.Range{Start: m.position(span.Start), End: m.position(span.End)}
}

func (m *mapper) textEdit(edit analysis.Edit) protocol.TextEdit {
	return protocol.TextEdit{Range: m.rangeOf(edit.Span), NewText: edit.Text}
}

// mapped never returns nil, which JSON would write as null rather than as a list.
// mapped differs from slicesx.Map in that it never returns nil, which JSON would have as null.
func mapped[From, To any](values []From, convert func(From) To) []To {
	result := make([]To, len(values))
	for i, value := range values {
		result[i] = convert(value)
	}
	return result
}
