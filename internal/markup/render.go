package markup

import (
	"iter"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/deps-lsp/deps-lsp/internal/printable"
)

// A char is a character of a [Text] with its styles.
type char struct {
	r          rune
	bold, code bool
}

func (c char) isSpace() bool { return c.r == ' ' && !c.code }

func textOf(chars []char) string {
	var text strings.Builder
	text.Grow(len(chars))
	for _, c := range chars {
		text.WriteRune(c.r)
	}
	return text.String()
}

// chars reads the marks of t. It leaves one space between words, and none at the ends.
func (t Text) chars() []char {
	chars := make([]char, 0, len(t))
	var c char
	for _, c.r = range string(t) {
		if c.r == '\t' {
			c.r = ' '
		}
		switch {
		case c.r == rune(boldMark[0]):
			c.bold = !c.bold
		case c.r == rune(codeMark[0]):
			c.code = !c.code
		case c.isSpace() && (len(chars) == 0 || chars[len(chars)-1].isSpace()):
		case ' ' <= c.r && c.r <= '~':
			chars = append(chars, c)
		default:
			for _, r := range printable.Escape(string(c.r)) {
				chars = append(chars, char{r, c.bold, c.code})
			}
		}
	}
	if last := len(chars) - 1; last >= 0 && chars[last].isSpace() {
		return chars[:last]
	}
	return chars
}

// runs yields the start and end of each longest stretch of chars that pass a test.
func runs(chars []char, test func(char) bool) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for start := 0; start < len(chars); start++ {
			end := start
			for end < len(chars) && test(chars[end]) {
				end++
			}
			if end > start && !yield(start, end) {
				return
			}
			start = end
		}
	}
}

// startsBlock reports whether a word would start a list, a rule or a table at the start of a line,
// or turn the line above into a heading.
func startsBlock(word string) bool {
	afterNumber := strings.TrimLeft(word, "0123456789")
	return strings.Trim(word, "-+=:|") == "" || afterNumber != word && (afterNumber == "." || afterNumber == ")")
}

// hasMarkup reports whether Markdown might act on a word anywhere in a line. The operators "<<"
// and "<=" are harmless before a space.
func hasMarkup(word string) bool {
	if !strings.ContainsFunc(word, func(r rune) bool { return r < 'a' || r > 'z' }) {
		return false
	}
	word = strings.TrimRight(word, "<=")
	return strings.ContainsAny(word, "\\`*_[]<~$@") || strings.IndexAny(word, "#>") == 0 || strings.Contains(word, "://") ||
		strings.Contains(strings.ToLower(word), "www.") || strings.Contains(word, "&") && strings.Contains(word, ";")
}

// escape turns each word that Markdown would act on into code. Terminal editors would show
// the backslashes of the usual escapes.
func escape(chars []char) {
	for start, end := range runs(chars, func(c char) bool { return c.r != ' ' && !c.code }) {
		switch word := textOf(chars[start:end]); {
		case end < len(chars) && chars[end].code && word != "(":
			// With the code that follows, it could read as an address.
		case hasMarkup(word):
			end -= len(word) - len(strings.TrimRight(word, ",.;:)"))
		case start > 0 || !startsBlock(word):
			continue
		}
		for i := start; i < end; i++ {
			chars[i].code = true
		}
	}
}

// dropUnfitBold leaves bold only where Markdown is sure to take the asterisks for emphasis.
func dropUnfitBold(chars []char) {
	for start, end := range runs(chars, func(c char) bool { return c.bold }) {
		opens := !unicode.IsSpace(chars[start].r) && (start == 0 || chars[start-1].isSpace())
		closes := !unicode.IsSpace(chars[end-1].r) && (end == len(chars) || !chars[end].code && strings.ContainsRune(" ,.;:)", chars[end].r))
		for i := start; i < end && (!opens || !closes); i++ {
			chars[i].bold = false
		}
	}
}

func codeSpan(text string) string {
	fence := fenceFor(text, "`")
	// Markdown strips a space from both ends, unless there is nothing else.
	if len(fence) > 1 || text[0] == ' ' && strings.Trim(text, " ") != "" {
		text = " " + text + " "
	}
	return fence + text + fence
}

// fenceFor returns a run of backticks that text does not have.
func fenceFor(text, shortest string) string {
	fence := shortest
	for strings.Contains(text, fence) {
		fence += fence
	}
	return fence
}

// words writes t, and cuts it at the spaces where a line may be broken.
func (t Text) words(markdown bool) (words []string) {
	chars := t.chars()
	if markdown {
		escape(chars)
		dropUnfitBold(chars)
	}

	isBold := func(i int) bool { return i >= 0 && i < len(chars) && chars[i].bold }
	for from, to := range runs(chars, func(c char) bool { return !c.isSpace() }) {
		word := ""
		for start, end := from, 0; start < to; start = end {
			first := chars[start]
			end = to
			if n := slices.IndexFunc(chars[start:end], func(c char) bool { return c.bold != first.bold || c.code != first.code }); n >= 0 {
				end = start + n
			}
			piece := textOf(chars[start:end])
			if markdown && first.code {
				piece = codeSpan(piece)
			}
			if markdown && first.bold && !isBold(start-1) {
				piece = "**" + piece
			}
			if markdown && first.bold && !isBold(end) {
				piece += "**"
			}
			word += piece
		}

		if last := len(words) - 1; last >= 0 && (startsBlock(word) || word[0] == '<' || word[0] == '>') {
			words[last] += " " + word
		} else {
			words = append(words, word)
		}
	}
	return words
}

func widthOf(text string) int { return utf8.RuneCountInString(text) }

// wrap joins words into lines. Markdown joins the lines again, so only terminal editors show the breaks.
func wrap(words []string, width int) (lines []string) {
	for _, word := range words {
		if last := len(lines) - 1; last >= 0 && widthOf(lines[last])+1+widthOf(word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
