package rules

import (
	"path"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/spelling"
)

var MissingRuntimeTestFile = &Rule{
	Code:     "missing-runtime-test-file",
	Severity: Warning,
	Summary:  "A name in `Tests` with no program of that name",
	Explanation: "autopkgtest looks in `debian/tests`, or in the `Tests-Directory`, and the test fails if the program is not there. " +
		"Nothing is reported if the folder is outside `debian/`, if the build may make the program, " +
		"or if `debian/` has neither `rules` nor any other test, and so may be only a part of the package.",
	Example:      "Tests: smoek\n",
	ExamplePath:  testsPath,
	ExampleFiles: map[string]string{"tests/smoke": "#!/bin/sh\n"},
	Roles:        control.Test,
	Stanza:       checkTestScripts,
}

func checkTestScripts(p *Pass) {
	f, folder := literalField(p, "Tests"), p.Folder()
	directory, isInDebian := p.TestsDirectory()
	if f == nil || !isInDebian || p.Broken() || p.Kind.IsTemplate() || hasByMistake(p.Stanza, "Tests-Directory") {
		return
	}

	scripts := folder.TestScripts(directory)
	mayBeBuilt := strings.Contains(p.Value("Restrictions"), "build-needed") || folder.Rules.Mentions("debian/"+directory)
	if mayBeBuilt || len(scripts) == 0 && !folder.Has("rules") {
		return
	}

	for name := range f.Words() {
		isItsTemplate := func(script string) bool { return script == name.Text+".in" }
		if strings.Contains(name.Text, "/") || !folder.Lacks(path.Join(directory, name.Text)) || slices.ContainsFunc(scripts, isItsTemplate) {
			continue
		}

		finding := p.Report(name.Span, "there is no debian/%s/%s, so this test fails", directory, name.Text)
		if p.Reported() > maxGuesses {
			continue
		}
		// A near name may be another test, and this one yet to be written.
		if nearest := spelling.Nearest(name.Text, scripts); nearest != "" {
			finding.EditorFix("Change to "+nearest, Edit{Span: name.Span, Text: nearest})
		}
	}
}
