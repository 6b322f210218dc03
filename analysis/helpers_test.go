package analysis_test

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

func open(path, text string) *analysis.Document {
	return testenv.Must(analysis.Open(text, analysis.Options{Path: path}))
}

func apply(d *analysis.Document, edits ...analysis.Edit) *analysis.Document {
	return testenv.Must(d.Apply(edits...))
}

// only turns off all rules but some.
func only(d *analysis.Document, codes ...string) *analysis.Document {
	options := d.Options()
	options.Severities = map[string]analysis.Severity{}
	for _, rule := range analysis.Rules() {
		if !slices.Contains(codes, rule.Code) {
			options.Severities[rule.Code] = analysis.Off
		}
	}
	return d.WithOptions(options)
}

func fixAll(d *analysis.Document, unsafe bool) *analysis.Document {
	return d.FixAll(analysis.FixOptions{Unsafe: unsafe}).Document
}

func textAt(d *analysis.Document, span analysis.Span) string { return d.Text()[span.Start:span.End] }

func touches(span analysis.Span, offset int) bool { return span.Start <= offset && offset <= span.End }

// spliced applies ordered edits to a text without the help of the package under test.
func spliced(text string, edits ...analysis.Edit) string {
	for _, edit := range slices.Backward(edits) {
		text = text[:edit.Start] + edit.Text + text[edit.End:]
	}
	return text
}
