package check

import (
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
)

// A Pass is one rule's run on one stanza.
type Pass struct {
	*control.Stanza

	rule   *Rule
	view   View
	doubt  *doubt
	folder *packaging.Folder
	found  []*Finding
	// budget is for all the rules together.
	budget findingBudget
	// shared holds the results of [Shared], one of each type.
	shared []any
}

// Outline returns what is known of the other stanzas. A rule runs again whenever what
// it read there changes, so call this only when the stanza alone cannot decide.
func (p *Pass) Outline() *View { return &p.view }

// Broken reports whether the structure of the stanza is in doubt. For a [Rule.Structural] rule
// only a line that is not understood counts, since it is to name the other causes.
func (p *Pass) Broken() bool {
	return p.doubt.isStructural() && (!p.rule.Structural || p.Stanza.Broken())
}

// maxFindings bounds the memory that one rule takes for one stanza.
const maxFindings = 25_000

// Report adds a finding, whose message is formatted as by [fmt.Sprintf]. Arguments may come
// from the file, so the text of each has its control characters escaped and is truncated
// if very long. To name a line, pass [LineOf] for a %d.
//
// Once there are too many findings, Report ends the rule and does not return.
func (p *Pass) Report(span Span, format string, args ...any) *Finding {
	finding := newFinding(p.rule, span, format, args...)
	if len(p.found) == maxFindings || !p.budget.admit(finding) {
		panic(stopRule{})
	}
	p.found = append(p.found, finding)
	return finding
}

// Reported returns how many findings the rule has reported in this stanza so far.
func (p *Pass) Reported() int { return len(p.found) }

// Shared returns the result of compute for the stanza of p. The result is cached by its type,
// so that the rules that need it pay for it once between them.
func Shared[T any](p *Pass, compute func(*control.Stanza) *T) *T {
	result, found := firstOfType[*T](p.shared)
	if !found {
		result = compute(p.Stanza)
		p.shared = append(p.shared, result)
	}
	return result
}
