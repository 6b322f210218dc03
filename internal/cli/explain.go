package cli

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/printable"
	"github.com/deps-lsp/deps-lsp/internal/rules"
	"github.com/deps-lsp/deps-lsp/internal/spelling"
)

type explainCommand struct {
	Args struct {
		Code string `positional-arg-name:"CODE" description:"The code of a rule"`
	} `positional-args:"yes"`
}

func findRule(code string) (*check.Rule, error) {
	if rule := rules.ByCode(code); rule != nil {
		return rule, nil
	}
	if nearest := spelling.Nearest(code, rules.Codes()); nearest != "" {
		return nil, fmt.Errorf("no rule has the code %q; did you mean %s?", code, nearest)
	}
	return nil, fmt.Errorf("no rule has the code %q; deps-lsp explain lists them", code)
}

func (c *explainCommand) run() (exitCode, error) {
	if c.Args.Code == "" {
		listRules()
		return clean, nil
	}
	rule, err := findRule(c.Args.Code)
	if err != nil {
		return couldNotRun, err
	}
	path := cmp.Or(rule.ExamplePath, "debian/control")
	printf("%s (%s)\n\n%s.\n\n%s\n\nFor example, in %s:\n\n", rule.Code, rule.Severity, rule.Summary, wrap(rule.Explanation), path)
	for line := range strings.Lines(rule.Example) {
		printf("%s\n", strings.TrimRight("    "+printable.Escape(strings.TrimSuffix(line, "\n")), " "))
	}
	printf("\n")
	found, _ := findingsOf(path, analysis.Open(path, rule.Example), analysis.Filter{}, 1)
	for _, f := range found {
		if f.Code == rule.Code {
			printf("line %d: %s\n", f.Start.Line, f.Message)
		}
	}
	return clean, nil
}

func listRules() {
	for i, family := range rules.Families() {
		if i > 0 {
			printf("\n")
		}
		printf("%s\n", family.Title)
		for _, rule := range family.Rules {
			printf("  %s (%s)\n      %s\n", rule.Code, rule.Severity, rule.Summary)
		}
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
