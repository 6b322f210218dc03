package rules

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// runOnLine returns the second line of a field that may have only one.
func runOnLine(f *control.Field) (line control.Item, found bool) {
	isOneLine := f.Spec != nil && (f.Spec.Syntax == control.Simple || f.Is("Maintainer"))
	if !isOneLine || f.Broken || !strings.Contains(f.Value, "\n") {
		return line, false
	}
	for line := range f.Lines() {
		if line.Span.Start > f.ValueStart {
			return line, true
		}
	}
	return line, false
}

func checkMultilineFields(p *Pass) {
	for i := range p.Fields {
		f := &p.Fields[i]
		line, runsOn := runOnLine(f)
		if !runsOn || !belongs(f, p.Role) || isTemplated(p, f.Value) {
			continue
		}
		text := strings.TrimLeft(line.Text, " \t")
		indent := Span{Start: line.Span.Start, End: line.Span.End - len(text)}
		finding := p.Report(Span{Start: indent.End, End: line.Span.End}, "`%s` takes one line, but the indent makes this line part of it", f.Spec.Name)
		if name, _, hasColon := strings.Cut(text, ":"); text[0] == '#' || hasColon && control.Lookup(name, p.Role) != nil {
			finding.ReviewFix("Remove the indent", Edit{Span: indent})
		}
	}
}

// repeatsName tells "Homepage: Homepage: x" from "Package: package:x".
func repeatsName(f *control.Field) bool {
	n := len(f.Name)
	return len(f.Value) > n+1 && f.Value[n+1] == ' ' && startsAsField(f.Value, f.Name)
}

func checkRepeatedNames(p *Pass) {
	for i := range p.Fields {
		if f := &p.Fields[i]; repeatsName(f) {
			rest := strings.TrimLeft(f.Value[len(f.Name)+1:], " ")
			repeat := Span{Start: f.ValueStart, End: f.ValueSpan().End - len(rest)}
			p.Report(repeat, "the value of `%s` starts with the name of the field again", usualName(f)).ReviewFix("Remove the second name", Edit{Span: repeat})
		}
	}
}

func checkCommentsInBinaryControl(p *Pass) {
	if p.Kind != control.BinaryFile {
		return
	}
	for pos := 0; pos < len(p.Text); pos = deb822.NextLine(p.Text, pos) {
		if p.Text[pos] != '#' {
			continue
		}
		line := Span{Start: pos, End: deb822.LineEnd(p.Text, pos)}
		var finding *Finding
		if name, _, hasColon := strings.Cut(line.Of(p.Text), ":"); hasColon && !strings.ContainsAny(strings.TrimRight(name, " \t"), " \t") {
			finding = p.Report(line, "this file has no comments, so dpkg-deb takes `%s` for a field", name).As(Warning)
		} else {
			finding = p.Report(line, "dpkg-deb does not allow comments in this file")
		}
		finding.ReviewFix("Remove the comment", Edit{Span: Span{Start: pos, End: deb822.NextLine(p.Text, pos)}})
	}
}
