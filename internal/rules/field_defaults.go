package rules

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/suite"
	"github.com/deps-lsp/deps-lsp/version"
)

// reportDefaults reports each of the named fields that has its default value.
func reportDefaults(p *Pass, names ...string) {
	for _, name := range names {
		if f := literalField(p, name); f != nil && f.Value == f.Spec.Default {
			reportNeedlessField(p, f, "`%s: %s` is the default", f.Spec.Name, f.Value)
		}
	}
}

// firstDpkgWithDefaults is the version from which Priority and Rules-Requires-Root may be left out.
const firstDpkgWithDefaults = "1.22.13"

const newDefaultExplanation = "It has been the default since dpkg " + firstDpkgWithDefaults + ", and a build with an older dpkg needs the field. " +
	"So it is a hint unasked only if each of the chosen suites, the oldest included, has such a dpkg. Only the editor offers to remove it."

var RedundantPriorityOptionalField = &Rule{
	Code:        "redundant-priority-optional-field",
	Severity:    Off,
	Summary:     "`Priority: optional`, which is the default",
	Explanation: newDefaultExplanation,
	Example:     "Source: demo\nPriority: optional\n",
	Roles:       sourceTreeRoles,
	Source:      checkDefaultPriority,
}

func checkDefaultPriority(p *SourcePass) { reportNewDefault(p, "Priority") }

var RedundantRulesRequiresRootNoField = &Rule{
	Code:        "redundant-rules-requires-root-no-field",
	Severity:    Off,
	Summary:     "`Rules-Requires-Root: no`, which is the default",
	Explanation: newDefaultExplanation,
	Example:     "Source: demo\nRules-Requires-Root: no\n",
	Roles:       control.Source,
	Source:      checkDefaultRequiresRoot,
}

func checkDefaultRequiresRoot(p *SourcePass) { reportNewDefault(p, "Rules-Requires-Root") }

func reportNewDefault(p *SourcePass, name string) {
	severity, note := Off, "; keep it for builds on Debian 12"
	if suites := suitesWithDpkg(check.Input[[]*suite.Target](p), firstDpkgWithDefaults); suites != nil {
		severity, note = Hint, ", which "+phrase.List(suites, "and")+phrase.If(len(suites) == 1, " has")+phrase.If(len(suites) > 1, " have")
	} else if !p.IsAskedFor() {
		return
	}

	for _, file := range p.Files() {
		source := file.Outline.Source
		for i, s := range file.Stanzas() {
			// In a binary stanza the field may be there to overrule the source's.
			mayOverrule := s.Role == control.Binary && (file.Outline.Broken || source.Role == 0 || source.Priority != "")
			if f := s.Field(name); f != nil && !f.Broken && f.Spec != nil && f.Value == f.Spec.Default && !mayOverrule {
				finding := file.Report(i, Span{Start: f.Start, End: f.ValueSpan().End}, "`%s: %s` is the default from dpkg %s%s", name, f.Value, firstDpkgWithDefaults, note)
				if finding.As(severity).Fade(); len(s.Fields) > 1 && !file.Outline.Broken {
					finding.EditorFix("Remove "+name, s.RemoveField(f)...)
				}
			}
		}
	}
}

// suitesWithDpkg returns the names of all the chosen suites, or nil unless each has only a dpkg from some version on.
func suitesWithDpkg(targets []*suite.Target, first version.Version) (names []string) {
	for _, t := range targets {
		for _, s := range [...]*suite.Suite{t.Oldest, t.Suite} {
			if s == nil {
				continue
			}
			packages := slices.Concat(s.Archive.Packages("dpkg"), s.Archive.Packages("dpkg-dev"))
			if len(packages) == 0 || slices.ContainsFunc(packages, func(p *archive.Package) bool { return version.Compare(p.Version, first) < 0 }) {
				return nil
			}
			names = append(names, s.Name)
		}
	}
	return slicesx.Unique(names)
}

var EssentialNoNotNeeded = &Rule{
	Code:        "essential-no-not-needed",
	Severity:    Hint,
	Summary:     "`Essential: no`, which is the default",
	Explanation: "A package without the field is not essential either.",
	Example:     "Package: demo\nEssential: no\n",
	Roles:       control.Authored,
	Stanza:      checkDefaultEssential,
}

func checkDefaultEssential(p *Pass) {
	reportDefaults(p, "Essential")
}

var ExplicitDefaultInPackageType = &Rule{
	Code:        "explicit-default-in-package-type",
	Severity:    Hint,
	Summary:     "`Package-Type: deb`, which is the default",
	Explanation: "Policy 5.6.28 asks for the field to be left out of an ordinary package.",
	Example:     "Package: demo\nPackage-Type: deb\n",
	Roles:       control.Authored,
	Stanza:      checkDefaultPackageType,
}

func checkDefaultPackageType(p *Pass) {
	reportDefaults(p, "Package-Type")
}

var RedundantDefaultValue = &Rule{
	Code:     "redundant-default-value",
	Severity: Hint,
	Summary:  "Another field that states its default",
	Explanation: "Leaving it out means the same. `Multi-Arch: no` and a test's `Depends: @` are not reported, " +
		"since they are often written to show that the choice was made.",
	Example: "Package: demo\nProtected: no\n",
	Roles:   control.Authored,
	Stanza:  checkOtherDefaults,
}

func checkOtherDefaults(p *Pass) {
	reportDefaults(p, "Protected", "Build-Essential", "Build-Driver", "X-DH-Build-For-Type", "Tests-Directory")
}
