package rules

import (
	"fmt"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/suite"
)

// unmetNeed returns the alternative to blame if a clause is needed and nothing meets it. That is
// the first whose name the suite has, since later alternatives often name what is long gone.
func unmetNeed(c *suite.Clause) (blamed suite.Alternative, isUnmet bool) {
	if !c.IsDependency() || c.Field.Is("Suggests") || !c.IsUnmet() {
		return blamed, false
	}
	first := slices.IndexFunc(c.Alternatives, func(a suite.Alternative) bool { return a.Status == suite.OtherVersion })
	return c.Alternatives[max(first, 0)], true
}

func noteOnAlternatives(c *suite.Clause) string {
	if len(c.Alternatives) > 1 {
		return ", and meets no other alternative"
	}
	return ""
}

var UnknownPackage = &Rule{
	Code:     "unknown-package",
	Severity: Warning,
	Summary:  "A needed package that neither the suite nor this source offers",
	Explanation: "The name is misspelt, or the package was renamed, was removed, or is in a list that the suite leaves out. " +
		"Build dependencies, Depends, Pre-Depends and Recommends are checked, and one alternative that is there is enough. " +
		"The fix writes the nearest name that the suite or the source has. Only an editor offers a far-fetched one." + needsSuite,
	Example:      "Source: demo\nBuild-Depends: libbra-dev\n",
	ExampleSuite: exampleEntry("libbar-dev", "1.4-2"),
	YieldsTo:     namesCauseWithoutSuite,
	Roles:        control.AnyRole,
	Suite:        checkUnknownPackages,
}

func checkUnknownPackages(p *Pass) {
	findings := map[string]*Finding{}
	for c := range clausesInSuite(p) {
		a, isUnmet := unmetNeed(c)
		if !isUnmet || a.Status != suite.Absent {
			continue
		}

		span := placeOfAlternative(c, a).nameSpan()
		first := findings[a.Name]
		if first == nil {
			findings[a.Name] = reportUnknownPackage(p, c, a.Name, span)
			continue
		}
		first.Relate(span, "also here")
		for i := range first.Fixes {
			fix := &first.Fixes[i]
			fix.Edits = append(fix.Edits, Edit{Span: span, Text: fix.Edits[0].Text})
		}
	}
}

func reportUnknownPackage(p *Pass, c *suite.Clause, name string, span Span) *Finding {
	message := fmt.Sprintf("%s has no package %s for %s%s", p.Target.Suite.Name, name, p.Target.World.Arch, noteOnAlternatives(c))
	if arches := p.Target.Suite.ArchesOf(name); arches != nil {
		return p.Report(span, "%s; it has one for %s", message, strings.Join(arches, " and "))
	}

	var guess suite.Guess
	var found bool
	if p.Reported() < maxGuesses {
		guess, found = p.Judge().Nearest(c, name)
	}
	if !found {
		return p.Report(span, "%s", message)
	}
	return p.Report(span, "%s; did you mean `%s`?", message, guess.Name).
		Offer(Fix{Title: "Change to " + guess.Name, EditorOnly: !guess.IsLikely, Edits: []Edit{{Span: span, Text: guess.Name}}})
}

var UnavailableVersion = &Rule{
	Code:     "unavailable-version",
	Severity: Warning,
	Summary:  "A version that the suite does not have",
	Explanation: "The suite has the package, but at no version within the bound. The message lists those that it has. " +
		"A virtual package meets a bound only if it is provided with a version. " +
		"Where the bound lacks nothing but the package's epoch, the fix adds that." + needsSuite,
	Example:      "Source: demo\nBuild-Depends: libbar-dev (>= 2)\n",
	ExampleSuite: exampleEntry("libbar-dev", "1.4-2"),
	YieldsTo:     append([]*Rule{InvalidDebhelperCompat}, namesCauseWithoutSuite...),
	Roles:        control.AnyRole,
	Suite:        checkUnavailableVersions,
}

func checkUnavailableVersions(p *Pass) {
	for c := range clausesInSuite(p) {
		a, isUnmet := unmetNeed(c)
		if !isUnmet || a.Status != suite.OtherVersion {
			continue
		}
		r := placeOfAlternative(c, a)
		finding := p.Report(r.span(), "%s%s", lack(p, a), noteOnAlternatives(c))
		if meant, lacksEpoch := withEpoch(a.Relation, a.Offers); lacksEpoch && suite.AnyMeets(a.Offers, meant) {
			finding.Offer(addEpoch(r, meant))
		}
	}
}

// lack says what the suite has in the place of a relation that it does not meet.
func lack(p *Pass, a suite.Alternative) string {
	if a.Status == suite.Absent {
		return fmt.Sprintf("%s has no package %s for %s", p.Target.Suite.Name, a.Name, p.Target.World.Arch)
	}
	return fmt.Sprintf("%s has no %s, only %s", p.Target.Suite.Name, withoutRestrictions(a.Relation), suite.Describe(a.Offers))
}

var UninstallableRelations = &Rule{
	Code:     "uninstallable-relations",
	Severity: Error,
	Summary:  "Dependencies that the suite has, but cannot install together",
	Explanation: "The message gives the chain from a relation to a package that is missing, or the two chains that meet in a conflict. " +
		"A build also needs build-essential, and must keep to Build-Conflicts. " +
		"If the search is too long to finish, a hint says so." + needsSuite,
	Example: "Source: demo\nBuild-Depends: libbar-dev, libssl1.0-dev\n",
	ExampleSuite: strings.Join([]string{
		exampleEntry("build-essential", "12.9"),
		exampleEntry("libbar-dev", "1.4-2", "Depends: libssl-dev"),
		exampleEntry("libssl-dev", "3.0.11-1"),
		exampleEntry("libssl1.0-dev", "1.0.2u-1", "Conflicts: libssl-dev"),
	}, "\n"),
	YieldsTo: namesCauseWithoutSuite,
	Roles:    control.AnyRole,
	Suite:    checkUninstallable,
}

func checkUninstallable(p *Pass) {
	if p.Target.Suite == nil {
		return
	}
	for _, forBuild := range []bool{true, false} {
		outcome := p.Judge().Solve(forBuild)
		byCause := map[string]*Finding{}
		for _, failure := range outcome.Failures {
			if first := byCause[failure.Cause()]; first != nil {
				for _, c := range failure.Clauses {
					first.Relate(c.Span(), "this fails for the same reason")
				}
			} else if !isReportedAsUnmet(p, failure) {
				byCause[failure.Cause()] = reportFailure(p, failure)
			}
		}
		if outcome.GaveUpAt != nil {
			p.Report(outcome.GaveUpAt.NameSpan(), "it is unknown whether these can be installed in %s: the search took too long", p.Target.Suite.Name).As(Hint)
		}
	}
}

// isReportedAsUnmet reports whether the stanza itself asks for the very thing that a failure lacks.
func isReportedAsUnmet(p *Pass, failure suite.Failure) bool {
	return slices.ContainsFunc(p.Judge().Clauses, func(c *suite.Clause) bool {
		_, isUnmet := unmetNeed(c)
		return isUnmet && c.Field.Spec.Relation.Hard && c.Written().String() == failure.Missing
	})
}

// reportFailure puts a failure on the last of its dependencies, which is likely the one just added.
func reportFailure(p *Pass, failure suite.Failure) *Finding {
	span := failure.Field.NameSpan()
	var blamed *suite.Clause
	for _, c := range failure.Clauses {
		if blamed == nil || c.IsDependency() {
			blamed, span = c, c.Span()
		}
	}

	// Each reason is an argument, since a long argument is cut short.
	args := []any{p.Target.Suite.Name, p.Target.World.Arch}
	for _, reason := range failure.Reasons {
		args = append(args, reason)
	}
	finding := p.Report(span, "not installable in %s for %s: %s"+strings.Repeat("; %s", max(0, len(failure.Reasons)-1)), args...)
	for _, c := range failure.Clauses {
		if c != blamed {
			finding.Relate(c.Span(), "together with this")
		}
	}
	return finding
}

var UnavailableFirstAlternative = &Rule{
	Code:     "unavailable-first-alternative",
	Severity: Hint,
	Summary:  "A build dependency whose first alternative is not in the suite",
	Explanation: "Debian's autobuilders try only the first alternative that applies, and others on the same package (Policy 7.7). " +
		"The build then fails there, though it works with apt. The fix swaps it with the first alternative that the suite has." + needsSuite,
	Example:      "Source: demo\nBuild-Depends: libbar1-dev | libbar-dev\n",
	ExampleSuite: exampleEntry("libbar-dev", "1.4-2"),
	YieldsTo:     namesCauseWithoutSuite,
	Roles:        control.AnyRole,
	Suite:        checkFirstAlternatives,
}

func checkFirstAlternatives(p *Pass) {
	for c := range clausesInSuite(p) {
		first := c.Alternatives[0]
		isTried := func(a suite.Alternative) bool { return a.Name == first.Name && !a.IsUnmet() }
		other := slices.IndexFunc(c.Alternatives, func(a suite.Alternative) bool { return a.Status == suite.Available })
		if !c.IsForBuild() || !c.IsDependency() || other < 0 || slices.ContainsFunc(c.Alternatives, isTried) {
			continue
		}

		// The order is the same for every architecture, and may be right for another.
		absent, present := placeOfAlternative(c, first).span(), placeOfAlternative(c, c.Alternatives[other]).span()
		finding := p.Report(absent, "%s, and autobuilders try only the first alternative", lack(p, first))
		if !strings.Contains(p.Text[absent.Start:present.End], "#") {
			finding.EditorFix("Put "+c.Alternatives[other].Name+" first", Edit{Span: absent, Text: present.Of(p.Text)}, Edit{Span: present, Text: absent.Of(p.Text)})
		}
	}
}
