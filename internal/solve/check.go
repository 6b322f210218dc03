package solve

import (
	"cmp"
	"sync/atomic"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
)

// A Verdict says whether something can be installed.
type Verdict uint8

// The verdicts.
const (
	Unknown Verdict = iota // the budget ran out
	Installable
	Uninstallable
)

// DefaultBudget lasts a few tenths of a second. No package of Debian 12 needs more than 2,000.
const DefaultBudget = 10_000_000

// Options say where packages are to be installed.
type Options struct {
	// World holds the host architecture and the build profiles.
	World deps.World
	// BuildArch is the machine's own architecture. It defaults to the host's.
	BuildArch string
	// Budget limits the steps of the search. It defaults to DefaultBudget.
	Budget int
	// Allowance, if not nil, is charged for the search too.
	Allowance *Allowance
}

// A Result is the answer of a check.
type Result struct {
	Verdict Verdict
	// Picked has the package that meets each dependency, if all can be met: those of Pre-Depends,
	// and then those of Depends. It is nil for a clause that was not judged.
	Picked []*archive.Package
	// Explanation is set if the verdict is Uninstallable.
	Explanation *Explanation
}

// CheckBuild decides whether build dependencies can be installed, together with build-essential
// and the essential packages. A clause that does not apply, or is opaque, is not judged.
func (a *Archive) CheckBuild(depends, conflicts deps.List, options Options) Result {
	return a.graph(options.key(true)).checkBuild(depends, conflicts, options, nil)
}

func (g *graph) checkBuild(depends, conflicts deps.List, options Options, visit func(*search)) Result {
	request := archive.NewPackage(options.World, archive.Spec{Arch: options.World.Arch, Depends: depends, Conflicts: conflicts})
	request.ID = requestID
	return g.check(request, g.newNode(request), options, visit)
}

// CheckInstall decides whether one of the archive's packages can be installed, together with
// the essential packages. It must be for all architectures, or for one of those in the options.
func (a *Archive) CheckInstall(p *archive.Package, options Options) Result {
	return a.graph(options.key(false)).checkInstall(p, options, nil)
}

func (o Options) key(building bool) graphKey {
	return graphKey{native: cmp.Or(o.BuildArch, o.World.Arch), host: o.World.Arch, building: building}
}

func (g *graph) checkInstall(p *archive.Package, options Options, visit func(*search)) Result {
	return g.check(p, &node{needs: []need{newNeed(noClause, &[]id{p.ID})}}, options, visit)
}

// check searches for a request, whose relations are those of subject or a need for it.
// If it finds an installation, and there is a visitor, it calls that in place of filling in Picked.
func (g *graph) check(subject *archive.Package, request *node, options Options, visit func(*search)) Result {
	if options.Allowance.IsSpent() {
		return Result{}
	}
	s := g.takeSearch()
	defer g.searches.Put(s)

	budget := cmp.Or(options.Budget, DefaultBudget)
	verdict, proof := s.run(request, budget)
	options.Allowance.spend(budget - s.work)
	result := Result{Verdict: verdict}
	switch verdict {
	case Uninstallable:
		facts := factsOf(proof, s)
		options.Allowance.spend(stepsPerFact * max(0, len(facts)-usualFacts))
		result.Explanation = g.explain(subject, minimize(facts, budget))
	case Installable:
		if visit == nil {
			result.Picked = g.picked(s, subject)
		} else {
			visit(s)
		}
	case Unknown:
	}
	return result
}

// takeSearch reuses an idle search if it can, since its tables are as large as the archive.
func (g *graph) takeSearch() *search {
	s, _ := g.searches.Get().(*search)
	if s == nil || len(s.installed) < g.archive.IDs() {
		s = newSearch(g.archive.IDs()+g.archive.IDs()/64, nil)
	}
	if s.graph != g {
		s.undo(0)
		s.graph, s.nodeOf = g, g.node
	}
	return s
}

func (g *graph) picked(s *search, subject *archive.Package) []*archive.Package {
	picked := make([]*archive.Package, subject.Start(archive.Conflicts))
	for _, n := range s.trail[s.packages[subject.ID].step].node.needs {
		picked[n.clause] = g.archive.Package(s.firstInstalled(*n.candidates))
	}
	return picked
}

// A Survey checks many packages of one archive. An installation of one package shows that all
// the others in it are installable too, which spares their searches. It is safe for concurrent use.
type Survey struct {
	graph       *graph
	options     Options
	installable []atomic.Bool
}

// Survey returns a survey of a.
func (a *Archive) Survey(options Options) *Survey {
	return &Survey{a.graph(options.key(false)), options, make([]atomic.Bool, a.IDs())}
}

// Covers reports whether p is for one of the survey's architectures.
func (s *Survey) Covers(p *archive.Package) bool { return s.graph.has(p) }

// Check is like [Archive.CheckInstall], but leaves Picked empty.
func (s *Survey) Check(p *archive.Package) Result {
	if s.installable[p.ID].Load() {
		return Result{Verdict: Installable}
	}
	return s.graph.checkInstall(p, s.options, func(found *search) {
		for _, step := range found.trail[found.baseSteps:] {
			if !s.installable[step.id].Load() {
				s.installable[step.id].Store(true)
			}
		}
	})
}
