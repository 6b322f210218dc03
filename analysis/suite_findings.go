package analysis

import (
	"cmp"
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/rules"
	"github.com/deps-lsp/deps-lsp/internal/suite"
)

// A suiteCheck has the findings of the rules that need a suite, for one version of a file. It is immutable.
type suiteCheck struct {
	file   *checkedFile
	target *suite.Target
	// outline is that of the file, or for tests that of their debian/control.
	outline *check.Outline
	// stanzas has an element for each stanza of the file.
	stanzas []*check.Checked
}

// suiteTarget returns nil if no suite is chosen.
func (d *Document) suiteTarget() *suite.Target {
	o := &d.options
	if o.Suite == nil && o.OldestSuite == nil {
		return nil
	}
	return suite.NewTarget(o.Suite.contents(), o.OldestSuite.contents(), o.Target, cmp.Or(o.BuildArch, o.Target.Arch))
}

// checkedInSuite runs the rules that need a suite if it has to. It returns nil if there is no suite.
func (d *Document) checkedInSuite() []*check.Checked {
	target := d.suiteTarget()
	if target == nil {
		return nil
	}
	c := d.checked()

	d.checkingInSuite.Lock()
	defer d.checkingInSuite.Unlock()
	earlier := d.latestInSuite.Load()
	if earlier != nil && (!earlier.target.Equal(target) || earlier.file.kind != c.kind || earlier.file.folder != c.folder) {
		earlier = nil
	}
	if earlier != nil && earlier.file == c {
		return earlier.stanzas
	}

	if earlier != nil {
		target = earlier.target
	}
	next := &suiteCheck{file: c, target: target, outline: d.source().checked().outline}
	next.run(earlier)
	d.latestInSuite.Store(next)
	return next.stanzas
}

// run checks each stanza for which an earlier version, which may be nil, has no result that still holds.
func (c *suiteCheck) run(earlier *suiteCheck) {
	reusable := map[*control.Stanza]*check.Checked{}
	if earlier != nil {
		var changed check.Facets
		if earlier.outline != c.outline {
			_, changed = earlier.outline.Update(c.file.summaries)
		}
		for _, s := range earlier.stanzas {
			if !s.Skipped && !s.Reads(changed) {
				reusable[s.Stanza] = s
			}
		}
	}

	c.stanzas = make([]*check.Checked, len(c.file.stanzas))
	findingBytes := 0
	for i, s := range c.file.stanzas {
		switch kept := reusable[s.Stanza]; {
		case findingBytes > check.MaxFindingBytes:
			c.stanzas[i] = check.Skip(s.Stanza, c.file.folder, s.CutShort)
		case kept != nil && kept.CutShort == s.CutShort:
			c.stanzas[i] = kept
		default:
			c.stanzas[i] = s.AgainstSuite(rules.All(), c.outline, c.target)
		}
		findingBytes += c.stanzas[i].FindingBytes
	}
}

// withoutYielded drops each report whose cause another rule names better.
func withoutYielded(reports []report) []report {
	type ruleInStanza struct {
		rule   *check.Rule
		stanza int
	}
	spans := map[ruleInStanza][]check.Span{}
	for _, r := range reports {
		key := ruleInStanza{r.Rule, r.stanza}
		spans[key] = append(spans[key], r.Span)
		for _, related := range r.Related {
			spans[key] = append(spans[key], related.Span)
		}
	}

	return slices.DeleteFunc(reports, func(r report) bool {
		overlaps := func(span check.Span) bool { return span.Start < r.Span.End && r.Span.Start < span.End }
		return slices.ContainsFunc(r.Rule.YieldsTo, func(rule *check.Rule) bool {
			return slices.ContainsFunc(spans[ruleInStanza{rule, r.stanza}], overlaps)
		})
	})
}
