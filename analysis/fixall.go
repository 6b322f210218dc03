package analysis

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/rules"
)

// mostRounds is a backstop against fixes that undo one another.
const mostRounds = 200

// FixAll applies the safe fixes, and the others too if asked, until none is left.
// It returns the fixed document and the number of findings that it set out to fix.
func (d *Document) FixAll(filter Filter, unsafe bool) (fixed *Document, count int) {
	fixed, _, count = d.fixWhere(filter, func(_ *Document, _ Diagnostic, fix check.Fix) bool { return fix.Safe || unsafe })
	return fixed, count
}

// fixWhere fixes one rule's findings in each stanza in a round. Those can all be fixed
// together, while one rule's fix may take away the reason for another's.
func (d *Document) fixWhere(filter Filter, wanted func(*Document, Diagnostic, check.Fix) bool) (fixed *Document, all []Edit, count int) {
	for round := range mostRounds {
		found, _ := d.Diagnostics(filter)
		found = slices.DeleteFunc(found, func(diagnostic Diagnostic) bool {
			return len(diagnostic.Fixes) == 0 || !wanted(d, diagnostic, diagnostic.Fixes[0])
		})
		if round == 0 {
			count = len(found)
		}
		slices.SortStableFunc(found, func(a, b Diagnostic) int { return a.stanza - b.stanza })
		var edits []Edit
		for len(found) > 0 {
			n := 1
			for n < len(found) && found[n].stanza == found[0].stanza {
				n++
			}
			if next := d.fixFirstRule(found[:n]); len(edits) == 0 || len(next) > 0 && edits[len(edits)-1].End <= next[0].Start {
				edits = append(edits, next...)
			}
			found = found[n:]
		}
		if len(edits) == 0 {
			break
		}
		all, d = deb822.Compose(all, d.String(), edits), d.Apply(edits)
	}
	return d, all, count
}

// fixFirstRule takes safe fixes before the others, so that asking for both gives no less.
func (d *Document) fixFirstRule(found []Diagnostic) []Edit {
	ranks := map[*check.Rule]int{}
	for i, rule := range rules.All() {
		ranks[rule] = i
	}
	rank := func(diagnostic Diagnostic) int {
		if diagnostic.Fixes[0].Safe {
			return ranks[diagnostic.Finding.Rule]
		}
		return len(ranks) + ranks[diagnostic.Finding.Rule]
	}
	first := rank(slices.MinFunc(found, func(a, b Diagnostic) int { return rank(a) - rank(b) }))
	var fixes []check.Fix
	for _, diagnostic := range found {
		if rank(diagnostic) == first {
			fixes = append(fixes, diagnostic.Fixes[0])
		}
	}
	return d.resolve(found[0], fixes...)
}

// resolve returns the edits that make some fixes in the stanza of a diagnostic.
func (d *Document) resolve(diagnostic Diagnostic, fixes ...check.Fix) []Edit {
	edits := check.Resolve(d.stanzas[diagnostic.stanza].Stanza, fixes...)
	return deb822.EditsInFile(edits, diagnostic.Origin)
}
