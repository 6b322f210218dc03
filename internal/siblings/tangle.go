package siblings

import (
	"iter"
	"slices"
)

// A tangle is the part of a package's dependencies that leads to conflicts.
type tangle struct {
	// members starts with the package itself.
	members []*Package
	// steps are the members' dependencies that lead to a conflict, and those conflicts.
	steps []Step
	place map[*Package]int
}

// tangleOf returns nil if p can have no clash of its own, as is true of nearly every package.
func (c *Checker) tangleOf(p *Package) *tangle {
	if len(p.needs) == 0 || c.budget < 0 {
		return nil
	}

	c.walks++
	reached := c.appendUnvisited(nil, p)
	for i := 0; i < len(reached); i++ {
		for j := range reached[i].needs {
			reached[i].needs[j].eachOffer(func(_ *option, o Offer) { reached = c.appendUnvisited(reached, o.Package) })
		}
	}

	c.budget -= len(reached)

	// The walk goes back from both sides of each conflict among them.
	var conflicts []Step
	var parties []*Package
	for _, q := range reached {
		for i := 0; q.hasEnemies && i < len(q.conflicts); i++ {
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
		return nil
	}
	leadsToConflict := leadingTo(parties, reached)

	// Only the dependencies that lead to a conflict can make a difference.
	t := &tangle{place: map[*Package]int{}}
	t.add(p)
	for i := 0; i < len(t.members); i++ {
		q := t.members[i]
		for j := range q.needs {
			l, matters := &q.needs[j], false
			l.eachOffer(func(_ *option, o Offer) { matters = matters || leadsToConflict[o.place] })
			if matters {
				t.steps = append(t.steps, Step{Owner: q, link: j})
				l.eachOffer(func(_ *option, o Offer) { t.add(o.Package) })
			}
		}
		if i == 0 && len(t.steps) < 2 && !slices.Contains(parties, p) {
			return nil
		}
	}
	t.steps = append(t.steps, conflicts...)
	return t
}

// mayConflict reports whether p has an enemy, or is named by a package that has one.
func (c *Checker) mayConflict(p *Package) bool {
	for name := range p.names() {
		if slices.ContainsFunc(c.opponents[name], func(other *Package) bool { return other.hasEnemies }) {
			return true
		}
	}
	return p.hasEnemies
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

func (t *tangle) add(p *Package) {
	if _, found := t.place[p]; !found {
		t.place[p], t.members = len(t.members), append(t.members, p)
	}
}

// harmless marks, by index, packages that no conflict keeps from being installed together. It leaves out
// one side of each conflict, keeping the side that comes first, and then all that may need what is left out.
func (c *Checker) harmless(order iter.Seq2[int, *Package]) []bool {
	kept := make([]bool, len(c.packages))
	var dropped []*Package
	opposed := make([]bool, len(c.packages))
	for i, p := range order {
		if p == nil {
			continue
		}
		kept[i] = !opposed[i]
		p.eachEnemy(func(enemy *Package) { kept[i] = kept[i] && !kept[enemy.Index] })
		if kept[i] {
			p.eachEnemy(func(enemy *Package) { opposed[enemy.Index] = true })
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

// eachEnemy visits the other packages that the conflicts of p match.
func (p *Package) eachEnemy(visit func(*Package)) {
	for i := range p.conflicts {
		p.conflicts[i].eachOffer(func(_ *option, o Offer) {
			if o.Package != p {
				visit(o.Package)
			}
		})
	}
}
