package suite

import (
	"fmt"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/solve"
)

// A Bootstrap is a build that may not use the packages of its own source, as on a new architecture.
type Bootstrap struct {
	Source string
	// Binaries are the names that the source builds now. Those that the suite has from it count too.
	Binaries []string
	// RequestOn returns the build on a target that has other profiles.
	RequestOn func(*Target) Request
}

// SolveBootstrap is [Target.Solve] for a bootstrap. If the source's own packages are all that it lacks,
// remedy says what would break the cycle.
func (t *Target) SolveBootstrap(r Request, b Bootstrap, limits Limits) (outcome Outcome, remedy string) {
	own := t.archive().BuiltFrom(b.Source)
	for _, name := range b.Binaries {
		own = append(own, t.archive().Packages(name)...)
	}

	// Nearly every build needs none of them, which one ordinary search shows.
	ordinary, installed := t.archive().InstallBuild(r.depends.clauses, r.conflicts.clauses, t.solveOptions(limits))
	if ordinary.Verdict == solve.Installable && !slices.ContainsFunc(installed, func(p *archive.Package) bool { return slices.Contains(own, p) }) {
		return Outcome{Verdict: solve.Installable}, ""
	}

	r.archive = t.archive().Without(b.Source, own)
	if outcome = t.Solve(r, limits); outcome.Verdict != solve.Uninstallable || ordinary.Verdict != solve.Installable {
		return outcome, ""
	}
	if profiles := t.profilesThatBootstrap(r, b, limits); profiles != nil {
		return outcome, "the cycle is broken by " + phrase.List(profiles, "or by")
	}
	return outcome, t.describeCycle(r, limits)
}

// profilesThatBootstrap words the smallest sets of profiles with which the build can do without the source's packages.
func (t *Target) profilesThatBootstrap(r Request, b Bootstrap, limits Limits) (phrases []string) {
	const maxProfiles = 12
	// cross says how the build is made, and is no choice of the source's.
	unset := slices.DeleteFunc(r.profiles(), func(name string) bool { return name == "cross" || slices.Contains(t.World.Profiles, name) })
	unset = unset[:min(len(unset), maxProfiles)]
	suffice := func(profiles ...string) bool {
		with := &Target{Suite: t.Suite, BuildArch: t.BuildArch, World: deps.World{Arch: t.World.Arch, Profiles: slices.Concat(t.World.Profiles, profiles)}}
		reduced := b.RequestOn(with)
		reduced.archive = r.archive
		return with.search(reduced, limits).Verdict == solve.Installable
	}

	for _, name := range unset {
		if suffice(name) {
			phrases = append(phrases, "the profile "+name)
		}
	}
	if phrases != nil || len(unset) < 2 || !suffice(unset...) {
		return phrases
	}
	for i := len(unset) - 1; i >= 0; i-- {
		if rest := slices.Concat(unset[:i], unset[i+1:]); suffice(rest...) {
			unset = rest
		}
	}
	return []string{"the profiles " + phrase.List(unset, "and") + " together"}
}

// describeCycle names the relations that lead back to the source.
func (t *Target) describeCycle(r Request, limits Limits) string {
	const maxCauses, maxNamed = 100, 8
	limits.Failures = maxCauses
	var indexes []int
	for _, failure := range t.Solve(r, limits).Failures {
		if failure.Depends == nil {
			return "no profile can break the cycle, since every build needs these packages; the first must be cross-built"
		}
		indexes = append(indexes, slicesx.Map(failure.Depends, r.depends.indexOf)...)
	}

	slices.Sort(indexes)
	relations := slicesx.Unique(slicesx.Map(indexes, func(i int) string { return r.depends.clauses[i].String() }))
	return fmt.Sprintf("no profile breaks the cycle; one would have to leave out %s", strings.Join(phrase.AtMost(maxNamed, relations), ", "))
}

// profiles returns those that the dependencies of r mention.
func (r Request) profiles() (names []string) {
	for _, c := range r.depends.clauses {
		for _, a := range c.Alternatives {
			for _, term := range slices.Concat(a.Profiles...) {
				names = append(names, strings.TrimPrefix(term, "!"))
			}
		}
	}
	return slicesx.Unique(names)
}
