package analysis

import (
	"slices"
	"sync"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/rules"
)

// FixOptions are the options of [Document.FixAll].
type FixOptions struct {
	// Unsafe also applies the fixes that need review, except those that are only for an editor to offer.
	Unsafe bool
}

// Fixed is the result of [Document.FixAll].
type Fixed struct {
	// Document is the file after the fixes, and Edits turn the original into it.
	Document *Document
	Edits    []Edit
	// Count is the number of the original's findings that had a fix to apply.
	Count int
}

// FixAll applies the safe fixes until none is left.
func (d *Document) FixAll(options FixOptions) Fixed {
	return d.fixWhere(func(_ *Document, _ report, fix check.Fix) bool { return fix.Safe || options.Unsafe && !fix.EditorOnly })
}

// maxFixRounds stops fixes that undo one another.
const maxFixRounds = 200

// fixRounds allows fewer rounds for a huge file, where each may take a second.
func (d *Document) fixRounds() int {
	const fullRoundsFootprint, minFixRounds = 5 << 20, 12
	return max(minFixRounds, maxFixRounds/(1+d.Footprint()/fullRoundsFootprint))
}

// fixWhere applies the first fix of each finding, if it is wanted.
//
// It works in rounds, and fixes only one rule in each stanza in a round. The findings of one
// rule can be fixed together, but one rule's fix may take away the reason for another's.
func (d *Document) fixWhere(wanted func(*Document, report, check.Fix) bool) Fixed {
	var all []deb822.Edit
	count := 0
	for round := range d.fixRounds() {
		// A rule that failed has nothing to fix, and Findings reports the failure.
		reports, _ := d.reported()
		reports = slices.DeleteFunc(reports, func(r report) bool { return len(r.fixes) == 0 || !wanted(d, r, r.fixes[0]) })
		if round == 0 {
			count = len(reports)
		}

		edits := d.fixEachStanza(reports)
		if len(edits) == 0 {
			break
		}
		next, err := d.apply(edits)
		if err != nil {
			// The file could not be opened again, so these findings stay.
			count = max(0, count-len(reports))
			break
		}
		all, d = deb822.Compose(all, d.Text(), edits), next
	}
	return Fixed{Document: d, Edits: mapped(all, fromSyntaxEdit), Count: count}
}

// fixEachStanza returns the edits of one round. A stanza waits for the next round if its
// edits overlap those of the stanza above.
func (d *Document) fixEachStanza(reports []report) []deb822.Edit {
	slices.SortStableFunc(reports, func(a, b report) int { return a.stanza - b.stanza })

	var edits []deb822.Edit
	for len(reports) > 0 {
		n := 1
		for n < len(reports) && reports[n].stanza == reports[0].stanza {
			n++
		}
		next := d.fixFirstRule(reports[:n])
		if len(edits) == 0 || len(next) > 0 && edits[len(edits)-1].End <= next[0].Start {
			edits = append(edits, next...)
		}
		reports = reports[n:]
	}
	return edits
}

var ruleRanks = sync.OnceValue(func() map[*check.Rule]int {
	ranks := map[*check.Rule]int{}
	for i, rule := range rules.All() {
		ranks[rule] = i
	}
	return ranks
})

// fixFirstRule returns the edits for the rule that comes first among the reports of one stanza.
// Safe fixes come before all others, so that asking for both kinds never gives fewer of them.
// Repairs to the structure come next, since they may change what the other rules find.
func (d *Document) fixFirstRule(reports []report) []deb822.Edit {
	ranks := ruleRanks()
	rank := func(r report) int {
		switch {
		case r.fixes[0].Safe:
			return ranks[r.Rule]
		case r.Rule.Structural:
			return len(ranks) + ranks[r.Rule]
		}
		return 2*len(ranks) + ranks[r.Rule]
	}
	first := rank(slices.MinFunc(reports, func(a, b report) int { return rank(a) - rank(b) }))

	var fixes []check.Fix
	for _, r := range reports {
		if rank(r) == first {
			fixes = append(fixes, r.fixes[0])
		}
	}
	return d.resolve(reports[0].stanza, fixes...)
}

// resolve returns the edits, in file offsets, that make some fixes in the stanza at an index.
func (d *Document) resolve(stanza int, fixes ...check.Fix) []deb822.Edit {
	s, origin := d.stanza(stanza)
	return deb822.EditsInFile(check.Resolve(s, fixes...), origin)
}
