package analysis

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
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

	report *report
	fix    *check.Fix
}

// A FileChange is a change to a file of debian/.
type FileChange struct {
	// Path is like [Finding.Path]. The edits of a file that does not exist create it.
	Path  string
	Edits []Edit
	// NewPath, if not empty, is the name that the file gets after the edits.
	NewPath string
}

// Edits returns the edits that the fix makes in the file of its finding.
// They are computed on demand, since most fixes are never applied.
func (f Fix) Edits() []Edit {
	if f.report == nil {
		return nil
	}
	return slicesx.Map(f.report.resolve(*f.fix), fromSyntaxEdit)
}

// Elsewhere returns the rest of the fix: changes to other files, or a new name for that of its finding.
// Only a [Source] gives fixes that have any.
func (f Fix) Elsewhere() (changes []FileChange) {
	for i := 0; f.report != nil && i < len(f.fix.Elsewhere); i++ {
		change := f.fix.Elsewhere[i]
		changes = append(changes, FileChange{f.report.source.publicPath(change.Path), slicesx.Map(change.Edits, fromSyntaxEdit), change.NewPath})
	}
	return changes
}

// ErrTooManyFindings is the error of [Document.Findings] for a file that has tens of thousands.
// The rules then stop early, to bound the memory.
var ErrTooManyFindings = check.ErrTooManyFindings

// Findings returns the problems in the file, in text order. It leaves out those that the
// options, an ignore comment or a lintian override turn off.
//
// The error is [ErrTooManyFindings], or else says that a rule failed, which is a bug. The
// other findings are still returned.
func (d *Document) Findings() ([]Finding, error) { return d.alone().Findings(context.Background()) }

// FindingsWithoutSuite is [Document.Findings] without those that need a suite. It may still take
// long, since the packages of a source are checked against one another.
func (d *Document) FindingsWithoutSuite() ([]Finding, error) {
	if d.suiteTargets == nil {
		return d.Findings()
	}
	// Memos of its own spare it the wait for a check against the suites.
	plain := d.derive(d.file, d.size)
	plain.suiteTargets, plain.memos = nil, check.NewMemos()
	plain.latest.Store(d.checked())
	return plain.Findings()
}

// Findings is [Document.Findings] for each file that s reports on, the control files first.
//
// Once ctx has ended, it leaves out what may take long: the checks against a suite, between packages
// and between files. The error then wraps that of ctx. An editor can so show the other findings first.
func (s *Source) Findings(ctx context.Context) ([]Finding, error) {
	reports, err := s.reports(ctx)
	findings := make([]Finding, 0, len(reports)+1)
	if d := s.documents[0]; d.utf16 != nil {
		if finding, found := d.utf16Finding(); found && finding.Severity <= d.mildestShown() {
			findings = append(findings, finding)
		}
	}
	targets := sync.OnceValue(s.documents[0].options.targets)
	for i := range reports {
		findings = append(findings, reports[i].finding(targets))
	}
	return findings, err
}

func (d *Document) mildestShown() Severity { return min(cmp.Or(d.options.MinSeverity, Hint), Hint) }

// A report is a finding before its message is worded.
type report struct {
	check.Report
	source *Source
	// document is nil unless it is in a control file. path is its [Finding.Path].
	document *Document
	path     string
	// fixes are those of the finding that suit the file.
	fixes []check.Fix
}

func (r *report) span() Span { return inFile(r.Span, r.Origin()) }

// resolve returns the edits, in file offsets, that make some fixes at the place of r.
func (r *report) resolve(fixes ...check.Fix) []deb822.Edit {
	var s *control.Stanza
	if r.File != nil {
		s = r.File.Stanzas[r.Stanza].Stanza
	}
	return deb822.EditsInFile(check.Resolve(s, fixes...), r.Origin())
}

func (s *Source) reports(ctx context.Context) (reports []report, err error) {
	result := s.check(ctx)
	failures := result.failures
	for i, d := range s.documents {
		found, failure := d.checked().Reports(result.found, failures, d.filter())
		if failures = nil; err == nil {
			err = failure
		} else if failure != nil {
			err = errors.Join(err, failure)
		}

		template, generated := d.Generated()
		reports = slices.Grow(reports, len(found))
		for _, r := range found {
			fixes := s.possibleFixes(r.Fixes)
			// Tools write these files, and a change would break a signature or a checksum.
			if d.kind.IsIndex() || d.kind == control.DscFile {
				fixes = nil
			} else if generated {
				fixes = inGeneratedFile(fixes, template)
			}
			reports = append(reports, report{r, s, d, s.paths[i], fixes})
		}
	}

	if main := s.documents[0]; s.reportsOn("rules") && len(result.found) > 0 {
		for _, r := range main.checked().ReportsElsewhere(result.found, main.options.Files, main.filter()) {
			reports = append(reports, report{r, s, nil, r.Path, s.possibleFixes(r.Fixes)})
		}
	}
	return reports, err
}

// possibleFixes leaves to a person each fix that changes a file which is generated, or which s does not
// report on. For a document alone it drops such a fix, and those after it are no longer the likeliest.
func (s *Source) possibleFixes(fixes []check.Fix) []check.Fix {
	first := slices.IndexFunc(fixes, func(fix check.Fix) bool { return fix.Elsewhere != nil })
	if first < 0 {
		return fixes
	}

	isOffLimits := func(change check.FileChange) bool {
		path := s.publicPath(change.Path)
		if d := s.document(path); d != nil {
			_, generated := d.Generated()
			return generated
		}
		return !s.reportsOn(path)
	}
	possible := slices.Clone(fixes[:first])
	for _, fix := range fixes[first:] {
		if s.isOneFile || slices.ContainsFunc(fix.Elsewhere, isOffLimits) {
			fix.Safe, fix.Simplifies, fix.EditorOnly = false, false, true
		}
		if !s.isOneFile || fix.Elsewhere == nil {
			possible = append(possible, fix)
		}
	}
	return possible
}

// filter applies the severities of the options, and lintian's overrides.
func (d *Document) filter() check.Filter {
	mildest, isOverridden := d.mildestShown(), d.overridden()
	return func(f check.Placed) check.Severity {
		severity := cmp.Or(d.options.Severities[f.Rule.Code], Severity(f.Severity))
		if severity > mildest || f.File != nil && isOverridden(f.Finding, f.File.Stanzas[f.Stanza].Stanza) {
			return check.Off
		}
		return check.Severity(severity)
	}
}

func (r *report) finding(targets func() []Target) Finding {
	origin := r.Origin()
	f := Finding{
		Code: r.Rule.Code, Severity: Severity(r.Severity), Path: r.path, Span: r.span(),
		Unnecessary: r.Unnecessary, Deprecated: r.Deprecated,
	}
	f.Message = r.Message(func(offset int) int { return r.source.File(r.path).lineNumber(origin + offset) })
	for _, related := range r.Related {
		if related.Path == "" {
			f.Related = append(f.Related, Related{inFile(related.Span, origin), related.Message, r.path})
		} else {
			f.Related = append(f.Related, Related{Span(related.Span), related.Message, r.source.publicPath(related.Path)})
		}
	}
	for _, i := range r.Targets {
		f.Targets = append(f.Targets, targets()[i])
	}
	for i, fix := range r.fixes {
		f.Fixes = append(f.Fixes, Fix{fix.Title, fix.Safe, fix.EditorOnly, r, &r.fixes[i]})
	}
	return f
}
