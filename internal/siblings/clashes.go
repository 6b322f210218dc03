package siblings

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/logic"
	"github.com/deps-lsp/deps-lsp/internal/solve"
)

// Past these bounds the answer is unknown, and nothing is reported.
const (
	// maxSearches is for one package, and searchBudget for one search, in the solver's steps.
	maxSearches, searchBudget = 64, 100_000
	// editBudget is for all the packages that an edit affects. It costs 1 to reach a package, and searchCost to search one.
	editBudget, searchCost = 1_000_000, 32
)

// updateClashes searches again for the clashes of some packages.
func (c *Checker) updateClashes(stale []*Package) {
	for _, p := range stale {
		p.clashes = nil
	}

	// For a large share of the packages it pays to look at the whole file first, which clears nearly all of them.
	if len(stale) > len(c.packages)/16 {
		first, last := c.harmless(slices.All(c.packages)), c.harmless(slices.Backward(c.packages))
		stale = slices.DeleteFunc(stale, func(p *Package) bool { return first[p.Index] || last[p.Index] })
	}

	// The packages that take part in a conflict go first, in case the budget does not last.
	c.budget = editBudget
	var others []*Package
	for _, p := range stale {
		if c.mayConflict(p) {
			p.clashes = c.findClashes(p)
		} else if len(p.needs) > 1 {
			others = append(others, p)
		}
	}
	for _, p := range others {
		p.clashes = c.findClashes(p)
	}
}

// findClashes searches for an installation of p in one world at a time. Each answer
// holds for a whole set of worlds, so few searches cover them all.
func (c *Checker) findClashes(p *Package) (problems []Problem) {
	t := c.tangleOf(p)
	if t == nil {
		return nil
	}

	logic.NewSolver(p.Scope).Ask(len(t.steps), func(sets logic.Sets) {
		w := worlds{sets}
		left := w.inUse(p, w.All())
		for range maxSearches {
			world, _, found := w.witness(p, left)
			if c.budget -= searchCost * len(t.members); !found || c.budget < 0 {
				return
			}

			switch verdict, installed, proof := t.search(w, world); verdict {
			case solve.Unknown:
				return
			case solve.Installable:
				left = w.Minus(left, t.whereValid(w, installed))
			case solve.Uninstallable:
				if !isInherited(p, proof) {
					problem := Problem{Kind: Clash, Steps: proof}
					problem.World, problem.IsRare, _ = w.witness(p, w.whereProven(proof))
					problems = append(problems, problem)
				}
				// Without that dependency, any other problem of p shows.
				t.steps = slices.DeleteFunc(t.steps, func(s Step) bool { return s.linked() == proof[0].linked() })
			}
		}
	})
	return problems
}

// search asks the solver about one world. The links have settled versions and Provides,
// so it is given each member under a number, with relations that name only those.
func (t *tangle) search(w worlds, world logic.World) (verdict solve.Verdict, installed map[*Package]bool, proof []Step) {
	target := deps.World{Arch: world.Arch, Profiles: world.On}
	specs := make([]solve.Spec, len(t.members))
	for i := range specs {
		specs[i] = solve.Spec{Name: strconv.Itoa(i), Arch: "all"}
	}

	needs, conflicts := make([][]Step, len(specs)), make([][]Step, len(specs))
	for _, step := range t.steps {
		var clause deps.Clause
		step.linked().eachOffer(func(o *option, offer Offer) {
			if place, found := t.place[offer.Package]; found && o.AppliesIn(target) && w.Holds(w.offered(offer), world) {
				step.Offers = append(step.Offers, offer)
				clause.Alternatives = append(clause.Alternatives, deps.Relation{Name: specs[place].Name})
			}
		})

		// A dependency that nothing meets is a problem of its own.
		switch i := t.place[step.Owner]; {
		case step.Offers == nil:
		case step.isConflict:
			specs[i].Conflicts, conflicts[i] = append(specs[i].Conflicts, clause), append(conflicts[i], step)
		case w.Holds(w.required(step.linked()), world):
			specs[i].Depends, needs[i] = append(specs[i].Depends, clause), append(needs[i], step)
		}
	}

	archive := solve.Open().With(target, specs)
	result, packages := archive.Install(archive.Added()[0], solve.Options{World: target, Budget: searchBudget})
	placeOf := func(p *solve.Package) int {
		place, _ := strconv.Atoi(p.Name)
		return place
	}
	installed = map[*Package]bool{}
	for _, p := range packages {
		installed[t.members[placeOf(p)]] = true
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
		i := slices.IndexFunc(step.Offers, func(o Offer) bool { return o.Package == t.members[placeOf(l.Excluded)] })
		step.Offers = step.Offers[i : i+1]
		excluding = append(excluding, step)
	}
	byPlace := func(a, b Step) int { return cmp.Or(t.place[a.Owner]-t.place[b.Owner], a.link-b.link) }
	slices.SortStableFunc(proof, byPlace)
	slices.SortStableFunc(excluding, byPlace)
	return result.Verdict, nil, append(proof, excluding...)
}

// whereValid returns the worlds in which some packages make an installation.
func (t *tangle) whereValid(w worlds, installed map[*Package]bool) logic.Set {
	valid := w.All()
	for _, step := range t.steps {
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
