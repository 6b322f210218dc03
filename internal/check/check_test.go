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

func stanza(text string) *control.Stanza {
	return control.NewStanza(deb822.ParseStanza(text), control.SourceFile, strings.HasPrefix(text, "Source"))
}

func summaries(texts ...string) (all []*check.Summary) {
	for _, text := range texts {
		all = append(all, new(check.Summarize(stanza(text))))
	}
	return all
}

func run(text string, rules ...*check.Rule) *check.Checked {
	return check.Stanza(rules, stanza(text), check.NewOutline(nil), &packaging.Folder{}, false)
}

func TestPanicCostsOnlyItsRule(t *testing.T) {
	faulty := &check.Rule{Code: "faulty", Stanza: func(p *check.Pass) {
		p.Report(check.Span{}, "half done")
		panic("planted")
	}}
	working := &check.Rule{Stanza: func(p *check.Pass) { p.Report(check.Span{}, "done") }}
	c := run("Package: demo\n", faulty, working)
	if len(c.Findings) != 1 || c.Findings[0].Rule != working || len(c.Failures) != 1 || !strings.Contains(c.Failures[0].Error(), "faulty failed: planted") {
		t.Errorf("got %+v and %v", c.Findings, c.Failures)
	}
}

func TestOnlyReadersOfAChangeAreCheckedAgain(t *testing.T) {
	mirrors := &check.Rule{Stanza: func(p *check.Pass) {
		if p.Value("Section") == p.Outline().Source().Section {
			p.Report(check.Span{}, "same section")
		}
	}}
	outline := check.NewOutline(summaries("Source: demo\n"))
	c := check.Stanza([]*check.Rule{mirrors}, stanza("Package: demo\nSection: doc\n"), outline, &packaging.Folder{}, false)
	if _, changed := outline.Update(summaries("Source: demo\nBuild-Depends: debhelper\n")); changed == 0 || c.Reads(changed) {
		t.Errorf("a new build dependency changes %b", changed)
	}
	next, changed := outline.Update(summaries("Source: demo\nSection: doc\n"))
	if !c.Reads(changed) || len(c.Findings) != 0 || len(c.Recheck(next, changed).Findings) != 1 {
		t.Errorf("a new section changes %b", changed)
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
	var stanzas []*check.Checked
	for _, text := range texts {
		stanzas = append(stanzas, run(text))
	}
	for roles, want := range map[control.Role][]string{0: {"[0 1 2 3]"}, control.Binary: {"[1 3]"}, control.Test: nil} {
		var runs []string
		rule := &check.Rule{Roles: roles, File: func(p *check.FilePass) {
			var seen []int
			for i := range p.Stanzas() {
				seen = append(seen, i)
			}
			runs = append(runs, fmt.Sprint(seen))
		}}
		check.File([]*check.Rule{rule}, deb822.Parse(strings.Join(texts, "")), stanzas, check.NewOutline(summaries(texts...)))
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
