package analysis

import (
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// A Span is a range of bytes in a file. End is exclusive.
type Span struct{ Start, End int }

// touches reports whether a cursor at offset is in s or at one of its ends.
func (s Span) touches(offset int) bool { return s.Start <= offset && offset <= s.End }

// meets reports whether s and other overlap or are adjacent.
func (s Span) meets(other Span) bool { return s.Start <= other.End && other.Start <= s.End }

// An Edit replaces a span with new text. The edits in a list all refer to the same version
// of the file. Those that this package returns are in order and do not overlap.
type Edit struct {
	Span
	Text string
}

// A Line is a line as editors count them: "\n", "\r\n" and "\r" each end one.
type Line struct {
	// Number counts from 0.
	Number int
	// Start is the offset of the line's first byte.
	Start int
	// Text does not include the line break.
	Text string
}

// Text returns the text of the file.
func (d *Document) Text() string { return d.file.String() }

// Len returns the size of the text in bytes.
func (d *Document) Len() int { return d.file.Len() }

// LineCount returns the number of lines. After a final line break there is one more, which is empty.
func (d *Document) LineCount() int { return d.file.Breaks() + 1 }

// Line returns the line with the given number, or the nearest one that exists.
func (d *Document) Line(number int) Line {
	return Line(d.file.Line(max(0, min(number, d.file.Breaks()))))
}

// LineAt returns the line that holds an offset.
func (d *Document) LineAt(offset int) Line { return Line(d.file.LineAt(d.clamp(offset))) }

// lineNumber returns the number that a message gives to the line at an offset.
func (d *Document) lineNumber(offset int) int {
	return d.options.LinesBefore + d.LineAt(offset).Number + 1
}

func (d *Document) clamp(offset int) int { return max(0, min(offset, d.Len())) }

// inFile converts a span of the stanza that starts at origin.
func inFile(span control.Span, origin int) Span { return Span(span.InFile(origin)) }

func fromSyntaxEdit(edit deb822.Edit) Edit { return Edit{Span(edit.Span), edit.Text} }

func toSyntaxEdit(edit Edit) deb822.Edit {
	return deb822.Edit{Span: deb822.Span(edit.Span), Text: edit.Text}
}
