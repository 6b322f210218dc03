package rules

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
)

func isOneLine(f *control.Field) bool {
	return f.Spec != nil && (f.Spec.Syntax == control.Simple || f.Is("Maintainer"))
}

// runOnLine returns the second line of a field that may have only one.
func runOnLine(f *control.Field) (line control.Item, found bool) {
	if !isOneLine(f) || f.Broken || !strings.Contains(f.Value, "\n") {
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
	Example:    "Source: demo\nSection: utils\n Priority: optional\n",
	Roles:      control.Authored,
	Structural: true,
	Stanza:     checkMultilineFields,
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

func startsBelowName(p *Pass, f *control.Field) bool {
	return f.Value != "" && strings.Contains(p.Text[f.Colon:f.ValueStart], "\n")
}

var ValueOnNextLine = &Rule{
	Code:     "value-on-next-line",
	Severity: Error,
	Summary:  "A value that must start on the line of its field's name",
	Explanation: "The tools take the line break for part of the value of `Source`, `Package`, `Version`, `Section`, `Priority`, `Package-Type`, `Architecture`, `Multi-Arch`, " +
		"`Essential`, `Protected` and `X-DH-Compat`, of the relations in `DEBIAN/control`, and of equivs's `Files` and `Links`. The fix moves the value up.",
	Example: "Package: demo\nArchitecture:\n any\n",
	Roles:   describedRoles,
	Stanza:  checkValuesOnNextLine,
}

func checkValuesOnNextLine(p *Pass) {
	for i := range p.Fields {
		f := &p.Fields[i]
		if !startsBelowName(p, f) || f.Broken || !belongs(f, p.Role) || !mustStartBesideName(f, p.Role) {
			continue
		}
		finding := p.Report(f.NameSpan(), "the value of `%s` must start on this line, or the build fails", f.Spec.Name)
		// An indented field or comment is not the value.
		gap := Span{Start: f.Colon + 1, End: f.ValueStart}
		if strings.TrimSpace(gap.Of(p.Text)) == "" && f.Value[0] != '#' && !strings.Contains(f.Value, ": ") {
			finding.SafeFix("Move the value up", Edit{Span: gap, Text: " "})
		}
	}
}

func mustStartBesideName(f *control.Field, role control.Role) bool {
	switch f.Spec.Name {
	case "Package", "Version", "Architecture", "Multi-Arch", "Essential", "Protected", "X-DH-Compat":
		return true
	case "Source", "Section", "Priority", "Package-Type":
		return role != control.Built
	case "Files", "Links":
		return role == control.Equivs
	case "Built-Using", "Static-Built-Using":
		return false
	}
	return role == control.Built && f.IsRelation()
}
