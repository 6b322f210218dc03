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
	"github.com/deps-lsp/deps-lsp/internal/rules"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

// openForFieldRules keeps the rules on structure and values, but for the one on case.
func openForFieldRules(path, text string) *analysis.Document {
	severities := map[string]analysis.Severity{"cute-field": analysis.Off}
	for _, family := range rules.Families() {
		if family.Title != "Structure" && family.Title != "Values" {
			for _, rule := range family.Rules {
				severities[rule.Code] = analysis.Off
			}
		}
	}
	return testenv.Must(analysis.Open(text, analysis.Options{Path: path, Severities: severities}))
}

func fieldFindings(t *testing.T, path, text string) []string {
	d := openForFieldRules(path, text)
	found, err := d.Findings()
	if err != nil {
		t.Errorf("%v\non %q", err, text)
	}
	var lines []string
	for _, f := range found {
		if f.Span.Start > f.Span.End || f.Span.End > len(text) {
			t.Errorf("%s is at %v in %q", f.Code, f.Span, text)
		}
		lines = append(lines, fmt.Sprint(f.Span, f.Severity, f.Code, strings.ToLower(f.Message)))
	}
	return lines
}

// fieldRuleInputs returns the inputs of the tests of those rules.
func fieldRuleInputs(t *testing.T) []txtar.File {
	var inputs []txtar.File
	options := openForFieldRules("", "").Options()
	for _, code := range rules.Codes() {
		if options.Severities[code] == analysis.Off {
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
			fixed := fixAll(openForFieldRules(input.Name, text)).Document
			if fixAll(fixed).Document.Text() != fixed.Text() {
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
				_, _ = openForFieldRules("debian/control", text.String()).Findings()
			}
		})
	}
}
