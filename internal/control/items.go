package control

import (
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// An Item is a piece of a field's value, and its place in the stanza.
type Item struct {
	Text string
	Span Span
}

// Words yields the pieces of the value between spaces and commas.
func (f *Field) Words() iter.Seq[Item] { return f.split(Blanks + ",") }

// Items yields the trimmed pieces of the value between commas, leaving out empty ones.
func (f *Field) Items() iter.Seq[Item] { return f.split(",") }

func (f *Field) split(separators string) iter.Seq[Item] {
	return func(yield func(Item) bool) {
		for pos := 0; pos < len(f.Value); pos++ {
			piece := f.Value[pos:]
			if n := strings.IndexAny(piece, separators); n >= 0 {
				piece = piece[:n]
			}
			pos += len(piece)
			piece = strings.TrimLeft(piece, Blanks)
			if text := strings.TrimRight(piece, Blanks); text != "" && !yield(f.item(text, pos-len(piece))) {
				return
			}
		}
	}
}

// Lines yields the lines of the value, without comments or trailing blanks.
// A continuation line keeps its indent, unless it is the first of the value.
func (f *Field) Lines() iter.Seq[Item] {
	return func(yield func(Item) bool) {
		for pos := 0; pos < len(f.Value); {
			next := deb822.NextLine(f.Value, pos)
			if text := strings.TrimRight(f.Value[pos:next], Blanks); text != "" && !yield(f.item(text, pos)) {
				return
			}
			pos = next
		}
	}
}

func (f *Field) item(text string, pos int) Item {
	return Item{text, TextSpan{Start: pos, End: pos + len(text)}.Within(f.ValueSpan())}
}

// OddSpaces yields the place of each non-breaking space in text.
func OddSpaces(text string) iter.Seq[TextSpan] {
	return func(yield func(TextSpan) bool) {
		for pos := 0; pos < len(text); pos++ {
			if text[pos] < utf8.RuneSelf {
				continue
			}
			if n := deb822.OddSpaceLen(text[pos:]); n > 0 && !yield(TextSpan{Start: pos, End: pos + n}) {
				return
			}
			_, size := utf8.DecodeRuneInString(text[pos:])
			pos += size - 1
		}
	}
}
