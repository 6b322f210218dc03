package rules

import (
	"slices"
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
		case i > 0 && !check.LacksName(p.Stanza(i-1)) && check.CompletesStanza(s.Fields, p.Stanza(i-1)):
			reportSplit(p, i-1, "this blank line ends the stanza, and the fields below it have no %s", name)
		case i+1 < p.Count() && p.Stanza(i+1).Role == role && !check.LacksName(p.Stanza(i+1)) && check.CompletesStanza(s.Fields, p.Stanza(i+1)):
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

// reportEarlyBlankLines reports each stanza that starts with the last fields of the one above.
// One rule asks for those in which some of the fields come again, and another for the rest.
func reportEarlyBlankLines(p *FilePass, withRepeats bool) {
	if !p.Outline.Broken || p.Kind.IsTemplate() {
		return
	}
	for i, s := range p.Stanzas() {
		repeats := check.Repeats(s)
		fields := check.FieldsOfStanzaAbove(s, repeats)
		if fields == nil || s.Broken() || withRepeats != (len(repeats) > 0) {
			continue
		}

		name := &s.Fields[len(fields)]
		if i == 0 || !check.CompletesStanza(fields, p.Stanza(i-1)) {
			p.Report(i, headOf(s), "some of the fields above `%s` belong in another stanza", usualName(name))
			continue
		}
		above := p.Stanza(i - 1)
		blank := p.Rebase(blankLinesOf(above), i-1, i)
		finding := p.Report(i, headOf(s), "the blank line %d cuts these fields off from the stanza above; it belongs above `%s` on line %d",
			check.LineOf(blank), usualName(name), check.LineOf(name.NameSpan()))
		finding.Relate(blank, "the blank line").ReviewFix("Move the blank line", Edit{Span: blank}, blankLineAbove(s, name))
		if slices.ContainsFunc(fields, func(f control.Field) bool { return isRequiredIn(above, f.Name) }) {
			finding.As(Error)
		}
	}
}

// isRequiredIn reports whether the build stops if a stanza lacks a field.
func isRequiredIn(s *control.Stanza, name string) bool {
	spec := control.Lookup(name, s.Role)
	return spec != nil && s.Role.Is(spec.Required) && spec.Name != "Standards-Version"
}

// blankLineAbove returns the edit that makes a field start a stanza. The comments right above it are about that stanza.
func blankLineAbove(s *control.Stanza, f *control.Field) Edit {
	start := f.Start
	for start > 0 && s.Text[deb822.LineStart(s.Text, start-1)] == '#' {
		start = deb822.LineStart(s.Text, start-1)
	}
	return deb822.Insert(start, deb822.LineBreak(s.Text))
}
