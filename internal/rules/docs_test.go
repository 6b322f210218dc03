package rules_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/internal/printable"
	"github.com/deps-lsp/deps-lsp/internal/rules"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

const rulesPreface = `# Rules

<!-- Generated from internal/rules by: go test ./internal/rules -run TestDocs -update -->

Errors and warnings make ´deps-lsp check´ exit 1. Hints are matters of taste or age. A rule that is **off** by default is reported when you ask for it by name: with ´--select code´, or with a severity under ´[rules]´ or in the editor's ´rules´. Its text says if it is reported unasked in some cases. Where lintian has the same check, the code is its tag.

A fix is **safe**, **for review**, or **for the editor alone**. A safe fix keeps the meaning on every architecture and with every set of profiles, keeps each comment, and does not change what a resolver picks: ´--fix´ and fix-all apply it. A fix for review is the likely intent or a matter of taste: the editor offers it, and ´--unsafe-fixes´ applies it, so read the ´--diff´ first. A fix that guesses at another name, picks one of two repairs that mean different things, or makes a claim for you, such as a newer ´Standards-Version´, is never applied in bulk.

To silence a rule:

| Where | How |
|---|---|
| One field, or one line of a field | Put ´# deps-lsp: ignore[code, other-code]´ on the line above it. A quick-fix inserts it. |
| One file | Put ´# deps-lsp: ignore-file[code, other-code]´ on a line of its own, usually the first. |
| One package | Override lintian's tag in ´debian/source/lintian-overrides´ or ´debian/PACKAGE.lintian-overrides´. [Lintian overrides](overrides.md) says what each one hides. |
| One project | Write ´code = "off"´, or another severity, under ´[rules]´ in [´deps-lsp.toml´](configuration.md). |
| In the editor | Set ´rules´ to ´{"code": "off"}´, or to another severity. |
| On the command line | ´--ignore code´, or ´--select code´. |
`

func TestDocs(t *testing.T) {
	var page strings.Builder
	page.WriteString(strings.ReplaceAll(rulesPreface, "´", "`"))
	for _, family := range rules.Families() {
		fmt.Fprintf(&page, "\n## %s\n\n| Code | Default | Reports |\n|---|---|---|\n", family.Title)
		for _, rule := range family.Rules {
			fmt.Fprintf(&page, "| [%s](#%[1]s) | %s | %s |\n", rule.Code, rule.Severity, strings.ReplaceAll(rule.Summary, "|", `\|`))
		}
		for _, rule := range family.Rules {
			fmt.Fprintf(&page, "\n### %s\n\n%s", rule.Code, rule.Explanation)
			if rule.ExamplePath != "" {
				fmt.Fprintf(&page, " In `%s`:", rule.ExamplePath)
			}
			page.WriteString("\n\n")
			page.WriteString(indented(rule.Example))
			for _, name := range slices.Sorted(maps.Keys(rule.ExampleFiles)) {
				fmt.Fprintf(&page, "\nWith this in `debian/%s`:\n\n%s", name, indented(rule.ExampleFiles[name]))
			}
			if rule.ExampleSuite != "" {
				page.WriteString("\nWith a suite that has:\n\n" + indented(rule.ExampleSuite))
			}
			if rule.ExampleContents != "" {
				page.WriteString("\nAnd in its Contents:\n\n" + indented(rule.ExampleContents))
			}
			fmt.Fprintf(&page, "\n    → %s\n", exampleMessage(rule))
		}
	}
	testenv.Golden(t, "../../docs/rules.md", []byte(page.String()))
}

func indented(text string) string {
	var lines strings.Builder
	for line := range strings.Lines(text) {
		fmt.Fprintln(&lines, strings.TrimRight("    "+printable.Escape(strings.TrimSuffix(line, "\n")), " "))
	}
	return lines.String()
}
