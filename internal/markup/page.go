package markup

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/printable"
)

// pageWidth leaves room for a window's border in 80 columns.
const pageWidth = 78

// A Page is paragraphs, tables and blocks of code.
type Page struct {
	// Markdown asks for Markdown rather than plain text.
	Markdown bool

	blocks []string
	// isOpen says that the last block is a paragraph that takes more lines.
	isOpen bool
}

func (p *Page) String() string { return strings.Join(p.blocks, "\n\n") }

// IsEmpty reports whether nothing is written yet.
func (p *Page) IsEmpty() bool { return len(p.blocks) == 0 }

func (p *Page) add(block string) { p.blocks, p.isOpen = append(p.blocks, block), false }

// Say adds a paragraph, unless it is empty. Its arguments are those of [Sprintf].
func (p *Page) Say(format Text, args ...any) {
	if lines := wrap(Sprintf(format, args...).words(p.Markdown), pageWidth); lines != nil {
		p.blocks, p.isOpen = append(p.blocks, strings.Join(lines, "\n")), true
	}
}

// SayBelow adds a line to the last block if that is a paragraph, and is otherwise [Page.Say].
func (p *Page) SayBelow(format Text, args ...any) {
	if !p.isOpen {
		p.Say(format, args...)
		return
	}
	lineBreak := "\n"
	if p.Markdown {
		lineBreak = "  \n"
	}
	if lines := wrap(Sprintf(format, args...).words(p.Markdown), pageWidth); lines != nil {
		p.blocks[len(p.blocks)-1] += lineBreak + strings.Join(lines, "\n")
	}
}

// Rule separates two subjects.
func (p *Page) Rule() {
	if !p.IsEmpty() && p.Markdown {
		p.add("---")
	}
	p.isOpen = false
}

// Link adds a paragraph that points at a document, unless the address is empty. The address
// must be one of the program's own, since it is not escaped.
func (p *Page) Link(address string) {
	switch {
	case address == "":
	case !p.Markdown:
		p.add(address)
	case strings.Contains(address, "debian-policy"):
		p.add("[Debian Policy](" + address + ")")
	case strings.Contains(address, "manpages"):
		p.add("[Manual page](" + address + ")")
	default:
		p.add("[Specification](" + address + ")")
	}
}

// CodeBlock adds lines to be shown as they are.
func (p *Page) CodeBlock(lines []string) {
	wrapped := make([]string, len(lines))
	for i, line := range lines {
		words := Text(printable.Line(line, maxPieceLen)).words(false)
		wrapped[i] = strings.Join(wrap(words, pageWidth-len("  ")), "\n  ")
	}
	text := strings.Join(wrapped, "\n")
	if p.Markdown {
		fence := fenceFor(text, "```")
		text = fence + "\n" + text + "\n" + fence
	}
	p.add(text)
}
