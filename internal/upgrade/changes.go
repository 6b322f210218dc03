package upgrade

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/solve"
	"github.com/deps-lsp/deps-lsp/version"
)

// Dependents returns the packages of other sources that depend on the suite's version of p, the most used first.
func (u *Upload) Dependents(p *Package) (names []string) {
	for _, name := range solve.NamesOf(p.Old) {
		isOnOld := func(r deps.Relation) bool { return r.Name == name && covers(&r, archive.Depends, p.Old) }
		for _, user := range u.Suite.Archive.Users(name) {
			if user.Source != p.Old.Source && !u.isForOtherArch(user) &&
				slices.ContainsFunc(user.Depends(), func(c deps.Clause) bool { return slices.ContainsFunc(c.Alternatives, isOnOld) }) {
				names = append(names, user.Name)
			}
		}
	}
	slices.SortFunc(names, func(a, b string) int {
		return cmp.Or(u.Suite.Archive.Dependents(b)-u.Suite.Archive.Dependents(a), cmp.Compare(a, b))
	})
	return slices.Compact(names)
}

// BuildUsers returns the other sources that name the suite's version of p in a build relation, in order.
func (u *Upload) BuildUsers(p *Package, lists []*archive.Sources) (names []string) {
	for _, name := range solve.NamesOf(p.Old) {
		for _, list := range lists {
			for _, place := range list.Users(name) {
				if source := list.At(place); !source.IsExtra && source.Name != p.Old.Source {
					names = append(names, source.Name)
				}
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Changes returns a line for each difference between the fields of p and those of the suite's version, as in "+ Depends: demo".
// A clause that is gone is left out where a substvar may stand for it, and so are the bounds that follow the source's version.
func (u *Upload) Changes(p *Package) (lines []string) {
	for _, field := range [][3]string{{"Architecture", p.Old.Arch, p.Arch}, {"Multi-Arch", p.Old.MultiArch.String(), p.MultiArch.String()}} {
		if field[1] != field[2] {
			lines = append(lines, fmt.Sprintf("- %s: %s", field[0], field[1]), fmt.Sprintf("+ %s: %s", field[0], field[2]))
		}
	}

	for field := archive.PreDepends; field <= archive.Replaces; field++ {
		var written deps.List
		if f := p.Stanza.Field(field.String()); f != nil {
			written = slices.DeleteFunc(f.Relations.Reduce(u.world()), deps.Clause.IsOpaque)
		}
		old := p.Old.Relations(field)
		if !u.mayHaveMore(p, field.String()) && u.outline.Source.Compat < control.FirstCompatWithSubstvars {
			for _, c := range old {
				if !slices.ContainsFunc(written, func(w deps.Clause) bool { return mayBecome(w, c) }) {
					lines = append(lines, fmt.Sprintf("- %s: %s", field, c))
				}
			}
		}
		for _, w := range written {
			if !slices.ContainsFunc(old, func(c deps.Clause) bool {
				return mayBecome(w, c) || field <= archive.Depends && w.Alternatives[0].Op == version.Any && haveSameNames(w, c)
			}) {
				lines = append(lines, fmt.Sprintf("+ %s: %s", field, w))
			}
		}
	}
	return slicesx.Unique(lines)
}

// mayBecome reports whether a build may turn a written clause into another.
func mayBecome(written, built deps.Clause) bool {
	return slices.EqualFunc(written.Alternatives, built.Alternatives, func(w, b deps.Relation) bool {
		return w.FullName() == b.FullName() && w.Op == b.Op && (w.Version == b.Version || placeholder.In(string(w.Version)))
	})
}

// haveSameNames allows for dpkg, which drops a dependency when a substvar adds a stricter one.
func haveSameNames(a, b deps.Clause) bool {
	return slices.EqualFunc(a.Alternatives, b.Alternatives, func(a, b deps.Relation) bool { return a.Name == b.Name })
}
