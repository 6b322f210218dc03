package rules_test

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/rules"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

// openFor opens a text with all rules turned off but one, and with the suites that it may need.
func openFor(code, path, text string) *analysis.Document {
	severities := map[string]analysis.Severity{}
	for _, other := range rules.Codes() {
		if other != code {
			severities[other] = analysis.Off
		}
	}

	if rules.ByCode(code).Severity == rules.Off {
		severities[code] = analysis.Hint
	}
	text, files := testenv.SplitContext(text)
	options := analysis.Options{Path: path, Severities: severities, Files: files, Folders: packaging.FoldersOf(files)}
	if rules.ByCode(code).ExampleSuite != "" {
		options.Suite, options.OldestSuite, options.Target.Arch = readSuite("stable"), readSuite("oldstable"), "amd64"
	}
	if slices.ContainsFunc(rules.Families(), func(f rules.Family) bool {
		return f.Title == "Upgrades" && slices.Contains(f.Rules, rules.ByCode(code))
	}) {
		options.Suite = testenv.Must(analysis.ReadSuite(analysis.SuiteOptions{
			Name: "stable", Packages: listNamed("released/Packages"), Sources: listNamed("released/Sources"), Contents: listNamed("released/Contents"),
		}))
	}
	return testenv.Must(analysis.Open(text, options))
}

func listNamed(name string) []analysis.List {
	open := func() (io.ReadCloser, error) { return os.Open("../../testdata/rules/suites/" + name) }
	return []analysis.List{{Name: name, Open: open}}
}

func readSuite(name string) *analysis.Suite {
	return testenv.Must(analysis.ReadSuite(analysis.SuiteOptions{Name: name, Packages: listNamed(name)}))
}

// exampleMessage returns what a rule says first of its own example, or "".
func exampleMessage(rule *rules.Rule) string {
	found, _ := testenv.Must(testenv.Must(analysis.LookupRule(rule.Code)).OpenExample()).Source().Findings(context.Background())
	for _, f := range found {
		if f.Code == rule.Code {
			return f.Message
		}
	}
	return ""
}

func fixAll(d *analysis.Document) analysis.Fixed {
	return testenv.Must(d.Source().FixAll(context.Background(), analysis.FixOptions{Unsafe: true}))
}

func findings(t *testing.T, d *analysis.Document) string {
	found, err := d.Source().Findings(t.Context())
	if err != nil {
		t.Error(err)
	}
	var text strings.Builder
	for _, f := range found {
		file := d.Source().File(f.Path)
		if f.Path != "" {
			text.WriteString(f.Path + ":")
		}
		fmt.Fprintf(&text, "%d: %s at %q: %s\n", file.LineAt(f.Span.Start).Number+1, f.Severity, file.Text()[f.Span.Start:f.Span.End], f.Message)
		for _, related := range f.Related {
			if related.Path != f.Path {
				line := d.Source().File(related.Path).LineAt(related.Span.Start).Number + 1
				fmt.Fprintf(&text, "\tsee %s:%d: %s\n", cmp.Or(related.Path, "control"), line, related.Message)
			}
		}
		for _, fix := range f.Fixes {
			fmt.Fprintf(&text, "\t%s: %s\n", kindOf(fix), fix.Title)
		}
	}
	return text.String()
}

func kindOf(fix analysis.Fix) string {
	switch {
	case fix.Safe:
		return "safe"
	case fix.EditorOnly:
		return "editor only"
	}
	return "review"
}

func crlf(text string) string { return strings.ReplaceAll(text, "\n", "\r\n") }

// TestRules runs testdata/CODE.txtar with that rule alone. Each input is followed by its
// findings and, if they change it, by the file after all fixes. An input may end with the other
// files of its debian/: see [testenv.SplitContext].
func TestRules(t *testing.T) {
	testenv.Archives(t, "../../testdata/rules/*.txtar", func(t *testing.T, code, path, text string) []testenv.Output {
		if rules.ByCode(code) == nil {
			t.Fatalf("no rule has the code %s", code)
		}
		d := openFor(code, path, text)
		outputs := []testenv.Output{{Name: "findings", Text: findings(t, d)}}
		result := fixAll(d)
		fixed := result.Document
		if fixed.Text() != d.Text() || result.Elsewhere != nil {
			after := fixed.Text()
			for _, change := range result.Elsewhere {
				name := cmp.Or(change.NewPath, change.Path)
				after += "== " + name + " ==\n" + result.Source.File(name).Text()
			}
			outputs = append(outputs, testenv.Output{Name: "fixed", Text: after})
		}
		if fixAll(fixed).Count > 0 {
			t.Errorf("%s: fixes are left after fixing", path)
		}
		if windows := fixAll(openFor(code, path, crlf(text))).Document.Text(); windows != crlf(fixed.Text()) {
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
		if exampleMessage(rule) == "" {
			t.Errorf("%s does not report its own example", rule.Code)
		}
		if _, err := os.Stat("../../testdata/rules/" + rule.Code + ".txtar"); err != nil {
			t.Error(err)
		}
	}
}
