package check

import (
	"fmt"
	"runtime/debug"
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/suite"
)

// A Checked is a stanza with the findings of the stanza rules. It is immutable.
type Checked struct {
	*control.Stanza
	// Findings are in text order.
	Findings []*Finding
	// FindingBytes estimates the memory that they take.
	FindingBytes int
	// Failures are [ErrTooManyFindings] and the panics of rules. A panic costs only that rule's findings.
	Failures []error
	// CutShort says that the next stanza [ContinuesAbove].
	CutShort bool
	// Skipped says that no rule has run.
	Skipped bool
	// IgnoredInFile has the codes that the stanza's comments silence everywhere.
	IgnoredInFile []string

	doubt  *doubt
	folder *packaging.Folder
	// readers are the rules that read the outline, and read is the union of what they read.
	readers []reader
	read    Facets
}

type reader struct {
	rule *Rule
	read Facets
}

// Stanza runs the Stanza function of each rule that selects s.
func Stanza(rules []*Rule, s *control.Stanza, outline *Outline, folder *packaging.Folder, cutShort bool) *Checked {
	return newChecked(s, folder, cutShort).run(rules, outline, nil)
}

func newChecked(s *control.Stanza, folder *packaging.Folder, cutShort bool) *Checked {
	return &Checked{Stanza: s, CutShort: cutShort, IgnoredInFile: codesIgnoredInFile(s), doubt: doubtOf(s, cutShort), folder: folder}
}

// AgainstSuite runs the Suite function of each rule that selects the stanza of c. The result has
// only their findings. Those rules share what they read, so it is not for [Checked.Recheck].
func (c *Checked) AgainstSuite(rules []*Rule, outline *Outline, target *suite.Target) *Checked {
	return (&Checked{Stanza: c.Stanza, CutShort: c.CutShort, doubt: c.doubt, folder: c.folder}).run(rules, outline, target)
}

// Skip stands in for [Stanza] in a file that has too many findings already.
func Skip(s *control.Stanza, folder *packaging.Folder, cutShort bool) *Checked {
	c := newChecked(s, folder, cutShort)
	c.Skipped, c.Failures = true, []error{ErrTooManyFindings}
	return c
}

// Reads reports whether the findings of c may change with some facets of the outline.
func (c *Checked) Reads(facets Facets) bool { return c.read&facets != 0 }

// Recheck returns c for another outline. It runs only the rules that read what has changed.
func (c *Checked) Recheck(outline *Outline, changed Facets) *Checked {
	next := &Checked{
		Stanza: c.Stanza, CutShort: c.CutShort, IgnoredInFile: c.IgnoredInFile,
		doubt: c.doubt, folder: c.folder, readers: make([]reader, 0, len(c.readers)),
	}
	stale := make([]*Rule, 0, 8)
	for _, r := range c.readers {
		if r.read&changed != 0 {
			stale = append(stale, r.rule)
		} else {
			next.readers, next.read = append(next.readers, r), next.read|r.read
		}
	}
	for _, f := range c.Findings {
		if !slices.Contains(stale, f.Rule) {
			next.Findings = append(next.Findings, f)
		}
	}
	next.run(stale, outline, nil)
	if next.Failures == nil {
		next.Failures = c.Failures
	}
	return next
}

func (c *Checked) run(rules []*Rule, outline *Outline, target *suite.Target) *Checked {
	p := &Pass{Stanza: c.Stanza, Target: target, doubt: c.doubt, folder: c.folder}
	for _, rule := range rules {
		check := rule.Stanza
		if target != nil {
			check = rule.Suite
		}
		if check == nil || !rule.selects(c.Stanza) {
			continue
		}
		p.rule, p.view, p.found = rule, outline.View(), p.found[:0]
		if err := guard(rule, func() { check(p) }); err != nil {
			c.Failures = append(c.Failures, err)
		} else if len(p.found) > 0 {
			if c.Role == control.Test {
				p.protectInlineComments()
			}
			p.found = slices.DeleteFunc(p.found, func(f *Finding) bool { return !c.doubt.admits(f) })
			reviewStrandedComments(c.Stanza, p.found)
			c.Findings = append(c.Findings, p.found...)
		}
		if p.view.Read != 0 {
			c.readers, c.read = append(c.readers, reader{rule, p.view.Read}), c.read|p.view.Read
		}
	}
	if p.budget.exceeded {
		c.Failures = append(c.Failures, ErrTooManyFindings)
	}

	if len(c.Findings) > 0 {
		if comments := ignoreCommentsOf(c.Stanza); comments != nil {
			c.Findings = slices.DeleteFunc(c.Findings, comments.silence)
		}
		slices.SortStableFunc(c.Findings, func(a, b *Finding) int { return a.Span.Start - b.Span.Start })
	}
	for _, f := range c.Findings {
		c.FindingBytes += f.size()
	}
	return c
}

// protectInlineComments withholds the fixes in a field whose comments an edit could run into.
func (p *Pass) protectInlineComments() {
	for _, finding := range p.found {
		if f := p.FieldAt(finding.Span.Start); f != nil && f.HasInlineComments && (f.IsRelation() || f.Value == "") {
			finding.Fixes = nil
		}
	}
}

// stopRule is the panic that ends a rule which has reported enough. Its findings stand.
type stopRule struct{}

func guard(rule *Rule, check func()) (err error) {
	defer func() {
		if cause := recover(); cause != nil && cause != (stopRule{}) {
			err = fmt.Errorf("the rule %s failed: %v\n%s", rule.Code, cause, debug.Stack())
		}
	}()
	check()
	return nil
}
