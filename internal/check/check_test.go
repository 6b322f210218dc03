package check_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
)

var noFolder = &packaging.Folder{}

func newFile(text string, rules ...*check.Rule) *check.File {
	return check.NewFile(rules, deb822.Parse(text), control.SourceFile, noFolder, nil)
}

// edited replaces the first match of some text.
func edited(f *check.File, old, text string, rules ...*check.Rule) *check.File {
	start := strings.Index(f.Syntax.String(), old)
	syntax := f.Syntax.Edit(deb822.Edit{Span: deb822.Span{Start: start, End: start + len(old)}, Text: text})
	return check.NewFile(rules, syntax, f.Kind, f.Folder, f)
}

func run(text string, rules ...*check.Rule) *check.Checked { return newFile(text, rules...).Stanzas[0] }

func showAll(check.Placed) check.Severity { return check.Warning }

func TestPanicCostsOnlyItsRule(t *testing.T) {
	faulty := &check.Rule{Code: "faulty", Stanza: func(p *check.Pass) {
		p.Report(check.Span{}, "half done")
		panic("planted")
	}}
	working := &check.Rule{Stanza: func(p *check.Pass) { p.Report(check.Span{}, "done") }}
	reports, err := newFile("Package: demo\n", faulty, working).Reports(nil, nil, showAll)
	if len(reports) != 1 || reports[0].Rule != working || !strings.Contains(fmt.Sprint(err), "faulty failed: planted") {
		t.Errorf("got %+v and %v", reports, err)
	}
}

func TestOnlyReadersOfAChangeAreCheckedAgain(t *testing.T) {
	runs := 0
	mirrors := &check.Rule{Roles: control.Binary, Stanza: func(p *check.Pass) {
		if runs++; p.Value("Section") == p.Outline().Source().Section {
			p.Report(check.Span{}, "same section")
		}
	}}
	f := newFile("Source: demo\nSection: utils\nBuild-Depends: aa\n\nPackage: demo\nSection: doc\n", mirrors)
	if f = edited(f, "aa", "debhelper", mirrors); runs != 1 || len(f.Stanzas[1].Findings) != 0 {
		t.Errorf("after a new build dependency, the rule has run %d times", runs)
	}
	if f = edited(f, "utils", "doc", mirrors); runs != 2 || len(f.Stanzas[1].Findings) != 1 {
		t.Errorf("after a new section, the rule has run %d times", runs)
	}
}

func TestReportFormatsAsSprintfDoes(t *testing.T) {
	c := run("Package: demo\n", &check.Rule{Stanza: func(p *check.Pass) {
		p.Report(check.Span{}, "%d %.1f %t %q %02X %*s {line}", int64(3), 0.25, true, "a", byte(10), 3, "b")
		p.Report(check.Span{}, "%[2]d, %[3]s, %[1]d", check.LineOf(check.Span{Start: 1}), check.LineOf(check.Span{Start: 2}), "\x00\x1b")
	}})
	lineAt := func(offset int) int { return 10 * offset }
	if got, want := c.Findings[0].Message(lineAt), `3 0.2 true "a" 0A   b {line}`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if got := c.Findings[1].Message(lineAt); !strings.HasPrefix(got, "20, ") || !strings.HasSuffix(got, ", 10") || strings.ContainsAny(got, "\x00\x1b") {
		t.Errorf("got %q", got)
	}
}

func TestRolesSelectTheStanzasOfAFileRule(t *testing.T) {
	texts := []string{"Source: demo\n\n", "Package: aa\n\n", "# note\n\n", "Package: bb\n"}
	for roles, want := range map[control.Role][]string{0: {"[0 1 2 3]"}, control.Binary: {"[1 3]"}, control.Test: nil} {
		var runs []string
		rule := &check.Rule{Roles: roles, File: func(p *check.FilePass) {
			var seen []int
			for i := range p.Stanzas() {
				seen = append(seen, i)
			}
			runs = append(runs, fmt.Sprint(seen))
		}}
		newFile(strings.Join(texts, ""), rule)
		if !slices.Equal(runs, want) {
			t.Errorf("with the roles %b the rule saw %v, want %v", roles, runs, want)
		}
	}
}

func TestSharedIsComputedOnceForAStanza(t *testing.T) {
	calls := 0
	rule := &check.Rule{Stanza: func(p *check.Pass) {
		check.Shared(p, func(*control.Stanza) *int { calls++; return new(int) })
	}}
	if run("Package: demo\n", rule, rule); calls != 1 {
		t.Errorf("computed %d times", calls)
	}
}
