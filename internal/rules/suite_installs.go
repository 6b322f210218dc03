package rules

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/suite"
)

var UninstallableRelations = &Rule{
	Code:     "uninstallable-relations",
	Severity: Error,
	Summary:  "Dependencies that the suite has, but cannot install together",
	Explanation: "The message names the package that is missing, or the two that conflict. The chain that leads there is related information, and `solve` prints it too. " +
		"A build also needs build-essential, and must keep to Build-Conflicts. The packages of the source count with their own dependencies and conflicts, " +
		"also behind a test's `@`. An editor offers the package that the other dependencies already bring in, if that ends a conflict. " +
		"It is a warning if a package of the suite needs an earlier version of this source, and so a rebuild. If the search is too long to finish, a hint says so." + needsSuite,
	Example: "Source: demo\nBuild-Depends: libbar-dev, libssl1.0-dev\n",
	ExampleSuite: strings.Join([]string{
		exampleEntry("build-essential", "12.9"),
		exampleEntry("libbar-dev", "1.4-2", "Depends: libssl-dev"),
		exampleEntry("libssl-dev", "3.0.11-1"),
		exampleEntry("libssl1.0-dev", "1.0.2u-1", "Conflicts: libssl-dev"),
	}, "\n"),
	YieldsTo: namesCauseWithoutSuite,
	Source:   checkUninstallable,
}

func checkUninstallable(p *SourcePass) {
	for f := range comparedFiles(p) {
		list, undecided, unmet := newCauseList(f), newCauseList(f), unmetOnTargets(f)
		f.eachOutcome(func(s comparedStanza, r *suite.Reading, outcome suite.Outcome) {
			for _, failure := range outcome.Failures {
				if r.Target.Suite != nil && !f.IsInherited(r, failure) && !f.IsAmongSiblings(r, failure) && !unmet.explains(r, failure) {
					list.add(failure.Key, f.blame(s, r, failure), r)
				}
			}
			if outcome.GaveUp && r.Target.Suite != nil {
				undecided.add("", occurrence{stanza: s.index, span: firstRelationField(r), checked: s.on}, r)
			}
		})

		for _, c := range undecided.shown() {
			c.report("also here", "it is unknown whether these can be installed %s: the search took too long", c.where()).As(Hint)
		}
		if f.TargetsLeftOut > 0 && len(f.stanzas) > 0 {
			f.Report(f.stanzas[0].index, firstRelationField(f.stanzas[0].on[0]), "this source has too many relations to check on every target, so %d of the %d were left out",
				f.TargetsLeftOut, f.TargetsLeftOut+len(f.Targets)).As(Hint)
		}
		for i, c := range list.shown() {
			finding := reportFailure(c, "%s %s %s", leadingCause(c), consequenceOf(c), c.where())
			// The suite's package may only need a rebuild against this upload.
			if finding.Severity == Error && slices.ContainsFunc(c.first().failure.Missing, f.needsOtherUpload) && !c.first().failing[0].IsBuild() {
				finding.As(Warning)
			}
			if i < maxSolvedFixes {
				offerSubstitute(c, finding)
			}
			if len(c.first().failure.Depends) == 1 {
				offerRestriction(c, finding, false)
			}
		}
	}
}

// maxSolvedFixes bounds the findings of a rule whose fixes are tried out with the solver.
const maxSolvedFixes = 25

// eachOutcome solves each stanza on each of its targets.
func (f *comparedFile) eachOutcome(visit func(comparedStanza, *suite.Reading, suite.Outcome)) {
	var readings []*suite.Reading
	for _, s := range f.stanzas {
		readings = append(readings, s.on...)
	}
	outcomes := f.SolveAll(f.source.Context, readings)
	f.source.StopIfCancelled()
	for _, s := range f.stanzas {
		for _, r := range s.on {
			visit(s, r, outcomes[0])
			outcomes = outcomes[1:]
		}
	}
}

// needsOtherUpload reports whether a dependency that nothing meets is on another version of a package of this source.
func (f *comparedFile) needsOtherUpload(missing deps.Clause) bool {
	return f.IsBuiltHere(missing.Alternatives[0].Name)
}

// An unmetSet has the required clauses of a file that nothing meets, which have findings of their own.
type unmetSet map[unmetClause]bool

type unmetClause struct {
	target int
	// text is just the name if the suite lacks that.
	text string
}

func unmetOnTargets(f *comparedFile) unmetSet {
	unmet := unmetSet{}
	for _, c := range f.clauses {
		for _, on := range c.on {
			if a, isUnmet := unmetNeed(on); isUnmet && on.IsRequired() && a.Status == suite.Absent {
				unmet[unmetClause{on.TargetIndex, a.Name}] = true
			} else if isUnmet && on.IsRequired() {
				unmet[unmetClause{on.TargetIndex, withoutRestrictions(a.Relation).String()}] = true
			}
		}
	}
	return unmet
}

// explains reports whether the file itself asks for the very thing that a failure lacks.
func (u unmetSet) explains(r *suite.Reading, failure suite.Failure) bool {
	return len(failure.Missing) > 0 && len(failure.Conflicting) == 0 && !slices.ContainsFunc(failure.Missing, func(c deps.Clause) bool {
		return !u[unmetClause{r.TargetIndex, c.Alternatives[0].Name}] && !u[unmetClause{r.TargetIndex, c.String()}]
	})
}

func firstRelationField(r *suite.Reading) Span {
	if len(r.Clauses) == 0 {
		return r.Stanza.Fields[0].NameSpan()
	}
	return r.Clauses[0].Field.NameSpan()
}

// blame puts a failure on the last of its dependencies, which is likely the one just added.
func (f *comparedFile) blame(s comparedStanza, r *suite.Reading, failure suite.Failure) occurrence {
	o := occurrence{stanza: s.index, span: firstRelationField(r), checked: s.on}
	var blamed *suite.Clause
	for _, place := range slices.Concat(failure.Conflicts, failure.Depends) {
		// A clause that is written out is easier to change than a macro.
		if c, span := f.Locate(r, place); c != nil || blamed == nil {
			blamed, o.span = c, span
		}
	}
	if blamed != nil {
		o = occurrenceIn(f.clauseOf(s.index, blamed), blamed.Alternatives[0].Index, o.span)
	}
	o.failure = failure
	return o
}

// leadingCause returns what the solver found, in a form that a consequence can follow.
func leadingCause(c *cause) string {
	cause := c.first().failure.Cause
	if strings.Contains(cause, ", so ") {
		return cause + ";"
	}
	return cause + ", so"
}

// consequenceOf says what cannot be installed.
func consequenceOf(c *cause) string {
	o := c.first()
	switch {
	case len(o.failure.Depends) == 1 && len(o.failure.Conflicting) == 0 && o.clause != nil && len(o.clause.Alternatives) == 1 && isBlamedOnEveryTarget(c, o.relation().Name):
		return o.relation().FullName() + " cannot be installed"
	case o.failing[0].IsBuild():
		return "the build dependencies cannot be installed"
	case o.failing[0].Stanza.Role == control.Test:
		return "the test's dependencies cannot be installed"
	}
	return "this package cannot be installed"
}

// isBlamedOnEveryTarget reports whether a cause shows at a relation on one name, wherever it holds.
func isBlamedOnEveryTarget(c *cause, name string) bool {
	targets := map[int]bool{}
	for _, o := range c.occurrences {
		if o.clause != nil && o.relation().Name == name {
			for _, r := range o.failing {
				targets[r.TargetIndex] = true
			}
		}
	}
	return len(targets) == len(c.targets)
}

// maxChainShown bounds the lines of a chain in related information.
const maxChainShown = 20

// reportFailure reports a cause that the solver found, with its chain as related information.
func reportFailure(c *cause, format string, args ...any) *Finding {
	o := c.first()
	finding := c.report("this fails for the same reason", format, args...)
	others := finding.Related
	finding.Related = nil
	for _, line := range o.failure.Chain[:min(len(o.failure.Chain), maxChainShown)] {
		if line != o.failure.Cause || len(o.failure.Chain) > 1 {
			finding.Relate(o.span, line)
		}
	}

	spans, text := []Span{o.span}, c.file.Stanza(o.stanza).Text
	for _, place := range slices.Concat(o.failure.Depends, o.failure.Conflicts) {
		_, span := c.file.Locate(o.failing[0], place)
		if !slices.ContainsFunc(spans, func(known Span) bool { return known.Start < span.End && span.Start < known.End }) {
			spans = append(spans, span)
			finding.Relate(span, "together with "+strings.Join(strings.Fields(span.Of(text)), " "))
		}
	}
	finding.Related = append(finding.Related, others...)
	return finding
}

// offerSubstitute looks for a dependency on one side of a conflict that the other side could meet in
// its place, as when a library has a -dev package for each of several TLS libraries.
func offerSubstitute(c *cause, finding *Finding) {
	o := c.first()
	for _, place := range o.failure.Depends {
		clause, _ := c.file.Locate(o.failing[0], place)
		if clause == nil || len(clause.Written().Alternatives) > 1 {
			continue
		}
		r := c.file.clauseOf(o.stanza, clause)
		for _, name := range suite.SubstitutesFor(clause, o.failure) {
			if slices.ContainsFunc(clause.Clauses, func(c *suite.Clause) bool { return c.IsRequired() && c.Alternatives[0].Name == name }) {
				continue
			}
			other := renamed(&r.Alternatives[0], name)
			fails := func(on *suite.Clause) bool { return on.Target.Suite != nil && !c.file.IsCuredBy(on, *other, false) }
			if !slices.ContainsFunc(r.on, fails) {
				finding.EditorFix("Change "+clause.Alternatives[0].Name+" to "+name, Edit{Span: r.alternative(0).nameSpan(), Text: name})
			}
		}
	}
}

var ConflictingTestDependencies = &Rule{
	Code:     "conflicting-test-dependencies",
	Severity: Warning,
	Summary:  "A test that needs packages of this source which exclude each other",
	Explanation: "autopkgtest installs all the dependencies of a test at once, and `@` stands for every package of the source. " +
		"A test without `Depends` has `@`. Name the packages that the test needs, with a test of its own for each that conflicts.",
	Example:      "Tests: smoke\nDepends: @\n",
	ExamplePath:  testsPath,
	ExampleFiles: map[string]string{"control": "Source: demo\n\nPackage: demo\nArchitecture: any\n\nPackage: demo-lite\nArchitecture: any\nConflicts: demo\n"},
	YieldsTo:     namesCauseWithoutSuite,
	Source:       checkConflictingTests,
}

func checkConflictingTests(p *SourcePass) {
	if !p.Checks(check.TestsPath) || p.Control() == nil || p.Control().Outline.Broken {
		return
	}
	f := newComparedFile(p, p.Tests(), sourceComparison(p), 0, p.Tests().Count())
	list := newCauseList(f)
	f.eachOutcome(func(s comparedStanza, r *suite.Reading, outcome suite.Outcome) {
		for _, failure := range outcome.Failures {
			if f.IsAmongSiblings(r, failure) && !f.IsInherited(r, failure) {
				list.add(failure.Key, f.blame(s, r, failure), r)
			}
		}
	})
	for _, c := range list.shown() {
		finding := reportFailure(c, "%s, but the test needs both", c.first().failure.Cause)
		if f.Targets[0].Suite == nil {
			finding.Targets = nil
		}
	}
}
