package deb822

import (
	"cmp"
	"slices"
	"strings"
)

// A Span is a range of bytes in a file. End is exclusive.
type Span struct{ Start, End int }

// Shift returns s moved by an offset.
func (s Span) Shift(by int) Span { return Span{s.Start + by, s.End + by} }

// Touches reports whether a cursor at offset is in s or at one of its ends.
func (s Span) Touches(offset int) bool { return s.Start <= offset && offset <= s.End }

// Meets reports whether s and other overlap or abut.
func (s Span) Meets(other Span) bool { return s.Start <= other.End && other.Start <= s.End }

// Of returns the part of text that s covers.
func (s Span) Of(text string) string { return text[s.Start:s.End] }

// An Edit replaces a span of a file with new text.
type Edit struct {
	Span
	Text string
}

// SortEdits puts edits in text order. Insertions at one place keep their order.
func SortEdits(edits []Edit) {
	slices.SortStableFunc(edits, func(a, b Edit) int { return cmp.Or(a.Start-b.Start, a.End-b.End) })
}

// Apply returns text after edits, which must not overlap.
func Apply(text string, edits []Edit) string {
	edits = slices.Clone(edits)
	SortEdits(edits)
	var result strings.Builder
	result.Grow(len(text))
	done := 0
	for _, edit := range edits {
		result.WriteString(text[done:edit.Start])
		result.WriteString(edit.Text)
		done = edit.End
	}
	result.WriteString(text[done:])
	return result.String()
}
