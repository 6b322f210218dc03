package rules_test

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/rules"
)

// fieldRulesOnly keeps the rules on structure and values, but for the one on case.
func fieldRulesOnly() analysis.Filter {
	severities := map[string]check.Severity{"cute-field": check.Off}
	for _, family := range rules.Families() {
		if family.Title != "Structure" && family.Title != "Values" {
			for _, rule := range family.Rules {
				severities[rule.Code] = check.Off
			}
		}
	}
	return analysis.Filter{Severities: severities}
}

func fieldFindings(t *testing.T, path, text string) []string {
	d := analysis.Open(path, text)
	found, failures := d.Diagnostics(fieldRulesOnly())
	for _, failure := range failures {
		t.Errorf("%v\non %q", failure, text)
	}
	var lines []string
	for _, f := range found {
		if f.Span.Start > f.Span.End || f.Span.End > len(text) {
			t.Errorf("%s is at %v in %q", f.Finding.Rule.Code, f.Span, text)
		}
		lines = append(lines, fmt.Sprint(f.Span, f.Severity, f.Finding.Rule.Code, strings.ToLower(d.Message(f, 1))))
	}
	return lines
}

// fieldRuleInputs returns the inputs of the tests of those rules.
func fieldRuleInputs(t *testing.T) []txtar.File {
	var inputs []txtar.File
	filter := fieldRulesOnly()
	for _, code := range rules.Codes() {
		if filter.Severities[code] == check.Off {
			continue
		}
		archive, err := txtar.ParseFile(filepath.Join("../../testdata/rules", code+".txtar"))
		if err != nil {
			t.Fatal(err)
		}
		inputs = append(inputs, archive.Files...)
	}
	return slices.DeleteFunc(inputs, func(f txtar.File) bool { return strings.Contains(f.Name, " => ") })
}

func TestCaseOfFieldNamesChangesNoFinding(t *testing.T) {
	names := regexp.MustCompile(`(?m)^[\w-]+:`)
	for _, input := range fieldRuleInputs(t) {
		text := string(input.Data)
		lower := names.ReplaceAllStringFunc(text, strings.ToLower)
		if diff := cmp.Diff(fieldFindings(t, input.Name, text), fieldFindings(t, input.Name, lower)); diff != "" {
			t.Errorf("%s\n%s", lower, diff)
		}
	}
}

func TestFieldRulesBearHalfTypedFiles(t *testing.T) {
	for _, input := range fieldRuleInputs(t) {
		for end := range input.Data {
			text := string(input.Data[:end])
			fieldFindings(t, input.Name, text)
			fixed, _ := analysis.Open(input.Name, text).FixAll(fieldRulesOnly(), true)
			if again, _ := fixed.FixAll(fieldRulesOnly(), true); again.String() != fixed.String() {
				t.Errorf("the fixes of %q do not settle", text)
			}
		}
	}
}

func BenchmarkHugeStanza(b *testing.B) {
	for _, line := range []string{"Sugests%d: aa", "Section: s%d", "Package: p%d", "Vcs-Git: x%d", "XS-Testsuite: t%d", " U <u%d@example.org>,"} {
		var text strings.Builder
		text.WriteString("Source: demo\nUploaders:\n")
		for i := range 100_000 {
			fmt.Fprintf(&text, line+"\n", i)
		}
		b.Run(strings.Fields(line)[0], func(b *testing.B) {
			for b.Loop() {
				analysis.Open("debian/control", text.String())
			}
		})
	}
}
