package rules

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/suite"
)

var UnavailableFirstAlternative = &Rule{
	Code:     "unavailable-first-alternative",
	Severity: Warning,
	Summary:  "A build dependency whose first alternative is absent, too old or uninstallable",
	Explanation: "Debian's autobuilders try only the first alternative that applies, and others on the same package (Policy 7.7). " +
		"The build then fails there, though it works with apt. It is a hint if the suite does not have this source, which may never meet an autobuilder. " +
		"There is no finding for an upload to backports, experimental or Ubuntu, whose builders try every alternative. " +
		"An editor offers to put an alternative first that works." + needsSuite,
	Example:      "Source: demo\nBuild-Depends: libbar1-dev | libbar-dev\n",
	ExampleSuite: exampleEntry("libbar-dev", "1.4-2") + "\n" + exampleEntry("demo", "1.0-1"),
	YieldsTo:     namesCauseWithoutSuite,
	Source:       checkFirstAlternatives,
}

func checkFirstAlternatives(p *SourcePass) {
	for f := range comparedFiles(p) {
		list := newCauseList(f)
		for _, s := range f.stanzas {
			for _, r := range s.on {
				if r.Target.Suite != nil && slices.ContainsFunc(r.Clauses, (*suite.Clause).HasFallback) && f.BuildersOn(r.Target) != suite.AnyAlternative {
					p.StopIfCancelled()
					addFirstAlternatives(list, s, r)
				}
			}
		}
		for i, c := range slices.DeleteFunc(list.shown(), hasWorkingSuite) {
			if finding := reportFirstAlternative(c); i < maxSolvedFixes {
				offerWorkingAlternative(c, finding)
			}
		}
	}
}

func addFirstAlternatives(list *causeList, s comparedStanza, r *suite.Reading) {
	f := list.file
	add := func(key string, on *suite.Clause, failure suite.Failure) {
		c, first := f.clauseOf(s.index, on), on.Alternatives[0].Index
		o := occurrenceIn(c, first, c.alternative(first).span())
		o.failure = failure
		list.add(key, o, r)
	}

	for _, c := range r.Clauses {
		if first := c.Alternatives[0]; c.HasFallback() && c.IsUnmetForAutobuilder() && !c.IsUnmet() {
			add(first.Name+phrase.If(first.Status == suite.OtherVersion, " "+boundOf(first.Relation)), c, suite.Failure{})
		}
	}
	for _, failure := range f.SolveForAutobuilder(r).Failures {
		for _, place := range slices.Backward(failure.Depends) {
			if c, _ := f.Locate(r, place); c.HasFallback() {
				add("solver "+failure.Key, c, failure)
				break
			}
		}
	}
}

// hasWorkingSuite reports whether the first alternative works in another of the suites. Unless the changelog
// names one, the upload may be for that suite, and the other alternatives for its backports.
func hasWorkingSuite(c *cause) bool {
	failing := c.file.suiteNames(c.targets)
	return slices.ContainsFunc(c.first().checked, func(r *suite.Reading) bool {
		return r.Target.Suite != nil && c.file.BuildersOn(r.Target) != suite.AnyAlternative && !slices.Contains(failing, r.Target.Suite.Name)
	})
}

func reportFirstAlternative(c *cause) (finding *Finding) {
	const reason = "autobuilders try only the first alternative"
	o := c.first()
	switch first := o.failingClauses()[0].Alternatives[0]; first.Status {
	case suite.Absent:
		finding = c.report("also here", "%s, and %s", lackOfName(c, first.Name), reason)
	case suite.OtherVersion:
		finding = c.report("also here", "%s, and %s", lackOfVersion(c), reason)
	default:
		finding = reportFailure(c, "%s %s fails %s, and %s", leadingCause(c), first.Name, c.where(), reason)
	}
	if !slices.ContainsFunc(c.targets, func(i int) bool { return c.file.BuildersOn(c.file.Targets[i]) == suite.FirstAlternative }) {
		finding.As(Hint)
	}
	return finding
}

// offerWorkingAlternative adds the fix that puts first the earliest alternative that works on every target.
func offerWorkingAlternative(c *cause, finding *Finding) {
	o := c.first()
	for i := o.alternative + 1; i < min(len(o.clause.Alternatives), o.alternative+maxSolvedFixes); i++ {
		other := o.clause.alternative(i)
		fails := func(on *suite.Clause) bool {
			return on.Target.Suite != nil && other.AppliesIn(on.Target.World) && !c.file.IsCuredBy(on, *other.Relation, true)
		}
		appliesWhereNeeded := !slices.ContainsFunc(o.failing, func(r *suite.Reading) bool { return !other.AppliesIn(r.Target.World) })
		if text := c.file.Stanza(o.stanza).Text; appliesWhereNeeded && !strings.Contains(text[o.span.Start:other.span().End], "#") && !slices.ContainsFunc(o.clause.on, fails) {
			finding.EditorFix("Put "+other.Name+" first", Edit{Span: o.span, Text: other.span().Of(text)}, Edit{Span: other.span(), Text: o.span.Of(text)})
			return
		}
	}
}

var NativeQualifierOnForeignPackage = &Rule{
	Code:     "native-qualifier-on-foreign-package",
	Severity: Error,
	Summary:  "A build dependency with `:native` on a package that is `Multi-Arch: foreign`",
	Explanation: "apt installs the package, and `solve` agrees with apt. But dpkg-checkbuilddeps then calls the dependency unmet, and the build stops. " +
		"Such a package already serves every architecture, so the fix removes the qualifier, or adds the plain name if it is not foreign on every target." + needsSuite,
	Example:      "Source: demo\nBuild-Depends: signtool:native\n",
	ExampleSuite: exampleEntry("signtool", "1.1-1", "Multi-Arch: foreign"),
	YieldsTo:     namesCauseWithoutSuite,
	Source:       checkNativeOnForeign,
}

func checkNativeOnForeign(p *SourcePass) {
	for f := range comparedFiles(p) {
		list := newCauseList(f)
		for _, c := range f.clauses {
			for _, on := range c.on {
				// apt installs the first alternative that it can.
				i := slices.IndexFunc(on.Alternatives, func(a suite.Alternative) bool { return !a.IsUnmet() })
				if i >= 0 && isNativeOnForeign(on, on.Alternatives[i]) {
					a := on.Alternatives[i]
					list.add(a.Name, occurrenceIn(c, a.Index, c.alternative(a.Index).span()), on.Reading)
				}
			}
		}

		for _, c := range list.shown() {
			name := c.first().relation().Name
			finding := c.report("also here", "%s is Multi-Arch: foreign %s, so dpkg-checkbuilddeps refuses %s:native and the build stops", name, c.where(), name)
			if len(c.first().clause.Alternatives) > 1 && finding.Severity == Error {
				// Another alternative may happen to be installed.
				finding.As(Warning)
			}

			// Where the package is not foreign, a cross build still needs the qualifier.
			title, isEverywhere := "Remove :native", len(c.first().failing) == len(c.first().checked)
			if !isEverywhere {
				title = "Change to " + name + ":native | " + name
			}
			c.offer(finding, Fix{Title: title}, func(o *occurrence) []Edit {
				r := o.relation()
				if isEverywhere {
					return []Edit{{Span: Span{Start: r.nameSpan().End, End: r.endOf(deps.QualifierPart)}}}
				}
				plain := *r.Relation
				plain.Qualifier = ""
				return []Edit{deb822.Insert(r.span().End, " | "+plain.String())}
			})
		}
	}
}

func isNativeOnForeign(c *suite.Clause, a suite.Alternative) bool {
	// "foo:native | foo" works whether foo is foreign or not.
	isPlain := func(other suite.Alternative) bool { return other.Name == a.Name && other.Qualifier != "native" }
	if a.Qualifier != "native" || !c.IsForBuild() || !c.IsDependency() || slices.ContainsFunc(c.Alternatives, isPlain) {
		return false
	}
	i := slices.IndexFunc(a.Offers, func(o suite.Offer) bool { return o.Meets(a.Relation) })
	return i >= 0 && !a.Offers[i].Provided && a.Offers[i].Package.MultiArch == archive.Foreign
}
