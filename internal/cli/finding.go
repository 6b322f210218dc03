package cli

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// A finding is a diagnostic as the command line shows it. Its JSON form is a public interface.
type finding struct {
	File     string   `json:"file"`
	Code     string   `json:"code"`
	Severity string   `json:"severity"`
	Message  string   `json:"message"`
	Start    position `json:"start"`
	End      position `json:"end"`
	Fix      *fixNote `json:"fix,omitempty"`

	severity check.Severity
	related  []relatedPlace
	// line is the first line of the finding, and marked the part of it that is meant.
	line   string
	marked deb822.Span
}

// A position counts from 1. Columns are characters.
type position struct {
	Line   int `json:"line"`
	Column int `json:"column"`
}

type fixNote struct {
	Title string `json:"title"`
	Safe  bool   `json:"safe"`
}

type relatedPlace struct {
	start, end position
	message    string
}

// characters does not count a byte-order mark, which no editor shows.
func characters(text string) int { return utf8.RuneCountInString(text) - strings.Count(text, "\ufeff") }

// findingsOf takes the number that the first line of d goes by.
func findingsOf(path string, d *analysis.Document, filter analysis.Filter, firstLine int) (findings []finding, failures []error) {
	diagnostics, failures := d.Diagnostics(filter)
	for i, failure := range failures {
		failures[i] = fmt.Errorf("%s: %w", path, failure)
	}
	locator := func() func(int) position {
		ruler := deb822.Ruler{File: d.File, Width: characters}
		return func(offset int) position {
			line, column := ruler.Locate(offset)
			return position{line.Number + firstLine, column + 1}
		}
	}
	locate, locateRelated := locator(), locator()
	for _, diagnostic := range diagnostics {
		span, line := diagnostic.Span, d.LineAt(diagnostic.Span.Start)
		f := finding{
			File: path, Code: diagnostic.Finding.Rule.Code, Message: d.Message(diagnostic, firstLine),
			Severity: diagnostic.Severity.String(), severity: diagnostic.Severity,
			Start: locate(span.Start), End: locate(span.End),
			line:   line.Text,
			marked: deb822.Span{Start: min(span.Start-line.Start, len(line.Text)), End: min(span.End-line.Start, len(line.Text))},
		}
		if len(diagnostic.Fixes) > 0 {
			f.Fix = &fixNote{diagnostic.Fixes[0].Title, diagnostic.Fixes[0].Safe}
		}
		for _, other := range diagnostic.Finding.Related {
			span := other.Span.InFile(diagnostic.Origin)
			f.related = append(f.related, relatedPlace{locateRelated(span.Start), locateRelated(span.End), other.Message})
		}
		findings = append(findings, f)
	}
	return findings, failures
}

const encodingRule = "file-encoding"

// utf16Finding is made here because the rules see only the decoded text.
func utf16Finding(path string, d *analysis.Document) finding {
	return finding{
		File: path, Code: encodingRule, Severity: check.Error.String(), severity: check.Error,
		Message: "the file is saved as UTF-16, which dpkg cannot read; save it as UTF-8",
		Start:   position{1, 1}, End: position{1, 1}, line: d.Line(0).Text,
	}
}
