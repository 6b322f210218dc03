package cli

import (
	"maps"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/printable"
)

type explainCommand struct {
	Args struct {
		Code string `positional-arg-name:"CODE" description:"The code of a rule"`
	} `positional-args:"yes"`
}

func (c *explainCommand) run() (exitCode, error) {
	if c.Args.Code == "" {
		listRules()
		return clean, nil
	}
	rule, err := analysis.LookupRule(c.Args.Code)
	if err != nil {
		return couldNotRun, err
	}

	printf("%s (%s)\n\n%s.\n\n%s\n\nFor example, in %s:\n\n", rule.Code, rule.Severity, rule.Summary, wrap(rule.Explanation), rule.ExamplePath)
	printIndented(rule.Example)
	for _, name := range slices.Sorted(maps.Keys(rule.ExampleFiles)) {
		printf("With this in debian/%s:\n\n", name)
		printIndented(rule.ExampleFiles[name])
	}
	if rule.ExampleSuite != "" {
		printf("With a suite that has:\n\n")
		printIndented(rule.ExampleSuite)
	}
	if rule.ExampleContents != "" {
		printf("\nAnd in its Contents:\n\n")
		printIndented(rule.ExampleContents)
	}

	example, err := rule.OpenExample()
	if err != nil {
		return couldNotRun, err
	}
	found, err := findingsOf(source{path: rule.ExamplePath}, example)
	for _, f := range found {
		if f.Code == rule.Code && f.File != rule.ExamplePath {
			printf("%s, line %d: %s\n", f.File, f.Start.Line, f.Message)
		} else if f.Code == rule.Code {
			printf("line %d: %s\n", f.Start.Line, f.Message)
		}
	}
	return clean, err
}

func printIndented(text string) {
	for line := range strings.Lines(text) {
		printf("%s\n", strings.TrimRight("    "+printable.Escape(strings.TrimSuffix(line, "\n")), " "))
	}
	printf("\n")
}

func listRules() {
	family := ""
	for i, rule := range analysis.Rules() {
		if rule.Family != family {
			if i > 0 {
				printf("\n")
			}
			family = rule.Family
			printf("%s\n", family)
		}
		printf("  %s (%s)\n      %s\n", rule.Code, rule.Severity, rule.Summary)
	}
}

// wrap fills each line of a text to the width of a terminal.
func wrap(text string) string {
	const width = 79
	var lines []string
	for paragraph := range strings.Lines(text) {
		line := ""
		for word := range strings.FieldsSeq(paragraph) {
			if line != "" && len(line)+1+len(word) > width {
				lines, line = append(lines, line), ""
			}
			line = strings.TrimPrefix(line+" "+word, " ")
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}
