package archive

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"
	"sync"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/catalog"
	"github.com/deps-lsp/deps-lsp/version"
)

// A Machine is what apt and dpkg know on one machine. It is immutable. A nil Machine is empty.
type Machine struct {
	// arch counts where several architectures have a package.
	arch                               string
	available, installed, translations *Set
	catalog                            func() *catalog.Catalog
}

// MachineLists are what a [Machine] is made of. Status may be nil.
type MachineLists struct {
	Packages, Translations []List
	Status                 *List
}

// ReadMachine reads apt's lists and dpkg's status file. A missing list counts as empty.
// The result is usable even when there is an error, which names each list that was skipped.
func ReadMachine(lists MachineLists, arch string) (*Machine, error) {
	var errs []error
	read := func(kind listKind, lists ...List) (indexes []*Index) {
		for _, list := range lists[:min(len(lists), maxSetLists)] {
			if x, err := readIndex(list, kind); err == nil {
				indexes = append(indexes, x)
			} else if !errors.Is(err, fs.ErrNotExist) {
				errs = append(errs, fmt.Errorf("skipped %w", err))
			}
		}
		return indexes
	}

	m := &Machine{arch: arch, available: join(read(packagesList, lists.Packages...)), installed: join(nil), translations: join(nil)}
	if lists.Status != nil {
		m.installed = join(read(statusFile, *lists.Status))
	}
	// Each synopsis is one string of the prose, after the empty one.
	if slices.ContainsFunc(m.available.indexes, func(x *Index) bool { return x.prose.len() <= len(x.records) }) {
		m.translations = join(read(translationList, lists.Translations...))
	}
	m.catalog = sync.OnceValue(join(slices.Concat(m.available.indexes, m.installed.indexes)).NewCatalog)
	return m, errors.Join(errs...)
}

// NewCatalog ranks the real and virtual names of the lists, for searching.
func (s *Set) NewCatalog() *catalog.Catalog {
	var names []catalog.Name
	for name := range s.Names() {
		names = append(grown(names, 1), catalog.Name{Text: name, Dependents: s.Dependents(name)})
	}
	return catalog.New(names)
}

// Catalog returns the real and virtual names, for searching. The first call ranks them.
func (m *Machine) Catalog() *catalog.Catalog {
	if m == nil {
		return nil
	}
	return m.catalog()
}

// Len returns the number of names, real and virtual.
func (m *Machine) Len() int { return m.Catalog().Len() }

// Arch returns the preferred architecture.
func (m *Machine) Arch() string { return m.arch }

// A Known is all that a machine knows of a name, real or virtual.
type Known struct {
	Name, Synopsis string
	// Available are the versions in apt's lists, newest first.
	Available []version.Version
	// Installed is the installed version, or empty if the package is not installed.
	Installed version.Version
	// Providers are sorted by name, then newest first.
	Providers []KnownProvider
}

// A KnownProvider is a package that provides a name.
type KnownProvider struct {
	Name string
	// Version is the provided one, or empty.
	Version   version.Version
	Installed bool
}

// Lookup returns what is known about a name. Packages for other architectures are used
// only if the preferred architecture has none of their name.
func (m *Machine) Lookup(name string) (Known, bool) {
	if m == nil {
		return Known{}, false
	}
	available, installed := m.preferred(m.available.Offers(name)), m.preferred(m.installed.Offers(name))
	if len(available)+len(installed) == 0 {
		return Known{}, false
	}
	return m.describe(name, available, installed), true
}

func (m *Machine) preferred(offers []Offer) []Offer {
	isCovered := map[string]bool{}
	for _, o := range offers {
		isCovered[o.Package.Name] = isCovered[o.Package.Name] || o.Package.Arch == m.arch
	}
	return slices.DeleteFunc(slices.Clone(offers), func(o Offer) bool { return m.archOf(o) != m.arch && isCovered[o.Package.Name] })
}

func (m *Machine) archOf(o Offer) string {
	if o.Package.Arch == "all" || o.Package.Arch == "" {
		return m.arch
	}
	return o.Package.Arch
}

// LookupByArch returns what is known about a name on the preferred architecture, which
// includes "all", and apart from that on each other architecture that has it.
func (m *Machine) LookupByArch(name string) (preferred Known, others map[string]Known) {
	type offers struct{ available, installed []Offer }
	byArch := map[string]offers{}
	for _, o := range m.available.Offers(name) {
		found := byArch[m.archOf(o)]
		byArch[m.archOf(o)] = offers{append(found.available, o), found.installed}
	}
	for _, o := range m.installed.Offers(name) {
		found := byArch[m.archOf(o)]
		byArch[m.archOf(o)] = offers{found.available, append(found.installed, o)}
	}

	others = map[string]Known{}
	for arch, found := range byArch {
		if arch != m.arch {
			others[arch] = m.describe(name, found.available, found.installed)
		}
	}
	return m.describe(name, byArch[m.arch].available, byArch[m.arch].installed), others
}

func (m *Machine) describe(name string, available, installed []Offer) Known {
	k := Known{Name: name}
	for i, o := range slices.Concat(available, installed) {
		switch isInstalled := i >= len(available); {
		case o.Provided:
			k.Providers = append(k.Providers, KnownProvider{o.Package.Name, o.Version, isInstalled})
			continue
		case isInstalled:
			k.Installed = cmp.Or(k.Installed, o.Version)
		default:
			k.Available = append(k.Available, o.Version)
		}
		k.Synopsis = cmp.Or(k.Synopsis, o.Package.Synopsis)
	}
	if translated := m.translations.Packages(name); k.Synopsis == "" && k.Available != nil && translated != nil {
		k.Synopsis = translated[0].Synopsis
	}

	k.Available, k.Providers = slices.CompactFunc(k.Available, sameVersion), mergeProviders(k.Providers)
	return k
}

func mergeProviders(all []KnownProvider) (merged []KnownProvider) {
	slices.SortStableFunc(all, func(a, b KnownProvider) int {
		return cmp.Or(strings.Compare(a.Name, b.Name), version.Compare(b.Version, a.Version))
	})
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

// ReadStatus reads dpkg's status file, and returns what dpkg-checkbuilddeps treats as
// installed and provided. The caller sets the architectures of the result.
func ReadStatus(r io.Reader) (*deps.Facts, error) {
	const maxNames = 200_000 // Facts takes about 500 bytes for each.
	x, err := buildIndex(r, statusFile)
	if err == nil && len(x.records)+len(x.providers.items) > maxNames {
		err = fmt.Errorf("it has or provides more than the limit of %d packages", maxNames)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot be read as a dpkg status file: %w", err)
	}

	facts := &deps.Facts{}
	for p := range join([]*Index{x}).All() {
		installed := deps.Package{Name: p.Name, Version: p.Version, Arch: p.Arch}
		if p.MultiArch != No {
			installed.MultiArch = p.MultiArch.String()
		}
		facts.AddInstalled(installed)
		for _, c := range p.Relations(Provides) {
			facts.AddProvided(c.Alternatives[0], p.Name)
		}
	}
	return facts, nil
}
