package analysis

import (
	"fmt"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// LargestText is the size in bytes of the largest file, or stanza of an index, that is analysed.
const LargestText = 16 << 20

// mostLines bounds the memory of a text within LargestText, since each line may be a field or a stanza.
const mostLines = 1_000_000

// CheckSize returns the reason why a text is too large to analyse, or nil.
func CheckSize(text string) error { return checkSize(len(text), strings.Count(text, "\n")) }

// CheckEditSize is [CheckSize] for what an edit would make of a file.
func CheckEditSize(file *deb822.File, edit Edit) error {
	removedLines := file.LineAt(edit.End).Number - file.LineAt(edit.Start).Number
	return checkSize(file.Len()-(edit.End-edit.Start)+len(edit.Text), file.Breaks()-removedLines+strings.Count(edit.Text, "\n"))
}

func checkSize(bytes, lines int) error {
	switch {
	case bytes > LargestText:
		return fmt.Errorf("it is larger than the limit of %d MiB", LargestText>>20)
	case lines > mostLines:
		return fmt.Errorf("it has more lines than the limit of %d", mostLines)
	}
	return nil
}

// Limits states the limits in words.
var Limits = fmt.Sprintf("%d MiB or %d lines", LargestText>>20, mostLines)
