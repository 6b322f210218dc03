package refactor

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/scaffold"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/view"
)

// Split offers to move the lines of an install file that a span meets to a new package.
// The file is a debian/control, and installPath is within its debian/.
func Split(file *view.File, installPath string, span deb822.Span) (actions []Action) {
	text, _ := file.Folder.Text(installPath)
	index, shipped := ownerOf(file, installPath)
	lines := wholeLines(text, span)
	var moved, kept []packaging.Shipped
	for _, s := range shipped {
		if s.File == installPath && lines.Start <= s.Line.Start && s.Line.End <= lines.End {
			moved = append(moved, s)
		} else if s.Kind == "install" {
			kept = append(kept, s)
		}
	}
	if moved == nil || mayOverlap(moved, kept) {
		return nil
	}

	old := file.Stanzas[index]
	n, field, bound := packageFor(old, pathsOn(lines.Of(text), moved))
	if isTaken(file, n.Name) {
		n.Name, n.Synopsis = n.Name+"-extra", "extra files for "+n.Name
	}
	if f := old.Field(field); isTaken(file, n.Name) || f != nil && len(f.Errors) > 0 {
		return nil
	}

	for _, upload := range scaffold.Uploads(file.Folder, file.VersionInSuite(old.Name())) {
		n.TakesOver = upload.Before(old.Name()).String()
		change := scaffold.AddBeside(file.File, n)
		if field != "" && scaffold.ClausesOn(old.Field(field), n.Name) == nil {
			change.Add(old.AddClause(field, n.Name+bound, scaffold.ListStyleFor(file.File, old.Stanza)).InFile(file.Syntax.Start(index)))
		}
		change.Elsewhere = append(change.Elsewhere,
			check.FileChange{Path: installPath, Edits: []deb822.Edit{{Span: lines}}},
			check.FileChange{Path: n.Name + ".install", Edits: []deb822.Edit{{Text: strings.TrimSuffix(lines.Of(text), "\n") + "\n"}}})
		change.NeedsReview = change.NeedsReview || rulesMayHandle(file.Folder, old.Name())
		actions = append(actions, Action{"Split off the package " + n.Name + upload.Label, change})
	}
	return withFullTitles(actions)
}

// ownerOf returns the stanza of the package that an install file fills, and all that it is known to ship.
// It returns no paths if the file is generated, executable or not for all architectures.
func ownerOf(file *view.File, installPath string) (stanza int, shipped []packaging.Shipped) {
	helper, _ := packaging.ParseHelperFile(installPath)
	if helper.Kind != "install" || file.Kind != control.SourceFile || file.Outline.Broken {
		return 0, nil
	}

	build := packaging.Build{Compat: file.Folder.CompatLevel(file.Outline.Source.Compat)}
	stanza = -1
	for i, s := range file.Stanzas {
		if s.Role == control.Binary {
			build.Packages = append(build.Packages, s.Name())
			if stanza < 0 && (helper.Stem == "" || helper.Stem == s.Name()) {
				stanza = i
			}
		}
	}
	if stanza < 0 || !isPlainPackage(file, file.Stanzas[stanza].Stanza) {
		return 0, nil
	}
	return stanza, file.Folder.Contents(build)[file.Stanzas[stanza].Name()].Paths
}

// wholeLines widens a span to its lines. A selection that ends at the start of a line leaves that line out.
func wholeLines(text string, span deb822.Span) deb822.Span {
	start := max(0, min(span.Start, len(text)))
	last := max(start, min(span.End, len(text))-1)
	return deb822.Span{Start: deb822.LineStart(text, start), End: deb822.NextLine(text, last)}
}

// mayOverlap reports whether a line that moves and one that stays may copy the same file to the same place.
func mayOverlap(moved, kept []packaging.Shipped) bool {
	const maxPairs = 100_000
	if len(moved)*len(kept) > maxPairs {
		return true
	}
	covers := func(a, b packaging.Shipped) bool {
		source := packaging.Shipped{Path: a.Source}
		return a.Matches(b.Path) && (a.Source == "" || b.Source == "" || source.Matches(b.Source))
	}
	return slices.ContainsFunc(moved, func(a packaging.Shipped) bool {
		return slices.ContainsFunc(kept, func(b packaging.Shipped) bool { return covers(a, b) || covers(b, a) })
	})
}

// pathsOn returns the paths that some lines install, and "" for each line whose paths are unknown.
func pathsOn(lines string, shipped []packaging.Shipped) []string {
	unknown := -len(slicesx.Unique(slicesx.Map(shipped, func(s packaging.Shipped) int { return s.Line.Start })))
	for line := range strings.Lines(lines) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
			unknown++
		}
	}
	return append(slicesx.Map(shipped, func(s packaging.Shipped) string { return s.Path }), make([]string, max(0, unknown))...)
}

func isUnder(name string, folders ...string) bool {
	return slices.ContainsFunc(folders, func(folder string) bool { return strings.HasPrefix(name+"/", folder+"/") })
}

var (
	developmentFile = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^usr/share/gir-|/(include|pkgconfig|cmake)(/|$)|\.a$|^usr/lib/([^/]*[-*][^/]*/)?(lib|\*)[^/]*\.so$`)
	})
	libraryFile = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`/(lib|\*)[^/]*\.so[.*]`) })
)

// packageFor chooses a package for some paths. It also returns the field in which the old
// package is to name it, if any, so that its users keep the files, and the bound there.
func packageFor(old *check.Checked, paths []string) (n scaffold.Package, field, bound string) {
	allUnder := func(folders ...string) bool {
		return !slices.ContainsFunc(paths, func(name string) bool { return !isUnder(name, folders...) })
	}
	isProgram := func(name string) bool { return isUnder(name, "bin", "sbin", "usr/bin", "usr/sbin", "usr/games") }

	switch {
	case allUnder("usr/share/doc", "usr/share/gtk-doc", "usr/share/info", "usr/share/man"):
		return docPackage(old), "Suggests", ""
	case slices.ContainsFunc(paths, libraryFile().MatchString):
		n, field, bound = companion(old, "-libs", "shared libraries"), "Depends", sameVersion(old.Stanza)
		// It keeps the version of a soname, so that two versions can be installed together.
		n.Name, n.Depends = old.Name()+"-libs", nil
	case slices.ContainsFunc(paths, developmentFile().MatchString):
		n = devPackage(old)
		if !slices.ContainsFunc(paths, isProgram) {
			return n, "", ""
		}
		n.MultiArch = ""
	case allUnder("usr/share"):
		return dataPackage(old), "Depends", dataBound(old.Stanza)
	case slices.ContainsFunc(paths, isProgram):
		n, field = companion(old, "-tools", "programs"), "Recommends"
		n.Section = phrase.If(strings.HasPrefix(old.Name(), "lib"), "utils")
	default:
		n, field = companion(old, "-extra", "extra files"), "Recommends"
	}
	n.HasBinaries = !isIndependent(old.Stanza)
	return n, field, bound
}

// isTaken reports whether the source or the suite has a package of a name.
func isTaken(file *view.File, name string) bool {
	return file.Outline.Binary(name) != nil || file.Folder.Has(name+".install") || file.VersionInSuite(name) != ""
}

// rulesMayHandle reports whether debian/rules does something to one package in particular, which may concern the files that move.
func rulesMayHandle(folder *packaging.Folder, pkg string) bool {
	return slices.ContainsFunc(folder.MentionsOf(pkg), func(m packaging.Mention) bool { return m.File == "rules" && m.Certain })
}
