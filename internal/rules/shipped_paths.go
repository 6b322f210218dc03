package rules

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/lazy"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/solve"
	"github.com/deps-lsp/deps-lsp/internal/suite"
	"github.com/deps-lsp/deps-lsp/version"
)

var ArchIndependentPackageContainsBinaryOrObject = &Rule{
	Code:     "arch-independent-package-contains-binary-or-object",
	Severity: Warning,
	Summary:  "An `Architecture: all` package that ships a compiled library, or a file in the multiarch folder",
	Explanation: "It is built once, and every other architecture gets the files of that one. Make it `Architecture: any`, or move the files to a package that is. " +
		"A package for one named architecture, such as a cross compiler's library, is left alone.",
	Example:      "Source: demo\nBuild-Depends: debhelper-compat (= 13)\n\nPackage: libdemo1\nArchitecture: all\n",
	ExampleFiles: map[string]string{"rules": exampleDhRules, "libdemo1.install": "usr/lib/*/libdemo.so.*\n"},
	Source:       checkIndepContents,
}

func checkIndepContents(p *SourcePass) {
	b := dhBuildOf(p)
	if b == nil || !p.Control().Outline.HasIndep {
		return
	}
	room := maxGuesses
	for _, pkg := range b.packages {
		f := p.Control().Stanza(b.stanzaOf[pkg]).Field("Architecture")
		if f == nil || f.Value != "all" || strings.HasSuffix(pkg, "-cross") {
			continue
		}
		// A package that names the folder of another architecture than the one that builds it means to.
		contents, host := shipmentsOf(p, b).contents[pkg], shipmentsOf(p, b).world.Arch
		if strings.Contains(pkg, host) || slices.ContainsFunc(contents.Paths, func(s packaging.Shipped) bool { return cmp.Or(s.MultiarchOf(), host) != host }) {
			continue
		}
		for i := 0; i < len(contents.Paths) && room > 0; i++ {
			s := &contents.Paths[i]
			what := whatDependsOnArch(s, host)
			if what == "" || strings.Contains(pkg, "-dev") && developmentLink().MatchString(s.Path) {
				continue
			}
			if room--; !contents.MayRemove(s.Path) {
				text, _ := p.Folder().Text(s.File)
				p.Control().Report(b.stanzaOf[pkg], f.ValueSpan(), "%s ships %s, `%s`, so it works only on the architecture that builds it", pkg, what, s.Span.Of(text)).
					RelateIn(s.File, s.Span.Start, s.Span.End, "listed here").
					EditorFix("Change to any", Edit{Span: f.ValueSpan(), Text: "any"})
				break
			}
		}
	}
}

var (
	libraryFolder = lazy.Regexp(`^(usr/)?lib(/\*|/\*-[^/]*|/python3[^/]*/(dist|site)-packages(/.*)?)?$`)
	libraryName   = lazy.Regexp(`\.(so([.*].*)?|a)$`)
	// In other folders, a static library is often for another machine.
	privateLibrary = lazy.Regexp(`^(usr/)?lib/.*\.so(\*|\.[0-9*][^/]*)?$`)
	// Outside the multiarch folder, the link to a shared library is the same everywhere.
	developmentLink  = lazy.Regexp(`^(usr/)?lib/[^/]*\.so$`)
	multiarchPattern = lazy.Regexp(`^(usr/)?lib/(\*/(pkgconfig|cmake|girepository-1\.0|perl5|qt[56])|\*-(\*|linux|gnu)[^/]*)(/|$)`)
)

// whatDependsOnArch describes a path that differs between architectures, and returns "" for any other.
func whatDependsOnArch(s *packaging.Shipped, host string) string {
	switch isCopied := s.Kind == "install"; {
	case isCopied && (privateLibrary().MatchString(s.Path) || libraryName().MatchString(s.Path) && libraryFolder().MatchString(path.Dir(s.Path))):
		return "a compiled library"
	case s.MultiarchOf() == host, isCopied && multiarchPattern().MatchString(s.Path):
		return "a file in the multiarch folder"
	}
	return ""
}

var SiblingsShipSamePath = &Rule{
	Code:     "siblings-ship-same-path",
	Severity: Warning,
	Summary:  "Two packages of the source that can be installed together and ship one path",
	Explanation: "dpkg stops with \"trying to overwrite\". Take the path out of one list, or let the packages conflict. " +
		"Nothing is reported where `debian/rules` may remove, move or exclude the path, or a maintainer script may divert it. " +
		"With a suite, conflicts among the packages that the two depend on count too.",
	Example:      exampleDhBuild + "\nPackage: demo-tools\nArchitecture: any\n",
	ExampleFiles: map[string]string{"rules": exampleDhRules, "demo.install": "usr/bin/*\n", "demo-tools.install": "usr/bin/demo-convert\n"},
	Source:       checkSharedPaths,
}

func checkSharedPaths(p *SourcePass) {
	b := dhBuildOf(p)
	if b == nil || len(b.packages) < 2 || p.Control().Kind.IsTemplate() {
		return
	}
	file, shipped := p.Control(), shipmentsOf(p, b)
	isInstallable := func(pkg string) bool {
		s := file.Stanza(b.stanzaOf[pkg])
		return s.ExistsIn(shipped.world) && !s.IsUdeb(file.Outline.Source.Section)
	}

	if !shipped.isSearched {
		inOrder := slicesx.Map(b.packages, func(pkg string) *packaging.Contents { return shipped.contents[pkg] })
		shipped.overlaps, shipped.isComplete = packaging.SharedPaths(p.Context, inOrder)
		p.StopIfCancelled()
		shipped.isSearched = true
	}

	isReported := map[*packaging.Shipped]bool{}
	for _, o := range shipped.overlaps {
		p.StopIfCancelled()
		narrow, wide := o.NarrowIn.Package, o.WideIn.Package
		if isReported[o.Narrow] || !isInstallable(narrow) || !isInstallable(wide) || !b.meetWithoutReplaces(p, narrow, wide) {
			continue
		}
		if areKeptApartInEverySuite(p, narrow, wide) {
			continue
		}
		isReported[o.Narrow] = true
		p.ReportIn(o.Narrow.File, o.Narrow.Span.Start, o.Narrow.Span.End, "%s and %s both ship %s, so dpkg cannot install them together", narrow, wide, o.Narrow.Path).
			RelateIn(o.Wide.File, o.Wide.Span.Start, o.Wide.Span.End, "in "+wide+" by this line")
	}
	if !shipped.isComplete {
		file.Report(b.source, headOf(file.Stanza(b.source)), "the packages list too many like paths, so some were not compared").As(Hint)
	}
}

// meetWithoutReplaces reports whether two packages can be installed together, and neither may replace the other's files.
// It takes every alternative of a dependency on a sibling, so it errs toward false.
func (b *dhBuild) meetWithoutReplaces(p *SourcePass, first, second string) bool {
	const maxRelations = 2000
	file := p.Control()
	var excluded []*deps.Relation
	offers := map[string][]archive.Offer{}
	isInstalled := map[string]bool{first: true, second: true}

	for queue, count := []string{first, second}, 0; len(queue) > 0; queue = queue[1:] {
		pkg, s := queue[0], file.Stanza(b.stanzaOf[queue[0]])
		current := p.Folder().BinaryVersion()
		offers[pkg] = append(offers[pkg], archive.Offer{Version: current, AnyVersion: current == ""})
		if slices.ContainsFunc(s.Fields, func(f control.Field) bool { return len(f.Errors) > 0 }) {
			return false
		}

		for c := range parsedClauses(s) {
			for i := range c.Alternatives {
				r := &c.Alternatives[i]
				isExclusion := c.field.Spec.Relation.Family == control.Clashes || c.field.Is("Replaces") && (pkg == first || pkg == second)
				if count++; count > maxRelations || isExclusion && placeholder.In(r.Name) {
					return false
				}
				switch {
				case isExclusion && r.Name != pkg:
					expanded := *r
					if current != "" {
						expanded.Version = placeholder.ExpandVersion(r.Version, current)
					}
					excluded = append(excluded, &expanded)
				case isHardNeed(c.field) && b.has(r.Name) && !isInstalled[r.Name]:
					isInstalled[r.Name], queue = true, append(queue, r.Name)
				case c.field.Is("Provides") || isHardNeed(c.field) && !b.has(r.Name):
					offers[r.Name] = append(offers[r.Name], archive.Offer{Provided: true})
				}
			}
		}
	}

	return !slices.ContainsFunc(excluded, func(r *deps.Relation) bool {
		return slices.ContainsFunc(offers[r.Name], func(o archive.Offer) bool {
			return r.Op == version.Any || placeholder.In(string(r.Version)) || o.Meets(r)
		})
	})
}

// suitesWithSource has each target's suite with the packages of the source in it, and the pairs that were solved there.
type suitesWithSource struct {
	archives    []*solve.Archive
	worlds      []deps.World
	isKeptApart map[[2]string]bool
}

func addSourceToSuites(p *SourcePass) *suitesWithSource {
	b, suites := dhBuildOf(p), &suitesWithSource{isKeptApart: map[[2]string]bool{}}
	for _, t := range check.Input[[]*suite.Target](p) {
		if t.Suite == nil {
			continue
		}
		var specs []archive.Spec
		for _, pkg := range b.packages {
			s := p.Control().Stanza(b.stanzaOf[pkg])
			relations := func(name string) deps.List {
				if f := s.Field(name); f != nil && !f.Broken {
					return f.Relations
				}
				return nil
			}
			if s.ExistsIn(t.World) {
				specs = append(specs, suite.InstallRequest(t.World.Arch, s.Value, relations).Spec())
			}
		}
		suites.archives, suites.worlds = append(suites.archives, t.Suite.Archive.Replacing(t.World, specs)), append(suites.worlds, t.World)
	}
	return suites
}

// areKeptApartInEverySuite reports whether there is a suite, and a conflict in each may keep two siblings off one system.
func areKeptApartInEverySuite(p *SourcePass, first, second string) bool {
	suites, pair := check.Result(p, addSourceToSuites), [2]string{first, second}
	if isKeptApart, isKnown := suites.isKeptApart[pair]; isKnown || len(suites.isKeptApart) == maxGuesses {
		return isKeptApart
	}

	isKeptApart := len(suites.archives) > 0
	for i := 0; i < len(suites.archives) && isKeptApart; i++ {
		world := suites.worlds[i]
		both := archive.Spec{Name: "both packages", Arch: world.Arch, Depends: deps.List{deps.Relation{Name: first}.Clause(), deps.Relation{Name: second}.Clause()}}
		withBoth := suites.archives[i].With(world, []archive.Spec{both})
		// A failure of one package alone is another fault, after which the two would meet.
		result := withBoth.CheckInstall(withBoth.Added()[0], solve.Options{World: world})
		isKeptApart = result.Verdict == solve.Unknown || result.Verdict == solve.Uninstallable && len(result.Explanation.Depends) > 1
	}
	suites.isKeptApart[pair] = isKeptApart
	return isKeptApart
}
