// Package position converts offsets to lines and columns, in whatever unit a caller counts columns.
package position

import "github.com/deps-lsp/deps-lsp/analysis"

// A Ruler turns offsets into lines and columns. It measures from the last place it was
// asked about, so that many places on one long line cost no more than the line.
type Ruler struct {
	Document *analysis.Document
	// Width returns the number of columns that some text takes.
	Width func(string) int

	line           analysis.Line
	within, column int
}

// Locate returns the line that holds an offset, and the column from 0.
// An offset inside a line break counts as the end of its line.
func (r *Ruler) Locate(offset int) (line analysis.Line, column int) {
	if offset < r.line.Start || offset >= r.line.Start+len(r.line.Text) {
		if line := r.Document.LineAt(offset); line.Start != r.line.Start || r.within == 0 {
			r.line, r.within, r.column = line, 0, 0
		}
	}

	within := min(offset-r.line.Start, len(r.line.Text))
	if within >= r.within {
		r.column += r.Width(r.line.Text[r.within:within])
	} else {
		r.column -= r.Width(r.line.Text[within:r.within])
	}
	r.within = within
	return r.line, r.column
}
