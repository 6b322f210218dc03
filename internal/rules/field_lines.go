package rules

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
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

var MultilineField = &Rule{
	Code:     "multiline-field",
	Severity: Error,
	Summary:  "A one-line field that runs on to another line",
	Explanation: "An indented line continues the field above it, even if it looks like a field or a comment. " +
		"The fix takes away the indent of such a line.",
	Example: "Source: demo\nSection: utils\n Priority: optional\n",
	Roles:   control.Authored,
	Stanza:  checkMultilineFields,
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

var DebianControlRepeatsFieldNameInValue = &Rule{
	Code:        "debian-control-repeats-field-name-in-value",
	Severity:    Warning,
	Summary:     "A value that starts with the name of its field",
	Explanation: "This comes from pasting a whole line after the name. The fix removes the second name.",
	Example:     "Source: demo\nHomepage: Homepage: https://example.org\n",
	Roles:       control.Authored,
	Stanza:      checkRepeatedNames,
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
