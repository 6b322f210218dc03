package solve

import (
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
)

// A Link is one relation of an [Explanation], for a caller that words it itself.
type Link struct {
	Owner *archive.Package
	// Index is the place of the clause among the owner's dependencies, or among its conflicts.
	Index int
	// Excluded is the package that a conflict shuts out. It is nil for a dependency.
	Excluded *archive.Package
}

// Links returns the relations of e that some package declares.
func (e *Explanation) Links() []Link {
	var links []Link
	for _, f := range e.facts {
		switch owner := e.packageOf(f.owner); {
		case f.owner == systemID:
		case f.isNeed():
			links = append(links, Link{Owner: owner, Index: int(f.need.clause)})
		case f.conflict.clause != sameName:
			links = append(links, Link{owner, int(f.conflict.clause) - owner.Start(archive.Conflicts), e.packageOf(f.conflict.other)})
		}
	}
	return links
}

// NeededTwice returns the names that e needs in two versions, or for two architectures, which cannot be installed together.
func (e *Explanation) NeededTwice() (names []string) {
	for _, f := range e.facts {
		if !f.isNeed() && f.conflict.clause == sameName {
			names = append(names, e.packageOf(f.owner).Name)
		}
	}
	return names
}

// Install is like [Archive.CheckInstall], but in place of Picked it returns all the packages
// that one installation adds to the essential ones.
func (a *Archive) Install(p *archive.Package, options Options) (result Result, installed []*archive.Package) {
	result = a.graph(options.key(false)).checkInstall(p, options, func(s *search) { installed = a.packagesOf(s.trail[s.baseSteps:]) })
	return result, installed
}

// InstallBuild is like [Archive.CheckBuild], but in place of Picked it returns all the packages of one installation.
func (a *Archive) InstallBuild(depends, conflicts deps.List, options Options) (result Result, installed []*archive.Package) {
	result = a.graph(options.key(true)).checkBuild(depends, conflicts, options, func(s *search) { installed = a.packagesOf(s.trail) })
	return result, installed
}

func (a *Archive) packagesOf(steps []step) []*archive.Package {
	packages := make([]*archive.Package, 0, len(steps))
	for _, step := range steps {
		if step.id >= archive.FirstID {
			packages = append(packages, a.Package(step.id))
		}
	}
	return packages
}
