package rules

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/version"
)

const (
	sourceVersion = "${source:Version}"
	binaryVersion = "${binary:Version}"
)

func checkRelationWithSelf(p *Pass) {
	name := p.Value("Package")
	// In Conflicts, Replaces and Provides, the package's own name stands for other providers.
	for c := range clausesIn(p, func(f *control.Field) bool { return isNeed(f) || f.Is("Enhances") || f.Is("Breaks") }) {
		for i := range c.Alternatives {
			r := c.alternative(i)
			if r.Name != name || r.Qualifier != "" {
				continue
			}
			finding := p.Report(r.span(), "%s names itself in its %s", name, c.field.Spec.Name)
			if c.field.Is("Breaks") {
				finding.As(Hint)
			}
			if len(c.Alternatives) == 1 {
				finding.Offer(c.removeForReview())
			}
		}
	}
}

// A build is how a binary package is built.
type build uint8

const (
	unknownBuild build = iota
	builtOnce
	builtPerArch
)

func buildOf(architecture string) build {
	switch {
	case architecture == "all":
		return builtOnce
	case architecture == "" || strings.ContainsAny(architecture, "$@%"):
		return unknownBuild
	}
	return builtPerArch
}

func buildOfSibling(p *Pass, name string) build {
	if sibling := p.Outline().Binary(name); sibling != nil {
		return buildOf(sibling.Architecture)
	}
	return unknownBuild
}

// eachTie visits the hard dependencies that match, from a package built one way on a sibling built another.
func eachTie(p *Pass, from, to build, matches func(*deps.Relation) bool, visit func(relationAt)) {
	if buildOf(p.Value("Architecture")) != from {
		return
	}
	for c := range clausesIn(p, isHardNeed) {
		for i := range c.Alternatives {
			if r := c.alternative(i); matches(r.Relation) && buildOfSibling(p, r.Name) == to {
				visit(r)
			}
		}
	}
}

func (r relationAt) setVersion(to string) Edit {
	return Edit{Span: r.parts(deps.VersionPart)[0], Text: to}
}

func checkAnyDependsAny(p *Pass) {
	matches := func(r *deps.Relation) bool { return r.Op == version.Equal && r.Version == sourceVersion }
	eachTie(p, builtPerArch, builtPerArch, matches, func(r relationAt) {
		p.Report(r.span(), "a binNMU adds `+b1` to the version of %s, which then no longer equals %s", r.Name, sourceVersion).
			ReviewFix("Change to "+binaryVersion, r.setVersion(binaryVersion))
	})
}

func checkAnyDependsAll(p *Pass) {
	matches := func(r *deps.Relation) bool {
		return (r.Op == version.Equal || r.Op == version.GreaterEqual) && r.Version == binaryVersion
	}
	eachTie(p, builtPerArch, builtOnce, matches, func(r relationAt) {
		p.Report(r.span(), "a binNMU adds `+b1` to %s, but does not rebuild %s, which is `Architecture: all`", binaryVersion, r.Name).
			ReviewFix("Change to "+sourceVersion, r.setVersion(sourceVersion))
	})
}

func checkAllDependsAny(p *Pass) {
	matches := func(r *deps.Relation) bool { return r.Op == version.Equal && hasThisVersion(*r) }
	eachTie(p, builtOnce, builtPerArch, matches, func(r relationAt) {
		finding := p.Report(r.span(), "a binNMU adds `+b1` to the version of %s, but does not rebuild this `Architecture: all` package", r.Name)
		lower, upper := *r.Relation, *r.Relation
		lower.Op, lower.Version = version.GreaterEqual, sourceVersion
		upper.Op, upper.Version = version.Less, sourceVersion+".1~"
		if c := r.clause; len(c.Alternatives) == 1 {
			finding.ReviewFix("Allow this version and its binNMUs", p.ReplaceClause(c.field, c.index, lower.String(), upper.String()))
		}
		finding.ReviewFix("Allow this version and all later ones", p.Replace(r.span(), lower.String()))
	})
}

// mayBuild counts the -dbgsym packages too, which debhelper makes without a stanza.
func mayBuild(p *Pass, r deps.Relation) bool {
	return placeholder.In(r.Name) || p.Outline().MayOffer(r.Name) || p.Outline().Binary(strings.TrimSuffix(r.Name, "-dbgsym")) != nil
}

func hasThisVersion(r deps.Relation) bool {
	return r.Version == sourceVersion || r.Version == binaryVersion
}

func checkExternalVersions(p *Pass) {
	isBuiltHere := func(r deps.Relation) bool { return mayBuild(p, r) }
	for c := range clausesIn(p, isNeed) {
		// An alternative to a package built here is a variant of it, such as a signed one.
		if !slices.ContainsFunc(c.Alternatives, hasThisVersion) || slices.ContainsFunc(c.Alternatives, isBuiltHere) || !showsEverything(p) {
			continue
		}
		for i := range c.Alternatives {
			if r := c.alternative(i); hasThisVersion(*r.Relation) {
				p.Report(r.span(), "%s is this source's version, but this source does not build %s", r.Version, r.Name)
			}
		}
	}
}

// isSharedLibrary tells libfoo1 and libfoo-2.0-0t64 from libfoo2-data, by the soname at the end.
func isSharedLibrary(name string) bool {
	return strings.HasPrefix(name, "lib") && strings.ContainsAny(name[strings.LastIndexByte(name, '-')+1:], "0123456789")
}

// isLoose reports whether r allows any later version, with no substvar of the package's own to show thought.
func isLoose(r *deps.Relation) bool {
	isCustom := placeholder.In(string(r.Version)) && !hasThisVersion(*r)
	return r.Op != version.Equal && r.Op != version.Less && r.Op != version.LessEqual && !isCustom
}

func checkWeakDevDependencies(p *Pass) {
	if !strings.HasSuffix(p.Value("Package"), "-dev") || buildOf(p.Value("Architecture")) != builtPerArch || p.Broken() {
		return
	}
	var loose []relationAt
	settled := map[string]bool{}
	for c := range clausesIn(p, isHardNeed) {
		for i := range c.Alternatives {
			switch r := c.alternative(i); {
			case !isSharedLibrary(r.Name):
			case len(c.Alternatives) == 1 && isLoose(r.Relation):
				loose = append(loose, r)
			default:
				settled[r.Name] = true
			}
		}
	}
	for _, r := range loose {
		if !settled[r.Name] && buildOfSibling(p, r.Name) == builtPerArch {
			settled[r.Name] = true
			exact := *r.Relation
			exact.Op, exact.Version = version.Equal, binaryVersion
			p.Report(r.span(), "this allows another version of %s than the one that the development files are for", r.Name).
				ReviewFix("Require (= "+binaryVersion+")", p.Replace(r.span(), exact.String()))
		}
	}
}

func checkBuildDependsIndep(p *Pass) {
	if f := p.Field("Build-Depends-Indep"); f != nil && len(f.Relations) > 0 && showsEverything(p) && p.Outline().HasArch() && !p.Outline().HasIndep() {
		reportIdleBuildField(p, f, "no binary package is `Architecture: all`, so the autobuilders never install these")
	}
}

func checkBuildDependsArch(p *Pass) {
	if f := p.Field("Build-Depends-Arch"); f != nil && len(f.Relations) > 0 && showsEverything(p) && p.Outline().HasIndep() && !p.Outline().HasArch() {
		reportIdleBuildField(p, f, "every binary package is `Architecture: all`, so the autobuilders never install these")
	}
}

func reportIdleBuildField(p *Pass, f *control.Field, message string) {
	finding := p.Report(f.NameSpan(), "%s", message)
	switch general := p.Field("Build-Depends"); {
	case general == nil:
		finding.ReviewFix("Rename to Build-Depends", Edit{Span: f.NameSpan(), Text: "Build-Depends"})
	// Moving the clauses would part them from their comments.
	case len(f.Errors) == 0 && len(general.Errors) == 0 && !f.HasComments:
		finding.ReviewFix("Move to Build-Depends", append(p.RemoveField(f), p.AppendClauses(general, clauseTexts(f.Relations)...))...)
	}
}

// These bound the work at each keystroke, and the length of a message.
const mostCycles, mostStepsShown = 100, 8

func checkCycles(p *FilePass) {
	for _, cycle := range p.Outline.Cycles(p.Stanza, mostCycles) {
		first, shown := cycle[0], cycle[:min(len(cycle), mostStepsShown)]
		if buildsUdeb(p.Stanza(first.Stanza)) {
			continue
		}
		var names []string
		for _, step := range shown {
			names = append(names, p.Stanza(step.Stanza).Name())
		}
		path := slices.Clone(names)
		if len(shown) < len(cycle) {
			path = append(path, "...")
		}
		finding := p.Report(first.Stanza, first.Span, "these packages depend on one another in a cycle: %s", strings.Join(append(path, names[0]), " -> "))
		for i, step := range shown[1:] {
			finding.Relate(p.Rebase(step.Span, step.Stanza, first.Stanza), "the dependency of "+names[i+1])
		}
	}
}
