package analysis

import (
	"context"
	"slices"
	"sync"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/rules"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
)

// FixOptions are the options of [Document.FixAll].
type FixOptions struct {
	// Unsafe also applies the fixes that need review, except those that are only for an editor to offer.
	Unsafe bool
	// OneFile makes [Source.FixAll] leave out the fixes that would change a file other than the first.
	OneFile bool
}

// Fixed is the result of [Document.FixAll].
type Fixed struct {
	// Document is the file after the fixes, and Edits turn the original into it.
	Document *Document
	Edits    []Edit
	// Count is the number of the original's findings that had a fix to apply.
	Count int
	// Source is the whole source after the fixes, and Elsewhere has the changes to its files other than Document.
	Source    *Source
	Elsewhere []FileChange
}

// FixAll applies the safe fixes until none is left.
func (d *Document) FixAll(options FixOptions) Fixed {
	fixed, _ := d.alone().FixAll(context.Background(), options)
	fixed.Source = fixed.Document.Source()
	return fixed
}

// FixAll is [Document.FixAll] for each file that s reports on. [Fixed.Document] is the first control
// file. It fails only if ctx ends.
func (s *Source) FixAll(ctx context.Context, options FixOptions) (Fixed, error) {
	return s.fixWhere(ctx, func(r *report) bool {
		fix := &r.fixes[0]
		return (fix.Safe || options.Unsafe && !fix.EditorOnly) && (!options.OneFile || r.path == s.paths[0] && fix.Elsewhere == nil)
	})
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
func (s *Source) fixWhere(ctx context.Context, wanted func(*report) bool) (Fixed, error) {
	var all []check.FileChange
	count := 0
	for round := range s.documents[0].fixRounds() {
		// A rule that failed has nothing to fix, and Findings reports the failure.
		reports, _ := s.reports(ctx)
		if err := ctx.Err(); err != nil {
			return Fixed{}, err
		}
		reports = slices.DeleteFunc(reports, func(r report) bool {
			return len(r.fixes) == 0 || !wanted(&r) || r.fixes[0].Elsewhere != nil && !s.canApply(r.changes())
		})
		if round == 0 {
			count = len(reports)
		}

		changes := s.fixOneRound(reports)
		if len(changes) == 0 {
			break
		}
		next, err := s.apply(changes)
		if err != nil {
			// A file could not be opened again, so these findings stay.
			count = max(0, count-len(reports))
			break
		}
		all, s = s.compose(all, changes), next
	}

	fixed := Fixed{Document: s.documents[0], Edits: []Edit{}, Count: count, Source: s}
	for _, change := range all {
		if edits := slicesx.Map(change.Edits, fromSyntaxEdit); change.Path == s.paths[0] {
			fixed.Edits = edits
		} else {
			fixed.Elsewhere = append(fixed.Elsewhere, FileChange{change.Path, edits, change.NewPath})
		}
	}
	return fixed, nil
}

// fixOneRound returns at most one change for each file, by its [Finding.Path]. A fix that spans
// files waits for a round in which no other fix touches any of them.
func (s *Source) fixOneRound(reports []report) (changes []check.FileChange) {
	var paths []string
	inFile := map[string][]report{}
	for _, r := range reports {
		if r.fixes[0].Elsewhere == nil {
			if inFile[r.path] == nil {
				paths = append(paths, r.path)
			}
			inFile[r.path] = append(inFile[r.path], r)
		}
	}
	isTouched := map[string]bool{}
	for _, path := range paths {
		if edits := fixEachStanza(inFile[path]); len(edits) > 0 {
			changes, isTouched[path] = append(changes, check.FileChange{Path: path, Edits: edits}), true
		}
	}

	collides := func(c check.FileChange) bool { return isTouched[c.Path] || c.NewPath != "" && isTouched[c.NewPath] }
	for _, r := range reports {
		if r.fixes[0].Elsewhere == nil {
			continue
		}
		if whole := r.changes(); !slices.ContainsFunc(whole, collides) {
			for _, change := range whole {
				isTouched[change.Path] = true
				if change.NewPath != "" {
					isTouched[change.NewPath] = true
				}
			}
			changes = append(changes, whole...)
		}
	}
	return changes
}

// changes returns all that the first fix of r does, with one change for each file.
func (r *report) changes() (changes []check.FileChange) {
	if edits := r.resolve(r.fixes[0]); len(edits) > 0 {
		changes = append(changes, check.FileChange{Path: r.path, Edits: edits})
	}
	for _, change := range r.fixes[0].Elsewhere {
		path := r.source.publicPath(change.Path)
		i := slices.IndexFunc(changes, func(c check.FileChange) bool { return c.Path == path })
		if i < 0 {
			i, changes = len(changes), append(changes, check.FileChange{Path: path})
		}
		changes[i].Edits, changes[i].NewPath = append(changes[i].Edits, change.Edits...), change.NewPath
		deb822.SortEdits(changes[i].Edits)
	}
	return changes
}

// fixEachStanza returns the edits of one round. A stanza waits for the next round if its
// edits overlap those of the stanza above.
func fixEachStanza(reports []report) []deb822.Edit {
	slices.SortStableFunc(reports, func(a, b report) int { return a.Stanza - b.Stanza })

	var edits []deb822.Edit
	for len(reports) > 0 {
		n := 1
		for n < len(reports) && reports[n].Stanza == reports[0].Stanza {
			n++
		}
		next := fixFirstRule(reports[:n])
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
func fixFirstRule(reports []report) []deb822.Edit {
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
	return reports[0].resolve(fixes...)
}
