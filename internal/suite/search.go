package suite

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/solve"
	"github.com/deps-lsp/deps-lsp/version"
)

// A search is what is kept of a [solve.Result], whose explanation holds on to much more.
type search struct {
	verdict            solve.Verdict
	picked             []*solve.Package
	depends, conflicts []int
	reasons            []string
	missing            string
}

func (j *Judge) search(forBuild bool, depends, conflicts []*Clause, withSiblings bool) search {
	if forBuild {
		needs, clashes := listOf(depends, ""), listOf(conflicts, "")
		return j.remembered(needs.String()+"\n"+clashes.String(), func() solve.Result {
			return j.withBuildEssential().CheckBuild(needs, clashes, solve.Options{World: j.World, BuildArch: j.BuildArch, Budget: searchBudget})
		})
	}

	own := j.ownSpec()
	own.PreDepends, own.Depends = listOf(depends, "Pre-Depends"), listOf(depends, "Depends")
	own.Conflicts, own.Breaks = listOf(conflicts, "Conflicts"), listOf(conflicts, "Breaks")
	specs := []solve.Spec{own}
	if withSiblings {
		specs = append(specs, j.siblingSpecs(own.Name)...)
	}

	var question strings.Builder
	for _, s := range specs {
		fmt.Fprintf(&question, "%q\n", []any{s.Name, s.Version, s.MultiArch, s.PreDepends, s.Depends, s.Conflicts, s.Breaks, s.Provides})
	}
	return j.remembered(question.String(), func() solve.Result {
		archive := j.Suite.Archive.With(j.World, specs)
		return archive.CheckInstall(archive.Added()[0], solve.Options{World: j.World, Budget: searchBudget})
	})
}

func (t *Target) remembered(question string, check func() solve.Result) search {
	return t.searches.get(question, func() search {
		result := check()
		s := search{verdict: result.Verdict, picked: result.Picked}
		if e := result.Explanation; e != nil {
			s.depends, s.conflicts = e.Depends, e.Conflicts
			s.reasons, s.missing = e.Lines(t.Suite.Name), deps.List(e.Missing).String()
		}
		return s
	})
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

	spec := j.newSpec(cmp.Or(s.Value("Package"), "the package"), s.Value("Multi-Arch"))
	if own, err := version.Parse(s.Value("Version")); err == nil && s.Role != control.Binary {
		spec.Version = own
	}
	if provides := s.Field("Provides"); provides != nil {
		spec.Provides = provides.Relations
	}
	return spec
}

// siblingSpecs describes the other packages of the source as present. One without a version has whatever is asked for.
func (j *Judge) siblingSpecs(ownName string) []solve.Spec {
	var specs []solve.Spec
	for sibling := range j.siblings.Packages() {
		// One that the suite neither has nor asks for can make no difference.
		archive := j.Suite.Archive
		matters := sibling.Provides != "" || len(archive.Packages(sibling.Name)) > 0 || archive.Dependents(sibling.Name) > 0
		if matters && sibling.Name != ownName {
			spec := j.newSpec(sibling.Name, sibling.MultiArch)
			spec.Provides, _ = deps.Parse(sibling.Provides, deps.Options{Union: true})
			specs = append(specs, spec)
		}
	}
	return specs
}

func (j *Judge) newSpec(name, multiArch string) solve.Spec {
	spec := solve.Spec{Name: name, Arch: j.World.Arch, MultiArch: archive.ParseMultiArch(multiArch)}

	// A version below the suite's is not that of an upload to it: the changelog is a stub, or the package has its own numbers.
	isLater := func(p *solve.Package) bool { return version.Compare(p.Version, j.Version) > 0 }
	if packages := j.Suite.Archive.Packages(name); j.Version != "" && len(packages) > 0 && !slices.ContainsFunc(packages, isLater) {
		spec.Version = j.Version
	}
	return spec
}
