package rules

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
)

var InvalidTestName = &Rule{
	Code:     "invalid-test-name",
	Severity: Error,
	Summary:  "A test name that autopkgtest refuses or skips",
	Explanation: "`test-name=NAME` is given once, and only with `Test-Command`; otherwise autopkgtest refuses the file. " +
		"A test with `/` in its name is skipped, which is a warning: name the folder in `Tests-Directory`.",
	Example:     "Tests: smoke\nFeatures: test-name=quick\n",
	ExamplePath: testsPath,
	Roles:       control.Test,
	Stanza:      checkTestNames,
}

func checkTestNames(p *Pass) {
	if f := p.Field("Tests"); f != nil && !f.Broken {
		for name := range f.Words() {
			if strings.Contains(name.Text, "/") {
				p.Report(name.Span, "autopkgtest skips a test with `/` in its name; name the folder in `Tests-Directory`").As(Warning)
			}
		}
	}

	f := p.Field("Features")
	if f == nil || p.Broken() {
		return
	}
	isNamed := false
	for feature := range f.Words() {
		key, name, hasName := strings.Cut(feature.Text, "=")
		if key != "test-name" {
			continue
		}
		switch {
		case !hasName:
			p.Report(feature.Span, "`test-name` needs a name, written `test-name=NAME` without spaces")
		case isNamed:
			p.Report(feature.Span, "a test can have only one `test-name`")
		case p.Field("Tests") != nil && p.Field("Test-Command") == nil:
			p.Report(feature.Span, "`test-name` is only for a `Test-Command`; those in `Tests` are named after their programs")
		case strings.Contains(name, "/"):
			p.Report(feature.Span, "autopkgtest skips a test with `/` in its name").As(Warning)
		}
		isNamed = true
	}
}
