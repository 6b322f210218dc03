package analysis

import (
	"slices"
	"sync/atomic"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/rules"
)

// ErrTooManyFindings is the error of [Document.Findings] for a file that has tens of thousands.
// The rules then stop early, to bound the memory.
var ErrTooManyFindings = check.ErrTooManyFindings

// A findingBudget is the memory that new findings have taken in one check of a file.
type findingBudget struct{ spent atomic.Int64 }

// run returns the result of some rules on s. Once the budget is spent, it skips them.
func (b *findingBudget) run(s *control.Stanza, runRules func() *check.Checked) *check.Checked {
	if b.spent.Load() > check.MaxFindingBytes {
		return skipped(s)
	}
	checked := runRules()
	b.spent.Add(int64(checked.FindingBytes()))
	return checked
}

var skippedFailures = []error{ErrTooManyFindings}

func skipped(s *control.Stanza) *check.Checked {
	return &check.Checked{Stanza: s, Failures: skippedFailures}
}

func isSkipped(s *check.Checked) bool {
	return len(s.Findings) == 0 && slices.Contains(s.Failures, ErrTooManyFindings)
}

// limitFindings leaves the stanzas checked from the top until the budget is spent, and the rest
// skipped. The result then depends neither on earlier versions nor on which worker was quickest.
func (c *checkedFile) limitFindings() {
	spent := 0
	for i, s := range c.stanzas {
		switch {
		case spent > check.MaxFindingBytes && !isSkipped(s):
			c.stanzas[i] = skipped(s.Stanza)
		case spent <= check.MaxFindingBytes && isSkipped(s):
			c.stanzas[i] = check.Stanza(rules.All(), s.Stanza, c.outline)
		}
		spent += c.stanzas[i].FindingBytes()
	}
}
