package rules

import (
	"strings"
	"unicode/utf8"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

var syntaxRules = []*Rule{
	{
		Code: "syntax-error", Severity: Error,
		Summary: "A line that is not a field, a continuation or a comment",
		Explanation: "dpkg stops at such a line. The usual causes are a continuation line that has lost its indent, " +
			"a field that has lost its colon, and a blank line inside a field. A line of only spaces ends a stanza too: " +
			"write ` .` for an empty line in a description. Templates may hold lines for their own tools, so there nothing is reported.",
		Example: "Package: demo\nDepends: aa,\nbb\n",
		Stanza:  checkStrayLines, File: checkBrokenStanzas,
	},
	{
		Code: "merge-conflict-marker", Severity: Error,
		Summary:     "A marker left by a version control conflict",
		Explanation: "Until the conflict is resolved, the fields that it touches are not checked.",
		Example:     "Package: demo\n<<<<<<< HEAD\nDepends: aa\n=======\nDepends: bb\n>>>>>>> topic\n",
		Stanza:      checkMergeMarkers,
	},
	{
		Code: "file-encoding", Severity: Error,
		Summary: "A file that is not plain UTF-8",
		Explanation: "Control files are UTF-8, without a byte-order mark, which dpkg would take for part of the first line. " +
			"Lines end in LF or CRLF, not in CR alone. " +
			"The command line also reads Latin-1 and UTF-16, gives the same findings for them, and keeps the encoding when it fixes others.",
		Example: "\ufeffSource: demo\n",
		Stanza:  func(p *Pass) { checkByteOrderMark(p); checkLineEnds(p) }, File: checkUTF8,
	},
	{
		Code: "non-breaking-space", Severity: Error,
		Summary: "A space that dpkg does not take for one",
		Explanation: "Text pasted from a web page or a word processor often holds U+00A0, which looks like a space. " +
			"It is fine inside names and descriptions. In relations it is a `relation-syntax` error.",
		Example: "Package: demo\nArchitecture: amd64\u00a0arm64\n",
		Stanza:  checkOddSpaces, Roles: control.AnyRole,
	},
	{
		Code: "missing-final-newline", Severity: Error,
		Summary:     "A binary package's control file that does not end its last line",
		Explanation: "dpkg-deb refuses to build from it. The other kinds of file may do without.",
		Example:     "Package: demo\nVersion: 1.0", ExamplePath: "DEBIAN/control",
		Stanza: checkFinalNewline, Roles: control.Built,
	},
}

func checkStrayLines(p *Pass) {
	for _, flaw := range p.Flaws {
		switch {
		case flaw.Kind == deb822.Armor && p.Kind != control.DscFile && strings.HasPrefix(flaw.Span.Of(p.Text), "-----BEGIN PGP SIGNED"):
			p.Report(flaw.Span, "only a .dsc file may be signed")
		case flaw.Kind == deb822.Orphan && p.Kind.IsIndex():
			p.Report(firstLine(p.Text, flaw.Span), "this indented line continues no field")
		case flaw.Kind == deb822.StrayLine && p.Kind != control.TemplateFile:
			reportStrayLine(p, flaw.Span)
		}
	}
	if p.Role == control.Built {
		checkBlankEnd(p)
	}
}

// checkBlankEnd is for dpkg-deb, to which a line of only blanks or a CR is not empty.
func checkBlankEnd(p *Pass) {
	rest := strings.TrimLeft(p.Text[p.Fields[len(p.Fields)-1].End:], "\n")
	if start := len(p.Text) - len(rest); rest != "" && strings.TrimSpace(rest) == "" {
		p.Report(Span{Start: start, End: deb822.LineEnd(p.Text, start)}, "dpkg-deb refuses a line of only blanks, or an empty one that ends in CRLF")
	}
}

func reportStrayLine(p *Pass, span Span) {
	line := span.Of(p.Text)
	word := line[:strings.IndexAny(line+" ", " \t=;")]
	if spec := control.Lookup(word, p.Role); spec != nil && spec.Name == word {
		gap := len(line) - len(strings.TrimLeft(line[len(word):], " \t=;"))
		p.Report(span, "the field name `%s` needs a colon after it", word).
			ReviewFix("Add the colon", Edit{Span: TextSpan{Start: len(word), End: gap}.Within(span), Text: ": "})
		return
	}
	if len(p.Fields) == 0 || span.Start < p.Fields[0].Start {
		p.Report(span, "this line is not a field (`Name: value`) or a comment (`#` in the first column)")
		return
	}
	p.Report(span, "this line is not a field; to continue the field above, it needs an indent").
		ReviewFix("Indent the line", deb822.Insert(span.Start, " "))
}

func firstLine(text string, span Span) Span {
	return Span{Start: span.Start, End: min(span.End, deb822.LineEnd(text, span.Start))}
}

// checkBrokenStanzas is a file rule because the cause, a blank line, is in the stanza above.
func checkBrokenStanzas(p *FilePass) {
	for i, s := range p.Stanzas() {
		for _, flaw := range s.Flaws {
			if flaw.Kind != deb822.Orphan || s.Kind == control.TemplateFile {
				continue
			}
			line := firstLine(s.Text, flaw.Span)
			switch text := strings.TrimLeft(line.Of(s.Text), " \t"); {
			case strings.HasPrefix(text, "#"):
				p.Report(i, line, "an indented `#` is not a comment").
					ReviewFix("Move the # to the first column", Edit{Span: Span{Start: line.Start, End: line.End - len(text)}})
			case i > 0 && len(p.Stanza(i-1).Fields) > 0:
				reportBlankInField(p, i, line)
			default:
				p.Report(i, line, "this indented line continues no field")
			}
		}
	}
}

func reportBlankInField(p *FilePass, i int, line Span) {
	above := p.Stanza(i - 1)
	last := &above.Fields[len(above.Fields)-1]
	blank := p.Rebase(Span{Start: deb822.NextLine(above.Text, len(strings.TrimRight(above.Text, " \t\r\n\f\v"))), End: len(above.Text)}, i-1, i)
	finding := p.Report(i, line, "this line cannot continue `%s`: line %d is blank, which ends the stanza", last.Name, check.LineOf(blank)).
		Relate(Span{Start: blank.Start, End: blank.Start}, "the stanza ends here")
	if last.Is("Description") {
		finding.ReviewFix("Write the empty line as \" .\"", Edit{Span: blank, Text: " ." + deb822.LineBreak(above.Text)})
	}
	finding.ReviewFix("Remove the blank line", Edit{Span: blank})
}

func checkMergeMarkers(p *Pass) {
	for _, flaw := range p.Flaws {
		if flaw.Kind == deb822.MergeMarker {
			p.Report(flaw.Span, "this is the marker of a merge conflict that is not resolved")
		}
	}
}

// checkLineEnds leaves a stray CR alone if the file has real line breaks too, since dpkg takes it for a space.
func checkLineEnds(p *Pass) {
	if !p.First {
		return
	}
	text := strings.TrimRight(p.Text, "\r\n")
	if first := strings.IndexByte(text, '\r'); first >= 0 && !strings.Contains(text, "\n") {
		p.Report(Span{End: first}, "lines end in a carriage return alone, so dpkg reads them all as one").
			ReviewFix("End the lines with LF", Edit{Span: Span{End: len(p.Text)}, Text: strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(p.Text)})
	}
}

func checkByteOrderMark(p *Pass) {
	for _, flaw := range p.Flaws {
		if flaw.Kind == deb822.ByteOrderMark {
			p.Report(flaw.Span, "dpkg takes this byte-order mark for part of the first line").
				ReviewFix("Remove the byte-order mark", Edit{Span: flaw.Span})
		}
	}
}

// checkUTF8 reports once a file, since the encoding is the file's.
func checkUTF8(p *FilePass) {
	for i, s := range p.Stanzas() {
		if s.ValidUTF8 {
			continue
		}
		for pos, r := range s.Text {
			if r == utf8.RuneError && !strings.HasPrefix(s.Text[pos:], string(utf8.RuneError)) {
				p.Report(i, Span{Start: pos, End: pos + 1}, "the byte 0x%02X is not UTF-8; the file may be Latin-1, and Policy requires UTF-8", s.Text[pos])
				return
			}
		}
	}
}

func checkOddSpaces(p *Pass) {
	if p.ASCII {
		return
	}
	report := func(space Span) {
		finding := p.Report(space, "this is a non-breaking space, which dpkg does not take for a space")
		if edit := (Edit{Span: space, Text: " "}); !blanksItsLine(p.Text, edit) {
			finding.ReviewFix("Replace with a plain space", edit)
		}
	}
	for i := range p.Fields {
		f := &p.Fields[i]
		if f.IsRelation() {
			continue
		}
		text := p.Text[:f.End]
		afterName := Span{Start: f.Colon, End: f.End}
		for found := range control.OddSpaces(afterName.Of(text)) {
			space := found.Within(afterName)
			isIndent := text[space.Start-1] == '\n'
			isSyntax := f.Spec != nil && (f.Spec.Syntax != control.Text && f.Spec.Syntax != control.Commas || space.Start < f.ValueStart)
			if isIndent || isSyntax && (!f.HasComments || text[deb822.LineStart(text, space.Start)] != '#') {
				report(space)
			}
		}
	}
}

func checkFinalNewline(p *Pass) {
	if end := len(p.Text); p.Text[end-1] != '\n' {
		p.Report(Span{Start: end, End: end}, "dpkg-deb needs a line break at the end of the file").
			SafeFix("End the last line", deb822.Insert(end, deb822.LineBreak(p.Text)))
	}
}
