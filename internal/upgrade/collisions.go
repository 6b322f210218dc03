package upgrade

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/solve"
)

// A Collision is an overlap at which dpkg stops.
type Collision struct {
	Overlap
	New *Package
	Old *archive.Package
	// IsOwn reports that Old is from this source, or is replaced by this upload.
	IsOwn bool
}

// Collisions returns those of some overlaps of u that the relations do not settle. The overlaps may be those of an earlier edit.
func (u *Upload) Collisions(overlaps []Overlap) (collisions []Collision) {
	for _, o := range overlaps {
		p, versions := u.Package(o.Package), u.inSuite(o.Owner)
		// Contents does not say which version has the file, so a relation on any of them may be the right one.
		if p == nil || len(versions) == 0 || slices.ContainsFunc(versions, func(old *archive.Package) bool { return u.settles(p, old) }) {
			continue
		}
		c := Collision{Overlap: o, New: p, Old: versions[0], IsOwn: u.Package(o.Owner) != nil || u.WasCalled(versions[0].Source)}

		// dpkg unpacks before it looks at Depends and Breaks, so those do not keep a package from its own past.
		if c.IsOwn || has(p.Package, archive.Breaks, c.Old) || !u.areKeptApart(p, c.Old) {
			collisions = append(collisions, c)
		}
	}
	return collisions
}

// settles reports whether p can, or may be able to, be unpacked on a system that has another package with one of its files.
func (u *Upload) settles(p *Package, old *archive.Package) bool {
	if has(p.Package, archive.Replaces, old) || has(old, archive.Replaces, p.Package) || conflict(p.Package, old) {
		return true
	}
	// apt upgrades what a package pre-depends on first.
	for _, c := range p.spec.PreDepends {
		if r := c.Alternatives; len(r) == 1 && r[0].Name == old.Name && (placeholder.In(string(r[0].Version)) || !old.Offer().Meets(&r[0])) {
			return true
		}
	}
	hasUnknownBound := slices.ContainsFunc(p.spec.Conflicts, func(c deps.Clause) bool {
		return slices.ContainsFunc(c.Alternatives, func(r deps.Relation) bool { return r.Name == old.Name && placeholder.In(string(r.Version)) })
	})
	return hasUnknownBound || u.mayHaveMore(p, "Replaces") || u.mayHaveMore(p, "Conflicts")
}

// areKeptApart reports whether a conflict, perhaps among their dependencies, keeps two packages off one system.
func (u *Upload) areKeptApart(p *Package, other *archive.Package) bool {
	both := archive.Spec{Name: "both packages", Arch: u.Arch, Depends: deps.List{deps.Relation{Name: p.Name}.Clause(), deps.Relation{Name: other.Name}.Clause()}}
	after := u.Suite.Archive.Replacing(u.world(), append(slicesx.Map(u.Packages, func(p *Package) archive.Spec { return p.spec }), both))
	result := after.CheckInstall(after.Added()[len(u.Packages)], solve.Options{World: u.world()})
	return result.Verdict == solve.Unknown || result.Verdict == solve.Uninstallable && len(result.Explanation.Depends) > 1
}
