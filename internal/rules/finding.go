package rules

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/printable"
)

// Span and Edit are relative to the stanza of their finding. Those of a file rule may reach beyond it.
type (
	Span = control.Span
	Edit = control.Edit
)

// A Finding is one problem. It holds no absolute position, so it outlives edits to other stanzas.
type Finding struct {
	Rule     *Rule
	Severity Severity
	Span     Span
	Related  []Related
	// Unnecessary text is faded by editors, and Deprecated text struck through.
	Unnecessary, Deprecated bool
	// Fixes are alternatives, the likeliest first.
	Fixes   []Fix
	message string
}

// Related is another place that a finding is about.
type Related struct {
	Span    Span
	Message string
}

// lineMark stands in a message for the line number of a related place.
const lineMark = "\x00"

// Message returns the text of f, given a way to tell the number of the line at an offset.
func (f *Finding) Message(lineAt func(offset int) int) string {
	message := f.message
	for _, related := range f.Related {
		if before, after, found := strings.Cut(message, lineMark); found {
			message = before + strconv.Itoa(lineAt(related.Span.Start)) + after
		}
	}
	return message
}

// longestQuote bounds each piece of a file that goes into a message.
const longestQuote = 400

func sprintf(format string, args []any) string {
	for i, arg := range args {
		switch arg.(type) {
		case int, byte, rune:
		default:
			args[i] = printable.Line(fmt.Sprint(arg), longestQuote)
		}
	}
	return fmt.Sprintf(strings.ReplaceAll(format, "{line}", lineMark), args...)
}

// Relate points at another place. The nth "{line}" in the message becomes the line of the nth.
func (f *Finding) Relate(span Span, format string, args ...any) *Finding {
	f.Related = append(f.Related, Related{span, sprintf(format, args)})
	return f
}

// Offer adds a fix.
func (f *Finding) Offer(fix Fix) *Finding {
	fix.Title = printable.Line(fix.Title, longestQuote/4)
	f.Fixes = append(f.Fixes, fix)
	return f
}

// SafeFix adds a fix that keeps the meaning and every comment, and guesses at nothing.
func (f *Finding) SafeFix(title string, edits ...Edit) *Finding {
	return f.Offer(Fix{Title: title, Safe: true, Edits: edits})
}

// ReviewFix adds a fix that guesses at intent or is a matter of taste.
func (f *Finding) ReviewFix(title string, edits ...Edit) *Finding {
	return f.Offer(Fix{Title: title, Edits: edits})
}

// As gives this finding a severity other than its rule's.
func (f *Finding) As(severity Severity) *Finding {
	f.Severity = severity
	return f
}

// Fade marks the text as unnecessary.
func (f *Finding) Fade() *Finding {
	f.Unnecessary = true
	return f
}

// Strike marks the text as deprecated.
func (f *Finding) Strike() *Finding {
	f.Deprecated = true
	return f
}
