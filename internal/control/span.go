package control

import "github.com/deps-lsp/deps-lsp/internal/deb822"

// Span and Edit are relative to a stanza. Each other origin has its own type, and one way to convert:
//
//	deps.Span      in a field's RelationText       to a Span by Field.At
//	TextSpan       in a value, a line or a word    to a Span by TextSpan.Within
//	deb822.Span    in the file                     from a Span by Span.InFile
type (
	Span = deb822.StanzaSpan
	Edit = deb822.StanzaEdit
)

// A TextSpan is a range of bytes in a piece of a stanza, such as a field's Value or an item's Text.
type TextSpan struct{ Start, End int }

// Within converts t, given where its piece is in the stanza.
func (t TextSpan) Within(piece Span) Span {
	return Span{Start: piece.Start + t.Start, End: piece.Start + t.End}
}
