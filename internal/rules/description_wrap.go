package rules

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

var ExtendedDescriptionLineTooLong = &Rule{
	Code:     "extended-description-line-too-long",
	Severity: Hint,
	Summary:  "A description line of more than 80 characters",
	Explanation: "Many programs show the lines as they are written. The fix refills the rest of the paragraph, but leaves verbatim lines and list items alone. " +
		"A line of one word, such as an address, is not reported." + onlyForDebianNote,
	Example: "Package: demo\nDescription: sound player\n It plays sounds in many formats, and has playlists, an equaliser and a remote control.\n",
	Roles:   describedRoles,
	Stanza:  checkLongDescriptionLines,
}

func checkLongDescriptionLines(p *Pass) {
	var lines []control.Item
	// The long lines of one paragraph share a fix.
	var refill Edit
	index := -1
	for line := range extendedLines(p) {
		index++
		beyond, width := overflow(line)
		// A single word, such as an address, cannot be wrapped.
		if width <= descriptionWidth || !strings.Contains(strings.TrimLeft(line.Text, " \t*-+"), " ") {
			continue
		}
		finding := onlyForDebian(p, p.Report(beyond, "this line has %d characters; keep it within %d", width, descriptionWidth))
		if !isRunningText(line) {
			continue
		}

		if lines == nil {
			lines = slices.Collect(extendedLines(p))
		}
		if line.Span.Start >= refill.Span.End {
			refill = refillParagraph(p.Text, lines[index:])
		}
		if refill.Text != refill.Span.Of(p.Text) {
			finding.ReviewFix("Refill the paragraph", refill)
		}
	}
}

// isRunningText tells prose from verbatim lines, bulleted items and paragraph breaks.
func isRunningText(line control.Item) bool {
	return line.Text[0] == ' ' && strings.IndexByte(" \t*-+.", line.Text[1]) < 0 && !placeholder.In(line.Text)
}

// itemStart matches the other ways to start an item of a list: "1.", "a)", "o", "•" and "Label:".
var itemStart = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^ (\d+[.)]|\(?\w\)|o|[^\pL\pN]+|\S+:|\S+ +-+)\s`)
})

// continuesParagraph reports whether the break between two lines is only where the text was wrapped.
func continuesParagraph(text string, above, line control.Item) bool {
	if deb822.NextLine(text, above.Span.Start) != line.Span.Start || !isRunningText(line) || itemStart().MatchString(line.Text) {
		return false
	}

	// A line that stops well short of the margin was ended on purpose.
	const narrowestMargin = 60
	isShort := utf8.RuneCountInString(above.Text)+1+unbreakableLen(line.Text[1:]) < narrowestMargin
	return !isShort && !strings.HasSuffix(above.Text, ":")
}

// refillParagraph returns the edit that refills the paragraph which starts with the first of some lines.
func refillParagraph(text string, lines []control.Item) Edit {
	var joined strings.Builder
	span := lines[0].Span
	for i, line := range lines {
		if i > 0 && !continuesParagraph(text, lines[i-1], line) {
			break
		}
		joined.WriteString(line.Text)
		span.End = line.Span.End
	}
	return Edit{Span: span, Text: wrapWords(joined.String(), deb822.LineBreak(text))}
}

// wrapWords breaks an indented line into lines that fit. It keeps the spaces between the words of a line.
func wrapWords(text, lineBreak string) string {
	var wrapped strings.Builder
	width := 0
	for pos := 0; pos < len(text); {
		word := len(text) - len(strings.TrimLeft(text[pos:], " "))
		end := word + unbreakableLen(text[word:])
		if width += utf8.RuneCountInString(text[pos:end]); width > descriptionWidth && pos > 0 {
			wrapped.WriteString(lineBreak + " ")
			pos, width = word, 1+utf8.RuneCountInString(text[word:end])
		}
		wrapped.WriteString(text[pos:end])
		pos = end
	}
	return wrapped.String()
}

// unbreakableLen returns the length of the first word of text, with any that may not start a line.
func unbreakableLen(text string) int {
	for pos := 0; ; {
		length := strings.IndexByte(text[pos:], ' ')
		if length < 0 {
			return len(text)
		}
		end := pos + length
		if pos = len(text) - len(strings.TrimLeft(text[end:], " ")); strings.IndexByte(".\t*-+", text[pos]) < 0 {
			return end
		}
	}
}
