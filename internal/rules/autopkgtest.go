package rules

import (
	"iter"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/spelling"
)

const testsPath = "debian/tests/control"

const namesNoTest = "this stanza names nothing to run: it needs Tests or Test-Command"

var NoTests = &Rule{
	Code:        "no-tests",
	Severity:    Error,
	Summary:     "A test stanza with neither Tests nor Test-Command",
	Explanation: "The stanza names nothing to run, and autopkgtest refuses the file. Often a blank line has cut a stanza in two.",
	Example:     "Depends: @\n",
	ExamplePath: testsPath,
	Roles:       control.Test,
	Stanza:      checkNoTests,
	File:        checkNamelessTests,
}

func checkNoTests(p *Pass) {
	tests, command := p.Field("Tests"), p.Field("Test-Command")
	switch {
	case !isFileComplete(p):
	case tests == nil && command == nil:
		p.Report(headOf(p.Stanza), namesNoTest)
	case tests != nil && strings.Trim(tests.Value, control.Blanks+",") == "":
		p.Report(tests.NameSpan(), "`Tests` names nothing to run")
	case command != nil && command.Value == "" && tests == nil:
		p.Report(command.NameSpan(), "`Test-Command` is empty, so the test checks nothing").As(Warning)
	}
}

func checkNamelessTests(p *FilePass) {
	reportNamelessStanzas(p, control.Test, "`Tests` or `Test-Command`", namesNoTest)
}

var ConflictingTestFields = &Rule{
	Code:        "conflicting-test-fields",
	Severity:    Error,
	Summary:     "A test stanza with both Tests and Test-Command",
	Explanation: "autopkgtest takes only one of them. Give each a stanza of its own. To name a command, use `Features: test-name=NAME`.",
	Example:     "Tests: smoke\nTest-Command: demo --version\n",
	ExamplePath: testsPath,
	Roles:       control.Test,
	Stanza:      checkConflictingTestFields,
}

func checkConflictingTestFields(p *Pass) {
	if p.Broken() || p.Value("Tests") == "" || p.Field("Test-Command") == nil {
		return
	}
	first, second := p.Field("Tests"), p.Field("Test-Command")
	if second.Start < first.Start {
		first, second = second, first
	}
	p.Report(second.NameSpan(), "a stanza has Tests or Test-Command, not both; %s is on line %d", first.Spec.Name, check.LineOf(first.NameSpan())).
		Relate(first.NameSpan(), "the other field")
}

// testRestrictions yields each restriction with its entry in the table, or nil.
func testRestrictions(p *Pass) iter.Seq2[control.Item, *control.Value] {
	return func(yield func(control.Item, *control.Value) bool) {
		f := p.Field("Restrictions")
		if f == nil || f.Broken {
			return
		}
		for word := range f.Words() {
			if !yield(word, f.Spec.Value(word.Text)) {
				return
			}
		}
	}
}

var UnknownRuntimeTestsRestriction = &Rule{
	Code:     "unknown-runtime-tests-restriction",
	Severity: Warning,
	Summary:  "A restriction that autopkgtest does not know",
	Explanation: "A test with an unknown restriction is skipped, so a misspelt one silently turns it off. The fix writes the nearest known name. " +
		"That holds for a name that starts with `x-` too, unless the runner is told to ignore it.",
	Example:     "Tests: smoke\nRestrictions: need-root\n",
	ExamplePath: testsPath,
	Roles:       control.Test,
	Stanza:      checkUnknownRestrictions,
}

func checkUnknownRestrictions(p *Pass) {
	for word, known := range testRestrictions(p) {
		if known != nil || isTemplated(p, word.Text) {
			continue
		}
		if strings.HasPrefix(word.Text, "x-") {
			p.Report(word.Span, "autopkgtest skips this test unless it is run with `--ignore-restrictions=%s`", word.Text)
			continue
		}
		var names []string
		for _, value := range p.Field("Restrictions").Spec.Values {
			names = append(names, value.Name)
		}
		reportNearest(p, word.Span, spelling.Nearest(word.Text, names), "`%s` is not a known restriction, so the test is skipped", word.Text)
	}
}

var ObsoleteRuntimeTestsRestriction = &Rule{
	Code:        "obsolete-runtime-tests-restriction",
	Severity:    Hint,
	Summary:     "A deprecated restriction",
	Explanation: "`needs-recommends` and `skip-not-installable` are deprecated. The message says what to use instead.",
	Example:     "Tests: smoke\nRestrictions: needs-recommends\n",
	ExamplePath: testsPath,
	Roles:       control.Test,
	Once:        true,
	Stanza:      checkObsoleteRestrictions,
}

func checkObsoleteRestrictions(p *Pass) {
	for word, known := range testRestrictions(p) {
		if known != nil && known.Obsolete != "" {
			p.Report(word.Span, "`%s` is deprecated: %s", word.Text, known.Obsolete).Strike()
		}
	}
}

var UnknownTestsuite = &Rule{
	Code:        "unknown-testsuite",
	Severity:    Warning,
	Summary:     "A `Testsuite` that no test runner knows",
	Explanation: "No tests run for it. The fix writes the nearest known name. An `autopkgtest-pkg-` name that is like no known one may be new, and gets a hint.",
	Example:     "Source: demo\nTestsuite: autopkgtest-pkg-pyhton\n",
	Roles:       control.Source,
	Stanza:      checkTestsuite,
}

func checkTestsuite(p *Pass) {
	const readyMade = "autopkgtest-pkg-"
	f := literalField(p, "Testsuite")
	if f == nil {
		return
	}

	for item := range f.Items() {
		if f.Spec.Value(item.Text) != nil {
			continue
		}
		known := currentValues(f.Spec.Values)
		nearest := nearestValue(item.Text, known)
		// With so long a prefix in common, only the rest tells a typo from a new suite.
		language, isReadyMade := strings.CutPrefix(item.Text, readyMade)
		if isReadyMade {
			for i := range known {
				known[i] = strings.TrimPrefix(known[i], readyMade)
			}
			if nearest = nearestValue(language, known); nearest != "" {
				nearest = readyMade + nearest
			}
		}
		switch {
		case strings.ContainsAny(item.Text, " \t\n"):
			p.Report(item.Span, "test suites are separated by commas")
		case isReadyMade && nearest == "":
			p.Report(item.Span, "`%s` is not a known test suite", item.Text).As(Hint)
		default:
			reportNearest(p, item.Span, nearest, "`%s` is not a known test suite", item.Text)
		}
	}
}

var UnnecessaryTestsuiteAutopkgtestField = &Rule{
	Code:        "unnecessary-testsuite-autopkgtest-field",
	Severity:    Hint,
	Summary:     "`Testsuite: autopkgtest`",
	Explanation: "dpkg-source adds this value when `debian/tests/control` exists, and removes it when that does not.",
	Example:     "Source: demo\nTestsuite: autopkgtest\n",
	Roles:       control.Source,
	Stanza:      checkPlainTestsuite,
}

func checkPlainTestsuite(p *Pass) {
	if f := literalField(p, "Testsuite"); f != nil && f.Value == "autopkgtest" {
		reportNeedlessField(p, f, "dpkg-source adds `Testsuite: autopkgtest` itself when `debian/tests/control` exists")
	}
}
