package cli

import (
	"bufio"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/printable"
)

type textReport struct {
	out *bufio.Writer
	palette
}

var severityColours = [...]string{analysis.Error: red, analysis.Warning: yellow, analysis.Information: cyan, analysis.Hint: cyan}

func (r textReport) add(f finding) {
	colour := severityColours[f.severity]
	place := fmt.Sprintf("%s:%d:%d:", printable.Escape(f.File), f.Start.Line, f.Start.Column)
	line, marks := excerpt(f.line, f.marked)
	_, _ = fmt.Fprintf(r.out, "%s %s %s %s\n    %s\n    %s\n",
		r.paint(bold, place), r.paint(colour, f.Severity+":"), f.Message, r.paint(faint, "["+f.Code+"]"), line, r.paint(colour, marks))
	for _, text := range f.notes() {
		_, _ = fmt.Fprintf(r.out, "    %s %s\n", r.paint(faint, "note:"), text)
	}
}

func (textReport) fail(string, error) {}

func (textReport) finish() {}

// excerpt returns a line, cut to length around a span, and a line of marks to go under it.
func excerpt(line string, span analysis.Span) (shown, marks string) {
	const context, maxMarked = 100, 200
	before, marked, after := strings.TrimPrefix(line[:span.Start], "\ufeff"), line[span.Start:span.End], line[span.End:]
	if len(before) > context {
		before = "…" + before[runeStart(before, len(before)-context/2):]
	}
	if len(marked) > maxMarked {
		marked, after = marked[:runeStart(marked, maxMarked)], "…"
	} else if len(after) > context {
		after = after[:runeStart(after, context/2)] + "…"
	}
	before, marked = printable.Escape(before), printable.Escape(marked)
	underline := strings.ReplaceAll(blankOut(marked), "\t", " ")
	return before + marked + printable.Escape(after), blankOut(before) + strings.Repeat("^", max(1, len(underline)))
}

func runeStart(text string, pos int) int {
	for back := 0; back < utf8.UTFMax && pos > 0 && !utf8.RuneStart(text[pos]); back++ {
		pos--
	}
	return pos
}

// blankOut returns blanks as wide on a terminal as some text.
func blankOut(text string) string {
	var blanks strings.Builder
	for _, r := range text {
		switch {
		case r == '\t':
			blanks.WriteByte('\t')
		case r < utf8.RuneSelf:
			blanks.WriteByte(' ')
		case unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul):
			blanks.WriteString("  ")
		case !unicode.Is(unicode.Mn, r):
			blanks.WriteByte(' ')
		}
	}
	return blanks.String()
}
