package siblings

import (
	"slices"
	"strings"
	"sync"

	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/logic"
)

// findUnmet returns the problems that the links of p show by themselves.
func findUnmet(p *Package) (problems []Problem, gaveUp bool) {
	var solver *logic.Solver
	ask := func(l *link, question func(worlds)) {
		if solver == nil {
			solver = logic.NewSolver(p.Scope)
		}
		gaveUp = !solver.Ask(len(l.options), func(sets logic.Sets) { question(worlds{sets}) }) || gaveUp
	}

	for i := range p.needs {
		if l := &p.needs[i]; !isPlainlyMet(p, l, anyPackage) {
			ask(l, func(w worlds) { problems = append(problems, w.unmet(Step{Owner: p, link: i})...) })
		}
	}
	for i := range p.conflicts {
		if l := &p.conflicts[i]; p.isSame && !p.isIndep && l.Field.Is("Breaks") {
			ask(l, func(w worlds) {
				problems = append(problems, w.breaksItself(Step{Owner: p, link: i, isConflict: true})...)
			})
		}
	}
	return problems, gaveUp
}

// isPlainlyMet spares the solver the commonest case: a sibling that is built wherever p is.
func isPlainlyMet(p *Package, l *link, among func(*Package) bool) bool {
	return slices.ContainsFunc(l.options, func(o option) bool {
		return (len(l.options) == 1 || !o.IsRestricted()) && slices.ContainsFunc(o.offers, func(offer Offer) bool {
			scope := offer.Scope
			return among(offer.Package) && (offer.Provided == nil || !offer.Provided.IsRestricted()) &&
				listsAll(scope.Arches, p.Scope.Arches) &&
				(scope.Profiles == nil || sameFormula(scope.Profiles, p.Scope.Profiles))
		})
	})
}

// listsAll reports whether one Architecture field has every term of another. Nil stands for "any".
func listsAll(wide, narrow []string) bool {
	return wide == nil || narrow != nil && !slices.ContainsFunc(narrow, func(term string) bool { return !slices.Contains(wide, term) })
}

func (w worlds) unmet(step Step) []Problem {
	p, l := step.Owner, step.linked()
	met := w.matched(l, anyPackage)
	if p.isIndep {
		// It cannot restrict a dependency by architecture, and need not be installable on all.
		met = w.OnAnyArch(met)
	}
	world, isRare, found := w.witness(p, w.Minus(w.required(l), met))
	if !found {
		return nil
	}

	problem := Problem{Kind: NotBuilt, World: world, IsRare: isRare}
	var rejected []Offer
	for _, o := range l.options {
		if w.Holds(w.applies(o.Relation), world) {
			step.Offers, rejected = append(step.Offers, o.offers...), append(rejected, o.rejected...)
		}
	}
	if len(step.Offers) == 0 {
		problem.Kind, step.Offers = WrongVersion, rejected
	} else {
		problem.Restricted = w.restrict(p, l)
	}
	problem.Steps = []Step{step}
	return []Problem{problem}
}

func (w worlds) breaksItself(step Step) []Problem {
	p, l := step.Owner, step.linked()
	for _, offer := range l.options[0].offers {
		if offer.Package != p {
			continue
		}
		// It takes two architectures: one with the Breaks, and another with the name.
		breaks, provides := w.applies(l.options[0].Relation), w.offered(offer)
		world, isRare, found := w.witness(p, w.And(breaks, w.OnAnyArch(provides)))
		if found && !w.Arches(provides, world.On).SubsetOf(arch.Match(world.Arch)) {
			step.Offers = []Offer{offer}
			return []Problem{{Kind: BreaksItself, World: world, IsRare: isRare, Steps: []Step{step}}}
		}
	}
	return nil
}

// archesUpTo returns the architectures that Debian supports at least so well.
func archesUpTo(status arch.Status) (set arch.Set) {
	for _, a := range control.CommonArches() {
		if a.Status <= status {
			set = set.Union(arch.Match(a.Name))
		}
	}
	return set
}

var (
	releaseArches = sync.OnceValue(func() arch.Set { return archesUpTo(arch.Release) })
	commonArches  = sync.OnceValue(func() arch.Set { return archesUpTo(arch.Port) })
)

// inUse leaves out the worlds whose architecture nobody builds for, unless p is for it by name.
func (w worlds) inUse(p *Package, set logic.Set) logic.Set {
	arches := commonArches()
	for _, term := range p.Scope.Arches {
		if !arch.IsWildcard(term) {
			arches = arches.Union(arch.Match(term))
		}
	}
	return w.On(set, arches)
}

// witness picks from a set the world that matters most.
func (w worlds) witness(p *Package, set logic.Set) (world logic.World, isRare, found bool) {
	used := w.inUse(p, set)
	if used.IsEmpty() {
		return world, false, false
	}

	for usual := w.On(set, releaseArches()); !usual.IsEmpty(); {
		world = w.Example(usual)
		i := slices.IndexFunc(world.On, isPartialBuild)
		if i < 0 {
			return w.Describe(set, world), false, true
		}
		usual = w.Minus(usual, w.Where(nil, [][]string{{world.On[i]}}))
	}
	world = w.Describe(set, w.Example(used))
	return world, !world.Everywhere, true
}

// isPartialBuild reports whether a profile is for bootstrapping or for the source's own use.
// What such a build leaves out is expected to come from a full one.
func isPartialBuild(profile string) bool {
	return strings.HasPrefix(profile, "stage") || control.LookupProfile(profile) == nil
}
