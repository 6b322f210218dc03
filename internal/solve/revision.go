package solve

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
)

// A Revision compares an archive with a changed one, to find the few packages that need to be solved again.
//
// Take an installation from before the change, and put in place of each removed package its
// successor, the added one of the same name and architecture. The result is an installation too,
// unless some package in it asks for more than it did. So only what leads to such a package can break.
type Revision struct {
	before, after *graph
	// successors has each removed package, with requestID for one that has no successor.
	successors   map[id]id
	predecessors map[id][]id
	removed      []*archive.Package
	// ChangedNames are those under which something else is on offer than before.
	ChangedNames []string
}

// Revise compares a with the archive that results from removing some packages and adding others.
func (a *Archive) Revise(after *Archive, removed, added []*archive.Package, options Options) *Revision {
	key := options.key(false)
	r := &Revision{before: a.graph(key), after: after.graph(key), successors: map[id]id{}, predecessors: map[id][]id{}, removed: removed}
	for _, old := range removed {
		r.successors[old.ID] = requestID
		for _, p := range after.Packages(old.Name) {
			if int(p.ID) >= a.IDs() && r.after.archOf(p) == r.before.archOf(old) {
				r.successors[old.ID], r.predecessors[p.ID] = p.ID, append(r.predecessors[p.ID], old.ID)
			}
		}
	}

	seen := map[string]bool{}
	for _, p := range slices.Concat(removed, added) {
		for _, name := range NamesOf(p) {
			if !seen[name] && !r.hasSameOffers(name) {
				r.ChangedNames = append(r.ChangedNames, name)
			}
			seen[name] = true
		}
	}
	return r
}

// NamesOf returns the name of a package, and those that it provides.
func NamesOf(p *archive.Package) []string {
	names := []string{p.Name}
	for _, c := range p.Relations(archive.Provides) {
		names = append(names, c.Alternatives[0].Name)
	}
	return names
}

// Successor returns what stands for a package after the change: itself, its new version, or nil.
func (r *Revision) Successor(old *archive.Package) *archive.Package {
	if successor := r.successorOf(old.ID); successor != requestID {
		return r.after.archive.Package(successor)
	}
	return nil
}

func (r *Revision) successorOf(old id) id {
	if successor, isRemoved := r.successors[old]; isRemoved {
		return successor
	}
	return old
}

func (r *Revision) isAdded(p id) bool { return int(p) >= r.before.archive.IDs() }

func (r *Revision) hasSameOffers(name string) bool {
	before, after := r.before.archive.Offers(name), r.after.archive.Offers(name)
	isKept := func(old, o archive.Offer) bool {
		return r.successorOf(old.Package.ID) == o.Package.ID && old.Package.MultiArch == o.Package.MultiArch && (o.AnyVersion || o.Version == old.Version)
	}
	return !slices.ContainsFunc(before, func(old archive.Offer) bool {
		return r.successorOf(old.Package.ID) != old.Package.ID && !slices.ContainsFunc(after, func(o archive.Offer) bool { return isKept(old, o) })
	}) && !slices.ContainsFunc(after, func(o archive.Offer) bool {
		return r.isAdded(o.Package.ID) && !slices.ContainsFunc(before, func(old archive.Offer) bool { return isKept(old, o) })
	})
}

// needsMore reports whether a dependency of a node may fail where those that it had before were met.
func (r *Revision) needsMore(before, after *node) bool {
	const maxCompared = 1000
	for i, n := range after.needs {
		isCandidate := memberOf(*n.candidates)
		implies := func(old need) bool {
			return !slices.ContainsFunc(*old.candidates, func(c id) bool { return !isCandidate(r.successorOf(c)) })
		}
		// Nearly every dependency keeps its place.
		if i < len(before.needs) && implies(before.needs[i]) {
			continue
		}
		if len(before.needs) > maxCompared || !slices.ContainsFunc(before.needs, implies) {
			return true
		}
	}
	return false
}

// memberOf returns a test for the elements of a list, which takes constant time.
func memberOf(ids []id) func(id) bool {
	const maxScanned = 32
	if len(ids) <= maxScanned {
		return func(n id) bool { return slices.Contains(ids, n) }
	}
	isMember := make(map[id]bool, len(ids))
	for _, n := range ids {
		isMember[n] = true
	}
	return func(n id) bool { return isMember[n] }
}

// newlyExcluded returns the packages from before that a node did not conflict with then, but does now.
func (r *Revision) newlyExcluded(before, after *node) (excluded []id) {
	wasExcluded := memberOf(slicesx.Map(before.conflicts, func(c conflict) id { return c.other }))
	for _, c := range after.conflicts {
		others := []id{c.other}
		if r.isAdded(c.other) {
			others = r.predecessors[c.other]
		}
		for _, other := range others {
			if !wasExcluded(other) {
				excluded = append(excluded, other)
			}
		}
	}
	return excluded
}

func (r *Revision) asksMore(before, after *node) bool {
	return r.needsMore(before, after) || r.newlyExcluded(before, after) != nil
}

// BuildAsksMore reports whether the change makes build relations harder to meet in themselves.
// If not, the build can fail only through one of [Revision.Suspects].
func (r *Revision) BuildAsksMore(depends, conflicts deps.List, world deps.World) bool {
	request := archive.NewPackage(world, archive.Spec{Arch: world.Arch, Depends: depends, Conflicts: conflicts})
	return r.asksMore(r.before.newNode(request), r.after.newNode(request))
}

// Suspects returns the packages from before the change whose installation may now fail, the nearest
// to the change first. It stops soon after it has limit of them. If the essential packages are
// touched, any other package may fail too.
func (r *Revision) Suspects(limit int) (suspects []*archive.Package, touchesEssential bool) {
	g, seen := r.before, map[id]bool{}
	add := func(p id) {
		if !seen[p] {
			seen[p], suspects = true, append(suspects, g.archive.Package(p))
		}
	}

	for _, p := range r.removed {
		successor := r.successors[p.ID]
		if successor == requestID {
			continue
		}
		before, after := g.node(p.ID), r.after.node(successor)
		// Multi-Arch also decides whether the packages of one name go together.
		if r.needsMore(before, after) || g.native != g.host {
			add(p.ID)
		}
		for _, other := range r.newlyExcluded(before, after) {
			add(other)
		}
	}
	for _, name := range r.ChangedNames {
		for _, user := range g.archive.Users(name) {
			if _, isRemoved := r.successors[user.ID]; !isRemoved && g.has(user) && r.asksMore(g.node(user.ID), r.after.node(user.ID)) {
				add(user.ID)
			}
		}
	}

	touchesEssential = r.needsMore(g.systemNode, r.after.systemNode)
	for i := 0; i < len(suspects) && len(suspects) <= limit; i++ {
		// Once any package may fail, only the nearest are worth listing.
		if touchesEssential = touchesEssential || suspects[i].Essential; touchesEssential {
			const maxNearest = 1000
			limit = min(limit, maxNearest)
		}
		isCandidate := func(n need) bool { return slices.Contains(*n.candidates, suspects[i].ID) }
		for _, name := range NamesOf(suspects[i]) {
			for _, user := range g.archive.Users(name) {
				if len(suspects) <= limit && !seen[user.ID] && g.has(user) && slices.ContainsFunc(g.node(user.ID).needs, isCandidate) {
					add(user.ID)
				}
			}
		}
	}
	return suspects, touchesEssential || slices.ContainsFunc(suspects, func(p *archive.Package) bool { return p.Essential })
}

// Candidates returns the packages that meet a dependency of a package, best first.
func (a *Archive) Candidates(p *archive.Package, clause int, options Options) (packages []*archive.Package) {
	g := a.graph(options.key(false))
	if candidates := g.resolve(p.Clause(clause, nil), g.archOf(p)); candidates != nil {
		for _, candidate := range *candidates {
			packages = append(packages, a.Package(candidate))
		}
	}
	return packages
}
