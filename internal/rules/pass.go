package rules

import (
	"fmt"
	"runtime/debug"
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// A Checked is a stanza with the findings of the stanza rules. It is immutable.
type Checked struct {
	*control.Stanza
	// Findings are in text order.
	Findings []*Finding
	// Failures are the panics of rules. Each costs only that rule's findings.
	Failures []error
	// readers are the rules that read the outline, and read all that they did.
	readers []reader
	read    control.Facets
}

type reader struct {
	rule *Rule
	read control.Facets
}

// Check runs the stanza rules.
func Check(s *control.Stanza, outline *control.Outline) *Checked {
	return (&Checked{Stanza: s}).run(All(), outline)
}

// Reads reports whether the findings of c may change with some facets of the outline.
func (c *Checked) Reads(facets control.Facets) bool { return c.read&facets != 0 }

// Recheck returns c for another outline. It runs only the rules that read what has changed.
func (c *Checked) Recheck(outline *control.Outline, changed control.Facets) *Checked {
	next := &Checked{Stanza: c.Stanza, readers: make([]reader, 0, len(c.readers))}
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
	next.run(stale, outline)
	if next.Failures == nil {
		next.Failures = c.Failures
	}
	return next
}

func (c *Checked) run(rules []*Rule, outline *control.Outline) *Checked {
	p := &Pass{Stanza: c.Stanza}
	for _, rule := range rules {
		if rule.Stanza == nil || rule.Roles != 0 && !c.Role.Is(rule.Roles) {
			continue
		}
		p.rule, p.view, p.found = rule, outline.View(), p.found[:0]
		if err := guard(rule, func() { rule.Stanza(p) }); err != nil {
			c.Failures = append(c.Failures, err)
		} else if len(p.found) > 0 {
			if c.Role == control.Test {
				p.spareInlineComments()
			}
			c.Findings = append(c.Findings, p.found...)
		}
		if p.view.Read != 0 {
			c.readers, c.read = append(c.readers, reader{rule, p.view.Read}), c.read|p.view.Read
		}
	}
	if len(c.Findings) > 0 {
		if comments := ignoreCommentsOf(c.Stanza); comments != nil {
			c.Findings = slices.DeleteFunc(c.Findings, comments.silence)
			for _, f := range c.Findings {
				comments.reviewRemovals(c.Stanza, f)
			}
		}
		slices.SortStableFunc(c.Findings, func(a, b *Finding) int { return a.Span.Start - b.Span.Start })
	}
	return c
}

// spareInlineComments withholds the fixes in a field whose comments an edit could run into.
func (p *Pass) spareInlineComments() {
	for _, finding := range p.found {
		if f := p.FieldAt(finding.Span.Start); f != nil && f.HasInlineComments {
			finding.Fixes = nil
		}
	}
}

func guard(rule *Rule, check func()) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the rule %s failed: %v\n%s", rule.Code, cause, debug.Stack())
		}
	}()
	check()
	return nil
}

// A Pass is one rule's look at one stanza.
type Pass struct {
	*control.Stanza
	rule  *Rule
	view  control.View
	found []*Finding
	// relations is shared by the rules of one stanza.
	relations *relationAnalysis
}

// Outline returns what is known of the other stanzas. A rule runs again whenever what
// it read there changes, so read only once the stanza alone cannot decide.
func (p *Pass) Outline() *control.View { return &p.view }

// mostFindings bounds the memory that one rule takes for one stanza.
const mostFindings = 25_000

// Report adds a finding. The arguments may come from the file: they are escaped and cut to length.
func (p *Pass) Report(span Span, format string, args ...any) *Finding {
	if len(p.found) == mostFindings {
		return &Finding{}
	}
	p.found = append(p.found, newFinding(p.rule, span, format, args))
	return p.found[len(p.found)-1]
}

func newFinding(rule *Rule, span Span, format string, args []any) *Finding {
	return &Finding{Rule: rule, Severity: rule.Severity, Span: span, message: sprintf(format, args)}
}

// A FilePass is one rule's look at a whole file.
type FilePass struct {
	File    *deb822.File
	Stanzas []*Checked
	Outline *control.Outline
	rule    *Rule
	found   []Placed
}

// Placed is a finding and the index of its stanza.
type Placed struct {
	*Finding
	Stanza int
}

// Report is [Pass.Report] for the stanza at an index.
func (p *FilePass) Report(stanza int, span Span, format string, args ...any) *Finding {
	p.found = append(p.found, Placed{newFinding(p.rule, span, format, args), stanza})
	return p.found[len(p.found)-1].Finding
}

// Seen converts a span of one stanza so that a finding of another can use it.
func (p *FilePass) Seen(span Span, of, from int) Span {
	return span.Shift(p.File.Start(of) - p.File.Start(from))
}

// CheckFile runs the file rules.
func CheckFile(file *deb822.File, stanzas []*Checked, outline *control.Outline) (found []Placed, failures []error) {
	for _, rule := range All() {
		if rule.File == nil {
			continue
		}
		p := &FilePass{File: file, Stanzas: stanzas, Outline: outline, rule: rule}
		if err := guard(rule, func() { rule.File(p) }); err != nil {
			failures = append(failures, err)
			continue
		}
		for _, f := range p.found {
			if !ignoreCommentsOf(stanzas[f.Stanza].Stanza).silence(f.Finding) {
				found = append(found, f)
			}
		}
	}
	return found, failures
}
