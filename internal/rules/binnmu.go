package rules

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/version"
)

const (
	sourceVersion = "${source:Version}"
	binaryVersion = "${binary:Version}"
)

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

// eachSiblingDependency visits the hard dependencies that match, from a package built one way on a sibling built another.
func eachSiblingDependency(p *Pass, from, to build, matches func(*deps.Relation) bool, visit func(relationAt)) {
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

// versionsMayDiffer reports whether debian/rules, or code that it brings in, may give a package a version of its own.
// A fix that rests on all of them having one version could then make a package uninstallable.
func versionsMayDiffer(p *Pass) bool {
	rules := &p.Folder().Rules
	return rules.SetsVersions || rules.HasOwnCode || rules.Substvar("binary:Version") != nil || rules.Substvar("source:Version") != nil
}

const unlessVersionsDiffer = " Only the editor offers it if `debian/rules` may give a package a version of its own."

var NotBinNMUableAnyDependsAny = &Rule{
	Code:     "not-binnmuable-any-depends-any",
	Severity: Warning,
	Summary:  "`= ${source:Version}` between two architecture-dependent packages",
	Explanation: "A binNMU rebuilds the architecture-dependent packages with `+b1` added to their version, while `${source:Version}` " +
		"stays as it was. The package is then uninstallable. The fix writes `${binary:Version}`." + unlessVersionsDiffer,
	Example: "Package: demo\nArchitecture: any\nDepends: libdemo1 (= ${source:Version})\n\nPackage: libdemo1\nArchitecture: any\n",
	Roles:   control.Binary,
	Stanza:  checkAnyDependsAny,
}

func checkAnyDependsAny(p *Pass) {
	matches := func(r *deps.Relation) bool { return r.Op == version.Equal && r.Version == sourceVersion }
	eachSiblingDependency(p, builtPerArch, builtPerArch, matches, func(r relationAt) {
		finding := p.Report(r.span(), "a binNMU adds `+b1` to the version of %s, which then no longer equals %s", r.Name, sourceVersion).
			ReviewFix("Change to "+binaryVersion, r.setVersion(binaryVersion))
		keepForEditorIf(versionsMayDiffer(p), finding)
	})
}

var NotBinNMUableAnyDependsAll = &Rule{
	Code:     "not-binnmuable-any-depends-all",
	Severity: Warning,
	Summary:  "`${binary:Version}` on an `Architecture: all` package of the same source",
	Explanation: "A binNMU adds `+b1` to `${binary:Version}`, but does not rebuild `Architecture: all` packages, " +
		"so that version of them never exists. The fix writes `${source:Version}`." + unlessVersionsDiffer,
	Example: "Package: demo\nArchitecture: any\nDepends: demo-data (= ${binary:Version})\n\nPackage: demo-data\nArchitecture: all\n",
	Roles:   control.Binary,
	Stanza:  checkAnyDependsAll,
}

func checkAnyDependsAll(p *Pass) {
	matches := func(r *deps.Relation) bool {
		return (r.Op == version.Equal || r.Op == version.GreaterEqual) && r.Version == binaryVersion
	}
	eachSiblingDependency(p, builtPerArch, builtOnce, matches, func(r relationAt) {
		finding := p.Report(r.span(), "a binNMU adds `+b1` to %s, but does not rebuild %s, which is `Architecture: all`", binaryVersion, r.Name).
			ReviewFix("Change to "+sourceVersion, r.setVersion(sourceVersion))
		keepForEditorIf(versionsMayDiffer(p), finding)
	})
}

var NotBinNMUableAllDependsAny = &Rule{
	Code:     "not-binnmuable-all-depends-any",
	Severity: Warning,
	Summary:  "An `Architecture: all` package that needs the exact version of an architecture-dependent one",
	Explanation: "A binNMU changes the version of the other package and leaves this one as it is. " +
		"The fix writes the range from `${source:Version}` to below `${source:Version}.1~`, which takes in every binNMU." + unlessVersionsDiffer,
	Example: "Package: demo-plugins\nArchitecture: all\nDepends: demo (= ${source:Version})\n\nPackage: demo\nArchitecture: any\n",
	Roles:   control.Binary,
	Stanza:  checkAllDependsAny,
}

func checkAllDependsAny(p *Pass) {
	matches := func(r *deps.Relation) bool { return r.Op == version.Equal && hasThisVersion(*r) }
	eachSiblingDependency(p, builtOnce, builtPerArch, matches, func(r relationAt) {
		finding := p.Report(r.span(), "a binNMU adds `+b1` to the version of %s, but does not rebuild this `Architecture: all` package", r.Name)
		lower, upper := *r.Relation, *r.Relation
		lower.Op, lower.Version = version.GreaterEqual, sourceVersion
		upper.Op, upper.Version = version.Less, sourceVersion+".1~"
		if c := r.clause; len(c.Alternatives) == 1 {
			finding.ReviewFix("Allow this version and its binNMUs", p.ReplaceClause(c.field, c.index, lower.String(), upper.String()))
		}
		finding.EditorFix("Allow this version and all later ones", p.Replace(r.span(), lower.String()))
		keepForEditorIf(versionsMayDiffer(p), finding)
	})
}

func hasThisVersion(r deps.Relation) bool {
	return r.Version == sourceVersion || r.Version == binaryVersion
}
