package analysis

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/deps-lsp/deps-lsp/internal/printable"
)

// A page is the text of a hover, in markdown or plain. Text from a file or from apt
// reaches it only through text, code, bold and block, which escape it.
type page struct {
	markdown   bool
	paragraphs []string
}

// maxQuoteLen bounds each piece of outside text on a page.
const maxQuoteLen = 300

func (p *page) String() string { return strings.Join(p.paragraphs, "\n\n") }

// say adds a paragraph.
func (p *page) say(format string, args ...any) {
	p.paragraphs = append(p.paragraphs, strings.TrimSpace(fmt.Sprintf(format, args...)))
}

// sayBelow adds a line to the last paragraph.
func (p *page) sayBelow(format string, args ...any) {
	lineBreak := "\n"
	if p.markdown {
		lineBreak = "  \n"
	}
	p.paragraphs[len(p.paragraphs)-1] += lineBreak + strings.TrimSpace(fmt.Sprintf(format, args...))
}

// rule separates two subjects.
func (p *page) rule() {
	if len(p.paragraphs) > 0 && p.markdown {
		p.say("---")
	}
}

func (p *page) text(value any) string {
	line := printable.Line(fmt.Sprint(value), maxQuoteLen)
	if p.markdown {
		return printable.Markdown(line)
	}
	return line
}

func (p *page) code(value any) string {
	line := printable.Line(fmt.Sprint(value), maxQuoteLen)
	if p.markdown {
		return printable.Code(line)
	}
	return line
}

func (p *page) bold(value any) string {
	if p.markdown {
		return "**" + p.text(value) + "**"
	}
	return p.text(value)
}

// link adds a paragraph that points at one of our own addresses, if there is one.
func (p *page) link(address string) {
	switch {
	case address == "":
	case p.markdown:
		p.say("[%s](%s)", linkTitle(address), address)
	default:
		p.say("%s", address)
	}
}

func linkTitle(address string) string {
	switch {
	case strings.Contains(address, "debian-policy"):
		return "Debian Policy"
	case strings.Contains(address, "manpages"):
		return "Manual page"
	}
	return "Specification"
}

// block adds lines to be shown as they are.
func (p *page) block(lines []string) {
	for i, line := range lines {
		lines[i] = printable.Line(line, maxQuoteLen)
	}
	text := strings.Join(lines, "\n")
	if p.markdown {
		fence := "```"
		for strings.Contains(text, fence) {
			fence += fence
		}
		text = fence + "\n" + text + "\n" + fence
	}
	p.paragraphs = append(p.paragraphs, text)
}

// table adds rows of outside text. The first row is the heading.
func (p *page) table(rows [][]string) {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i := range row {
			row[i] = p.text(row[i])
			widths[i] = max(widths[i], utf8.RuneCountInString(row[i]))
		}
	}
	// The cells are padded in markdown too, since terminal editors show its tables as text.
	line := func(row []string, padding string) string {
		cells := make([]string, len(row))
		for i, cell := range row {
			cells[i] = cell + strings.Repeat(padding, widths[i]-utf8.RuneCountInString(cell))
		}
		if p.markdown {
			return "| " + strings.Join(cells, " | ") + " |"
		}
		return strings.TrimRight(strings.Join(cells, "   "), " ")
	}
	lines := []string{line(rows[0], " ")}
	if p.markdown {
		lines = append(lines, strings.ReplaceAll(line(make([]string, len(widths)), "-"), " ", "-"))
	}
	for _, row := range rows[1:] {
		lines = append(lines, line(row, " "))
	}
	p.paragraphs = append(p.paragraphs, strings.Join(lines, "\n"))
}

// listed joins phrases as in "a, b and c".
func listed(phrases []string, conjunction string) string {
	if len(phrases) < 2 {
		return strings.Join(phrases, "")
	}
	return strings.Join(phrases[:len(phrases)-1], ", ") + " " + conjunction + " " + phrases[len(phrases)-1]
}

// atMost cuts a list of phrases, and counts the rest in a last one.
func atMost(limit int, phrases []string) []string {
	if len(phrases) <= limit+1 {
		return phrases
	}
	return append(phrases[:limit:limit], fmt.Sprintf("%d more", len(phrases)-limit))
}

func mapped[From, To any](values []From, convert func(From) To) []To {
	result := make([]To, len(values))
	for i, value := range values {
		result[i] = convert(value)
	}
	return result
}
