package siblings

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/logic"
	"github.com/deps-lsp/deps-lsp/internal/solve"
)

// Past these bounds a package is undecided.
const (
	// maxSearches is for one package, and searchBudget for one search, in the solver's steps.
	maxSearches, searchBudget = 64, 100_000
	// fileBudget is for all the packages. It costs 1 to reach a package, and searchCost to search one.
	fileBudget, searchCost = 1_000_000, 32
)

// A search is the result of looking for the clashes of one package. It depends only on the packages that this one reaches.
type search struct {
	clashes []Problem
	cost    int
	gaveUp  bool
}

// An outcome says whether the search of a package counts for the file as it stands.
type outcome uint8

const (
	cleared    outcome = iota // it needs none
	searched                  // it does
	overBudget                // the packages before it have spent the budget
)

// searchForClashes returns false if ctx ends first. A search that is kept from an earlier version
// costs what it did then, so the budget ends at the same package as it would for a fresh file.
func (c *Checker) searchForClashes(ctx context.Context) bool {
	// A quick look at the whole file clears nearly all packages.
	first, last := c.coinstallable(slices.All(c.packages)), c.coinstallable(slices.Backward(c.packages))

	// The packages that take part in a conflict go first, in case the budget does not last.
	var parties, others []*Package
	for i, p := range c.packages {
		if p == nil {
			continue
		}
		switch p.outcome = cleared; {
		case first[i] || last[i] || len(p.needs) == 0:
		case c.mayConflict(p):
			parties = append(parties, p)
		case len(p.needs) > 1:
			others = append(others, p)
		}
	}

	budget := fileBudget
	for _, p := range append(parties, others...) {
		if p.outcome = overBudget; budget < 0 {
			continue
		}
		if p.search == nil {
			result := c.findClashes(ctx, p)
			if ctx.Err() != nil {
				return false
			}
			p.search = result
		}
		p.outcome, budget = searched, budget-p.search.cost
	}
	c.needsSearch = false
	return true
}

// findClashes searches for an installation of p in one world at a time. Each answer
// holds for a whole set of worlds, so few searches cover them all.
func (c *Checker) findClashes(ctx context.Context, p *Package) *search {
	g, reached := c.conflictSubgraphOf(p)
	result := &search{cost: reached, gaveUp: g != nil}
	if g == nil {
		return result
	}

	logic.NewSolver(p.Scope).Ask(len(g.steps), func(sets logic.Sets) {
		w := worlds{sets}
		left := w.inUse(p, w.All())
		for range maxSearches {
			world, _, found := w.witness(p, left)
			if result.gaveUp = found; !found || result.cost > fileBudget || ctx.Err() != nil {
				return
			}

			result.cost += searchCost * len(g.members)
			switch verdict, installed, proof := g.search(w, world); verdict {
			case solve.Unknown:
				return
			case solve.Installable:
				left = w.Minus(left, g.whereValid(w, installed))
			case solve.Uninstallable:
				if !isInherited(p, proof) {
					problem := Problem{Kind: Clash, Steps: proof}
					problem.World, problem.IsRare, _ = w.witness(p, w.whereProven(proof))
					result.clashes = append(result.clashes, problem)
				}
				// Without that dependency, any other problem of p shows.
				g.steps = slices.DeleteFunc(g.steps, func(s Step) bool { return s.linked() == proof[0].linked() })
			}
		}
	})
	return result
}

// search asks the solver about one world. The links have settled versions and Provides,
// so it is given each member under a number, with relations that name only those.
func (g *conflictSubgraph) search(w worlds, world logic.World) (verdict solve.Verdict, installed map[*Package]bool, proof []Step) {
	target := deps.World{Arch: world.Arch, Profiles: world.On}
	specs := make([]archive.Spec, len(g.members))
	for i := range specs {
		specs[i] = archive.Spec{Name: strconv.Itoa(i), Arch: "all"}
	}

	needs, conflicts := make([][]Step, len(specs)), make([][]Step, len(specs))
	for _, step := range g.steps {
		var clause deps.Clause
		step.linked().eachOffer(func(o *option, offer Offer) {
			if place, found := g.place[offer.Package]; found && o.AppliesIn(target) && w.Holds(w.offered(offer), world) {
				step.Offers = append(step.Offers, offer)
				clause.Alternatives = append(clause.Alternatives, deps.Relation{Name: specs[place].Name})
			}
		})

		// A dependency that nothing meets is a problem of its own.
		switch i := g.place[step.Owner]; {
		case step.Offers == nil:
		case step.isConflict:
			specs[i].Conflicts, conflicts[i] = append(specs[i].Conflicts, clause), append(conflicts[i], step)
		case w.Holds(w.required(step.linked()), world):
			specs[i].Depends, needs[i] = append(specs[i].Depends, clause), append(needs[i], step)
		}
	}

	alone := solve.Open().With(target, specs)
	result, packages := alone.Install(alone.Added()[0], solve.Options{World: target, Budget: searchBudget})
	placeOf := func(p *archive.Package) int {
		place, _ := strconv.Atoi(p.Name)
		return place
	}
	installed = map[*Package]bool{}
	for _, p := range packages {
		installed[g.members[placeOf(p)]] = true
	}
	if result.Explanation == nil {
		return result.Verdict, installed, nil
	}

	var excluding []Step
	for _, l := range result.Explanation.Links() {
		if l.Excluded == nil {
			proof = append(proof, needs[placeOf(l.Owner)][l.Index])
			continue
		}
		step := conflicts[placeOf(l.Owner)][l.Index]
		i := slices.IndexFunc(step.Offers, func(o Offer) bool { return o.Package == g.members[placeOf(l.Excluded)] })
		step.Offers = step.Offers[i : i+1]
		excluding = append(excluding, step)
	}
	byPlace := func(a, b Step) int { return cmp.Or(g.place[a.Owner]-g.place[b.Owner], a.link-b.link) }
	slices.SortStableFunc(proof, byPlace)
	slices.SortStableFunc(excluding, byPlace)
	return result.Verdict, nil, append(proof, excluding...)
}

// whereValid returns the worlds in which some packages make an installation.
func (g *conflictSubgraph) whereValid(w worlds, installed map[*Package]bool) logic.Set {
	valid := w.All()
	for _, step := range g.steps {
		if !installed[step.Owner] {
			continue
		}
		l := step.linked()
		if step.isConflict {
			valid = w.Minus(valid, w.matched(l, func(p *Package) bool { return installed[p] && p != step.Owner }))
			continue
		}
		unmet := w.Minus(w.matched(l, anyPackage), w.matched(l, func(p *Package) bool { return installed[p] }))
		valid = w.Minus(valid, w.And(w.required(l), unmet))
	}
	return valid
}

// whereProven returns the worlds in which each step of a proof holds.
func (w worlds) whereProven(proof []Step) logic.Set {
	proven := w.All()
	for _, step := range proof {
		l := step.linked()
		isOffer := func(p *Package) bool {
			return slices.ContainsFunc(step.Offers, func(o Offer) bool { return o.Package == p })
		}
		proven = w.And(proven, w.matched(l, isOffer))
		if !step.isConflict {
			proven = w.Minus(w.And(proven, w.required(l)), w.matched(l, func(p *Package) bool { return !isOffer(p) }))
		}
	}
	return proven
}

// isInherited reports whether a proof only says that p depends on what cannot be installed anyway.
func isInherited(p *Package, proof []Step) bool {
	return !slices.ContainsFunc(proof[1:], func(s Step) bool {
		return s.Owner == p || slices.ContainsFunc(s.Offers, func(o Offer) bool { return o.Package == p })
	})
}
