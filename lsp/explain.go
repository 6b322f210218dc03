package lsp

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/printable"
)

// rules answers depsLsp/rules with the codes that depsLsp/explain takes.
func (*server) rules(json.RawMessage) (any, error) {
	return mapped(analysis.Rules(), func(rule analysis.Rule) object {
		return object{"name": rule.Code, "description": rule.Summary}
	}), nil
}

type explainParams struct{ Code string }

// explain answers depsLsp/explain with a rule's page. LSP's own codeDescription is a URL,
// which would need a network or a file on the disk.
func (*server) explain(params *explainParams) (any, error) {
	rule, err := analysis.LookupRule(params.Code)
	if err != nil {
		return nil, err
	}
	example, err := rule.OpenExample()
	if err != nil {
		return nil, err
	}
	findings, err := example.Source().Findings(context.Background())
	if err != nil {
		return nil, err
	}

	var page strings.Builder
	fmt.Fprintf(&page, "# %s\n\n%s. Default severity: %s.\n\n%s\n", rule.Code, rule.Summary, rule.Severity, rule.Explanation)
	section := func(lead, language, text string) {
		fmt.Fprintf(&page, "\n%s:\n\n```%s\n", lead, language)
		for line := range strings.Lines(text) {
			fmt.Fprintln(&page, printable.Escape(strings.TrimSuffix(line, "\n")))
		}
		page.WriteString("```\n")
	}

	section("For example, in `"+rule.ExamplePath+"`", "debcontrol", rule.Example)
	for _, name := range slices.Sorted(maps.Keys(rule.ExampleFiles)) {
		section("With this in `debian/"+name+"`", "text", rule.ExampleFiles[name])
	}
	if rule.ExampleSuite != "" {
		section("With a suite that has", "debcontrol", rule.ExampleSuite)
	}
	if rule.ExampleContents != "" {
		section("And in its Contents", "text", rule.ExampleContents)
	}

	var messages strings.Builder
	for _, f := range findings {
		if f.Code != rule.Code {
			continue
		}
		place := fmt.Sprint("line ", example.Source().File(f.Path).LineAt(f.Span.Start).Number+1)
		if f.Path != "" {
			place += " of debian/" + f.Path
		}
		fmt.Fprintf(&messages, "%s: %s\n", place, f.Message)
	}
	section("It reports", "text", messages.String())
	return object{"kind": "markdown", "value": page.String()}, nil
}
