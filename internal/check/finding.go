package check

import (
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
	Fixes []Fix
	// Targets are the indexes of the targets where it holds, or nil if no target has a part in it.
	Targets []int
	message message
	isCause bool
}

// Related is another place that a finding is about.
type Related struct {
	Span    Span
	Message string
	// Path is empty for the finding's own file. Otherwise Span counts from the start of that file of debian/.
	Path string
}

func newFinding(rule *Rule, span Span, format string, args ...any) *Finding {
	return &Finding{Rule: rule, Severity: rule.Severity, Span: span, message: messagef(format, args...)}
}

// Relate points at another place, and says what is there.
func (f *Finding) Relate(span Span, label string) *Finding {
	return f.RelateIn("", span.Start, span.End, label)
}

// RelateIn points at a place in another file of debian/, by its path there and offsets in that file.
func (f *Finding) RelateIn(path string, start, end int, label string) *Finding {
	f.Related = append(f.Related, Related{Span{Start: start, End: end}, printable.Line(label, maxQuoted), path})
	return f
}

// On adds to the targets where the finding holds.
func (f *Finding) On(targets ...int) *Finding {
	f.Targets = append(f.Targets, targets...)
	return f
}

// Offer adds a fix.
func (f *Finding) Offer(fix Fix) *Finding {
	fix.Title = printable.Line(fix.Title, maxQuoted/4)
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

// EditorFix adds a fix that may go against what the author meant. It is never applied in bulk.
func (f *Finding) EditorFix(title string, edits ...Edit) *Finding {
	return f.Offer(Fix{Title: title, EditorOnly: true, Edits: edits})
}

// As gives this finding a severity other than its rule's.
func (f *Finding) As(severity Severity) *Finding {
	f.Severity = severity
	return f
}

// AsCause says that the finding names the damage to its stanza, so it stands as that of a [Rule.Structural] rule does.
func (f *Finding) AsCause() *Finding {
	f.isCause = true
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
