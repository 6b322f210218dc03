package analysis

import (
	"errors"
	"fmt"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// LargestText is the size in bytes of the largest file, or stanza of an index, that is analysed.
const LargestText = 16 << 20

// mostPieces bounds the lines of a text, and its list items. Each takes a few hundred bytes
// however short it is, and real files of LargestText have under half as many.
const mostPieces = 1_000_000

// The reasons to refuse a text.
var (
	ErrTooLarge     = fmt.Errorf("it is larger than the limit of %d MiB", LargestText>>20)
	errTooManyLines = errors.New("it has more than the limit of a million lines")
	errTooManyItems = errors.New("it has more than the limit of a million commas and bars")
)

// CheckSize returns the reason why a text is too large to analyse, or nil.
func CheckSize(text string) error {
	return checkSize(len(text), strings.Count(text, "\n"), separators(text))
}

// CheckEditSize is [CheckSize] for what an edit would make of a file. It may count items that the edit removes.
func CheckEditSize(file *deb822.File, edit Edit) error {
	items := separators(edit.Text)
	if items > 0 && file.Len()+items > mostPieces {
		for _, s := range file.Stanzas {
			items += separators(s.Text)
		}
	}
	removedLines := file.LineAt(edit.End).Number - file.LineAt(edit.Start).Number
	return checkSize(file.Len()-(edit.End-edit.Start)+len(edit.Text), file.Breaks()-removedLines+strings.Count(edit.Text, "\n"), items)
}

func separators(text string) int { return strings.Count(text, ",") + strings.Count(text, "|") }

func checkSize(bytes, lines, items int) error {
	switch {
	case bytes > LargestText:
		return ErrTooLarge
	case lines > mostPieces:
		return errTooManyLines
	case items > mostPieces:
		return errTooManyItems
	}
	return nil
}
