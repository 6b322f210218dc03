package analysis

import (
	"fmt"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// LargestText is the size in bytes of the largest file, or stanza of an index, that is analysed.
const LargestText = 16 << 20

// mostLines bounds the memory of a text within LargestText, since each line may be a field or a stanza.
const mostLines = 500_000

// CheckSize returns the reason why a text is too large to analyse, or nil.
func CheckSize(text string) error { return checkSize(len(text), strings.Count(text, "\n")) }

// CheckFileSize is [CheckSize] for a text that is already parsed.
func CheckFileSize(file *deb822.File) error { return checkSize(file.Len(), file.Breaks()) }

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
