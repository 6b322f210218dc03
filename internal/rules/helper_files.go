package rules

import (
	"maps"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
)

var HelperFileForUnknownPackage = &Rule{
	Code:     "helper-file-for-unknown-package",
	Severity: Warning,
	Summary:  "A file such as `debian/NAME.install` for a package that does not exist",
	Explanation: "debhelper passes over it, so after a typo or a new soname the build succeeds and the package is empty. " +
		"It is a warning if a package with a like name lacks such a file, and the fix renames it. Otherwise the file is probably left over, and it is a hint. " +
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
	unread := folder.UnreadHelperFiles(b.has)
	stems := slices.Sorted(maps.Keys(unread))

	// A package is offered to one name only, so that no two files get the same name.
	claims := map[string]int{}
	meant := map[string]string{}
	for _, stem := range stems[:min(len(stems), maxGuesses)] {
		p.StopIfCancelled()
		meant[stem] = meantPackage(stem, b.packages)
		claims[meant[stem]]++
	}
	for _, stem := range stems[:len(meant)] {
		reportUnreadFiles(p, b, unread[stem], meant[stem], claims[meant[stem]] == 1)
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
	if len(lacking) == 0 {
		p.ReportIn(files[at].Name, 0, 0, message, stem, list).As(Hint)
		return
	}

	finding := p.ReportIn(files[at].Name, 0, 0, message+"; did you mean `%s`?", stem, list, meant)
	b.relatePackage(p, finding, meant, "Package", "the package")
	if !slices.ContainsFunc(files, func(f packaging.HelperFile) bool { return f.Kind != "lintian-overrides" }) {
		finding.As(Hint)
	}
	// After a new soname, what the files hold may be out of date too.
	isSlip := strings.ReplaceAll(strings.ToLower(stem), "_", "-") == meant
	finding.Offer(Fix{Title: "Rename for " + meant, EditorOnly: !isSlip || !isOnlyClaim || namesPackageInside(files), Elsewhere: renames})
}

func namesPackageInside(files []packaging.HelperFile) bool {
	return slices.ContainsFunc(files, func(f packaging.HelperFile) bool {
		return f.Kind == "symbols" || f.Kind == "shlibs" || f.Kind == "lintian-overrides"
	})
}
