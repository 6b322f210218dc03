package deps

import (
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/version"
)

// Facts say what is installed. Whatever they do not mention is taken to be absent.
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

// AddProvided records that the named package provides a virtual one, as an entry of its
// Provides field says. An entry with an operator other than "=" provides nothing.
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

// Providers returns what provides a virtual package. Each has the Name of the package that
// does, and the Version at which it provides the virtual one, which may be empty.
func (f *Facts) Providers(name string) []Package { return append([]Package(nil), f.provided[name]...) }

// Evaluate reports whether the facts meet r. It is Unknown if they lack a version or an
// architecture that matters, if a placeholder does, or if facts is nil.
// Restrictions are not looked at, so reduce a list before evaluating it.
func (r Relation) Evaluate(facts *Facts) Truth {
	if facts == nil || placeholder.In(r.Name) || placeholder.In(r.Qualifier) {
		return Unknown
	}
	result := False
	for _, p := range facts.installed[r.Name] {
		inRange := r.admits(p.Version)
		// As in dpkg, a package of unknown architecture settles nothing.
		if p.Arch == "" || r.Op != version.Any && p.Version == "" {
			inRange = Unknown
		}
		result = either(result, both(facts.serves(p, r.Qualifier), inRange))
	}
	// As in dpkg, a virtual package has no architecture.
	for _, p := range facts.provided[r.Name] {
		result = either(result, r.admits(p.Version))
	}
	return result
}

func (r Relation) admits(v version.Version) Truth {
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

// serves reports whether p is of an architecture that a qualifier accepts.
func (f *Facts) serves(p Package, qualifier string) Truth {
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

func either(a, b Truth) Truth {
	if a == True || b == False {
		return a
	}
	return b
}

func both(a, b Truth) Truth {
	if a == False || b == True {
		return a
	}
	return b
}
