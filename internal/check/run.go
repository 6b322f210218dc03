package check

import (
	"fmt"
	"runtime/debug"
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
)

// A Checked is a stanza with the findings of the stanza rules. It is immutable.
type Checked struct {
	*control.Stanza
	// Findings are in text order.
	Findings []*Finding
	// CutShort says that the next stanza [ContinuesAbove].
	CutShort bool

	doubt  *doubt
	folder *packaging.Folder
	// ignoredInFile has the codes that the stanza's comments silence everywhere.
	ignoredInFile []string
	// comments is nil if the stanza has no ignore comment.
	comments ignoreComments

	// isSkipped says that no rule has run.
	isSkipped bool
	// findingBytes estimates the memory that the findings take.
	findingBytes int
	// failures are [ErrTooManyFindings] and the panics of rules. A panic costs only that rule's findings.
	failures []error
	// readers are the rules that read the outline, and read is the union of what they read.
	readers []reader
	read    Facets
}

type reader struct {
	rule *Rule
	read Facets
}

func skipped(s *control.Stanza, folder *packaging.Folder, cutShort bool) *Checked {
	return &Checked{
		Stanza: s, CutShort: cutShort, doubt: doubtOf(s, cutShort), folder: folder,
		ignoredInFile: codesIgnoredInFile(s), comments: ignoreCommentsOf(s), isSkipped: true,
	}
}

// skip returns c as it was before any rule ran.
func (c *Checked) skip() *Checked {
	return &Checked{
		Stanza: c.Stanza, CutShort: c.CutShort, doubt: c.doubt, folder: c.folder,
		ignoredInFile: c.ignoredInFile, comments: c.comments, isSkipped: true,
	}
}

// Parsed returns the stanza itself.
func (c *Checked) Parsed() *control.Stanza { return c.Stanza }

// Trusts reports whether a field is clear of any damage to the structure of the stanza.
func (c *Checked) Trusts(f *control.Field) bool { return !c.doubt.covers(f.NameSpan()) }

// check takes the rules that have a Stanza function for the stanza.
func (c *Checked) check(rules []*Rule, outline *Outline) *Checked {
	return c.skip().run(rules, outline)
}

// recheck returns c for another outline. It runs only the rules that read what has changed.
func (c *Checked) recheck(outline *Outline, changed Facets) *Checked {
	next := c.skip()
	next.readers = make([]reader, 0, len(c.readers))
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
	if next.run(stale, outline); next.failures == nil {
		next.failures = c.failures
	}
	return next
}

func (c *Checked) run(rules []*Rule, outline *Outline) *Checked {
	p := &Pass{Stanza: c.Stanza, doubt: c.doubt, folder: c.folder}
	c.isSkipped = false
	p.view = outline.View()
	for len(rules) > 0 {
		// One guard for all the rules costs less than one for each. After a panic, the next goes on.
		err := guard(&p.rule, func() {
			for len(rules) > 0 {
				p.rule, rules = rules[0], rules[1:]
				if p.rule.Stanza(p); len(p.found) > 0 || p.view.Read != 0 {
					c.collect(p)
				}
			}
		})
		if err != nil {
			c.failures, p.found = append(c.failures, err), nil
		}
		c.collect(p)
	}
	if p.budget.exceeded {
		c.failures = append(c.failures, ErrTooManyFindings)
	}

	slices.SortStableFunc(c.Findings, func(a, b *Finding) int { return a.Span.Start - b.Span.Start })
	for _, f := range c.Findings {
		c.findingBytes += f.size()
	}
	return c
}

// collect takes from a pass what its rule has found and read.
func (c *Checked) collect(p *Pass) {
	if len(p.found) > 0 {
		c.Findings = append(c.Findings, c.vet(p.found)...)
	}
	if p.view.Read != 0 {
		c.readers, c.read = append(c.readers, reader{p.rule, p.view.Read}), c.read|p.view.Read
	}
	p.found, p.view.Read = p.found[:0], 0
}

// vet takes the findings of one rule in the stanza. It drops those that damage or a comment hides,
// and withholds the fixes that could do harm, or leaves them for review.
func (c *Checked) vet(found []*Finding) []*Finding {
	if c.Role == control.Test {
		// An edit could run into the comments within a field.
		for _, finding := range found {
			if f := c.FieldAt(finding.Span.Start); f != nil && f.HasInlineComments && (f.IsRelation() || f.Value == "") {
				finding.Fixes = nil
			}
		}
	}
	found = slices.DeleteFunc(found, func(f *Finding) bool { return !c.doubt.admits(f) })
	reviewStrandedComments(c.Stanza, found)
	return slices.DeleteFunc(found, c.comments.silence)
}

// stopRule is the panic that ends a rule which has reported enough, or is cancelled. Its findings stand.
type stopRule struct{}

// guard turns a panic into an error, which names the rule that is then running.
func guard(running **Rule, check func()) (err error) {
	defer func() {
		if cause := recover(); cause != nil && cause != (stopRule{}) {
			err = fmt.Errorf("the rule %s failed: %v\n%s", (*running).Code, cause, debug.Stack())
		}
	}()
	check()
	return nil
}
