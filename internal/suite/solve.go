package suite

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/solve"
)

// An Outcome says whether the clauses that the suite meets one by one can be installed together.
type Outcome struct {
	// Failures have a cause each, and no clause in common.
	Failures []Failure
	// Picked has the package that meets each of the other dependencies.
	Picked map[*Clause]*solve.Package
	// GaveUpAt is the first field of the clauses if the search ran out of its budget, and else nil.
	GaveUpAt *control.Field
}

// A Failure is a reason why some clauses cannot be installed.
type Failure struct {
	// Clauses take part in it, the dependencies first. There are none if no build or
	// installation at all works in the suite; Field then stands for them.
	Clauses []*Clause
	Field   *control.Field
	// Alike are further clauses that fail for want of the same package.
	Alike   []*Clause
	Reasons []string
	// Missing has the dependencies that nothing meets, if that is the cause.
	Missing string
}

// These bound the time for one stanza. Each failure takes another search.
const (
	maxSearches  = 12
	searchBudget = solve.DefaultBudget / 10
)

// Solve checks the build dependencies of the stanza, or else those of its binary package or test.
// It leaves out a clause that nothing meets, and one that a sibling may meet. There must be a suite.
func (j *Judge) Solve(forBuild bool) Outcome {
	var outcome Outcome
	depends, conflicts := j.solvable(forBuild)
	withSiblings := false
	for searches := 0; searches < maxSearches && len(depends)+len(conflicts) > 0; searches++ {
		field := slices.Concat(depends, conflicts)[0].Field
		result := j.search(forBuild, depends, conflicts, withSiblings)

		// The suite's packages may need a sibling, or a newer version of one than the suite has.
		if result.verdict == solve.Uninstallable && !forBuild && !withSiblings {
			withSiblings = true
			result = j.search(forBuild, depends, conflicts, withSiblings)
		}

		switch result.verdict {
		case solve.Unknown:
			outcome.GaveUpAt = field
			return outcome
		case solve.Installable:
			outcome.Picked = map[*Clause]*solve.Package{}
			for i, picked := range result.picked {
				if picked != nil {
					outcome.Picked[depends[i]] = picked
				}
			}
			return outcome
		case solve.Uninstallable:
		}

		failure := result.failure(depends, conflicts)
		failure.Field = field
		outcome.add(failure)
		if len(failure.Clauses) == 0 {
			break
		}
		hasFailed := func(c *Clause) bool { return slices.Contains(failure.Clauses, c) }
		depends, conflicts = slices.DeleteFunc(depends, hasFailed), slices.DeleteFunc(conflicts, hasFailed)
	}
	return outcome
}

// solvable returns the clauses to search for, in the order in which the solver counts them.
func (j *Judge) solvable(forBuild bool) (depends, conflicts []*Clause) {
	isOpen := func(a Alternative) bool { return a.Status == Undecided || a.Status == BuiltHere }
	for _, c := range j.Clauses {
		switch {
		case c.IsForBuild() != forBuild:
		case c.IsConflict():
			conflicts = append(conflicts, c)
		case c.Field.Spec.Relation.Hard && !c.IsUnmet() && !slices.ContainsFunc(c.Alternatives, isOpen):
			depends = append(depends, c)
		}
	}

	byRank := func(a, b *Clause) int { return a.Field.Spec.Relation.Rank - b.Field.Spec.Relation.Rank }
	slices.SortStableFunc(depends, byRank)
	slices.SortStableFunc(conflicts, byRank)
	return depends, conflicts
}

func (s search) failure(depends, conflicts []*Clause) Failure {
	failure := Failure{Reasons: s.reasons, Missing: s.missing}
	for _, i := range s.depends {
		failure.Clauses = append(failure.Clauses, depends[i])
	}
	for _, i := range s.conflicts {
		failure.Clauses = append(failure.Clauses, conflicts[i])
	}
	return failure
}

func (o *Outcome) add(failure Failure) {
	i := slices.IndexFunc(o.Failures, func(f Failure) bool { return f.Missing != "" && f.Missing == failure.Missing })
	if i >= 0 && len(failure.Clauses) == 1 {
		o.Failures[i].Alike = append(o.Failures[i].Alike, failure.Clauses[0])
	} else {
		o.Failures = append(o.Failures, failure)
	}
}
