package suite

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/control"
)

// An Answer is how one clause fares on one target.
type Answer struct {
	Target *Target
	// Clause has the offers and the status of each alternative. It is nil if the clause does not
	// apply to the target, or cannot be read with certainty.
	Clause *Clause
	// Failure, if not nil, is why the clause cannot be installed although the suite has it.
	Failure *Failure
	// Picked is the package that an installation would use for it, or nil.
	Picked *archive.Package
	// GaveUp reports that the search took too long.
	GaveUp bool
}

// Answers returns how the clause at an index of a field fares on each target. It runs the solver.
// For the versions alone, [Comparison.Read] and [Reading.Clause] are enough.
func (c *Comparison) Answers(s *control.Stanza, f *control.Field, index int) []Answer {
	answers := make([]Answer, len(c.Targets))
	for i, t := range c.Targets {
		r := c.Read(s, i)
		clause := r.Clause(f, index)
		answers[i] = Answer{Target: t, Clause: clause}
		if clause != nil && t.Suite != nil && (clause.IsConflict() || clause.IsRequired() && !clause.IsUnmet()) {
			answers[i].fill(c.Solve(r), c.questionOf(r))
		}
	}
	return answers
}

func (a *Answer) fill(outcome Outcome, q *question) {
	place := a.Clause.place()
	for i, f := range outcome.Failures {
		if all := slices.Concat(f.Depends, f.Conflicts); len(all) == 0 || slices.Contains(all, place) {
			a.Failure = &outcome.Failures[i]
			return
		}
	}
	if i := q.depends.indexOf(place); i >= 0 && i < len(outcome.picked) {
		a.Picked = outcome.picked[i]
	}
	a.GaveUp = outcome.GaveUp
}
