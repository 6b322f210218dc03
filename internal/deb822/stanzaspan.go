package deb822

import (
	"cmp"
	"slices"
)

// A StanzaSpan is a range of bytes in the Text of a stanza, so it stays right when other
// stanzas are edited. It has a type of its own so that it cannot be taken for a [Span].
type StanzaSpan struct{ Start, End int }

// InFile converts s, given the offset in the file at which its stanza starts.
func (s StanzaSpan) InFile(stanzaStart int) Span { return Span(s).Shift(stanzaStart) }

// Touches reports whether a cursor at offset is in s or at one of its ends.
func (s StanzaSpan) Touches(offset int) bool { return Span(s).Touches(offset) }

// Of returns the part of the stanza's text that s covers.
func (s StanzaSpan) Of(text string) string { return text[s.Start:s.End] }

// A StanzaEdit replaces a span of a stanza with new text.
type StanzaEdit struct {
	Span StanzaSpan
	Text string
}

// InFile converts e, given the offset in the file at which its stanza starts.
func (e StanzaEdit) InFile(stanzaStart int) Edit { return Edit{e.Span.InFile(stanzaStart), e.Text} }

// Insert returns the edit that adds text at an offset in a stanza.
func Insert(offset int, text string) StanzaEdit { return StanzaEdit{StanzaSpan{offset, offset}, text} }

// EditsInFile is [StanzaEdit.InFile] for a list.
func EditsInFile(edits []StanzaEdit, stanzaStart int) []Edit {
	converted := make([]Edit, len(edits))
	for i, edit := range edits {
		converted[i] = edit.InFile(stanzaStart)
	}
	return converted
}

// SortStanzaEdits is [SortEdits] for the edits of one stanza.
func SortStanzaEdits(edits []StanzaEdit) {
	slices.SortStableFunc(edits, func(a, b StanzaEdit) int { return cmp.Or(a.Span.Start-b.Span.Start, a.Span.End-b.Span.End) })
}
