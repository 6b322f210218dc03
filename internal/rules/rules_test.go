package rules_test

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/rules"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

func only(code string) analysis.Filter {
	severities := map[string]check.Severity{}
	for _, other := range rules.Codes() {
		if other != code {
			severities[other] = check.Off
		}
	}
	return analysis.Filter{Severities: severities}
}

func findings(t *testing.T, d *analysis.Document, code string) string {
	found, failures := d.Diagnostics(only(code))
	for _, failure := range failures {
		t.Error(failure)
	}
	var text strings.Builder
	for _, f := range found {
		fmt.Fprintf(&text, "%d: %s at %q: %s\n", d.LineAt(f.Span.Start).Number+1, f.Severity, f.Span.Of(d.String()), d.Message(f, 1))
		for _, fix := range f.Finding.Fixes {
			fmt.Fprintf(&text, "\t%s: %s\n", map[bool]string{true: "safe", false: "review"}[fix.Safe], fix.Title)
		}
	}
	return text.String()
}

func crlf(text string) string { return strings.ReplaceAll(text, "\n", "\r\n") }

// TestRules runs testdata/CODE.txtar with that rule alone. Each input is followed by its
// findings and, if they change it, by the file after all fixes.
func TestRules(t *testing.T) {
	testenv.Archives(t, "../../testdata/rules/*.txtar", func(t *testing.T, code, path, text string) []testenv.Output {
		if rules.ByCode(code) == nil {
			t.Fatalf("no rule has the code %s", code)
		}
		d := analysis.Open(path, text)
		outputs := []testenv.Output{{Name: "findings", Text: findings(t, d, code)}}
		fixed, _ := d.FixAll(only(code), true)
		if fixed.String() != text {
			outputs = append(outputs, testenv.Output{Name: "fixed", Text: fixed.String()})
		}
		if _, left := fixed.FixAll(only(code), true); left > 0 {
			t.Errorf("%s: fixes are left after fixing", path)
		}
		if windows, _ := analysis.Open(path, crlf(text)).FixAll(only(code), true); windows.String() != crlf(fixed.String()) {
			t.Errorf("%s: with CRLF, the fixes give %q", path, windows)
		}
		return outputs
	})
}

func TestEachRuleIsDocumentedAndTested(t *testing.T) {
	for i, rule := range rules.All() {
		if rule.Summary == "" || rule.Explanation == "" || slices.Index(rules.Codes(), rule.Code) != i {
			t.Errorf("%s needs a summary, an explanation and a code of its own", rule.Code)
		}
		if findings(t, analysis.Open(cmp.Or(rule.ExamplePath, "debian/control"), rule.Example), rule.Code) == "" {
			t.Errorf("%s does not report its own example", rule.Code)
		}
		if _, err := os.Stat("../../testdata/rules/" + rule.Code + ".txtar"); err != nil {
			t.Error(err)
		}
	}
}
