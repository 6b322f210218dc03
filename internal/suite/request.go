package suite

import (
	"cmp"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/solve"
	"github.com/deps-lsp/deps-lsp/version"
)

// A Build says which kinds of binary package a build makes, and so which fields count in it.
type Build struct{ Arch, Indep bool }

// BuildOf returns the build of a source on t, given the Architecture values of its packages.
// It returns false if the source builds nothing there. One that lists no package yet builds both kinds.
func (t *Target) BuildOf(architectures []string) (b Build, isBuilt bool) {
	b.Arch = len(architectures) == 0 || slices.ContainsFunc(architectures, func(a string) bool { return a != "all" && t.isIn(a) })
	isBuilt = b.Arch || slices.Contains(architectures, "all")

	// dpkg-buildpackage asks for Build-Depends-Indep even if no package has a use for it.
	// A cross build makes only architecture-dependent packages.
	b.Indep = isBuilt && !t.IsCross()
	return b, isBuilt
}

// isIn reports whether the value of an Architecture field may include t.
func (t *Target) isIn(architecture string) bool {
	return architecture == "all" || architecture == "any" || deps.Relation{Arches: strings.Fields(architecture)}.AppliesIn(t.World)
}

// Uses reports whether a field such as Build-Depends-Indep counts in b.
func (b Build) Uses(field string) bool {
	return (b.Arch || !strings.HasSuffix(field, "-Arch")) && (b.Indep || !strings.HasSuffix(field, "-Indep"))
}

// A Request is what the solver is asked for one stanza: a build, or the installation of a package.
type Request struct {
	depends, conflicts fieldList
	// pkg is the package to install, without its dependencies and conflicts. It is nil for a build.
	pkg *archive.Spec
	// isNative reports that the package is installed on a machine of its own architecture, even after a cross build.
	isNative bool
	// siblings take the place of the suite's packages of their names.
	siblings []archive.Spec
	// archive, if not nil, is the target's suite with some packages added.
	archive *solve.Archive
}

// Relations returns the clauses of a field of some stanza. An empty clause is left out of a request.
type Relations func(field string) deps.List

// A Place is a clause of a request, by the name of its field and its index there.
type Place struct {
	Field string
	Index int
}

// A fieldList is the clauses of several fields, end to end.
type fieldList struct {
	clauses deps.List
	// ends has the number of clauses in each field.
	ends []Place
}

func (l *fieldList) add(field string, clauses deps.List) {
	if len(clauses) > 0 {
		l.clauses, l.ends = append(l.clauses, clauses...), append(l.ends, Place{field, len(clauses)})
	}
}

func (l *fieldList) placeOf(index int) Place {
	for _, end := range l.ends {
		if index < end.Index {
			return Place{end.Field, index}
		}
		index -= end.Index
	}
	return Place{}
}

// indexOf returns -1 for a place in another field.
func (l *fieldList) indexOf(place Place) int {
	start := 0
	for _, end := range l.ends {
		if end.Field == place.Field {
			return start + place.Index
		}
		start += end.Index
	}
	return -1
}

func (l *fieldList) replace(place Place, c deps.Clause) { l.clauses[l.indexOf(place)] = c }

// cut returns the clauses of a field that comes first, and the rest.
func (l *fieldList) cut(field string) (first, rest deps.List) {
	if len(l.ends) == 0 || l.ends[0].Field != field {
		return nil, l.clauses
	}
	return l.clauses[:l.ends[0].Index], l.clauses[l.ends[0].Index:]
}

// BuildRequest asks whether the build dependencies of a source can be installed.
func BuildRequest(b Build, relations Relations) Request {
	var r Request
	for _, fields := range [...][2]string{
		{"Build-Depends", "Build-Conflicts"}, {"Build-Depends-Arch", "Build-Conflicts-Arch"}, {"Build-Depends-Indep", "Build-Conflicts-Indep"},
	} {
		if b.Uses(fields[0]) {
			r.depends.add(fields[0], relations(fields[0]))
			r.conflicts.add(fields[1], relations(fields[1]))
		}
	}
	return r
}

// InstallRequest asks whether a binary package that is in no list can be installed.
// value returns the text of one of its fields.
func InstallRequest(arch string, value func(field string) string, relations Relations) Request {
	r := Request{pkg: &archive.Spec{
		Name: cmp.Or(value("Package"), "the package"), Version: version.Version(value("Version")), Arch: arch,
		MultiArch: archive.ParseMultiArch(value("Multi-Arch")), Essential: strings.EqualFold(value("Essential"), "yes"),
		Provides: relations("Provides"),
	}}
	r.depends.add("Pre-Depends", relations("Pre-Depends"))
	r.depends.add("Depends", relations("Depends"))
	r.conflicts.add("Conflicts", relations("Conflicts"))
	r.conflicts.add("Breaks", relations("Breaks"))
	return r
}

// Clauses returns the dependencies and the conflicts.
func (r Request) Clauses() (depends, conflicts deps.List) {
	return r.depends.clauses, r.conflicts.clauses
}

// Spec returns the package to install, with its relations.
func (r Request) Spec() archive.Spec {
	spec := *r.pkg
	spec.PreDepends, spec.Depends = r.depends.cut("Pre-Depends")
	spec.Conflicts, spec.Breaks = r.conflicts.cut("Conflicts")
	return spec
}

// clone returns a request whose clauses may be replaced.
func (r Request) clone() Request {
	r.depends.clauses, r.conflicts.clauses = slices.Clone(r.depends.clauses), slices.Clone(r.conflicts.clauses)
	return r
}

// sbuildCrossDepends are what sbuild adds to a cross build, for the host architecture.
var sbuildCrossDepends = deps.List{
	{Alternatives: []deps.Relation{{Name: "libc-dev"}}},
	{Alternatives: []deps.Relation{{Name: "libstdc++-dev"}}},
}

// ForAutobuilder returns a build as Debian's autobuilders make it. Of the alternatives that apply,
// they keep the first, and any others that name the same package (Policy 7.7).
func (r Request) ForAutobuilder(t *Target) Request {
	r = r.clone()
	for i, c := range r.depends.clauses {
		if len(c.Alternatives) < 2 || c.IsOpaque() {
			continue
		}
		var kept []deps.Relation
		for _, a := range c.Alternatives {
			if a.AppliesIn(t.World) && (kept == nil || a.Name == kept[0].Name) {
				kept = append(kept, a)
			}
		}
		r.depends.clauses[i] = deps.Clause{Alternatives: kept}
	}
	if t.IsCross() {
		r.depends.clauses = append(r.depends.clauses, sbuildCrossDepends...)
	}
	return r
}

// Placeholder returns a clause that applies in a world, but that the solver cannot judge, or nil.
func (r Request) Placeholder(world deps.World) *deps.Clause {
	hasUnknownBound := func(r deps.Relation) bool { return placeholder.In(string(r.Version)) }
	for _, list := range [...]deps.List{r.depends.clauses, r.conflicts.clauses} {
		for i, c := range list {
			if (c.IsOpaque() || slices.ContainsFunc(c.Alternatives, hasUnknownBound)) && len(list[i:i+1].Reduce(world)) > 0 {
				return &list[i]
			}
		}
	}
	return nil
}
