package siblings

import (
	"context"
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/logic"
)

// A Kind is a kind of problem.
type Kind uint8

// The kinds of problem.
const (
	// NotBuilt is a dependency on siblings that are missing from some worlds.
	NotBuilt Kind = iota
	// WrongVersion is a dependency on siblings that lack its version.
	WrongVersion
	// BreaksItself is a Multi-Arch: same package whose Breaks match its own name or Provides.
	BreaksItself
	// Clash is a package whose dependencies lead to a conflict, whichever are chosen.
	Clash
)

// A Problem is a reason why a package cannot be installed. A package that merely
// depends on one with a problem has none of its own.
type Problem struct {
	Kind  Kind
	World logic.World
	// IsRare says that it arises only on ports, or with profiles that are meant for partial builds.
	IsRare bool
	// Steps starts with a clause of the package. Only a Clash has more: the other dependencies, and then the conflicts.
	Steps []Step
	// Restricted is what a NotBuilt clause could become so that it applies only where it can be met, or "".
	Restricted string
}

// A Step is a clause that takes part in a problem.
type Step struct {
	Owner *Package
	// Offers are the siblings that are at issue for the clause.
	Offers     []Offer
	isConflict bool
	// link is an index into the owner's needs or conflicts, which outlives edits to its other clauses.
	link int
}

// Clause returns where the clause now stands.
func (s Step) Clause() Clause { return s.linked().Clause }

func (s Step) linked() *link {
	if s.isConflict {
		return &s.Owner.conflicts[s.link]
	}
	return &s.Owner.needs[s.link]
}

// Settings are what a check depends on, apart from the binary stanzas.
type Settings struct {
	Versions      Versions
	SourceSection string
}

// A Checker follows a file through its edits. The zero value is ready.
type Checker struct {
	settings Settings
	// stanzas and packages run in parallel. A stanza that is not a binary one has a nil package.
	stanzas  []*control.Stanza
	packages []*Package

	// These are by the name that is offered, depended on, or in a conflict.
	offers                          map[string][]Offer
	dependents, conflictingPackages map[string][]*Package
	// walks counts the walks through the packages.
	walks int
	// needsSearch says that a link has changed since the last search for clashes that came to its end.
	needsSearch bool

	builds builds
}

// A Result is valid until the next [Checker.Check].
type Result struct {
	// Problems are in the order of their packages.
	Problems []Problem
	// HasUnknownNames says that a placeholder may stand for a package that would solve them.
	HasUnknownNames bool
	// Unused are the relations of the -Arch and -Indep build fields that apply only where no such package is built.
	Unused []Unused
	// Undecided are the packages for which a search gave up, in order.
	Undecided []*Package
}

// Check brings c up to date with the stanzas of a file. If ctx ends first it returns nil, and
// the next check goes on from there. After a panic, c must not be used again.
func (c *Checker) Check(ctx context.Context, stanzas []*control.Stanza, settings Settings) *Result {
	// After a keystroke, nearly all stanzas are in a common prefix or suffix.
	start, oldEnd, end := 0, len(c.stanzas), len(stanzas)
	for start < min(oldEnd, end) && c.stanzas[start] == stanzas[start] {
		start++
	}
	for start < min(oldEnd, end) && c.stanzas[oldEnd-1] == stanzas[end-1] {
		oldEnd, end = oldEnd-1, end-1
	}

	// To take packages out one by one costs more than to start again, if they are many.
	const maxRemoved = 32
	if c.offers == nil || settings != c.settings || oldEnd-start > maxRemoved {
		c.settings, c.stanzas, c.packages, c.builds = settings, nil, nil, builds{}
		c.offers, c.dependents, c.conflictingPackages = make(map[string][]Offer, len(stanzas)), map[string][]*Package{}, map[string][]*Package{}
		start, oldEnd, end = 0, 0, len(stanzas)
	}
	if start < oldEnd || start < end {
		c.update(start, oldEnd, stanzas[start:end])
	}
	if c.needsSearch && !c.searchForClashes(ctx) {
		return nil
	}

	result := &Result{Unused: c.builds.findUnused(c.stanzas)}
	for _, p := range c.packages {
		if p == nil {
			continue
		}
		if result.Problems = append(result.Problems, p.unmet...); p.outcome == searched {
			result.Problems = append(result.Problems, p.search.clashes...)
		}
		if p.gaveUpOnUnmet || p.outcome == overBudget || p.outcome == searched && p.search.gaveUp {
			result.Undecided = append(result.Undecided, p)
		}
		result.HasUnknownNames = result.HasUnknownNames || p.hasUnknownNames
	}
	return result
}

// update replaces a range of the stanzas, and forgets the searches that this may have outdated.
func (c *Checker) update(start, end int, stanzas []*control.Stanza) {
	var changed []*Package
	for _, p := range c.replace(start, end, stanzas) {
		if c.link(p) {
			changed = append(changed, p)
		}
		p.unmet, p.gaveUpOnUnmet = findUnmet(p)
	}
	for _, p := range c.withDependents(changed) {
		p.search, c.needsSearch = nil, true
	}
}

// replace updates the indexes, and returns the packages whose links may now be out of date.
func (c *Checker) replace(start, end int, stanzas []*control.Stanza) (stale []*Package) {
	old, packages := slices.Clone(c.packages[start:end]), make([]*Package, len(stanzas))
	for _, p := range old {
		if p != nil {
			c.unindexRelations(p)
		}
	}

	var names []string
	scopes := scopeCache{}
	for i, s := range stanzas {
		if s.Role != control.Binary {
			continue
		}
		id := identityOf(s, scopes.scopeOf(s), c.settings.SourceSection)
		if i < len(old) && old[i] != nil && old[i].equal(&id) {
			packages[i], old[i] = old[i], nil
		} else {
			packages[i] = &Package{identity: id}
			c.addOffers(packages[i])
			names = slices.AppendSeq(names, id.names())
		}
		packages[i].setStanza(s)
		c.indexRelations(packages[i])
	}
	for _, p := range old {
		if p != nil {
			c.removeOffers(p)
			names = slices.AppendSeq(names, p.names())
		}
	}
	c.stanzas, c.packages = slices.Replace(c.stanzas, start, end, stanzas...), slices.Replace(c.packages, start, end, packages...)

	// The order of the offers shows in messages, and must not depend on the order of the edits.
	for i, p := range c.packages[start:] {
		if p != nil {
			p.Index = start + i
		}
	}
	c.needsSearch = c.needsSearch || len(names) > 0
	slices.Sort(names)
	c.walks++
	stale = c.appendUnvisited(nil, packages...)
	for _, name := range slices.Compact(names) {
		slices.SortStableFunc(c.offers[name], func(a, b Offer) int { return a.Index - b.Index })
		stale = c.appendUnvisited(c.appendUnvisited(stale, c.dependents[name]...), c.conflictingPackages[name]...)
	}
	return stale
}

func (c *Checker) addOffers(p *Package) {
	c.builds.count(p, 1)
	c.offers[p.Name] = append(c.offers[p.Name], Offer{Package: p})
	for _, r := range p.provides {
		c.offers[r.Name] = append(c.offers[r.Name], Offer{Package: p, Provided: r})
	}
}

func (c *Checker) removeOffers(p *Package) {
	c.builds.count(p, -1)
	for name := range p.names() {
		deleteFrom(c.offers, name, func(o Offer) bool { return o.Package == p })
	}
}

func (c *Checker) indexFor(clause Clause) map[string][]*Package {
	if clause.IsConflict() {
		return c.conflictingPackages
	}
	return c.dependents
}

func (c *Checker) indexRelations(p *Package) {
	for _, clause := range p.clauses {
		index := c.indexFor(clause)
		for _, r := range clause.Parsed().Alternatives {
			index[r.Name] = append(index[r.Name], p)
		}
	}
}

func (c *Checker) unindexRelations(p *Package) {
	for _, clause := range p.clauses {
		for _, r := range clause.Parsed().Alternatives {
			deleteFrom(c.indexFor(clause), r.Name, func(other *Package) bool { return other == p })
		}
	}
}

func deleteFrom[T any](index map[string][]T, name string, matches func(T) bool) {
	if index[name] = slices.DeleteFunc(index[name], matches); len(index[name]) == 0 {
		delete(index, name)
	}
}

// appendUnvisited appends the packages that the current walk has not yet reached.
func (c *Checker) appendUnvisited(walk []*Package, packages ...*Package) []*Package {
	for _, p := range packages {
		if p != nil && p.visit != c.walks {
			p.visit, p.place = c.walks, len(walk)
			walk = append(walk, p)
		}
	}
	return walk
}

// withDependents adds all that depend on some packages, directly or through others.
func (c *Checker) withDependents(packages []*Package) []*Package {
	c.walks++
	walk := c.appendUnvisited(nil, packages...)
	seen := map[string]bool{}
	for i := 0; i < len(walk); i++ {
		for name := range walk[i].names() {
			if dependents := c.dependents[name]; len(dependents) > 0 && !seen[name] {
				seen[name], walk = true, c.appendUnvisited(walk, dependents...)
			}
		}
	}
	return walk
}
