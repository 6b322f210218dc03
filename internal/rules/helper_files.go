package rules

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/suite"
)

var HelperFileForUnknownPackage = &Rule{
	Code:     "helper-file-for-unknown-package",
	Severity: Warning,
	Summary:  "A file such as `debian/NAME.install` for a package that does not exist",
	Explanation: "debhelper passes over it, so after a typo or a new soname the build succeeds and the package is empty. " +
		"It is a warning if a package with a like name needs the file, and the fix renames it. Otherwise the file is probably left over, and it is a hint, with that fix if a package replaces the name. " +
		"A misspelt ending, as in `debian/NAME.instal`, is reported at the package. " +
		"Files for `--name`, templates, and files that `debian/rules` or another helper file mentions are left alone.",
	Example:      "Source: demo\nBuild-Depends: debhelper-compat (= 13)\n\nPackage: libdemo2\nArchitecture: any\n",
	ExampleFiles: map[string]string{"rules": exampleDhRules, "libdemo1.install": "usr/lib/*/libdemo.so.*\n"},
	Source:       checkHelperFileNames,
}

func checkHelperFileNames(p *SourcePass) {
	b, folder := dhBuildOf(p), p.Folder()
	if b == nil || !b.hasAllPackages || !folder.Rules.RunsDebhelper && !folder.Rules.Mentions("debhelper.mk") {
		return
	}
	if b.unreadFiles == nil {
		b.unreadFiles = folder.UnreadHelperFiles(b.has)
	}
	unread := b.unreadFiles
	stems := slices.Sorted(maps.Keys(unread))

	// A package is offered to one name only, so that no two files get the same name.
	claims := map[string]int{}
	meant := map[string]string{}
	for _, stem := range stems[:min(len(stems), maxGuesses)] {
		p.StopIfCancelled()
		if meant[stem] = cmp.Or(b.meantPackage(stem), check.Result(p, findSuccessors).of[stem]); meant[stem] != "" {
			// A transitional package is meant to be empty.
			s := p.Control().Stanza(b.stanzaOf[meant[stem]])
			if synopsis, _ := s.DescriptionParts(); suite.IsTransitional(synopsis, s.Value("Section")) {
				meant[stem] = ""
			}
		}
		claims[meant[stem]]++
	}
	for _, stem := range stems[:len(meant)] {
		if meant[stem] != "" || !check.Result(p, findCommentedPackages).has[stem] {
			reportUnreadFiles(p, b, unread[stem], meant[stem], claims[meant[stem]] == 1)
		}
	}
	reportMisspeltKinds(p, b)
}

// successors has, for each name in a Replaces, the package that replaces it, or "" if several do.
type successors struct{ of map[string]string }

func findSuccessors(p *SourcePass) *successors {
	b, found := dhBuildOf(p), &successors{map[string]string{}}
	for _, pkg := range b.packages {
		for c := range parsedClauses(p.Control().Stanza(b.stanzaOf[pkg])) {
			if !c.field.Is("Replaces") {
				continue
			}
			name := c.Alternatives[0].Name
			other, isKnown := found.of[name]
			found.of[name] = phrase.If(!isKnown || other == pkg, pkg)
		}
	}
	return found
}

// commentedPackages are those whose stanzas are commented out. Their files are kept for the day that they return.
type commentedPackages struct{ has map[string]bool }

func findCommentedPackages(p *SourcePass) *commentedPackages {
	file, found := p.Control(), &commentedPackages{map[string]bool{}}
	for i := range file.Count() {
		for line := range strings.Lines(file.Stanza(i).Text) {
			if name, isPackage := strings.CutPrefix(strings.TrimLeft(line, "# \t"), "Package:"); isPackage && line[0] == '#' {
				found.has[strings.TrimSpace(name)] = true
			}
		}
	}
	return found
}

// reportMisspeltKinds finds a file such as debian/PACKAGE.instal.
func reportMisspeltKinds(p *SourcePass, b *dhBuild) {
	folder, count := p.Folder(), 0
	for _, name := range folder.Names(".") {
		pkg, written := strings.TrimSuffix(name, path.Ext(name)), strings.TrimPrefix(path.Ext(name), ".")
		if !b.has(pkg) || count == maxGuesses {
			continue
		}
		if _, isHelperFile := packaging.ParseHelperFile(name); isHelperFile {
			continue
		}
		count++
		for _, kind := range []string{"install", "manpages", "examples", "links", "postinst", "preinst", "postrm", "prerm", "triggers", "maintscript"} {
			if !isTypoFor(written, kind) || folder.HasHelperFile(pkg, kind, pkg == b.packages[0]) || folder.MayUse(name) {
				continue
			}
			// The file was not read, so the finding stands where a comment can ignore it.
			stanza := b.stanzaOf[pkg]
			p.Control().Report(stanza, p.Control().Stanza(stanza).Field("Package").ValueSpan(), "debhelper never reads debian/%s; did you mean %s.%s?", name, pkg, kind).
				Offer(Fix{Title: "Rename to " + pkg + "." + kind, EditorOnly: true, Elsewhere: []check.FileChange{{Path: name, NewPath: pkg + "." + kind}}})
		}
	}
}

// reportUnreadFiles makes one finding of the files that have one stem. meant is the package that they may be for, or "".
func reportUnreadFiles(p *SourcePass, b *dhBuild, files []packaging.HelperFile, meant string, isOnlyClaim bool) {
	folder := p.Folder()
	lacking := slices.DeleteFunc(slices.Clone(files), func(f packaging.HelperFile) bool {
		return meant == "" || folder.HasHelperFile(meant, f.Kind, meant == b.packages[0])
	})
	if len(lacking) > 0 {
		files = lacking
	}
	// The finding can be ignored only in a file that was read.
	at := slices.IndexFunc(files, func(f packaging.HelperFile) bool { return f.Kind == "install" })
	if at < 0 {
		at = max(0, slices.IndexFunc(files, func(f packaging.HelperFile) bool { _, isRead := folder.Text(f.Name); return isRead }))
	}

	var names []string
	var renames []check.FileChange
	for _, f := range files {
		names = append(names, f.Name)
		renames = append(renames, check.FileChange{Path: f.Name, NewPath: f.NameFor(meant)})
	}
	const message, maxNamesShown = "debian/control has no package `%s`, so debhelper never reads %s", 3
	stem, list := files[0].Stem, phrase.List(phrase.AtMost(maxNamesShown, names), "or")
	line := folder.FirstLine(files[at].Name)
	if len(lacking) == 0 {
		// Other tools keep files with these endings in debian/ too.
		if !hasOnlyKinds(files, "info", "templates") {
			p.ReportIn(files[at].Name, line.Start, line.End, message, stem, list).As(Hint)
		}
		return
	}

	finding := p.ReportIn(files[at].Name, line.Start, line.End, message+"; did you mean `%s`?", stem, list, meant)
	b.relatePackage(p, finding, meant, "Package", "the package")
	// A package that replaced another may have been filled in another way ever since.
	mayBeLeftOver := b.meantPackage(stem) == ""
	if isOptional := hasOnlyKinds(files, "dirs", "symbols", "shlibs", "lintian-overrides"); isOptional || mayBeLeftOver {
		finding.As(Hint)
	}
	// After a new soname, what the files hold may be out of date too.
	isSlip := strings.ReplaceAll(strings.ToLower(stem), "_", "-") == meant
	finding.Offer(Fix{Title: "Rename for " + meant, EditorOnly: !isSlip || !isOnlyClaim || namesPackageInside(files), Elsewhere: renames})
}

func hasOnlyKinds(files []packaging.HelperFile, kinds ...string) bool {
	return !slices.ContainsFunc(files, func(f packaging.HelperFile) bool { return !slices.Contains(kinds, f.Kind) })
}

func namesPackageInside(files []packaging.HelperFile) bool {
	return slices.ContainsFunc(files, func(f packaging.HelperFile) bool {
		return f.Kind == "symbols" || f.Kind == "shlibs" || f.Kind == "lintian-overrides"
	})
}
