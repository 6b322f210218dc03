package suite

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/solve"
)

// An Outcome says whether the clauses that the suite meets one by one can be installed together.
type Outcome struct {
	// Failures have no clause in common.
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
	Reasons []string
	// Missing has the dependencies that nothing meets, if that is the cause.
	Missing string
}

// These bound the time for one stanza. Each failure takes another search.
const (
	maxSearches  = 25
	searchBudget = 200_000 // A hundred times what any package of Debian 12 needs.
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

		failure := j.narrowed(result.failure(depends, conflicts), forBuild, withSiblings)
		failure.Field = field
		outcome.Failures = append(outcome.Failures, failure)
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

// Cause is equal for failures that come to the same missing package, or the same conflict.
func (f Failure) Cause() string {
	if f.Missing != "" || len(f.Reasons) == 0 {
		return f.Missing
	}
	return f.Reasons[len(f.Reasons)-1]
}

// narrowed looks for one dependency of a failure that fails by itself. The others are then not to blame.
func (j *Judge) narrowed(failure Failure, forBuild, withSiblings bool) Failure {
	if len(failure.Clauses) < 2 {
		return failure
	}
	for _, c := range failure.Clauses {
		if !c.IsDependency() {
			continue
		}
		if result := j.search(forBuild, []*Clause{c}, nil, withSiblings); result.verdict == solve.Uninstallable {
			return result.failure([]*Clause{c}, nil)
		}
	}
	return failure
}
