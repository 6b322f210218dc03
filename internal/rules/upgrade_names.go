package rules

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/lazy"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/scaffold"
	"github.com/deps-lsp/deps-lsp/internal/upgrade"
	"github.com/deps-lsp/deps-lsp/version"
)

// exampleUpload is the rest of debian/ for an example that is version 2.0-1 of demo.
func exampleUpload(more ...string) map[string]string {
	files := map[string]string{"changelog": "demo (2.0-1) unstable; urgency=medium\n"}
	for i := 0; i < len(more); i += 2 {
		files[more[i]] = more[i+1]
	}
	return files
}

var VersionBelowSuite = &Rule{
	Code:     "version-below-suite",
	Severity: Warning,
	Summary:  "A version that does not supersede the one in the suite",
	Explanation: "An archive refuses the upload, and apt keeps the suite's package. The usual causes are a forgotten epoch, a checkout that is out of date, " +
		"and a suffix such as `vendor1`, which sorts below the `+b1` of a binNMU. The other checks of the upgrade wait until this is fixed. " +
		"The suite's own version is not reported, nor a backport beside the release that it comes from. An update for another release gets a hint." + needsSuite,
	Example:      "Source: demo\n\nPackage: demo\nArchitecture: any\n",
	ExampleFiles: exampleUpload(),
	ExampleSuite: exampleEntry("demo", "1:1.0-1"),
	Source:       checkVersionBelowSuite,
}

func checkVersionBelowSuite(p *check.SourcePass) {
	f := uploadsOf(p)
	for _, r := range acrossTargets(f.all, leadOver, func(lead) struct{} { return struct{}{} }) {
		own, subject := r.Version, r.Name
		if r.first.pkg != nil {
			subject = r.first.pkg.Name
		}
		highest := slices.MaxFunc(r.values, func(a, b lead) int { return version.Compare(a.version, b.version) }).version
		withEpoch := version.Version(epochOf(highest) + ":" + string(own))
		lacksEpoch := epochOf(own) == "" && epochOf(highest) != "" && version.Compare(withEpoch, highest) > 0

		const format = "%s is already at %s, so %s will not upgrade it%s"
		args := []any{subject, r.versionsIn(f, func(l lead) version.Version { return l.version }), own, phrase.If(lacksEpoch, "; with the epoch it is "+string(withEpoch))}
		var finding *Finding
		if r.IsWhole {
			finding = reportNewestVersion(p, format, args...)
		} else {
			finding = f.Report(r.first.pkg.Index, r.first.pkg.Stanza.Field("Version").ValueSpan(), format, args...)
		}

		release := updateSuffix().FindString(string(own))
		if finding.On(r.targets...); lacksEpoch {
			finding.EditorFix("Change to "+string(withEpoch), Edit{Span: finding.Span, Text: string(withEpoch)})
		} else if release != "" && !slices.ContainsFunc(r.values, func(l lead) bool { return strings.Contains(string(l.version), release) }) {
			finding.As(Hint)
		}
	}
}

var (
	backportSuffix = lazy.Regexp(`~(bpo|ubuntu|fto)[0-9]`)
	updateSuffix   = lazy.Regexp(`[+~]deb[0-9]+u`)
)

// A lead is what the suite has that is newer than an upload.
type lead struct {
	version version.Version
	// pkg is nil if the version is that of the source.
	pkg *upgrade.Package
}

func leadOver(u targetedUpload) []lead {
	l := lead{version: u.SuiteVersion}
	if u.Standing != upgrade.Older {
		i := slices.IndexFunc(u.Packages, func(p *upgrade.Package) bool { return u.Loses(p) && isSameProject(u.Upload, p) })
		if i < 0 {
			return nil
		}
		l = lead{u.Packages[i].Old.Version, u.Packages[i]}
	}

	// A backport is meant to sort below the release that it comes from.
	if backportSuffix().MatchString(string(u.Version)) && !backportSuffix().MatchString(string(l.version)) || isReportedByChangelog(u.Upload, l.version) {
		return nil
	}
	return []lead{l}
}

// isSameProject reports whether the suite's package of the same name is another version of p.
func isSameProject(u *upgrade.Upload, p *upgrade.Package) bool {
	plain := func(address string) string {
		_, rest, _ := strings.Cut(strings.ToLower(address), "://")
		return strings.Trim(strings.TrimPrefix(rest, "www."), "/")
	}
	return u.WasCalled(p.Old.Source) || !u.IsWhole && plain(p.Old.Homepage) != "" && plain(p.Old.Homepage) == plain(p.Stanza.Value("Homepage"))
}

// isReportedByChangelog reports whether [ChangelogVersionGoesBack] says the same.
func isReportedByChangelog(u *upgrade.Upload, theirs version.Version) bool {
	previous, found := u.Folder.Changelog.PreviousUpload()
	return u.IsWhole && found && previous.Version == theirs && isMeantToUpgrade(u.Folder.Changelog.Entry, previous)
}

var PackageNameTaken = &Rule{
	Code:     "package-name-taken",
	Severity: Warning,
	Summary:  "A binary package whose name another source has in the suite",
	Explanation: "apt knows a package by its name alone, and installs the higher version. If that is the suite's, an upgrade replaces this package with one that may be " +
		"a different program. Choose another name. If it is this one, the name is taken over, which is usually meant, and that is a hint." + needsSuite,
	Example:      "Source: demo\n\nPackage: demo\nArchitecture: any\n",
	ExampleFiles: exampleUpload(),
	ExampleSuite: exampleEntry("demo", "3.1-2", "Source: node-demo"),
	Source:       checkNameTaken,
}

func checkNameTaken(p *check.SourcePass) {
	type clash struct {
		source string
		loses  bool
	}
	type taken struct {
		clash
		packages []*upgrade.Package
	}
	f := uploadsOf(p)
	find := func(u targetedUpload) (found []*taken) {
		for _, pkg := range u.Packages {
			if pkg.Old == nil || pkg.Version == "" || pkg.Version == pkg.Old.Version && !u.IsWhole || u.Standing == upgrade.Older || isSameProject(u.Upload, pkg) {
				continue
			}
			c := clash{pkg.Old.Source, u.Loses(pkg)}
			i := slices.IndexFunc(found, func(t *taken) bool { return t.clash == c })
			if i < 0 {
				i, found = len(found), append(found, &taken{clash: c})
			}
			found[i].packages = append(found[i].packages, pkg)
		}
		return found
	}

	for _, r := range acrossTargets(f.all, find, func(t *taken) clash { return t.clash }) {
		pkg, others := r.first.packages[0], r.first.packages[1:]
		format, severity := "the source %s has %s %s, so apt replaces this %s with that", Warning
		if !r.first.loses {
			format, severity = "the source %s has %s %s, which this %s takes over for all its users", Hint
		}
		versions := r.versionsIn(f, func(t *taken) version.Version { return t.packages[0].Old.Version })
		finding := f.Report(pkg.Index, nameSpanOf(pkg.Stanza), format, r.first.source, pkg.Name, versions, pkg.Version)
		finding.On(r.targets...).As(severity)
		for _, other := range others[:min(len(others), maxPlacesShown)] {
			finding.Relate(f.Rebase(nameSpanOf(other.Stanza), other.Index, pkg.Index), "that source has "+other.Name+" too")
		}
	}
}

var MissingTransitionalPackage = &Rule{
	Code:     "missing-transitional-package",
	Severity: Warning,
	Summary:  "A renamed package whose users are never upgraded",
	Explanation: "apt installs a new name only if something depends on it. Provides, Conflicts and Replaces do not bring it in. The fix adds an empty package of the old name " +
		"that depends on the new one, and the Breaks and Replaces that go with it. Libraries, names that differ only in a version, and packages that a sibling brings in are not reported. " +
		"It is a hint for development files and documentation, and where no Replaces shows that the one package became the other." + needsSuite,
	Example:      "Source: demo\n\nPackage: demo-cli\nArchitecture: any\nConflicts: demo\nReplaces: demo\n",
	ExampleFiles: exampleUpload(),
	ExampleSuite: exampleEntry("demo", "1.0-1"),
	Source:       checkMissingTransitional,
}

func checkMissingTransitional(p *check.SourcePass) {
	f := uploadsOf(p)
	renames := func(u targetedUpload) []upgrade.Rename { return u.Renames() }
	for _, r := range acrossTargets(f.arriving, renames, func(r upgrade.Rename) string { return r.Old.Name }) {
		old, successor := r.first.Old, r.first.New
		if f.Outline.Binary(old.Name) != nil {
			continue // It is still built for other architectures.
		}
		finding := f.Report(successor.Index, nameSpanOf(successor.Stanza), "those who have %s %s are never upgraded to %s; add a transitional package %s that depends on it",
			old.Name, f.in(r.targets), successor.Name, old.Name).On(r.targets...)
		isAccessory := slices.ContainsFunc([]string{"-dev", "-doc", "-dbg"}, func(suffix string) bool { return strings.HasSuffix(old.Name, suffix) })
		if !r.first.IsDeclared || isAccessory {
			finding.As(Hint)
		}

		// The new package would not be empty if debhelper found files under its name.
		if slices.ContainsFunc(p.Folder().HelperFiles(), func(file packaging.HelperFile) bool { return file.Stem == old.Name }) {
			continue
		}
		upload, hasBound := uploadAfter(r.Upload, old.Version)
		if change, possible := scaffold.AddTransitional(f.File(), successor.Index, old.Name, upload); hasBound && possible && !upgrade.HasOwnVersion(old) {
			finding.Offer(Fix{
				Title: "Add the transitional package " + old.Name + change.Caveat(), EditorOnly: change.NeedsReview || !r.first.IsDeclared,
				Edits: f.inStanza(successor.Index, change.Edits), Elsewhere: change.Elsewhere,
			})
		}
	}
}

var BreaksEveryVersion = &Rule{
	Code:     "breaks-every-version",
	Severity: Warning,
	Summary:  "A Breaks that covers every version that the suite has of a package",
	Explanation: "apt has no version to upgrade that package to, so it removes it, or else holds this one back. Upload a fixed version first, or correct the bound. " +
		"A package that is also replaced is not reported, nor one that the suite's version of this package already excludes." + needsSuite,
	Example:      "Source: demo\n\nPackage: demo\nArchitecture: any\nBreaks: viewer (<< 3)\n",
	ExampleFiles: exampleUpload(),
	ExampleSuite: exampleEntry("demo", "1.0-1") + "\n" + exampleEntry("viewer", "2.4-1"),
	Source:       checkBreaksEveryVersion,
}

func checkBreaksEveryVersion(p *check.SourcePass) {
	f := uploadsOf(p)
	removals := func(u targetedUpload) []upgrade.Removal {
		found, isReported := u.Removals(), map[string]bool{}
		if len(found) == 0 {
			return nil
		}
		// If the package has users, the finding on those says more.
		for _, g := range impactOn(f, u).Groups {
			isReported[g.Excluded] = isReported[g.Excluded] || len(othersBroken(f, u, g)) > 0
		}
		return slices.DeleteFunc(found, func(r upgrade.Removal) bool {
			return isReported[r.Removed.Name] || isRebuiltNextDoor(f.Targets[u.target], r.Removed.Name) || f.Hides(r.By.Index, clauseSpanOf(r.By.Stanza, "Breaks", r.Clause))
		})
	}

	// A removed package is named once. The clauses of one stanza are one finding, since they mostly
	// have one cause: the source is meant for a later suite.
	byPackage := map[*control.Stanza][]*recurring[upgrade.Removal]{}
	var stanzas []*control.Stanza
	for _, r := range acrossTargets(f.arriving, removals, func(r upgrade.Removal) string { return r.Removed.Name }) {
		s := r.first.By.Stanza
		if byPackage[s] == nil {
			stanzas = append(stanzas, s)
		}
		byPackage[s] = append(byPackage[s], r)
	}

	removedVersion := func(r upgrade.Removal) version.Version { return r.Removed.Version }
	for _, s := range stanzas {
		first, others := byPackage[s][0], byPackage[s][1:]
		var names []string
		for _, r := range others {
			names = append(names, r.first.Removed.Name)
		}
		finding := f.Report(first.first.By.Index, clauseSpanOf(s, "Breaks", first.first.Clause), "this covers the newest %s, which is %s, so installing %s removes it%s",
			first.first.Removed.Name, first.versionsIn(f, removedVersion), first.first.By.Name,
			phrase.If(names != nil, "; it also removes "+phrase.List(phrase.AtMost(maxNamesShown, names), "and"))).On(first.targets...)
		for _, r := range others[:min(len(others), maxPlacesShown)] {
			finding.Relate(clauseSpanOf(s, "Breaks", r.first.Clause), r.first.Removed.Name+" is "+r.versionsIn(f, removedVersion))
		}
	}
}
