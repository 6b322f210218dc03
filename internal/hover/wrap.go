package hover

import (
	"strings"
	"unicode/utf8"
)

// pageWidth leaves room for a window's border in 80 columns.
const pageWidth = 78

func widthOf(text string) int { return utf8.RuneCountInString(text) }

// startsBlock reports whether a word would start a list, a heading or the like at the start of a line of Markdown.
func startsBlock(word string) bool {
	afterNumber := strings.TrimLeft(word, "0123456789")
	return strings.Trim(word, "-+*=_") == "" || afterNumber == "." || afterNumber == ")" ||
		strings.IndexAny(word, "#>|<") == 0 || strings.HasPrefix(word, "```")
}

// wrap breaks a line at its spaces. Markdown joins the pieces again, so only terminal editors show the breaks.
func wrap(line string, width int) []string {
	if widthOf(line) <= width {
		return []string{line}
	}

	var lines []string
	for _, word := range unbreakable(line) {
		if last := len(lines) - 1; last >= 0 && widthOf(lines[last])+1+widthOf(word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// unbreakable splits a line at the spaces where it may be broken.
func unbreakable(line string) (pieces []string) {
	inCode := false
	for word := range strings.SplitSeq(line, " ") {
		if len(pieces) > 0 && (inCode || startsBlock(word)) {
			pieces[len(pieces)-1] += " " + word
		} else {
			pieces = append(pieces, word)
		}
		inCode = inCode != (strings.Count(word, "`")%2 == 1)
	}
	return pieces
}
