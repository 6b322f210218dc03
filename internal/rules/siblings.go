package rules

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/version"
)

var PackageRelationWithSelf = &Rule{
	Code:     "package-relation-with-self",
	Severity: Warning,
	Summary:  "A package that depends on, enhances or breaks itself",
	Explanation: "The relation does nothing, or makes the package uninstallable, and is usually left from copying another stanza. " +
		"Conflicts, Replaces and Provides are not reported, since there the name stands for other packages that provide it. " +
		"Breaks can be meant so too, and gets a hint. " +
		"Another package may have been meant, so only the editor offers to remove it.",
	Example: "Package: demo\nDepends: demo\n",
	Roles:   packageRoles,
	Stanza:  checkRelationWithSelf,
}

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
				keepForEditor(finding.Offer(c.removeForReview()))
			}
		}
	}
}

// mayBuild counts the -dbgsym packages too, which debhelper makes without a stanza.
func mayBuild(p *Pass, r deps.Relation) bool {
	return placeholder.In(r.Name) || p.Outline().MayOffer(r.Name) || p.Outline().Binary(strings.TrimSuffix(r.Name, "-dbgsym")) != nil
}

var VersionSubstvarForExternalPackage = &Rule{
	Code:     "version-substvar-for-external-package",
	Severity: Warning,
	Summary:  "This source's version in a dependency on a package that it does not build",
	Explanation: "`${source:Version}` and `${binary:Version}` say nothing of another source's versions. Often the package was renamed or dropped. " +
		"A name that some stanza provides counts as built here, and nothing is reported if a substvar might provide it, or an alternative is built here.",
	Example: "Package: demo\nDepends: libother1 (= ${binary:Version})\n",
	Roles:   control.Binary,
	Stanza:  checkExternalVersions,
}

func checkExternalVersions(p *Pass) {
	isBuiltHere := func(r deps.Relation) bool { return mayBuild(p, r) }
	for c := range clausesIn(p, isNeed) {
		// An alternative to a package built here is a variant of it, such as a signed one.
		if !slices.ContainsFunc(c.Alternatives, hasThisVersion) || slices.ContainsFunc(c.Alternatives, isBuiltHere) || !isFileComplete(p) {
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

// isLoose reports whether r allows any later version. A version in one of the package's
// own substvars is taken as deliberate.
func isLoose(r *deps.Relation) bool {
	isCustom := placeholder.In(string(r.Version)) && !hasThisVersion(*r)
	return r.Op != version.Equal && r.Op != version.Less && r.Op != version.LessEqual && !isCustom
}

var WeakLibraryDevDependency = &Rule{
	Code:     "weak-library-dev-dependency",
	Severity: Warning,
	Summary:  "A `-dev` package that accepts other versions of its library",
	Explanation: "Its headers and its `.so` link are for one build of the library, so Policy 8.5 asks for an exact version. " +
		"An upper bound, or a version in a substvar of the package's own, is taken as deliberate. The fix writes `(= ${binary:Version})`." + unlessVersionsDiffer,
	Example: "Package: libdemo-dev\nArchitecture: any\nDepends: libdemo1\n\nPackage: libdemo1\nArchitecture: any\n",
	Roles:   control.Binary,
	Stanza:  checkWeakDevDependencies,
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
			finding := p.Report(r.span(), "this allows another version of %s than the one that the development files are for", r.Name).
				ReviewFix("Require (= "+binaryVersion+")", p.Replace(r.span(), exact.String()))
			keepForEditorIf(versionsMayDiffer(p), finding)
		}
	}
}

// These bound the work at each keystroke, and the length of a message.
const maxCycles, maxStepsShown = 100, 8

var IntraSourcePackageCircularDependency = &Rule{
	Code:     "intra-source-package-circular-dependency",
	Severity: Warning,
	Summary:  "Packages of one source that depend on one another in a cycle",
	Explanation: "dpkg has to break the cycle somewhere, so one package is configured before what it depends on (Policy 7.2). " +
		"Usually one of the dependencies, such as that of a data package on its program, can be a Recommends. " +
		"Only Depends and Pre-Depends without alternatives or restrictions count. Each group of packages is reported once, with a shortest cycle.",
	Example: "Package: demo\nDepends: demo-data\n\nPackage: demo-data\nDepends: demo\n",
	File:    checkCycles,
}

func checkCycles(p *FilePass) {
	for _, cycle := range p.Outline.Cycles(p.Stanza, maxCycles) {
		first, shown := cycle[0], cycle[:min(len(cycle), maxStepsShown)]
		if p.Stanza(first.Stanza).IsUdeb(p.Outline.Source.Section) {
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
