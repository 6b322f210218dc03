package solve

import (
	"slices"
	"sync"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/version"
)

// A node is a package with its relations resolved to other packages.
type node struct {
	needs     []need
	conflicts []conflict
	// namesake is the first package of the same name if there are several, and else systemID. They shut
	// one another out, and to list that as conflicts would take the square of their number.
	namesake id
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
	archive    *Archive
	system     *archive.Package
	systemNode *node

	nodes archive.Table[node]
	// candidates has two entries for a clause: in a native package, and in a foreign one.
	candidates archive.Table[[]id]
	searches   *sync.Pool

	// below is set if the archive only changes a few packages of another. The graph then borrows
	// the nodes that those do not affect.
	below *graph
}

func (a *Archive) graph(key graphKey) *graph {
	if found, ok := a.graphs.Load(key); ok {
		return found.(*graph)
	}
	g := &graph{graphKey: key, archive: a, nodes: archive.NewTable[node](a.IDs())}
	if a.below != nil && len(a.Added()) < a.below.IDs()/64 {
		g.below = a.below.graph(key)
		g.searches = g.below.searches
	} else {
		g.candidates, g.searches = archive.NewTable[[]id](2*a.ClauseIDs()), &sync.Pool{}
	}
	g.addSystem()
	found, _ := a.graphs.LoadOrStore(key, g)
	return found.(*graph)
}

// addSystem makes the package that depends on the essential packages, and on what every build has.
func (g *graph) addSystem() {
	g.systemNode = &node{}
	var depends deps.List
	add := func(name string, candidates *[]id) {
		g.systemNode.needs = append(g.systemNode.needs, newNeed(len(depends), candidates))
		depends = append(depends, deps.Relation{Name: name}.Clause())
	}

	for _, name := range g.archive.Essential() {
		// As in dose3, the package of the foreign architecture may stand in for the native one.
		var versions, foreign []id
		for _, p := range g.archive.Packages(name) {
			if p.Essential && g.archOf(p) == g.native {
				versions = append(versions, p.ID)
			} else if p.Essential && g.has(p) {
				foreign = append(foreign, p.ID)
			}
		}
		if versions = append(versions, foreign...); len(versions) > 0 {
			add(name, &versions)
		}
	}
	for _, name := range g.buildEssentials() {
		if candidates := g.resolve([]deps.Relation{{Name: name}}, g.native); candidates != nil {
			add(name, candidates)
		}
	}
	g.system = archive.NewPackage(deps.World{}, archive.Spec{Arch: g.native, Depends: depends})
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
func (g *graph) archOf(p *archive.Package) string {
	if p.Arch == "all" {
		return g.native
	}
	return p.Arch
}

// has reports whether p is for one of the machine's architectures.
func (g *graph) has(p *archive.Package) bool {
	return p.Arch == g.native || p.Arch == "all" || p.Arch == g.host
}

func (g *graph) node(n id) *node {
	if n == systemID {
		return g.systemNode
	}
	if found := g.nodes.Load(int(n)); found != nil {
		return found
	}
	p := g.archive.Package(n)
	if g.below != nil && !g.archive.Affects(p) {
		return g.nodes.Keep(int(n), g.below.node(n))
	}
	return g.nodes.Keep(int(n), g.newNode(p))
}

func (g *graph) newNode(p *archive.Package) *node {
	var buffer [4]deps.Relation
	n := &node{needs: make([]need, 0, p.Start(archive.Conflicts))}
	for i := range p.Start(archive.Conflicts) {
		if candidates := g.candidatesOf(p, i, buffer[:0]); candidates != nil {
			n.needs = append(n.needs, newNeed(i, candidates))
		}
	}

	if namesakes := g.archive.Packages(p.Name); len(namesakes) > 1 {
		n.namesake = namesakes[0].ID
	}
	for i := p.Start(archive.Conflicts); i < p.Start(archive.Provides); i++ {
		for _, r := range p.Clause(i, buffer[:0]) {
			for _, offer := range g.archive.Offers(r.Name) {
				// A package may conflict with a name that it provides, also in its other architectures.
				if other := offer.Package; other.Name != p.Name && g.has(other) && offer.SurelyMeets(&r) && g.conflictCovers(&r, other) {
					n.conflicts = append(n.conflicts, conflict{other.ID, int32(i)})
				}
			}
		}
	}
	return n
}

// canCoexist reports whether two packages of one name can be installed together.
func (g *graph) canCoexist(first, second id) bool {
	a, b := g.archive.Package(first), g.archive.Package(second)
	return a.MultiArch == archive.Same && b.MultiArch == archive.Same && g.archOf(a) != g.archOf(b) &&
		(a.Version == "" || b.Version == "" || version.Compare(a.Version, b.Version) == 0)
}

func (g *graph) candidatesOf(p *archive.Package, clause int, buffer []deps.Relation) *[]id {
	from, place := g.archOf(p), 2*p.ClauseID(clause)
	if place == 0 || g.below != nil {
		return g.resolve(p.Clause(clause, buffer), from)
	}
	if from != g.native {
		place++
	}
	if candidates := g.candidates.Load(place); candidates != nil {
		return candidates
	}
	return g.candidates.Keep(place, g.resolve(p.Clause(clause, buffer), from))
}

// resolve returns the packages that meet a dependency of a package of some architecture,
// or nil if the dependency needs none.
func (g *graph) resolve(alternatives []deps.Relation, from string) *[]id {
	if len(alternatives) == 0 {
		return nil
	}
	// One allocation holds the slice and, nearly always, its elements.
	result := new(struct {
		ids   []id
		space [2]id
	})
	result.ids = result.space[:0]

	for i := range alternatives {
		r := &alternatives[i]
		if g.archive.open && len(g.archive.Packages(r.Name)) == 0 {
			return nil
		}
		// A foreign package comes after every native one, which is more likely to fit in.
		var foreign []id
		for _, offer := range g.archive.Offers(r.Name) {
			switch p := offer.Package; {
			case !g.has(p) || !g.archFits(r, from, p) || !offer.Meets(r):
			case g.archOf(p) == g.native:
				result.ids = append(result.ids, p.ID)
			default:
				foreign = append(foreign, p.ID)
			}
		}
		result.ids = append(result.ids, foreign...)
	}
	if len(result.ids) > 1 {
		result.ids = withoutRepeats(result.ids)
	}
	return &result.ids
}

// withoutRepeats keeps the first of each id, in place.
func withoutRepeats(ids []id) []id {
	const maxScanned = 32
	kept := ids[:0]
	if len(ids) <= maxScanned {
		for _, n := range ids {
			if !slices.Contains(kept, n) {
				kept = append(kept, n)
			}
		}
		return kept
	}

	seen := make(map[id]bool, len(ids))
	for _, n := range ids {
		if !seen[n] {
			seen[n], kept = true, append(kept, n)
		}
	}
	return kept
}

// archFits reports whether Multi-Arch lets p meet a dependency of a package of some architecture.
func (g *graph) archFits(r *deps.Relation, from string, p *archive.Package) bool {
	switch r.Qualifier {
	case "":
		return p.MultiArch == archive.Foreign || g.archOf(p) == from
	case "any":
		return p.MultiArch == archive.Allowed
	case "native":
		return p.MultiArch == archive.Foreign || g.archOf(p) == g.native
	}
	return g.archOf(p) == r.Qualifier
}

// conflictCovers reports whether a conflict concerns the architecture of p.
func (g *graph) conflictCovers(r *deps.Relation, p *archive.Package) bool {
	switch r.Qualifier {
	case "", "any":
		return true
	case "native":
		return g.archOf(p) == g.native
	}
	return g.archOf(p) == r.Qualifier
}
