package suite

import (
	"cmp"
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/solve"
	"github.com/deps-lsp/deps-lsp/version"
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

	missing string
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
		if result.Verdict == solve.Uninstallable && !forBuild && !withSiblings {
			withSiblings = true
			result = j.search(forBuild, depends, conflicts, withSiblings)
		}

		switch result.Verdict {
		case solve.Unknown:
			outcome.GaveUpAt = field
			return outcome
		case solve.Installable:
			outcome.Picked = map[*Clause]*solve.Package{}
			for i, picked := range result.Picked {
				if picked != nil {
					outcome.Picked[depends[i]] = picked
				}
			}
			return outcome
		case solve.Uninstallable:
		}

		failure := j.failureOf(result.Explanation, depends, conflicts)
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

func (j *Judge) search(forBuild bool, depends, conflicts []*Clause, withSiblings bool) solve.Result {
	if forBuild {
		return j.withBuildEssential().CheckBuild(listOf(depends, ""), listOf(conflicts, ""), solve.Options{World: j.World, BuildArch: j.BuildArch, Budget: searchBudget})
	}

	own := j.ownSpec()
	own.PreDepends, own.Depends = listOf(depends, "Pre-Depends"), listOf(depends, "Depends")
	own.Conflicts, own.Breaks = listOf(conflicts, "Conflicts"), listOf(conflicts, "Breaks")
	specs := []solve.Spec{own}
	if withSiblings {
		specs = append(specs, j.siblingSpecs(own.Name)...)
	}
	archive := j.Suite.Archive.With(j.World, specs)
	return archive.CheckInstall(archive.Added()[0], solve.Options{World: j.World, Budget: searchBudget})
}

// withBuildEssential makes up for a suite that is not a whole release. That it has no
// build-essential is no fault of a control file, and would hide those that are.
func (j *Judge) withBuildEssential() *solve.Archive {
	names := []string{"build-essential"}
	if j.IsCross() {
		names = append(names, "crossbuild-essential-"+j.World.Arch)
	}

	var missing []solve.Spec
	for _, name := range names {
		if len(j.Suite.Archive.Packages(name)) == 0 {
			missing = append(missing, solve.Spec{Name: name, Arch: j.BuildArch})
		}
	}
	if missing == nil {
		return j.Suite.Archive
	}
	return j.Suite.Archive.With(j.World, missing)
}

// listOf returns the clauses of one field, or all of them if the name is empty.
func listOf(clauses []*Clause, field string) deps.List {
	var list deps.List
	for _, c := range clauses {
		if field == "" || c.Field.Is(field) {
			list = append(list, *c.Written())
		}
	}
	return list
}

// ownSpec describes the package of the stanza, without its dependencies and conflicts.
func (j *Judge) ownSpec() solve.Spec {
	s := j.stanza
	if s.Role == control.Test {
		return solve.Spec{Name: "the test", Arch: j.World.Arch}
	}

	spec := solve.Spec{Name: cmp.Or(s.Value("Package"), "the package"), Arch: j.World.Arch, MultiArch: solve.ParseMultiArch(s.Value("Multi-Arch"))}
	if own, err := version.Parse(s.Value("Version")); err == nil && s.Role != control.Binary {
		spec.Version = own
	}
	if provides := s.Field("Provides"); provides != nil {
		spec.Provides = provides.Relations
	}
	return spec
}

// siblingSpecs describes the other packages of the source as present, at whatever version is asked for.
func (j *Judge) siblingSpecs(ownName string) []solve.Spec {
	var specs []solve.Spec
	for sibling := range j.siblings.Packages() {
		if sibling.Name != ownName {
			provides, _ := deps.Parse(sibling.Provides, deps.Options{Union: true})
			specs = append(specs, solve.Spec{Name: sibling.Name, Arch: j.World.Arch, MultiArch: solve.ParseMultiArch(sibling.MultiArch), Provides: provides})
		}
	}
	return specs
}

func (j *Judge) failureOf(e *solve.Explanation, depends, conflicts []*Clause) Failure {
	failure := Failure{Reasons: e.Lines(j.Suite.Name), missing: deps.List(e.Missing).String()}
	for _, i := range e.Depends {
		failure.Clauses = append(failure.Clauses, depends[i])
	}
	for _, i := range e.Conflicts {
		failure.Clauses = append(failure.Clauses, conflicts[i])
	}
	return failure
}

func (o *Outcome) add(failure Failure) {
	i := slices.IndexFunc(o.Failures, func(f Failure) bool { return f.missing != "" && f.missing == failure.missing })
	if i >= 0 && len(failure.Clauses) == 1 {
		o.Failures[i].Alike = append(o.Failures[i].Alike, failure.Clauses[0])
	} else {
		o.Failures = append(o.Failures, failure)
	}
}
