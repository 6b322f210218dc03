package solve

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/deps-lsp/deps-lsp/version"
)

// A node is a package with its relations resolved to other packages.
type node struct {
	needs     []need
	conflicts []conflict
}

// A need is a dependency.
type need struct {
	// first is the first candidate, or systemID if there is none. Most needs have one,
	// and are already met, so the search seldom has to look further.
	first id
	// clause is the place in the clauses of the package, or noClause.
	clause     int32
	candidates *[]id // best first
}

// noClause marks the need for the request, and that of a request for the package to install.
const noClause = -1

func newNeed(clause int, candidates *[]id) need {
	n := need{clause: int32(clause), candidates: candidates}
	if len(*candidates) > 0 {
		n.first = (*candidates)[0]
	}
	return n
}

// A conflict keeps another package from being installed with the one that has it.
type conflict struct {
	other id
	// clause is the place in the clauses of the package, or sameName.
	clause int32
}

// sameName marks the conflict between two versions or architectures of a package.
const sameName = -1

type graphKey struct {
	// native is the architecture of the machine. host is the same, or a foreign one.
	native, host string
	building     bool
}

// A graph resolves the relations of an archive on one machine. It does so on demand, and
// the searches that run at one time share the results.
type graph struct {
	graphKey
	archive *Archive
	system  *Package

	nodes []atomic.Pointer[node]
	// candidates has two entries for a clause: in a native package, and in a foreign one.
	candidates []atomic.Pointer[[]id]
	searches   *sync.Pool

	// below is set if the archive only adds a few packages to another. The graph then borrows
	// the nodes that those do not change, and keeps its own in fewNodes instead of the tables.
	below    *graph
	fewNodes sync.Map
}

func (a *Archive) graph(key graphKey) *graph {
	if found, ok := a.graphs.Load(key); ok {
		return found.(*graph)
	}
	g := &graph{graphKey: key, archive: a}
	if a.below != nil && len(a.packages) < a.below.ids/64 {
		g.below = a.below.graph(key)
		g.searches = g.below.searches
	} else {
		g.nodes, g.candidates = make([]atomic.Pointer[node], a.ids), make([]atomic.Pointer[[]id], 2*a.clauseIDs)
		g.searches = &sync.Pool{}
	}
	g.addSystem()
	found, _ := a.graphs.LoadOrStore(key, g)
	return found.(*graph)
}

// addSystem makes the package that depends on the essential packages, and on what every build has.
func (g *graph) addSystem() {
	g.system = &Package{Arch: g.native}
	system := &node{}
	add := func(name string, candidates *[]id) {
		system.needs = append(system.needs, newNeed(len(g.system.clauses), candidates))
		g.system.clauses = append(g.system.clauses, &clause{alternatives: []relation{{name: name}}})
	}

	for _, name := range g.archive.essential {
		// As in dose3, the package of the foreign architecture may stand in for the native one.
		var versions, foreign []id
		for _, p := range g.archive.Packages(name) {
			if p.Essential && g.archOf(p) == g.native {
				versions = append(versions, p.id)
			} else if p.Essential && g.has(p) {
				foreign = append(foreign, p.id)
			}
		}
		if versions = append(versions, foreign...); len(versions) > 0 {
			add(name, &versions)
		}
	}
	for _, name := range g.buildEssentials() {
		if candidates := g.resolve(&clause{alternatives: []relation{{name: name}}}, g.native); candidates != nil {
			add(name, candidates)
		}
	}
	if g.below != nil {
		g.fewNodes.Store(systemID, system)
	} else {
		g.nodes[systemID].Store(system)
	}
}

func (g *graph) buildEssentials() []string {
	switch {
	case !g.building:
		return nil
	case g.host == g.native:
		return []string{"build-essential"}
	}
	return []string{"build-essential", "crossbuild-essential-" + g.host}
}

// archOf counts a package for all architectures as native, as dpkg does.
func (g *graph) archOf(p *Package) string {
	if p.Arch == "all" {
		return g.native
	}
	return p.Arch
}

// has reports whether p is for one of the machine's architectures.
func (g *graph) has(p *Package) bool {
	return p.Arch == g.native || p.Arch == "all" || p.Arch == g.host
}

func (g *graph) node(n id) *node {
	if g.below != nil {
		return g.borrowedNode(n)
	}
	found := g.nodes[n].Load()
	if found == nil {
		found = g.newNode(g.archive.packageOf(n))
		g.nodes[n].Store(found)
	}
	return found
}

func (g *graph) borrowedNode(n id) *node {
	if found, ok := g.fewNodes.Load(n); ok {
		return found.(*node)
	}
	p := g.archive.packageOf(n)
	if !g.archive.affects(p) {
		return g.below.node(n)
	}
	found, _ := g.fewNodes.LoadOrStore(n, g.newNode(p))
	return found.(*node)
}

func (g *graph) newNode(p *Package) *node {
	n := &node{needs: make([]need, 0, p.conflictsStart)}
	for i, c := range p.clauses[:p.conflictsStart] {
		if candidates := g.candidatesOf(c, g.archOf(p)); candidates != nil {
			n.needs = append(n.needs, newNeed(i, candidates))
		}
	}

	for _, other := range g.archive.Packages(p.Name) {
		if other != p && g.has(other) && !g.canCoexist(p, other) {
			n.conflicts = append(n.conflicts, conflict{other.id, sameName})
		}
	}
	for i := p.conflictsStart; int(i) < len(p.clauses); i++ {
		for _, r := range p.clauses[i].alternatives {
			g.eachMatch(&r, true, func(other *Package) {
				// A package may conflict with a name that it provides, also in its other architectures.
				if other.Name != p.Name && g.conflictCovers(&r, other) {
					n.conflicts = append(n.conflicts, conflict{other.id, i})
				}
			})
		}
	}
	return n
}

// canCoexist reports whether two packages of one name can be installed together.
func (g *graph) canCoexist(a, b *Package) bool {
	return a.MultiArch == Same && b.MultiArch == Same && g.archOf(a) != g.archOf(b) &&
		(a.Version == "" || b.Version == "" || version.Compare(a.Version, b.Version) == 0)
}

func (g *graph) candidatesOf(c *clause, from string) *[]id {
	if c.id == 0 || g.below != nil {
		return g.resolve(c, from)
	}
	place := 2 * c.id
	if from != g.native {
		place++
	}
	candidates := g.candidates[place].Load()
	if candidates == nil {
		candidates = g.resolve(c, from)
		g.candidates[place].Store(candidates)
	}
	return candidates
}

// resolve returns the packages that meet a dependency of a package of some architecture,
// or nil if the dependency needs none.
func (g *graph) resolve(c *clause, from string) *[]id {
	if len(c.alternatives) == 0 {
		return nil
	}
	// One allocation holds the slice and, nearly always, its elements.
	result := new(struct {
		ids   []id
		space [2]id
	})
	result.ids = result.space[:0]

	for i := range c.alternatives {
		r := &c.alternatives[i]
		if g.archive.open && len(g.archive.Packages(r.name)) == 0 {
			return nil
		}
		// A foreign package comes after every native one, which is more likely to fit in.
		var foreign []id
		g.eachMatch(r, false, func(p *Package) {
			switch {
			case !g.archFits(r, from, p) || slices.Contains(result.ids, p.id) || slices.Contains(foreign, p.id):
			case g.archOf(p) == g.native:
				result.ids = append(result.ids, p.id)
			default:
				foreign = append(foreign, p.id)
			}
		})
		result.ids = append(result.ids, foreign...)
	}
	return &result.ids
}

// eachMatch visits the packages that have or provide the name and the version of r.
func (g *graph) eachMatch(r *relation, isConflict bool, visit func(*Package)) {
	found := g.archive.offersOf(r.name)
	for _, p := range found.packages {
		if g.has(p) && r.allows(p, isConflict) {
			visit(p)
		}
	}
	for _, provider := range found.providers {
		if p := provider.Package; g.has(p) && r.allowsProvider(provider, isConflict) {
			visit(p)
		}
	}
}

// archFits reports whether Multi-Arch lets p meet a dependency of a package of some architecture.
func (g *graph) archFits(r *relation, from string, p *Package) bool {
	switch r.qualifier {
	case "":
		return p.MultiArch == Foreign || g.archOf(p) == from
	case "any":
		return p.MultiArch == Allowed
	case "native":
		return p.MultiArch == Foreign || g.archOf(p) == g.native
	}
	return g.archOf(p) == r.qualifier
}

// conflictCovers reports whether a conflict concerns the architecture of p.
func (g *graph) conflictCovers(r *relation, p *Package) bool {
	switch r.qualifier {
	case "", "any":
		return true
	case "native":
		return g.archOf(p) == g.native
	}
	return g.archOf(p) == r.qualifier
}
