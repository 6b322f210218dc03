package analysis

import (
	"errors"
	"fmt"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// MaxSize is the size in bytes of the largest text that a [Document] holds.
const MaxSize = 16 << 20

// maxPieces limits the lines of a text, and its list items. Each takes a few hundred bytes
// of memory however short it is, and real files of MaxSize have under half as many.
const maxPieces = 1_000_000

// ErrTooLarge is the error for a text that is longer than [MaxSize].
var ErrTooLarge = fmt.Errorf("it is larger than the limit of %d MiB", MaxSize>>20)

var (
	errTooManyLines = errors.New("it has more than the limit of a million lines")
	errTooManyItems = errors.New("it has more than the limit of a million commas and bars")
)

func checkTextSize(text string) error {
	return checkSize(len(text), strings.Count(text, "\n"), countSeparators(text))
}

// checkEditedSize is checkTextSize for the text after some edits.
func (d *Document) checkEditedSize(edits []deb822.Edit) error {
	// Upper bounds nearly always settle it, and they spare a keystroke a pass over the file.
	size, lines, addedItems := d.Len(), d.file.Breaks(), 0
	for _, edit := range edits {
		size += len(edit.Text) - (edit.End - edit.Start)
		lines += strings.Count(edit.Text, "\n")
		addedItems += countSeparators(edit.Text)
	}
	items := 0
	if addedItems > 0 {
		items = size
	}

	if checkSize(size, lines, items) == nil {
		return nil
	}
	return checkTextSize(deb822.Apply(d.Text(), edits))
}

func countSeparators(text string) int { return strings.Count(text, ",") + strings.Count(text, "|") }

func checkSize(bytes, lines, items int) error {
	switch {
	case bytes > MaxSize:
		return ErrTooLarge
	case lines > maxPieces:
		return errTooManyLines
	case items > maxPieces:
		return errTooManyItems
	}
	return nil
}
