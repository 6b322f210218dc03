package upgrade

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/solve"
	"github.com/deps-lsp/deps-lsp/internal/suite"
	"github.com/deps-lsp/deps-lsp/version"
)

// A Question asks what some uploads break, once all have arrived.
type Question struct {
	Target *suite.Target
	// Uploads has one for each source, and in a cross build one for each of its two architectures.
	Uploads []*Upload
	// Sources returns the lists of what can be built. It is called only if a build may be affected.
	Sources func() []*archive.Sources
	// ArchOnly leaves out Build-Depends-Indep.
	ArchOnly bool
	// Limit bounds the packages that are solved again, and the sources too. It is 0 for none.
	Limit int
}

// An Impact is what could be installed or built before some uploads, and cannot be after them.
type Impact struct {
	// Groups has the largest first.
	Groups []*Group
	// IsPartial reports that the limit was reached, and Undecided counts the searches that ran out of budget.
	IsPartial bool
	Undecided int
}

// A Group is what breaks for one cause.
type Group struct {
	Cause
	// Broken has the binary packages and then the sources, each by name.
	Broken []Broken
}

// A Broken is a binary package that can no longer be installed, or a source that can no longer be built.
type Broken struct {
	Name    string
	Version version.Version
	// Arch is "source" for a source.
	Arch string
	// IsUploaded marks the new version of a package. IsSuperseded marks one that the suite has a newer version of.
	IsUploaded, IsSuperseded bool
	// Distance is the number of relations between it and the failure.
	Distance int

	// after explains the failure in the archive. So does lingering, unless it is nil, on a system that keeps the dropped packages.
	after, lingering *solve.Explanation
	suite            string
}

// Reasons returns one reason or two, each with a line for every chain of dependencies and every conflict.
// The last is the one that no old package can help.
func (b Broken) Reasons() [][]string {
	where := b.suite + " after the upload"
	reasons := [][]string{b.after.Lines(where)}
	if b.lingering != nil {
		reasons = slices.CompactFunc(append(reasons, b.lingering.Lines(where)), slices.Equal)
	}
	return reasons
}

// Kind returns "binary" or "source".
func (b Broken) Kind() string {
	if b.Arch == "source" {
		return "source"
	}
	return "binary"
}

// An assessment is the work of answering a [Question].
type assessment struct {
	Question
	ctx     context.Context
	options solve.Options
	// after has the uploads. So has lingering, but also the dropped packages, as a user's system does.
	before, after, lingering *solve.Archive
	removed, added           []*archive.Package
	revision                 *solve.Revision

	impact Impact
	groups map[Cause]*Group
}

// Answer returns an incomplete result if ctx ends.
func (q Question) Answer(ctx context.Context) Impact {
	t := q.Target
	a := &assessment{Question: q, ctx: ctx, options: solve.Options{World: t.World, BuildArch: t.BuildArch}, before: t.Suite.Archive, groups: map[Cause]*Group{}}
	a.Limit = cmp.Or(a.Limit, math.MaxInt-1)
	// A package or a source takes up to three searches, and an archive has fewer sources than packages.
	a.options.Allowance = solve.NewAllowance(6 * min(a.Limit, a.before.IDs()))
	a.applyUploads()

	suspects, touchesEssential := a.revision.Suspects(a.Limit)
	a.checkPackages(suspects, touchesEssential)
	if len(suspects) > 0 || touchesEssential || len(a.revision.ChangedNames) > 0 {
		a.checkSources(suspects, touchesEssential)
	}

	for _, g := range a.impact.Groups {
		slices.SortFunc(g.Broken, func(a, b Broken) int {
			return cmp.Or(cmp.Compare(a.Kind(), b.Kind()), cmp.Compare(a.Name, b.Name), version.Compare(a.Version, b.Version), cmp.Compare(a.Arch, b.Arch))
		})
		// Several old versions of a package have one successor.
		g.Broken = slices.CompactFunc(g.Broken, func(a, b Broken) bool { return a.Name == b.Name && a.Version == b.Version && a.Arch == b.Arch })
	}
	slices.SortFunc(a.impact.Groups, func(a, b *Group) int { return cmp.Or(len(b.Broken)-len(a.Broken), cmp.Compare(a.Text, b.Text)) })
	return a.impact
}

func (a *assessment) applyUploads() {
	var dropped []*archive.Package
	a.lingering = a.before
	for _, u := range a.Uploads {
		var specs []archive.Spec
		for _, p := range u.Packages {
			// A package for all architectures is the machine's own, so its relations are as they stand there.
			if p.Arch != "all" || u.Arch == a.Target.BuildArch {
				specs, a.removed = append(specs, p.spec), append(a.removed, u.inSuite(p.Name)...)
			}
		}
		for _, p := range u.Dropped {
			dropped = append(dropped, u.inSuite(p.Name)...)
		}
		a.lingering = a.lingering.Change(a.removed, u.world(), specs)
		a.added = append(a.added, a.lingering.Added()...)
	}

	if a.after = a.lingering; dropped != nil {
		a.after, a.removed = a.lingering.Change(dropped, deps.World{}, nil), append(a.removed, dropped...)
	}
	a.revision = a.before.Revise(a.after, a.removed, a.added, a.options)
}

// mayGoOn reports whether more may be solved after some number.
func (a *assessment) mayGoOn(solved int) bool {
	a.impact.IsPartial = a.impact.IsPartial || solved >= a.Limit
	return solved < a.Limit && a.ctx.Err() == nil
}

func (a *assessment) checkPackages(suspects []*archive.Package, touchesEssential bool) {
	if len(suspects) == 0 && !touchesEssential {
		return
	}
	before, after, lingering := a.before.Survey(a.options), a.after.Survey(a.options), a.lingering.Survey(a.options)
	seen := map[*archive.Package]bool{}
	check := func(old *archive.Package) bool {
		p := a.revision.Successor(old)
		if seen[old] || p == nil || !before.Covers(old) || a.isDebugSymbolsOfUpload(old) {
			return true
		}
		if !a.mayGoOn(len(seen)) {
			return false
		}
		seen[old] = true

		broken := Broken{Name: p.Name, Version: p.Version, Arch: p.Arch, IsUploaded: p != old}
		broken.IsSuperseded = version.Compare(a.after.Packages(p.Name)[0].Version, p.Version) > 0
		a.judge(broken, after.Check(p), func() solve.Result { return before.Check(old) }, func() solve.Result { return lingering.Check(p) })
		return true
	}

	for _, p := range suspects {
		if !check(p) {
			return
		}
	}
	if touchesEssential {
		a.before.All()(check)
	}
}

// isDebugSymbolsOfUpload reports whether a package is made anew by an upload, though it has no stanza.
func (a *assessment) isDebugSymbolsOfUpload(p *archive.Package) bool {
	return isDebugSymbols(p) && slices.ContainsFunc(a.Uploads, func(u *Upload) bool { return u.Name == p.Source })
}

func (a *assessment) checkSources(suspects []*archive.Package, touchesEssential bool) {
	// Every build has build-essential, or its kin for a cross build.
	isInEveryBuild := func(name string) bool { return strings.Contains(name, "build-essential") }
	var names []string
	for _, p := range suspects {
		names = append(names, solve.NamesOf(p)...)
	}
	affectsAll := touchesEssential || slices.ContainsFunc(slices.Concat(names, a.revision.ChangedNames), isInEveryBuild)

	type sourceKey struct{ name, version string }
	seen, lists := map[sourceKey]bool{}, a.Sources()
	check := func(list *archive.Sources, place int, isSuspect bool) bool {
		source := list.At(place)
		key := sourceKey{source.Name, source.Version}
		if seen[key] || source.IsExtra || slices.ContainsFunc(a.Uploads, func(u *Upload) bool { return u.IsWhole && u.Name == source.Name }) {
			return true
		}
		depends, conflicts, isBuilt := a.buildRelations(&source)
		if !isBuilt || !isSuspect && !a.revision.BuildAsksMore(depends, conflicts, a.options.World) {
			return a.ctx.Err() == nil
		}
		if !a.mayGoOn(len(seen)) {
			return false
		}
		seen[key] = true

		in := func(archive *solve.Archive) func() solve.Result {
			return func() solve.Result { return archive.CheckBuild(depends, conflicts, a.options) }
		}
		broken := Broken{Name: source.Name, Version: version.Version(source.Version), Arch: "source", IsSuperseded: isSuperseded(&source, lists)}
		a.judge(broken, in(a.after)(), in(a.before), in(a.lingering))
		return true
	}

	for i, name := range slices.Concat(a.revision.ChangedNames, names) {
		for _, list := range lists {
			for _, place := range list.Users(name) {
				if !check(list, place, affectsAll || i >= len(a.revision.ChangedNames)) {
					return
				}
			}
		}
	}
	for _, list := range lists {
		for place := 0; affectsAll && place < list.Len(); place++ {
			if !check(list, place, true) {
				return
			}
		}
	}
}

// buildRelations returns false for a source that is not built on the target, or whose relations cannot be read.
func (a *assessment) buildRelations(source *archive.Source) (depends, conflicts deps.List, isBuilt bool) {
	build, isBuilt := a.Target.BuildOf(strings.Fields(source.Arches))
	if !isBuilt {
		return nil, nil, false
	}
	build.Indep = build.Indep && !a.ArchOnly
	depends, conflicts = suite.BuildRequest(build, func(field string) deps.List {
		list, err := source.Field(field)
		isBuilt = isBuilt && err == nil
		return list
	}).Clauses()
	return depends, conflicts, isBuilt
}

func isSuperseded(source *archive.Source, lists []*archive.Sources) bool {
	return slices.ContainsFunc(lists, func(list *archive.Sources) bool {
		return slices.ContainsFunc(list.Named(source.Name), func(place int) bool {
			other := list.At(place)
			return !other.IsExtra && version.Compare(version.Version(other.Version), version.Version(source.Version)) > 0
		})
	})
}

// judge records a package or a source if it fails after the uploads, and did not before.
func (a *assessment) judge(broken Broken, after solve.Result, before, lingering func() solve.Result) {
	if after.Verdict == solve.Installable {
		return
	}
	earlier := before().Verdict
	if earlier == solve.Uninstallable {
		return
	}
	if earlier == solve.Unknown || after.Verdict == solve.Unknown {
		a.impact.Undecided++
		return
	}

	broken.Distance, broken.after, broken.suite = len(after.Explanation.Links()), after.Explanation, a.Target.Suite.Name
	cause := a.causeOf(after.Explanation, a.after)
	if cause.IsDropped {
		result := lingering()
		broken.lingering, cause.CanWait = result.Explanation, result.Verdict != solve.Uninstallable
	}
	// If a relation rules out the old package too, that is the cause.
	if broken.lingering != nil {
		if other := a.causeOf(broken.lingering, a.lingering); other.Field != "" {
			cause = other
		}
	}

	g := a.groups[cause]
	if g == nil {
		g = &Group{Cause: cause}
		a.groups[cause], a.impact.Groups = g, append(a.impact.Groups, g)
	}
	g.Broken = append(g.Broken, broken)
}
