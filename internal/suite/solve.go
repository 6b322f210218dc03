package suite

import (
	"cmp"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/solve"
)

// An Outcome is the solver's answer to a [Request].
type Outcome struct {
	// Verdict is for the request as a whole.
	Verdict solve.Verdict
	// Failures each have a cause of their own.
	Failures []Failure
	// GaveUp reports that a search ran out of its budget, so there may be more failures.
	GaveUp bool

	// picked has, for each dependency that has no part in a failure, the package that meets it.
	picked []*archive.Package
}

// A Failure is one reason why a request cannot be met.
type Failure struct {
	// Depends and Conflicts are the clauses of the request that take part. There are none if
	// nothing at all can be built or installed in the suite.
	Depends, Conflicts []Place
	// Cause is one sentence that names the missing package or the conflict. Chain leads up to it,
	// with a line for each chain of dependencies and each conflict.
	Cause string
	Chain []string
	// Key is equal for the failures that have one cause, in any request and on any target.
	Key string
	// Missing has the dependencies that nothing meets, and Conflicting the pairs of packages that exclude each other.
	Missing     []deps.Clause
	Conflicting [][2]string

	// packages has the name of each package that declares one of the relations, or is excluded by one.
	packages []string
}

// Text returns the lines of the chain. A long one is led by its cause, which would otherwise come last.
func (f Failure) Text() string {
	const maxLenWithoutCause = 200
	chain := strings.Join(f.Chain, "\n")
	if len(chain) <= maxLenWithoutCause || len(f.Cause) > len(chain)/2 {
		return chain
	}
	return f.Cause + "\n" + chain
}

// Limits bound the work for one request.
type Limits struct {
	// Failures is how many separate causes to look for. Each takes another search.
	Failures int
	// Budget is that of each search. It defaults to [solve.DefaultBudget].
	Budget int
	// Allowance, if not nil, is shared by the entries of an index.
	Allowance *solve.Allowance
}

// Solve answers a request from the suite of t.
func (t *Target) Solve(r Request, limits Limits) Outcome {
	result := t.search(r, limits)
	outcome := Outcome{Verdict: result.Verdict}
	if result.Verdict == solve.Uninstallable {
		r = r.clone()
	}

	for searches := 1; result.Verdict == solve.Uninstallable; searches++ {
		e := result.Explanation
		if limits.Failures > 1 {
			e = t.narrow(r, e, limits)
		}
		outcome.Failures = append(outcome.Failures, r.failure(e, t.suiteName()))
		if searches >= limits.Failures || !r.removeCause(e) {
			return outcome
		}
		result = t.search(r, limits)
	}
	outcome.GaveUp, outcome.picked = result.Verdict == solve.Unknown, result.Picked
	return outcome
}

// OutcomeOf words the result of checking a package that is in a list, and so needs no request.
func OutcomeOf(result solve.Result, suiteName string) Outcome {
	outcome := Outcome{Verdict: result.Verdict, GaveUp: result.Verdict == solve.Unknown}
	if result.Explanation != nil {
		outcome.Failures = []Failure{failureOf(result.Explanation, suiteName)}
	}
	return outcome
}

func (t *Target) solveOptions(limits Limits) solve.Options {
	return solve.Options{World: t.World, BuildArch: t.BuildArch, Budget: limits.Budget, Allowance: limits.Allowance}
}

func (t *Target) search(r Request, limits Limits) solve.Result {
	packages := cmp.Or(r.archive, t.archive())
	options := t.solveOptions(limits)
	if r.pkg == nil {
		return packages.CheckBuild(r.depends.clauses, r.conflicts.clauses, options)
	}
	if r.isNative {
		options.BuildArch = ""
	}
	packages = packages.Replacing(t.World, append(slices.Clip(r.siblings), r.Spec()))
	return packages.CheckInstall(packages.Added()[len(r.siblings)], options)
}

// narrow looks for one dependency of a failure that fails by itself. The other clauses are then not to blame.
func (t *Target) narrow(r Request, e *solve.Explanation, limits Limits) *solve.Explanation {
	if len(e.Depends)+len(e.Conflicts) < 2 {
		return e
	}
	for _, i := range e.Depends {
		alone := r
		alone.depends.clauses, alone.conflicts = make(deps.List, len(r.depends.clauses)), fieldList{}
		alone.depends.clauses[i] = r.depends.clauses[i]
		if result := t.search(alone, limits); result.Explanation != nil {
			return result.Explanation
		}
	}
	return e
}

// removeCause empties the clauses at fault, so that the next search finds another failure.
// It reports whether there were any.
func (r *Request) removeCause(e *solve.Explanation) bool {
	if len(e.Conflicts) > 0 {
		r.conflicts.clauses[e.Conflicts[0]] = deps.Clause{}
		return true
	}
	for _, i := range e.Depends {
		r.depends.clauses[i] = deps.Clause{}
	}
	return len(e.Depends) > 0
}

func (r *Request) failure(e *solve.Explanation, suiteName string) Failure {
	f := failureOf(e, suiteName)
	for _, i := range e.Depends {
		// What an autobuilder adds is in no field.
		if place := r.depends.placeOf(i); place.Field != "" {
			f.Depends = append(f.Depends, place)
		}
	}
	for _, i := range e.Conflicts {
		f.Conflicts = append(f.Conflicts, r.conflicts.placeOf(i))
	}
	return f
}

// failureOf copies what is needed of an explanation, which holds on to much more.
func failureOf(e *solve.Explanation, suiteName string) Failure {
	f := Failure{Cause: e.Cause(suiteName), Chain: e.Lines(suiteName), Missing: e.Missing}

	// Versions and architectures stay out of the key, since they differ from one target to the next.
	var causes []string
	for _, name := range e.NeededTwice() {
		causes = append(causes, name+"/"+name)
	}
	for _, c := range e.Missing {
		causes = append(causes, c.Alternatives[0].Name)
	}
	for _, link := range e.Links() {
		f.packages = append(f.packages, link.Owner.Name)
		if link.Excluded != nil {
			pair := [2]string{min(link.Owner.Name, link.Excluded.Name), max(link.Owner.Name, link.Excluded.Name)}
			f.packages, f.Conflicting = append(f.packages, link.Excluded.Name), append(f.Conflicting, pair)
			causes = append(causes, pair[0]+"/"+pair[1])
		}
	}
	slices.Sort(causes)
	f.Key = cmp.Or(strings.Join(slices.Compact(causes), " "), f.Cause)
	return f
}
