package rules

import (
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

var IndentedField = &Rule{
	Code:     "indented-field",
	Severity: Error,
	Summary:  "A field whose indent makes it part of the list above",
	Explanation: "An indented line continues the field above it, even if it looks like a field. " +
		"Nothing else is reported about that list until the indent is gone. A description may hold such lines.",
	Example:    "Package: demo\nDepends: aa\n Recommends: bb\n",
	Structural: true,
	Roles:      control.Authored,
	Stanza:     checkIndentedFields,
}

func checkIndentedFields(p *Pass) {
	if p.Kind.IsTemplate() {
		return
	}
	for i := range p.Fields {
		f := &p.Fields[i]
		for line := range check.IndentedFields(p.Stanza, f) {
			// The second line of a one-line field is for multiline-field to report.
			if second, runsOn := runOnLine(f); runsOn && belongs(f, p.Role) && second.Span.Start <= line.Span.Start && line.Span.Start < second.Span.End {
				continue
			}
			indent := Span{Start: deb822.LineStart(p.Text, line.Span.Start), End: line.Span.Start}
			finding := p.Report(line.Span, "this looks like a field, but the indent makes it part of `%s`", f.Spec.Name).
				ReviewFix("Remove the indent", Edit{Span: indent})
			// autopkgtest takes any words in these fields.
			if p.Role == control.Test && (f.Is("Tests") || f.Is("Features") || f.Is("Classes")) {
				finding.As(Warning)
			}
		}
	}
}
