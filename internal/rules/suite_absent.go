package rules

import (
	"fmt"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/suite"
)

// unmetNeed returns the alternative to blame if a clause is needed and nothing meets it. That is
// the first whose name the suite has, since later alternatives often name what is long gone.
func unmetNeed(c *suite.Clause) (blamed suite.Alternative, isUnmet bool) {
	if !c.IsUnmet() || !c.IsDependency() || c.Field.Is("Suggests") {
		return blamed, false
	}
	first := slices.IndexFunc(c.Alternatives, func(a suite.Alternative) bool { return a.Status == suite.OtherVersion })
	return c.Alternatives[max(first, 0)], true
}

func noteOnAlternatives(c *cause) string {
	return phrase.If(len(c.first().failingClauses()[0].Alternatives) > 1, ", and no other alternative is met")
}

var UnknownPackage = &Rule{
	Code:     "unknown-package",
	Severity: Warning,
	Summary:  "A needed package that neither the suite nor this source offers",
	Explanation: "The name is misspelt, or the package was renamed, was removed, or is in a list that the suite leaves out. " +
		"Build dependencies, Depends, Pre-Depends and Recommends are checked, and one alternative that is there is enough. A build cannot use the packages that it makes. " +
		"If five or more names are absent for no known reason, one warning stands for them and the rest are hints. " +
		"The fix allows for both names of a package that provides its old one, or limits a build dependency to the architectures that have it. " +
		"Only an editor offers a guess at another package." + needsSuite,
	Example:      "Source: demo\nBuild-Depends: libbra-dev\n",
	ExampleSuite: exampleEntry("libbar-dev", "1.4-2"),
	YieldsTo:     namesCauseWithoutSuite,
	Source:       checkUnknownPackages,
}

func checkUnknownPackages(p *SourcePass) {
	for f := range comparedFiles(p) {
		list := newCauseList(f)
		for _, c := range f.clauses {
			for _, on := range c.on {
				if a, isUnmet := unmetNeed(on); isUnmet && a.Status == suite.Absent {
					list.add(a.Name, occurrenceIn(c, a.Index, c.alternative(a.Index).nameSpan()), on.Reading)
				}
			}
		}

		var absences []absence
		for i, c := range list.shown() {
			p.StopIfCancelled()
			absences = append(absences, explainAbsence(c, i < maxGuesses))
		}
		reportAbsences(absences)
	}
}

// An absence is a name that some targets lack, with what is known of the reason.
type absence struct {
	*cause
	name string
	// note ends the message.
	note string
	// isExplained reports that the reason is known, and is not a missing repository.
	isExplained bool
	// At most one of these is set: the two names of the package, or another that may have been meant.
	rename suite.Rename
	guess  string
}

func explainAbsence(c *cause, mayGuess bool) absence {
	a, clause := absence{cause: c, name: c.first().relation().Name, isExplained: true}, c.first().failingClauses()[0]
	if clause.IsForBuild() && c.file.IsBuiltHere(a.name) {
		a.note = "; the build cannot use a package that it makes"
		return a
	}
	if !mayGuess {
		a.isExplained = false
		return a
	}

	if rename, found := c.file.RenameOf(clause, a.name); found && isMetUnder(c, otherName(rename, a.name)) {
		r := withoutRestrictions(c.first().relation().Relation)
		a.rename, a.note = rename, fmt.Sprintf(", where it is %s; write %s | %s", otherName(rename, a.name), renamed(&r, rename.New), renamed(&r, rename.Old))
		if !rename.IsProvided && !rename.IsForTime64() {
			// That may be a library with another ABI, which is no alternative.
			a.note = fmt.Sprintf("; %s replaces %s", rename.New, rename.Old)
		}
		return a
	}
	if arches := clause.Target.Suite.ArchesOf(a.name); arches != nil {
		a.note = phrase.If(len(c.file.Targets) == 1, "; it is there on "+phrase.List(arches, "and"))
		return a
	}
	if advice := adviceOnObsolete(a.name); advice != "" {
		a.note = "; " + advice
		return a
	}

	isKnown := slices.ContainsFunc(c.file.Targets, func(t *suite.Target) bool { return t.Suite != nil && t.Suite.ArchesOf(a.name) != nil })
	if !isKnown {
		if a.guess = c.file.Misspelt(clause, a.name); a.guess != "" {
			a.note = "; did you mean `" + a.guess + "`?"
			return a
		}
	}
	if other := suite.OtherVersionOf(clause, a.name); other != "" && !c.file.IsBuiltHere(other) {
		a.guess, a.note = other, "; "+clause.Target.Suite.Name+" has "+other
	}
	a.isExplained = !isAbsentFromSuites(c, a.name)
	return a
}

func otherName(r suite.Rename, name string) string {
	if name == r.Old {
		return r.New
	}
	return r.Old
}

// isMetUnder reports whether the relations of a cause would be met, wherever they fail, if they had another name.
func isMetUnder(c *cause, name string) bool {
	return !slices.ContainsFunc(c.occurrences, func(o *occurrence) bool {
		return slices.ContainsFunc(o.failingClauses(), func(on *suite.Clause) bool {
			return !suite.AnyMeets(on.OffersIn(on.Target.Suite, name), o.relation().Relation)
		})
	})
}

// isAbsentFromSuites reports whether no architecture has a name, in each suite where a cause holds.
func isAbsentFromSuites(c *cause, name string) bool {
	suites := c.file.suiteNames(c.targets)
	return !slices.ContainsFunc(c.file.Targets, func(t *suite.Target) bool {
		return t.Suite != nil && slices.Contains(suites, t.Suite.Name) && t.Suite.ArchesOf(name) != nil
	})
}

// lackOfName says where a name is absent, as in "libfoo-dev is not in bookworm".
func lackOfName(c *cause, name string) string {
	switch isAbsent := isAbsentFromSuites(c, name); {
	case isAbsent && len(c.file.Targets) == 1:
		return fmt.Sprintf("%s is not in %s for %s", name, c.file.Targets[0].Suite.Name, c.file.Targets[0].World.Arch)
	case isAbsent && c.file.canOmitArches():
		return name + " is not in " + phrase.List(c.file.suiteNames(c.targets), "or")
	}
	return name + " is missing " + c.where()
}

// minAbsentNames is the number from which a missing repository is likelier than so many mistakes.
const minAbsentNames = 5

func reportAbsences(absences []absence) {
	// The names that the same suites lack may all come from one repository.
	suitesOf := func(a absence) string { return phrase.List(a.file.suiteNames(a.targets), "or") }
	isUnexplained := func(a absence) bool { return !a.isExplained && !a.isMinor() }
	unexplained := map[string][]string{}
	for _, a := range absences {
		if isUnexplained(a) {
			unexplained[suitesOf(a)] = append(unexplained[suitesOf(a)], a.name)
		}
	}

	for _, a := range absences {
		names := unexplained[suitesOf(a)]
		isOneOfMany := len(names) >= minAbsentNames && isUnexplained(a)
		if isOneOfMany && a.name == names[0] {
			a.offerFixes(a.report("also here", "%d packages are not in %s: %s; a repository may be missing",
				len(names), suitesOf(a), phrase.List(phrase.AtMost(minAbsentNames, names), "and")))
			continue
		}

		finding := a.report("also here", "%s%s%s", lackOfName(a.cause, a.name), noteOnAlternatives(a.cause), a.note)
		if isOneOfMany {
			finding.As(Hint)
		}
		a.offerFixes(finding)
	}
}

func (a absence) offerFixes(finding *Finding) {
	switch rename := a.rename; {
	case rename.New != "":
		a.offer(finding, Fix{Title: "Change to " + rename.New + " | " + rename.Old, EditorOnly: !rename.IsProvided}, func(o *occurrence) []Edit {
			return []Edit{allowBothNames(o.relation(), rename)}
		})
	case a.guess != "":
		a.offer(finding, Fix{Title: "Change to " + a.guess, EditorOnly: true}, func(o *occurrence) []Edit { return []Edit{{Span: o.span, Text: a.guess}} })
	}
	offerRestriction(a.cause, finding, true)
}

// allowBothNames returns the edit that adds the other name of a package to a relation, with the new name first.
func allowBothNames(r relationAt, rename suite.Rename) Edit {
	if r.Name == rename.Old {
		return deb822.Insert(r.span().Start, renamed(r.Relation, rename.New).String()+" | ")
	}
	return deb822.Insert(r.span().End, " | "+renamed(r.Relation, rename.Old).String())
}

// offerRestriction adds the fix that leaves a dependency out on the architectures where it fails, if it
// works on others. It is applied in bulk only where the worst outcome is a build that fails in plain sight.
func offerRestriction(c *cause, finding *Finding, isAbsent bool) {
	fix := Fix{EditorOnly: !isAbsent || finding.Severity == Hint}
	var all []string
	edits := map[*occurrence][]Edit{}
	for _, o := range c.occurrences {
		if o.clause == nil || len(o.clause.Alternatives) > 1 || !o.clause.on[0].IsDependency() || o.checked[0].Stanza.Role.Is(control.Built|control.Equivs) {
			return
		}
		var arches []string
		for _, r := range o.failing {
			isMet := func(other *suite.Reading) bool {
				return other.Target.IsInSuiteOf(r.Target) && !slices.Contains(o.failing, other)
			}
			if !slices.ContainsFunc(o.checked, isMet) {
				return
			}
			arches = append(arches, r.Target.World.Arch)
		}

		// Another suite may have the package on one of these architectures.
		isLost := slices.ContainsFunc(o.checked, func(r *suite.Reading) bool {
			return slices.Contains(arches, r.Target.World.Arch) && !slices.Contains(o.failing, r)
		})
		fix.EditorOnly = fix.EditorOnly || isLost || !o.clause.on[0].IsForBuild()
		edits[o], all = excludeArches(o.relation(), slicesx.Unique(arches)), append(all, arches...)
	}
	fix.Title = "Leave it out on " + phrase.List(slicesx.Unique(all), "and")
	c.offer(finding, fix, func(o *occurrence) []Edit { return edits[o] })
}

// excludeArches returns nil if the relation's list of architectures cannot say so.
func excludeArches(r relationAt, arches []string) []Edit {
	negated := "!" + strings.Join(arches, " !")
	switch {
	case len(r.Arches) == 0:
		return []Edit{deb822.Insert(r.endOf(deps.QualifierPart, deps.ConstraintPart), " ["+negated+"]")}
	case control.IsNegated(r.Arches[0]):
		return []Edit{deb822.Insert(r.endOf(deps.ArchPart), " "+negated)}
	}

	rest := deps.Relation{Arches: slices.DeleteFunc(slices.Clone(r.Arches), func(term string) bool { return slices.Contains(arches, term) })}
	if slices.ContainsFunc(arches, rest.ConcernsArch) || r.clause.field.HasComments {
		return nil
	}
	return []Edit{{Span: r.parts(deps.ArchListPart)[0], Text: "[" + strings.Join(rest.Arches, " ") + "]"}}
}

// adviceOnObsolete says what to do about a package that Debian is known to have dropped, or returns "".
func adviceOnObsolete(name string) string {
	if successor := renamedPackages[name]; successor != "" {
		return "its successor is " + successor
	}
	return retiredPackages[name]
}
