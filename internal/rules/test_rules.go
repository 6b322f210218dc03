package rules

import "github.com/deps-lsp/deps-lsp/internal/control"

const testsPath = "debian/tests/control"

var testRules = []*Rule{
	{
		Code: "no-tests", Severity: Error,
		Summary:     "A test stanza with neither Tests nor Test-Command",
		Explanation: "The stanza names nothing to run, and autopkgtest refuses the file. Often a blank line has cut a stanza in two.",
		Example:     "Depends: @\n", ExamplePath: testsPath,
		Stanza: checkNoTests, Roles: control.Test,
	},
	{
		Code: "conflicting-test-fields", Severity: Error,
		Summary:     "A test stanza with both Tests and Test-Command",
		Explanation: "autopkgtest takes only one of them. Give each a stanza of its own. To name a command, use `Features: test-name=NAME`.",
		Example:     "Tests: smoke\nTest-Command: demo --version\n", ExamplePath: testsPath,
		Stanza: checkConflictingTestFields, Roles: control.Test,
	},
	{
		Code: "unknown-runtime-tests-restriction", Severity: Warning,
		Summary: "A restriction that autopkgtest does not know",
		Explanation: "A test with an unknown restriction is skipped, so a misspelt one silently turns it off. The fix writes the nearest known name. " +
			"Names that start with `x-` are taken to be the package's own.",
		Example: "Tests: smoke\nRestrictions: need-root\n", ExamplePath: testsPath,
		Stanza: checkUnknownRestrictions, Roles: control.Test,
	},
	{
		Code: "obsolete-runtime-tests-restriction", Severity: Hint,
		Summary:     "A deprecated restriction",
		Explanation: "`needs-recommends` and `skip-not-installable` are deprecated. The message says what to use instead.",
		Example:     "Tests: smoke\nRestrictions: needs-recommends\n", ExamplePath: testsPath,
		Stanza: checkObsoleteRestrictions, Roles: control.Test,
	},
}
