package rules

import (
	"strings"
	"unicode/utf8"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

var FileEncoding = &Rule{
	Code:     "file-encoding",
	Severity: Error,
	Summary:  "A file that is not plain UTF-8",
	Explanation: "Control files are UTF-8, without a byte-order mark, which dpkg would take for part of the first line. " +
		"Lines end in LF or CRLF, not in CR alone. " +
		"The command line also reads Latin-1 and UTF-16, gives the same findings for them, and keeps the encoding when it fixes others.",
	Example:    "\ufeffSource: demo\n",
	Structural: true,
	Stanza:     checkEncoding,
	File:       checkUTF8,
}

func checkEncoding(p *Pass) {
	checkByteOrderMark(p)
	checkLineEnds(p)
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

var NonBreakingSpace = &Rule{
	Code:     "non-breaking-space",
	Severity: Error,
	Summary:  "A space that dpkg does not take for one",
	Explanation: "Text pasted from a web page or a word processor often holds U+00A0, which looks like a space. " +
		"It is fine inside names and descriptions. In relations it is a `relation-syntax` error.",
	Example:    "Package: demo\nArchitecture: amd64\u00a0arm64\n",
	Roles:      control.AnyRole,
	Structural: true,
	Stanza:     checkOddSpaces,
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

var MissingFinalNewline = &Rule{
	Code:        "missing-final-newline",
	Severity:    Error,
	Summary:     "A binary package's control file that does not end its last line",
	Explanation: "dpkg-deb refuses to build from it. The other kinds of file may do without.",
	Example:     "Package: demo\nVersion: 1.0",
	ExamplePath: "DEBIAN/control",
	Roles:       control.Built,
	Structural:  true,
	Stanza:      checkFinalNewline,
}

func checkFinalNewline(p *Pass) {
	if end := len(p.Text); p.Text[end-1] != '\n' {
		p.Report(Span{Start: end, End: end}, "dpkg-deb needs a line break at the end of the file").
			SafeFix("End the last line", deb822.Insert(end, deb822.LineBreak(p.Text)))
	}
}
