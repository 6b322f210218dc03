package analysis

import (
	"cmp"
	"errors"
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/rules"
)

// A Finding is a problem that a rule reports.
type Finding struct {
	// Code is that of the [Rule].
	Code     string
	Severity Severity
	// Path is that of the file within debian/, such as "rules". It is empty for the document that was asked.
	Path    string
	Span    Span
	Message string
	Related []Related
	// Targets are those where the finding holds. It is nil for one that no target has a part in.
	Targets []Target
	// Unnecessary marks text that could be removed, and Deprecated text that is out of date.
	Unnecessary, Deprecated bool
	// Fixes are alternatives, the likeliest first.
	Fixes []Fix
}

// Related is another place that a [Finding] is about.
type Related struct {
	Span    Span
	Message string
	// Path is like [Finding.Path].
	Path string
}

// A Fix is a change that resolves a [Finding].
type Fix struct {
	Title string
	// Safe reports that the fix keeps the meaning of the file, its comments, and what a resolver
	// would pick. Any other fix is for a person to review.
	Safe bool
	// EditorOnly reports that [Document.FixAll] never applies the fix, since it may go against
	// what the author meant or the file is generated.
	EditorOnly bool

	document *Document
	stanza   int
	fix      *check.Fix
}

// Edits returns the edits that make the fix, for the document whose finding it is.
// They are computed on demand, since most fixes are never applied.
func (f Fix) Edits() []Edit {
	if f.document == nil {
		return nil
	}
	return mapped(f.document.resolve(f.stanza, *f.fix), fromSyntaxEdit)
}

// ErrTooManyFindings is the error of [Document.Findings] for a file that has tens of thousands.
// The rules then stop early, to bound the memory.
var ErrTooManyFindings = check.ErrTooManyFindings

// Findings returns the problems in the file, in text order. It leaves out those that the
// options, an ignore comment or a lintian override turn off.
//
// The error is [ErrTooManyFindings], or else says that a rule failed, which is a bug. The
// other findings are still returned.
func (d *Document) Findings() ([]Finding, error) { return d.findings(d.reported()) }

func (d *Document) findings(reported []report, err error) ([]Finding, error) {
	findings := make([]Finding, 0, len(reported)+1)
	if finding, found := d.utf16Finding(); found && finding.Severity <= d.mildestShown() {
		findings = append(findings, finding)
	}
	for _, r := range reported {
		findings = append(findings, d.finding(r))
	}
	return findings, err
}

// FindingsWithoutSuite is [Document.Findings] without those that need [Options.Suite] or
// [Options.OldestSuite]. It never waits for the solver, so an editor can show these first.
func (d *Document) FindingsWithoutSuite() ([]Finding, error) { return d.findings(d.reportedWith(nil)) }

func (d *Document) mildestShown() Severity { return min(cmp.Or(d.options.MinSeverity, Hint), Hint) }

// A report is a rule's finding at its place in one version of the file.
type report struct {
	*check.Finding
	stanza   int
	span     Span
	severity Severity
	// fixes is empty if the file is not one to edit.
	fixes []check.Fix
}

// reported is [Document.Findings] before the messages are worded.
func (d *Document) reported() ([]report, error) { return d.reportedWith(d.checkedInSuite()) }

// reportedWith takes the results of the rules that need a suite, one for each stanza, or nil.
func (d *Document) reportedWith(inSuite []*check.Checked) ([]report, error) {
	c := d.checked()
	var fileFindings []check.Placed
	var failures []error
	if !d.kind.IsIndex() {
		fileFindings, failures = check.File(rules.All(), d.file, c.stanzas, c.outline)
	}

	count := len(fileFindings)
	isIgnored := map[string]bool{}
	for _, s := range c.stanzas {
		count += len(s.Findings)
		for _, code := range s.IgnoredInFile {
			isIgnored[code] = true
		}
	}
	mildest := d.mildestShown()
	reports := make([]report, 0, count)
	isOverridden := d.overridden()
	template, generated := d.Generated()
	add := func(stanza int, f *check.Finding) {
		severity := cmp.Or(d.options.Severities[f.Rule.Code], Severity(f.Severity))
		if severity > mildest || isIgnored[f.Rule.Code] || isOverridden(f, c.stanzas[stanza].Stanza) {
			return
		}
		r := report{f, stanza, inFile(f.Span, d.file.Start(stanza)), severity, f.Fixes}
		// Tools write these files, and a change would break a signature or a checksum.
		if d.kind.IsIndex() || d.kind == control.DscFile {
			r.fixes = nil
		} else if generated {
			r.fixes = inGeneratedFile(r.fixes, template)
		}
		reports = append(reports, r)
	}

	for _, f := range fileFindings {
		add(f.Stanza, f.Finding)
	}
	for _, results := range [][]*check.Checked{c.stanzas, inSuite} {
		for i, s := range results {
			failures = append(failures, s.Failures...)
			for _, f := range s.Findings {
				add(i, f)
			}
		}
	}
	if inSuite != nil {
		reports = withoutYielded(reports)
	}

	slices.SortStableFunc(reports, func(a, b report) int {
		if a.span.Start != b.span.Start {
			return a.span.Start - b.span.Start
		}
		return cmp.Or(cmp.Compare(a.severity, b.severity), cmp.Compare(a.Rule.Code, b.Rule.Code))
	})
	return d.mergeRepeats(reports), joinFailures(failures)
}

// joinFailures keeps only the first few, since one cause can fail in every stanza.
func joinFailures(failures []error) error {
	const maxFailures = 10
	var kept []error
	for _, failure := range failures {
		if len(kept) < maxFailures && !slices.Contains(kept, failure) {
			kept = append(kept, failure)
		}
	}
	return errors.Join(kept...)
}

func (d *Document) finding(r report) Finding {
	origin := d.file.Start(r.stanza)
	f := Finding{
		Code: r.Rule.Code, Severity: r.severity, Span: r.span,
		Message:     r.Message(func(offset int) int { return d.lineNumber(origin + offset) }),
		Unnecessary: r.Unnecessary, Deprecated: r.Deprecated,
	}
	for _, related := range r.Related {
		f.Related = append(f.Related, Related{Span: inFile(related.Span, origin), Message: related.Message})
	}
	for i, fix := range r.fixes {
		f.Fixes = append(f.Fixes, Fix{fix.Title, fix.Safe, fix.EditorOnly, d, r.stanza, &r.fixes[i]})
	}
	return f
}
