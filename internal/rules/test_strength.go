package rules

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
)

// superficialMark returns where a test is marked as superficial.
func superficialMark(s *control.Stanza) (span Span, found bool) {
	if f := s.Field("Restrictions"); f != nil && !f.Broken {
		for word := range f.Words() {
			if word.Text == "superficial" {
				return word.Span, true
			}
		}
	}
	return Span{}, false
}

var SuperficialTests = &Rule{
	Code:        "superficial-tests",
	Severity:    Off,
	Summary:     "Tests that are all marked `superficial`",
	Explanation: "When only such tests pass, autopkgtest's result is neutral, as if there were none. Add one that puts the package to real use.",
	Example:     "Test-Command: demo --version\nRestrictions: superficial\n",
	ExamplePath: "debian/tests/control",
	Roles:       control.Test,
	File:        checkSuperficialTests,
}

func checkSuperficialTests(p *FilePass) {
	isThorough := func(s *control.Stanza) bool {
		_, isSuperficial := superficialMark(s)
		return !isSuperficial
	}
	if p.Outline.Broken || p.Find(isThorough) >= 0 {
		return
	}
	for i, s := range p.Stanzas() {
		span, _ := superficialMark(s)
		p.Report(i, span, "every test in this file is superficial, so passing them counts for nothing")
		break
	}
}

var NoOpTestsuite = &Rule{
	Code:        "no-op-testsuite",
	Severity:    Hint,
	Summary:     "A test that only runs `true`, and is not marked `superficial`",
	Explanation: "It shows only that the packages install, yet counts as a real test that passed.",
	Example:     "Test-Command: /bin/true\n",
	ExamplePath: "debian/tests/control",
	Roles:       control.Test,
	Stanza:      checkNoOpTest,
}

func checkNoOpTest(p *Pass) {
	switch p.Value("Test-Command") {
	case "true", "/bin/true", "/usr/bin/true", ":":
		// With this restriction the test never runs, and only lists the packages that trigger the others.
		if _, isMarked := superficialMark(p.Stanza); !isMarked && !strings.Contains(p.Value("Restrictions"), "hint-testsuite-triggers") && !p.Broken() {
			p.Report(p.Field("Test-Command").ValueSpan(), "this test cannot fail; mark it `superficial`, or test the package")
		}
	}
}

var BackgroundedTestCommand = &Rule{
	Code:        "backgrounded-test-command",
	Severity:    Warning,
	Summary:     "A test command that ends with `&`",
	Explanation: "The shell then reports success at once, whatever the command goes on to do.",
	Example:     "Test-Command: xvfb-run demo &\n",
	ExamplePath: "debian/tests/control",
	Roles:       control.Test,
	Stanza:      checkBackgroundedTest,
}

func checkBackgroundedTest(p *Pass) {
	command, isInBackground := strings.CutSuffix(p.Value("Test-Command"), "&")
	if isInBackground && !strings.HasSuffix(command, "&") && !strings.HasSuffix(command, `\`) {
		end := p.Field("Test-Command").ValueSpan().End
		p.Report(Span{Start: end - 1, End: end}, "the last command runs in the background, so its exit status is lost")
	}
}
