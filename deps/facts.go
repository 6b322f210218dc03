package deps

import (
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/version"
)

// Facts records what is installed. A package that was not added counts as absent.
// The zero value is empty and ready to use.
type Facts struct {
	// HostArch is the architecture being built for, and BuildArch the one being built on,
	// which ":native" names. BuildArch defaults to HostArch.
	HostArch, BuildArch string

	installed map[string][]Package
	provided  map[string][]Package
}

// A Package is an installed package. An empty Version or Arch is unknown.
type Package struct {
	Name    string
	Version version.Version
	Arch    string
	// MultiArch is "same", "foreign", "allowed", or empty or "no" for none.
	MultiArch string
}

// AddInstalled records that a package is installed.
func (f *Facts) AddInstalled(p Package) {
	if f.installed == nil {
		f.installed = map[string][]Package{}
	}
	f.installed[p.Name] = append(f.installed[p.Name], p)
}

// AddProvided records that the package named by provides a virtual package. entry is
// a relation from its Provides field. An entry with an operator other than "=" is ignored.
func (f *Facts) AddProvided(entry Relation, by string) {
	if entry.Op != version.Any && entry.Op != version.Equal {
		return
	}
	if f.provided == nil {
		f.provided = map[string][]Package{}
	}
	f.provided[entry.Name] = append(f.provided[entry.Name], Package{Name: by, Version: entry.Version})
}

// Installed returns the installed packages of a name, one for each architecture.
func (f *Facts) Installed(name string) []Package { return append([]Package(nil), f.installed[name]...) }

// Providers returns the packages that provide a virtual package. In each, Name is the
// providing package and Version is the provided version, which may be empty.
func (f *Facts) Providers(name string) []Package { return append([]Package(nil), f.provided[name]...) }

// Evaluate reports whether the facts meet r. The answer is Unknown if facts is nil, or if
// it depends on a placeholder or on a version or architecture that the facts lack.
// Restrictions are ignored, so reduce a list before evaluating it.
func (r Relation) Evaluate(facts *Facts) Truth {
	if facts == nil || placeholder.In(r.Name) || placeholder.In(r.Qualifier) {
		return Unknown
	}
	result := False
	for _, p := range facts.installed[r.Name] {
		inRange := r.allowsVersion(p.Version)
		// As in dpkg, the answer is unknown for a package with no architecture.
		if p.Arch == "" || r.Op != version.Any && p.Version == "" {
			inRange = Unknown
		}
		result = either(result, both(facts.archMatches(p, r.Qualifier), inRange))
	}
	// As in dpkg, a virtual package has no architecture.
	for _, p := range facts.provided[r.Name] {
		result = either(result, r.allowsVersion(p.Version))
	}
	return result
}

func (r Relation) allowsVersion(v version.Version) Truth {
	switch {
	case r.Op == version.Any:
		return True
	case v == "":
		return False
	case placeholder.In(string(r.Version)) || placeholder.In(string(v)):
		return Unknown
	}
	return truthOf(r.Op.Holds(v, r.Version))
}

// archMatches reports whether the architecture of p satisfies a qualifier.
func (f *Facts) archMatches(p Package, qualifier string) Truth {
	wanted := f.HostArch
	switch {
	case p.Arch == "":
		return Unknown
	case qualifier == "any":
		return truthOf(p.MultiArch == "allowed")
	case qualifier != "" && qualifier != "native":
		return truthOf(p.Arch == qualifier)
	case p.MultiArch == "foreign":
		return truthOf(qualifier == "")
	case p.Arch == "all":
		return True
	case qualifier == "native" && f.BuildArch != "":
		wanted = f.BuildArch
	}
	if wanted == "" {
		return Unknown
	}
	return truthOf(p.Arch == wanted)
}

// Evaluate reports whether the facts meet any alternative of c.
func (c Clause) Evaluate(facts *Facts) Truth {
	if c.IsOpaque() {
		return Unknown
	}
	result := False
	for _, r := range c.Alternatives {
		result = either(result, r.Evaluate(facts))
	}
	return result
}

// Evaluate reports whether the facts meet every clause of l.
func (l List) Evaluate(facts *Facts) Truth {
	result := True
	for _, c := range l {
		result = both(result, c.Evaluate(facts))
	}
	return result
}

func truthOf(b bool) Truth {
	if b {
		return True
	}
	return False
}

// either is "or" in three-valued logic.
func either(a, b Truth) Truth {
	if a == True || b == False {
		return a
	}
	return b
}

// both is "and" in three-valued logic.
func both(a, b Truth) Truth {
	if a == False || b == True {
		return a
	}
	return b
}
