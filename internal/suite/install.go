package suite

import (
	"cmp"
	"context"
	"hash/maphash"
	"runtime"
	"slices"
	"sync"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/solve"
)

// stanzaLimits bound the time for one stanza. The budget is a hundred times what any package of Debian 12 needs.
var stanzaLimits = Limits{Failures: 25, Budget: 200_000}

// These bound the packages of the source that one stanza is solved with, and their sum over the stanzas on one target.
const maxSiblings, maxSiblingsInAll = 1000, 30_000

// Solve decides whether the clauses of a reading that are met one by one can be installed together.
// The packages of the source count, with their own dependencies and conflicts.
func (c *Comparison) Solve(r *Reading) Outcome {
	q := c.questionOf(r)
	switch {
	case q.isTooLarge:
		return Outcome{GaveUp: true}
	case q.isEmpty:
		return Outcome{Verdict: solve.Installable}
	}
	return c.solve(r, q.Request, q.digest)
}

// SolveAll is [Comparison.Solve] for some readings, with the targets spread over the cores.
// If ctx ends first, the outcomes are incomplete.
func (c *Comparison) SolveAll(ctx context.Context, readings []*Reading) []Outcome {
	outcomes := make([]Outcome, len(readings))
	workers := min(runtime.GOMAXPROCS(0), len(c.Targets))
	work := func(worker int) {
		for i, r := range readings {
			// What a comparison works out lazily is kept apart for each target.
			if r.TargetIndex%workers == worker && ctx.Err() == nil {
				outcomes[i] = c.Solve(r)
			}
		}
	}
	if workers == 1 {
		work(0)
		return outcomes
	}

	// A panic is passed to the caller's goroutine, where it can be recovered.
	var group sync.WaitGroup
	panics := make([]any, workers)
	for worker := range workers {
		group.Go(func() {
			defer func() { panics[worker] = recover() }()
			work(worker)
		})
	}
	group.Wait()
	if cause := cmp.Or(panics...); cause != nil {
		panic(cause)
	}
	return outcomes
}

// A searchKey stands for a search by the digests of what it depends on.
type searchKey struct {
	request, siblings uint64
	// isTrial reports that it stops at the first failure.
	isTrial bool
}

// solve answers the question of a reading, or a variant of it that has another digest.
func (c *Comparison) solve(r *Reading, request Request, digest uint64) Outcome {
	t := r.Target
	if request.pkg == nil {
		return t.outcomes.get(searchKey{request: digest}, func() Outcome {
			request.archive = t.withBuildEssential()
			return t.Solve(request, stanzaLimits)
		})
	}

	// The first search has only the siblings that the stanza leads to, so that an edit to any other changes nothing.
	on := &c.onTarget[r.TargetIndex]
	siblings, isComplete := c.siblingsNeededBy(r)
	if !isComplete {
		return Outcome{GaveUp: true}
	}
	outcome := t.outcomes.get(searchKey{digest, c.digestOf(siblings), len(c.binaries) > 0}, func() Outcome {
		request, limits := request, stanzaLimits
		if request.siblings = c.specsOf(siblings); len(c.binaries) > 0 {
			limits.Failures = 1
		}
		return t.Solve(request, limits)
	})
	if outcome.Verdict != solve.Uninstallable || len(c.binaries) == 0 {
		return outcome
	}

	// The suite's packages may need another sibling, or a newer version of one than the suite has.
	if on.siblings == nil {
		for _, b := range c.binaries {
			if sibling := c.Read(b.Stanza, r.TargetIndex); sibling.exists {
				on.siblings = append(on.siblings, sibling)
			}
		}
		on.siblingsDigest = c.digestOf(on.siblings)
	}
	return t.outcomes.get(searchKey{request: digest, siblings: on.siblingsDigest}, func() Outcome {
		if on.withSiblings == nil {
			on.withSiblings = t.archive().Replacing(t.World, c.specsOf(on.siblings))
		}
		request.archive = on.withSiblings
		return t.Solve(request, stanzaLimits)
	})
}

// siblingsNeededBy returns the other packages of the source that a stanza depends on, directly or not.
// It returns false if they are past a limit.
func (c *Comparison) siblingsNeededBy(r *Reading) (siblings []*Reading, isComplete bool) {
	on, pending := &c.onTarget[r.TargetIndex], slices.Clone(c.questionOf(r).siblings)
	if len(pending) == 0 {
		return nil, true
	}
	if known, found := on.neededBy[r]; found || on.neededInAll > maxSiblingsInAll {
		return known, found && len(known) <= maxSiblings
	}

	for seen := map[int]bool{}; len(pending) > 0 && len(siblings) <= maxSiblings; pending = pending[1:] {
		if s := c.binaries[pending[0]].Stanza; !seen[pending[0]] && s != r.Stanza {
			seen[pending[0]] = true
			sibling := c.Read(s, r.TargetIndex)
			siblings, pending = append(siblings, sibling), append(pending, c.questionOf(sibling).siblings...)
		}
	}
	if on.neededBy == nil {
		on.neededBy = map[*Reading][]*Reading{}
	}
	on.neededBy[r], on.neededInAll = siblings, on.neededInAll+len(siblings)
	return siblings, len(siblings) <= maxSiblings
}

func (c *Comparison) digestOf(readings []*Reading) uint64 {
	var digest maphash.Hash
	digest.SetSeed(digestSeed)
	for _, r := range readings {
		maphash.WriteComparable(&digest, c.questionOf(r).digest)
	}
	return digest.Sum64()
}

func (c *Comparison) specsOf(siblings []*Reading) []archive.Spec {
	return slicesx.Map(siblings, func(r *Reading) archive.Spec { return c.questionOf(r).Spec() })
}

// withBuildEssential makes up for a suite that is not a whole release. That it has no
// build-essential is no fault of a control file, and would hide those that are.
func (t *Target) withBuildEssential() *solve.Archive {
	names := []string{"build-essential"}
	if t.IsCross() {
		names = append(names, "crossbuild-essential-"+t.World.Arch)
	}

	var missing []archive.Spec
	for _, name := range names {
		if len(t.archive().Packages(name)) == 0 {
			missing = append(missing, archive.Spec{Name: name, Arch: t.BuildArch})
		}
	}
	if missing == nil {
		return t.archive()
	}
	return t.archive().With(t.World, missing)
}

// SolveForAutobuilder is [Comparison.Solve] for a build that has only the first alternatives.
// It leaves out those that nothing meets, and the clauses that fail in any build.
func (c *Comparison) SolveForAutobuilder(r *Reading) Outcome {
	if !slices.ContainsFunc(r.Clauses, (*Clause).HasFallback) {
		return Outcome{Verdict: solve.Installable}
	}

	q := c.questionOf(r)
	request := q.ForAutobuilder(r.Target)
	for _, clause := range r.Clauses {
		if clause.HasFallback() && clause.IsUnmetForAutobuilder() {
			request.depends.replace(clause.place(), deps.Clause{})
		}
	}
	for _, f := range c.Solve(r).Failures {
		for _, place := range f.Depends {
			request.depends.replace(place, deps.Clause{})
		}
	}
	return c.solve(r, request, maphash.Comparable(digestSeed, q.digest))
}

// HasFallback reports whether c is a build dependency with an alternative that autobuilders drop.
func (c *Clause) HasFallback() bool {
	return c.IsForBuild() && c.IsDependency() && slices.ContainsFunc(c.Alternatives, func(a Alternative) bool { return a.Name != c.Alternatives[0].Name })
}

// IsUnmetForAutobuilder reports whether nothing fits the alternatives that autobuilders keep.
func (c *Clause) IsUnmetForAutobuilder() bool {
	return !slices.ContainsFunc(c.Alternatives, func(a Alternative) bool { return a.Name == c.Alternatives[0].Name && !a.IsUnmet() })
}

func (c *Clause) place() Place { return Place{c.Field.Spec.Name, c.Index} }

// IsCuredBy reports whether a clause would no longer fail if it asked for another package.
func (c *Comparison) IsCuredBy(clause *Clause, other deps.Relation, forAutobuilder bool) bool {
	r := clause.Reading
	q := c.questionOf(r)
	request := q.clone()
	if forAutobuilder {
		request = request.ForAutobuilder(r.Target)
	}
	request.depends.replace(clause.place(), deps.Clause{Alternatives: []deps.Relation{other}})

	type variant struct {
		digest         uint64
		place          Place
		relation       string
		forAutobuilder bool
	}
	outcome := c.solve(r, request, maphash.Comparable(digestSeed, variant{q.digest, clause.place(), other.String(), forAutobuilder}))
	return !outcome.GaveUp && !slices.ContainsFunc(outcome.Failures, func(f Failure) bool { return slices.Contains(f.Depends, clause.place()) })
}

// Locate returns the clause at a place in the request of a reading, and where it is in the stanza.
// For what a macro stands for it returns no clause, and the span of the macro.
func (c *Comparison) Locate(r *Reading, place Place) (*Clause, control.Span) {
	f := r.Stanza.Field(place.Field)
	switch macro := c.expansionAt(r, place); {
	case macro == nil:
		clause := r.Clause(f, place.Index)
		return clause, clause.Span()
	case macro.index >= 0:
		return nil, f.At(f.Relations[macro.index].Span)
	}
	return nil, r.Stanza.Fields[0].NameSpan()
}

// expansionAt returns nil for a clause that is written in the stanza.
func (c *Comparison) expansionAt(r *Reading, place Place) *expansion {
	if f := r.Stanza.Field(place.Field); f != nil {
		place.Index -= len(f.Relations)
	}
	if place.Index < 0 {
		return nil
	}
	return &c.questionOf(r).macros[place.Index]
}

// IsInherited reports whether a failure is that of another stanza: of a sibling that cannot be
// installed by itself, or of the build dependencies that a test asks for.
func (c *Comparison) IsInherited(r *Reading, f Failure) bool {
	if r.IsBuild() || len(f.Depends) == 0 {
		return false
	}
	isFromBuild := func(place Place) bool {
		macro := c.expansionAt(r, place)
		return macro != nil && macro.isForBuild
	}
	if !slices.ContainsFunc(f.Depends, func(place Place) bool { return !isFromBuild(place) }) {
		return !slices.ContainsFunc(f.packages, func(name string) bool { return c.isSibling(name) })
	}

	own := c.questionOf(r).pkg.Name
	if len(f.Depends) > 1 || slices.ContainsFunc(f.Conflicting, func(pair [2]string) bool { return pair[0] == own || pair[1] == own }) {
		return false
	}
	clause, _ := c.Locate(r, f.Depends[0])
	return clause == nil || clause.has(BuiltHere)
}

// IsAmongSiblings reports whether only the packages of the source take part in a failure, so that it holds in any suite.
func (c *Comparison) IsAmongSiblings(r *Reading, f Failure) bool {
	subject := c.questionOf(r).pkg
	return subject != nil && len(f.Missing) == 0 && len(f.Conflicting) > 0 &&
		!slices.ContainsFunc(f.packages, func(name string) bool { return name != subject.Name && !c.isSibling(name) })
}

func (c *Comparison) isSibling(name string) bool {
	return slices.ContainsFunc(c.providers[name], func(i int) bool { return c.binaries[i].Name() == name })
}

// CanBeBuilt reports whether nothing is known to keep the build dependencies from being installed on a target.
func (c *Comparison) CanBeBuilt(target int) bool {
	return c.source == nil || c.onTarget[target].canBeBuilt.get(func() bool {
		r := c.Read(c.source.Stanza, target)
		isUnmet := func(c *Clause) bool { return c.IsRequired() && c.IsUnmet() }
		return !r.IsBuild() || !slices.ContainsFunc(r.Clauses, isUnmet) && c.Solve(r).Verdict != solve.Uninstallable
	})
}
