package siblings

import (
	"iter"
	"slices"
)

// A conflictSubgraph is the part of a package's dependencies that leads to conflicts.
type conflictSubgraph struct {
	// members starts with the package itself.
	members []*Package
	// steps are the members' dependencies that lead to a conflict, and those conflicts.
	steps []Step
	place map[*Package]int
}

// conflictSubgraphOf returns nil if p can have no clash of its own, as is true of nearly every package.
// It also returns the number of packages that p reaches.
func (c *Checker) conflictSubgraphOf(p *Package) (*conflictSubgraph, int) {
	c.walks++
	reached := c.appendUnvisited(nil, p)
	for i := 0; i < len(reached); i++ {
		for j := range reached[i].needs {
			reached[i].needs[j].eachOffer(func(_ *option, o Offer) { reached = c.appendUnvisited(reached, o.Package) })
		}
	}

	// The walk goes back from both sides of each conflict among them.
	var conflicts []Step
	var parties []*Package
	for _, q := range reached {
		for i := 0; q.hasConflicts && i < len(q.conflicts); i++ {
			before := len(parties)
			q.conflicts[i].eachOffer(func(_ *option, o Offer) {
				if o.Package != q && o.visit == c.walks {
					parties = append(parties, q, o.Package)
				}
			})
			if len(parties) > before {
				conflicts = append(conflicts, Step{Owner: q, link: i, isConflict: true})
			}
		}
	}
	if conflicts == nil {
		return nil, len(reached)
	}
	leadsToConflict := leadingTo(parties, reached)

	// Only the dependencies that lead to a conflict can make a difference.
	g := &conflictSubgraph{place: map[*Package]int{}}
	g.add(p)
	for i := 0; i < len(g.members); i++ {
		q := g.members[i]
		for j := range q.needs {
			l, matters := &q.needs[j], false
			l.eachOffer(func(_ *option, o Offer) { matters = matters || leadsToConflict[o.place] })
			if matters {
				g.steps = append(g.steps, Step{Owner: q, link: j})
				l.eachOffer(func(_ *option, o Offer) { g.add(o.Package) })
			}
		}
		if i == 0 && len(g.steps) < 2 && !slices.Contains(parties, p) {
			return nil, len(reached)
		}
	}
	g.steps = append(g.steps, conflicts...)
	return g, len(reached)
}

// mayConflict reports whether p conflicts with a sibling, or is named in the conflicts of a package that does.
func (c *Checker) mayConflict(p *Package) bool {
	for name := range p.names() {
		if slices.ContainsFunc(c.conflictingPackages[name], func(other *Package) bool { return other.hasConflicts }) {
			return true
		}
	}
	return p.hasConflicts
}

// leadingTo reports, by its place in a walk, whether each package is one of some targets or depends on one.
func leadingTo(targets, walk []*Package) []bool {
	dependents := make([][]*Package, len(walk))
	for _, p := range walk {
		for i := range p.needs {
			p.needs[i].eachOffer(func(_ *option, o Offer) { dependents[o.place] = append(dependents[o.place], p) })
		}
	}

	leads := make([]bool, len(walk))
	for queue := slices.Clone(targets); len(queue) > 0; queue = queue[1:] {
		if place := queue[0].place; !leads[place] {
			leads[place], queue = true, append(queue, dependents[place]...)
		}
	}
	return leads
}

func (g *conflictSubgraph) add(p *Package) {
	if _, found := g.place[p]; !found {
		g.place[p], g.members = len(g.members), append(g.members, p)
	}
}

// coinstallable marks, by index, packages that no conflict keeps from being installed together. It leaves out
// one side of each conflict, keeping the side that comes first, and then all that may need what is left out.
func (c *Checker) coinstallable(order iter.Seq2[int, *Package]) []bool {
	kept := make([]bool, len(c.packages))
	var dropped []*Package
	excluded := make([]bool, len(c.packages))
	for i, p := range order {
		if p == nil {
			continue
		}
		kept[i] = !excluded[i]
		p.eachConflicting(func(other *Package) { kept[i] = kept[i] && !kept[other.Index] })
		if kept[i] {
			p.eachConflicting(func(other *Package) { excluded[other.Index] = true })
		} else {
			dropped = append(dropped, p)
		}
	}

	isKept := func(p *Package) bool { return kept[p.Index] }
	staysMet := func(p *Package, l *link) bool {
		allKept := true
		l.eachOffer(func(_ *option, o Offer) { allKept = allKept && isKept(o.Package) })
		return allKept || isPlainlyMet(p, l, isKept)
	}
	for ; len(dropped) > 0; dropped = dropped[1:] {
		for name := range dropped[0].names() {
			for _, p := range c.dependents[name] {
				for i := 0; isKept(p) && i < len(p.needs); i++ {
					if !staysMet(p, &p.needs[i]) {
						kept[p.Index], dropped = false, append(dropped, p)
					}
				}
			}
		}
	}
	return kept
}

// eachConflicting visits the other packages that the conflicts of p match.
func (p *Package) eachConflicting(visit func(*Package)) {
	for i := range p.conflicts {
		p.conflicts[i].eachOffer(func(_ *option, o Offer) {
			if o.Package != p {
				visit(o.Package)
			}
		})
	}
}
