package upgrade

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/lazy"
	"github.com/deps-lsp/deps-lsp/internal/suite"
)

// A Rename is a dropped package whose users nothing moves to the new package that takes its place.
type Rename struct {
	Old *archive.Package
	New *Package
	// IsDeclared reports that New has Replaces on Old. Otherwise they are just the one that went and the one that came.
	IsDeclared bool
}

// maxExamined bounds the dropped packages, and the broken ones, that are each compared with the whole source.
const maxExamined = 200

// replacersOf returns the packages whose Replaces covers one of the suite.
func (u *Upload) replacersOf(old *archive.Package) []*Package {
	return slices.DeleteFunc(slices.Clone(u.replacing[old.Name]), func(p *Package) bool { return !has(p.Package, archive.Replaces, old) })
}

// Renames returns the packages that need a transitional one.
func (u *Upload) Renames() (renames []Rename) {
	for _, old := range u.Dropped[:min(len(u.Dropped), maxExamined)] {
		rename := Rename{Old: old}
		replacers := u.replacersOf(old)
		if i := slices.IndexFunc(replacers, func(p *Package) bool { return p.Old == nil }); i >= 0 {
			rename.New, rename.IsDeclared = replacers[i], true
		} else if len(u.Dropped) == 1 && len(u.Packages) == 1 && u.Packages[0].Old == nil {
			rename.New = u.Packages[0]
		} else {
			continue
		}

		// Nobody asks for a library by name, and a name with a version is meant to stay behind.
		_, isTransitional := suite.TransitionOf([]suite.Offer{old.Offer()})
		isVersioned := differInNumbers(old.Name, rename.New.Name) || strings.HasSuffix(old.Name, "-dev") && numbers().MatchString(old.Name)
		if !isTransitional && !isLibrary(old) && !isVersioned && !u.isBroughtIn(rename) {
			renames = append(renames, rename)
		}
	}
	return renames
}

// isBroughtIn reports whether a package that came with the old one stays, and now depends on the new one.
func (u *Upload) isBroughtIn(r Rename) bool {
	return slices.ContainsFunc(u.Packages, func(p *Package) bool {
		return p.Old != nil && dependsOn(p.Package, r.New.Package) && (dependsOn(p.Old, r.Old) || dependsOn(r.Old, p.Old))
	}) || slices.ContainsFunc(u.Packages, func(p *Package) bool {
		// The data of a package that is renamed too follows that one.
		return p.Old == nil && dependsOn(p.Package, r.New.Package) && slices.ContainsFunc(u.Dropped, func(old *archive.Package) bool {
			return dependsOn(old, r.Old) && (has(p.Package, archive.Replaces, old) || differInNumbers(old.Name, p.Name))
		})
	})
}

func dependsOn(p, other *archive.Package) bool {
	return slices.ContainsFunc(p.Depends(), func(c deps.Clause) bool { return c.Alternatives[0].Name == other.Name })
}

var (
	numbers     = lazy.Regexp(`[0-9]+(\.[0-9]+)*`)
	libraryName = lazy.Regexp(`^lib.*[0-9]([a-z]|t64|v5)?$`)
)

func isLibrary(p *archive.Package) bool {
	section := p.Section[strings.LastIndexByte(p.Section, '/')+1:]
	return section == "libs" || section == "introspection" || libraryName().MatchString(p.Name)
}

// differInNumbers reports whether two names are those of two versions, such as libdemo1 and libdemo2.
func differInNumbers(a, b string) bool {
	return a != b && numbers().ReplaceAllString(a, "0") == numbers().ReplaceAllString(b, "0")
}

// Successor returns the package that seems to take the place of a dropped one, or nil.
func (u *Upload) Successor(dropped string) *Package {
	if replacers := u.replacing[dropped]; len(replacers) > 0 {
		return replacers[0]
	}
	if i := slices.IndexFunc(u.Packages, func(p *Package) bool { return p.Old == nil && differInNumbers(dropped, p.Name) }); i >= 0 {
		return u.Packages[i]
	}
	return nil
}

// A Removal is a package of another source that a Breaks covers in every version, so that apt has none to upgrade it to.
type Removal struct {
	By *Package
	// Clause is the place in Breaks.
	Clause int
	// Removed is the newest version.
	Removed *archive.Package
}

// Removals leaves out what a package replaces, and what its old version could not be installed with either.
func (u *Upload) Removals() (removals []Removal) {
	examined := 0
	for _, p := range u.Packages {
		for i := p.Start(archive.Breaks); i < p.Start(archive.Breaks+1); i++ {
			for _, r := range p.Clause(i, nil) {
				versions := u.inSuite(r.Name)
				if len(versions) == 0 || slices.ContainsFunc(versions, func(v *archive.Package) bool { return !v.Offer().SurelyMeets(&r) }) ||
					u.Package(r.Name) != nil || u.WasCalled(versions[0].Source) {
					continue
				}
				if examined++; examined <= maxExamined && !u.isMeantToRemove(p, &r, versions[0]) {
					removals = append(removals, Removal{p, i - p.Start(archive.Breaks), versions[0]})
				}
			}
		}
	}
	return removals
}

// isMeantToRemove also reports true for a Breaks that changes nothing.
func (u *Upload) isMeantToRemove(p *Package, r *deps.Relation, other *archive.Package) bool {
	switch {
	case has(p.Package, archive.Replaces, other), r.Qualifier != "" && r.Qualifier != "any" && r.Qualifier != u.Arch:
		return true
	case p.Old == nil:
		// A new package that breaks every version there will ever be is meant to exclude the other.
		return r.Version == ""
	}
	return has(p.Old, archive.Breaks, other) || conflict(p.Old, other)
}

// conflict reports whether either of two packages has Conflicts on the other.
func conflict(a, b *archive.Package) bool {
	return has(a, archive.Conflicts, b) || has(b, archive.Conflicts, a)
}
