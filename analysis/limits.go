package analysis

import (
	"errors"
	"fmt"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/view"
)

// MaxSize is the size in bytes of the largest text that a [Document] holds.
const MaxSize = 16 << 20

// Each of these pieces takes memory however short it is. docs/limits.md compares them with real files.
const (
	maxStanzas    = 50_000
	maxLines      = 250_000
	maxSeparators = 150_000
	maxWords      = 500_000
)

// maxStanzaSize bounds what a rule can make of one value, by splitting it or quoting it.
const maxStanzaSize = 4 << 20

// ErrTooLarge is the error for a text that is longer than [MaxSize].
var ErrTooLarge = fmt.Errorf("it is larger than the limit of %d MiB", MaxSize>>20)

var (
	errStanzaTooLarge    = fmt.Errorf("it has a stanza larger than the limit of %d MiB", maxStanzaSize>>20)
	errTooManyStanzas    = errors.New("it has more than the limit of 50,000 stanzas")
	errTooManyLines      = errors.New("it has more than the limit of 250,000 lines")
	errTooManySeparators = errors.New("it has more than the limit of 150,000 commas and bars")
	errTooManyWords      = errors.New("it has more than the limit of 500,000 words")
)

// maxAnswerItems bounds the items in an answer about a whole file, such as its links.
const maxAnswerItems = view.MaxItems

// A textSize counts what makes a text costly to check.
type textSize struct {
	bytes, largestStanza, stanzas, lines, separators, words int
	// copied is the text that edits have copied since the whole was parsed. A small stanza
	// may keep a large copy in memory.
	copied int
}

// measure fails if the text is past a limit.
func measure(text string) (textSize, error) {
	if len(text) > MaxSize {
		return textSize{}, ErrTooLarge
	}
	size := sizeOf(text)
	return size, size.check()
}

func sizeOf(text string) textSize {
	size := textSize{
		bytes:      len(text),
		lines:      strings.Count(text, "\n"),
		separators: strings.Count(text, ",") + strings.Count(text, "|"),
		words:      countWords(text),
	}
	// An editor ends a line at a lone carriage return too.
	if returns := strings.Count(text, "\r"); returns > 0 {
		size.lines += returns - strings.Count(text, "\r\n")
	}
	for text != "" {
		length := deb822.StanzaLen(text)
		size.stanzas, size.largestStanza, text = size.stanzas+1, max(size.largestStanza, length), text[length:]
	}
	return size
}

// wordBits has bit 0 set for a byte of a word, and bit 1 for a byte after which a new word starts.
// Brackets and the like have both, since "<a><b>" and "${a}${b}" need no blanks. So have the
// bytes that start the spaces outside ASCII.
var wordBits = func() (bits [256]uint8) {
	for c := range bits {
		switch {
		case c <= ' ' || c == ',' || c == '|':
			bits[c] = 2
		case strings.IndexByte(")]>}([@&!\xa0\xc2\xe1\xe2\xe3", byte(c)) >= 0:
			bits[c] = 3
		default:
			bits[c] = 1
		}
	}
	return bits
}()

func countWords(text string) (words int) {
	startsWord := uint8(1)
	for i := range len(text) {
		bits := wordBits[text[i]]
		words += int(bits & startsWord)
		startsWord = bits >> 1
	}
	return words
}

func (s textSize) check() error {
	switch {
	case s.bytes > MaxSize:
		return ErrTooLarge
	case s.largestStanza > maxStanzaSize:
		return errStanzaTooLarge
	case s.stanzas > maxStanzas:
		return errTooManyStanzas
	case s.lines > maxLines:
		return errTooManyLines
	case s.separators > maxSeparators:
		return errTooManySeparators
	case s.words > maxWords:
		return errTooManyWords
	}
	return nil
}

// measureEdited is measure for the text after some edits. It nearly always makes do with
// upper bounds, which spare a keystroke a pass over the file.
func (d *Document) measureEdited(edits []deb822.Edit) (textSize, error) {
	size, joined := d.size, 0
	for _, edit := range edits {
		// Each end of an edit may split a stanza, a word or a CRLF.
		const splits = 2
		added := sizeOf(edit.Text)
		size.bytes += added.bytes - (edit.End - edit.Start)
		size.stanzas += added.stanzas + splits
		size.lines += added.lines + splits
		size.separators += added.separators
		size.words += added.words + splits

		// It may also join the stanzas that it touches to their neighbours.
		first, end := d.file.IndexAt(edit.Start), d.file.IndexAt(edit.End)+1
		size.copied += added.bytes + d.file.Start(end) - d.file.Start(first)
		joined += added.bytes + d.file.Start(min(end+1, len(d.file.Stanzas))) - d.file.Start(max(first-1, 0))
	}
	size.largestStanza = max(size.largestStanza, joined)
	if size.check() == nil {
		return size, nil
	}

	exact, err := measure(deb822.Apply(d.Text(), edits))
	exact.copied = size.copied
	return exact, err
}

// Footprint estimates, on the high side, the bytes of memory that d takes once it is checked.
// It is for a program that holds many documents at once, and it runs no rule.
func (d *Document) Footprint() int {
	const perByte, perStanza, perLine, perSeparator, perWord, perContextByte = 4, 4000, 600, 1000, 200, 50
	size := perByte*d.size.bytes + perStanza*len(d.file.Stanzas) + perLine*d.file.Breaks() +
		perSeparator*d.size.separators + perWord*d.size.words
	for path, text := range d.options.Files {
		if path == "changelog" {
			size += perByte * len(text)
		} else {
			size += perContextByte * len(text)
		}
	}
	return size
}
