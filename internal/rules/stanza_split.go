package rules

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// reportNamelessStanzas reports each stanza of a role that lacks the field to name it. Where it reads as
// half of its neighbour, the mark is on the blank line between them, which is the line just typed.
func reportNamelessStanzas(p *FilePass, role control.Role, name, message string) {
	for i, s := range p.Stanzas() {
		if s.Role != role || s.Broken() || !check.LacksName(s) {
			continue
		}
		switch {
		case i > 0 && !check.LacksName(p.Stanza(i-1)) && check.CompletesStanza(s, p.Stanza(i-1)):
			reportSplit(p, i-1, "this blank line ends the stanza, and the fields below it have no %s", name)
		case i+1 < p.Count() && p.Stanza(i+1).Role == role && !check.LacksName(p.Stanza(i+1)) && check.CompletesStanza(s, p.Stanza(i+1)):
			reportSplit(p, i, "this blank line ends the stanza, and the fields above it have no %s", name)
		default:
			p.Report(i, headOf(s), "%s", message).AsCause()
		}
	}
}

func reportSplit(p *FilePass, upper int, format, name string) {
	s := p.Stanza(upper)
	blank := blankLinesOf(s)
	p.Report(upper, firstLine(s.Text, blank), format, name).AsCause().EditorFix("Remove the blank line", Edit{Span: blank})
}

// blankLinesOf returns the blank lines that end a stanza.
func blankLinesOf(s *control.Stanza) Span {
	return Span{Start: deb822.NextLine(s.Text, len(strings.TrimRight(s.Text, control.Blanks))), End: len(s.Text)}
}
