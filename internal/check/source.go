package check

import (
	"context"
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
)

// A Source is one version of a debian/ folder, as the [Rule.Source] functions get it.
type Source struct {
	// Files are the control files to report on.
	Files []*File
	// Other returns a control file that is not among them, by its path within debian/, or nil.
	Other  func(path string) *File
	Folder *packaging.Folder
	// Severity returns the one that the user gave to a rule, or 0.
	Severity func(*Rule) Severity
	// Inputs are for [Input].
	Inputs []any
}

// The paths of the control files within debian/.
const (
	ControlPath = "control"
	TestsPath   = "tests/control"
)

// PathOf returns the path within debian/ that a kind of file has, or is the template of. It returns "" for other kinds.
func PathOf(kind control.Kind) string {
	switch kind {
	case control.SourceFile, control.TemplateFile:
		return ControlPath
	case control.TestsFile, control.TestsTemplateFile:
		return TestsPath
	}
	return ""
}

// A SourcePass is one rule's run on a whole source.
type SourcePass struct {
	// Context ends when the answer is no longer wanted. All that the rule reports is then dropped.
	Context context.Context
	source  *Source
	run     *ruleRun
	memos   *Memos
	// results are those of [Result].
	results []any
}

// Check runs the Source function of each rule that is not turned off. It waits for any other check that uses the same
// memos. If ctx ends first, the only failure is its error and there are no findings.
func (s *Source) Check(ctx context.Context, rules []*Rule, memos *Memos) (found []Placed, failures []error) {
	if !memos.lock(ctx) {
		return nil, []error{ctx.Err()}
	}
	defer func() { <-memos.inUse }()

	p := &SourcePass{Context: ctx, source: s, run: &ruleRun{}, memos: memos}
	for _, rule := range rules {
		if rule.Source != nil && s.Severity(rule) != Off && ctx.Err() == nil && p.run.do(rule, func() { rule.Source(p) }) {
			// The panic may have left a memo half updated.
			memos.values, p.results = nil, nil
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, []error{err}
	}
	return p.run.results()
}

// StopIfCancelled ends the rule, and does not return, if the context has ended.
// Call it after long work that may have been cut short, before keeping its result in a [Memo].
func (p *SourcePass) StopIfCancelled() {
	if p.Context.Err() != nil {
		panic(stopRule{})
	}
}

// IsAskedFor reports whether the user has named the rule. If not, a finding that is [Off] is not worth making.
func (p *SourcePass) IsAskedFor() bool { return p.source.Severity(p.run.rule) != 0 }

// Files returns the control files to report on. That may be just one of the source's, or a file that is
// no part of a debian/ folder, such as a DEBIAN/control. Findings in any other control file are dropped.
func (p *SourcePass) Files() []*FilePass {
	passes := make([]*FilePass, len(p.source.Files))
	for i, f := range p.source.Files {
		passes[i] = p.run.passOn(f)
	}
	return passes
}

// Checks reports whether the control file at a path is among [SourcePass.Files].
// What is reported in the rest of debian/ shows along with the findings of [ControlPath].
func (p *SourcePass) Checks(path string) bool { return p.checked(path) != nil }

func (p *SourcePass) checked(path string) *File {
	if i := slices.IndexFunc(p.source.Files, func(f *File) bool { return PathOf(f.Kind) == path }); i >= 0 {
		return p.source.Files[i]
	}
	return nil
}

// Control returns debian/control or its template, or nil if that is unknown.
func (p *SourcePass) Control() *FilePass { return p.file(ControlPath) }

// Tests returns debian/tests/control or its template, or nil if that is unknown.
func (p *SourcePass) Tests() *FilePass { return p.file(TestsPath) }

func (p *SourcePass) file(path string) *FilePass {
	f := p.checked(path)
	if f == nil {
		f = p.source.Other(path)
	}
	if f == nil {
		return nil
	}
	return p.run.passOn(f)
}

// ReportIn is [Pass.Report] for a file of debian/ other than a control file, such as "rules". The
// offsets are in that file, and so are those of the finding's edits. For the file as a whole, both are 0.
func (p *SourcePass) ReportIn(path string, start, end int, format string, args ...any) *Finding {
	return p.run.add(Placed{Finding: newFinding(p.run.rule, Span{Start: start, End: end}, format, args...), Path: path})
}

// Input returns the value of some type that the caller gave along with the source, or else the zero value.
// This is how rules get the targets, of which this package knows nothing.
func Input[T any](p *SourcePass) T {
	value, _ := firstOfType[T](p.source.Inputs)
	return value
}

// Result is [Shared] for a source: it computes a value of some type once for all the rules that ask.
func Result[T any](p *SourcePass, compute func(*SourcePass) *T) *T {
	result, found := firstOfType[*T](p.results)
	if !found {
		result = compute(p)
		p.StopIfCancelled()
		p.results = append(p.results, result)
	}
	return result
}

func firstOfType[T any](values []any) (first T, found bool) {
	for _, value := range values {
		if first, found = value.(T); found {
			break
		}
	}
	return first, found
}
