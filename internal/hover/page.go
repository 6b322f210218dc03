package hover

import (
	"fmt"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/printable"
	"github.com/deps-lsp/deps-lsp/internal/view"
)

// A page is the text of a hover, in markdown or plain. Text from a file or from apt
// reaches it only through text, code, bold and block, which escape it.
type page struct {
	markdown   bool
	paragraphs []string
	// isEnded says that the last paragraph takes no more lines.
	isEnded bool
}

func (p *page) String() string { return strings.Join(p.paragraphs, "\n\n") }

// say adds a paragraph, unless it is empty.
func (p *page) say(format string, args ...any) {
	if text := sentences(format, args...); text != "" {
		p.paragraphs, p.isEnded = append(p.paragraphs, text), false
	}
}

// sayBelow adds a line to the last paragraph, or starts one after [page.rule].
func (p *page) sayBelow(format string, args ...any) {
	if p.isEnded || len(p.paragraphs) == 0 {
		p.say(format, args...)
	} else if text := sentences(format, args...); text != "" {
		p.paragraphs[len(p.paragraphs)-1] += phrase.If(p.markdown, "  ") + "\n" + text
	}
}

func sentences(format string, args ...any) string {
	return strings.Join(wrap(strings.TrimSpace(fmt.Sprintf(format, args...)), pageWidth), "\n")
}

// rule separates two subjects.
func (p *page) rule() {
	if len(p.paragraphs) > 0 && p.markdown {
		p.say("---")
	}
	p.isEnded = true
}

func (p *page) text(value any) string {
	line := printable.Line(fmt.Sprint(value), view.MaxQuoteLen)
	if p.markdown {
		return printable.Markdown(line)
	}
	return line
}

func (p *page) code(value any) string {
	line := printable.Line(fmt.Sprint(value), view.MaxQuoteLen)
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
		p.paragraphs = append(p.paragraphs, "["+linkTitle(address)+"]("+address+")")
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
		lines[i] = strings.Join(wrap(printable.Line(line, view.MaxQuoteLen), pageWidth-len("  ")), "\n  ")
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
