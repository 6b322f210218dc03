// Package apt parses package databases: apt's lists and dpkg's status file.
package apt

import (
	"cmp"
	"slices"
	"sort"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/catalog"
	"github.com/deps-lsp/deps-lsp/version"
)

// An Index is an immutable table of package names. A nil Index is empty.
//
// It is strings and slices without pointers, so the garbage collector has nothing to scan.
type Index struct {
	text string
	// facts are sorted by name.
	facts   []fact
	names   int
	catalog *catalog.Catalog
	// arches has the name of each archID.
	arches []string
}

// A fact is one thing that a list or the status file says about a name.
type fact struct {
	name, version textSpan
	// detail is the synopsis of a real package, or the provider of a virtual one.
	detail             textSpan
	arch               archID
	virtual, installed bool
}

// A textSpan is a range of bytes in the text of an index.
type textSpan struct{ start, end uint32 }

// An archID is an index into the architectures of an [Index].
type archID uint8

const (
	preferredArch archID = iota
	everyArch
)

func (a archID) isOther() bool { return a > everyArch }

// A Package is all that is known of a name, real or virtual.
type Package struct {
	Name, Synopsis string
	// Available are the versions in apt's lists, newest first.
	Available []version.Version
	// Installed is the installed version, or empty if the package is not installed.
	Installed version.Version
	// Providers are sorted by name, then newest first.
	Providers []Provider
}

// A Provider is a package that provides a name.
type Provider struct {
	Name string
	// Version is the provided one, or empty.
	Version   version.Version
	Installed bool
}

// Len returns the number of names, real and virtual.
func (x *Index) Len() int {
	if x == nil {
		return 0
	}
	return x.names
}

// Catalog returns the real and virtual names, for searching.
func (x *Index) Catalog() *catalog.Catalog {
	if x == nil {
		return nil
	}
	return x.catalog
}

// Lookup returns what is known about a name. Entries for other architectures are used
// only if the preferred architecture has none.
func (x *Index) Lookup(name string) (Package, bool) {
	facts := x.factsAbout(name)
	if len(facts) == 0 {
		return Package{}, false
	}
	return x.describe(name, x.preferred(facts)), true
}

// Arch returns the preferred architecture.
func (x *Index) Arch() string { return x.arches[preferredArch] }

// LookupByArch returns what is known about a name on the preferred architecture, which
// includes "all", and apart from that on each other architecture that has it.
func (x *Index) LookupByArch(name string) (preferred Package, others map[string]Package) {
	var own []fact
	byArch := map[archID][]fact{}
	for _, f := range x.factsAbout(name) {
		if f.arch.isOther() {
			byArch[f.arch] = append(byArch[f.arch], f)
		} else {
			own = append(own, f)
		}
	}

	others = map[string]Package{}
	for id, facts := range byArch {
		others[x.arches[id]] = x.describe(name, facts)
	}
	return x.describe(name, own), others
}

// describe sums up some facts about a name. It reorders them.
func (x *Index) describe(name string, facts []fact) Package {
	p := Package{Name: name}
	slices.SortStableFunc(facts, func(a, b fact) int { return version.Compare(x.version(b), x.version(a)) })
	for _, f := range facts {
		switch {
		case f.virtual:
			p.Providers = append(p.Providers, Provider{x.at(f.detail), x.version(f), f.installed})
			continue
		case f.installed:
			p.Installed = cmp.Or(p.Installed, x.version(f))
		case x.version(f) != "":
			p.Available = append(p.Available, x.version(f))
		}
		p.Synopsis = cmp.Or(p.Synopsis, x.at(f.detail))
	}

	p.Available = slices.CompactFunc(p.Available, sameVersion)
	p.Providers = mergeProviders(p.Providers)
	return p
}

// preferred returns a copy of facts, without those that the preferred architecture overrides.
func (x *Index) preferred(facts []fact) []fact {
	type subject struct {
		provider  string
		installed bool
	}
	subjectOf := func(f fact) subject {
		if f.virtual {
			return subject{x.at(f.detail), f.installed}
		}
		return subject{"", f.installed}
	}

	covered := map[subject]bool{}
	for _, f := range facts {
		if f.arch == preferredArch {
			covered[subjectOf(f)] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(facts), func(f fact) bool { return f.arch.isOther() && covered[subjectOf(f)] })
}

// mergeProviders sorts providers by name and merges duplicates. Its input must be newest first.
func mergeProviders(all []Provider) []Provider {
	slices.SortStableFunc(all, func(a, b Provider) int { return strings.Compare(a.Name, b.Name) })
	var merged []Provider
	for _, p := range all {
		if last := len(merged) - 1; last >= 0 && merged[last].Name == p.Name && sameVersion(merged[last].Version, p.Version) {
			merged[last].Installed = merged[last].Installed || p.Installed
		} else {
			merged = append(merged, p)
		}
	}
	return merged
}

func sameVersion(a, b version.Version) bool {
	return (a == "") == (b == "") && version.Compare(a, b) == 0
}

// from returns the facts from the first whose name is not less than name.
func (x *Index) from(name string) []fact {
	if x == nil {
		return nil
	}
	return x.facts[sort.Search(len(x.facts), func(i int) bool { return x.at(x.facts[i].name) >= name }):]
}

func (x *Index) factsAbout(name string) []fact {
	facts := x.from(name)
	return facts[:sort.Search(len(facts), func(i int) bool { return x.at(facts[i].name) != name })]
}

func (x *Index) at(p textSpan) string { return x.text[p.start:p.end] }

func (x *Index) version(f fact) version.Version { return version.Version(x.at(f.version)) }
