package analysis_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/rules"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

// onlyRule makes a function the one rule there is, until the test ends.
func onlyRule(t *testing.T, source func(*check.SourcePass)) {
	all, only := rules.All, []*check.Rule{{Code: "planted", Severity: check.Warning, Source: source}}
	rules.All = func() []*check.Rule { return only }
	t.Cleanup(func() { rules.All = all })
}

func sourceOptions(files map[string]string) analysis.Options {
	return analysis.Options{Path: "debian/control", Files: files, Folders: packaging.FoldersOf(files)}
}

func places(t *testing.T, s *analysis.Source) (places []string) {
	for _, f := range testenv.Must(s.Findings(t.Context())) {
		places = append(places, fmt.Sprintf("%s:%d", f.Path, s.File(f.Path).LineAt(f.Span.Start).Number+1))
	}
	return places
}

func TestEachFindingOfASourceComesOnce(t *testing.T) {
	onlyRule(t, func(p *check.SourcePass) {
		p.ReportIn("rules", 0, 0, "in rules")
		p.Tests().Report(0, check.Span{}, "in tests")
		p.Control().Report(0, check.Span{}, "in control")
	})
	files := map[string]string{"control": "Source: demo\n", "tests/control": "Tests: run\n", "rules": "%:\n"}
	if got := places(t, testenv.Must(analysis.OpenSource(sourceOptions(files)))); !slices.Equal(got, []string{"control:1", "tests/control:1", "rules:1"}) {
		t.Errorf("the whole source has %q", got)
	}

	for path, want := range map[string][]string{"control": {":1", "rules:1"}, "tests/control": {":1"}, "control.in": {":1"}} {
		options := sourceOptions(files)
		options.Path = "debian/" + path
		d := testenv.Must(analysis.Open(files[strings.TrimSuffix(path, ".in")], options))
		if got := places(t, d.Source()); !slices.Equal(got, want) {
			t.Errorf("%s has %q, want %q", path, got, want)
		}
		if found, _ := d.Findings(); len(found) != 1 {
			t.Errorf("%s alone has %v", path, found)
		}
	}
	if _, err := analysis.OpenSource(analysis.Options{}); err == nil {
		t.Error("a source without debian/control is accepted")
	}
}

func TestIgnoreCommentsInOtherFiles(t *testing.T) {
	var text string
	onlyRule(t, func(p *check.SourcePass) {
		at := max(0, strings.Index(text, "here"))
		p.ReportIn("rules", at, at, "planted")
	})
	const comment = "# deps-lsp: ignore[planted]\n"
	for rules, isShown := range map[string]bool{
		"a:\n\there\n":                           true,
		"a:\n\t" + comment + "\there\n":          false,
		comment + "a:\n\there\n":                 true,
		comment + "\tdh \\\r\n\there\n":          false,
		comment + "the whole file\n":             false,
		"here\n# deps-lsp: ignore-file[planted]": false,
		"# deps-lsp: ignore[other]\nhere\n":      true,
		"a:\n\tdh \\\n\there\n":                  true,
	} {
		text = rules
		s := testenv.Must(analysis.OpenSource(sourceOptions(map[string]string{"control": "Source: demo\n", "rules": text})))
		if got := places(t, s); len(got) > 0 != isShown {
			t.Errorf("%q has %q", text, got)
		} else if isShown {
			at := strings.Index(text, "here")
			edit := s.QuickFixes(t.Context(), "rules", analysis.Span{Start: at, End: at})[0].Edits[0]
			text = text[:edit.Start] + edit.Text + text[edit.End:]
			s = testenv.Must(analysis.OpenSource(sourceOptions(map[string]string{"control": "Source: demo\n", "rules": text})))
			if got := places(t, s); got != nil || strings.Contains(text, "\\\n#") {
				t.Errorf("the comment that is offered gives %q, with %q", text, got)
			}
		}
	}
}

func TestFixesAcrossFiles(t *testing.T) {
	onlyRule(t, func(p *check.SourcePass) {
		for _, name := range p.Folder().Names(".") {
			if newName, found := strings.CutPrefix(name, "old-"); found {
				note := []deb822.Edit{{Text: "# " + newName + "\n"}}
				p.ReportIn(name, 0, 0, "old").Offer(check.Fix{Title: "Rename", Edits: []check.Edit{{Text: "+"}}, Elsewhere: []check.FileChange{
					{Path: name, NewPath: newName}, {Path: "control", Edits: note}, {Path: "log", Edits: note},
				}})
			}
		}
	})
	d := testenv.Must(analysis.Open("Source: demo\n", sourceOptions(map[string]string{"old-old-a": "a\n", "old-b": "b\n", "b": "taken\n"})))
	fixed := testenv.Must(d.Source().FixAll(t.Context(), analysis.FixOptions{Unsafe: true}))
	want := []analysis.FileChange{
		{Path: "old-old-a", Edits: []analysis.Edit{{Text: "++"}}, NewPath: "a"},
		{Path: "log", Edits: []analysis.Edit{{Text: "# a\n# old-a\n"}}},
	}
	if difference := cmp.Diff(want, fixed.Elsewhere); difference != "" || fixed.Document.Text() != "# a\n# old-a\nSource: demo\n" {
		t.Errorf("got %q and\n%s", fixed.Document.Text(), difference)
	}
	if got := places(t, fixed.Source); !slices.Equal(got, []string{"old-b:1"}) || fixed.Count != 1 {
		t.Errorf("%d are fixed, and %q are left", fixed.Count, got)
	}
	if alone := d.FixAll(analysis.FixOptions{Unsafe: true}); alone.Count != 0 || alone.Elsewhere != nil {
		t.Errorf("the document alone gives %+v", alone)
	}
}

func TestCancelledCheckKeepsItsMemosAndNoFindings(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	onlyRule(t, func(p *check.SourcePass) {
		runs := check.Memo[int](p)
		*runs++
		p.Control().Report(0, check.Span{}, "run %d", *runs)
		cancel()
	})
	d := open("debian/control", "Source: demo\n")
	if found, err := d.Source().Findings(ctx); len(found) > 0 || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v and %v", found, err)
	}
	if found, _ := apply(d, analysis.Edit{Text: "#\n"}).Findings(); len(found) != 1 || found[0].Message != "run 2" {
		t.Errorf("the next version has %v", found)
	}
}

func TestFindingNamesItsTargets(t *testing.T) {
	onlyRule(t, func(p *check.SourcePass) { p.Control().Report(0, check.Span{}, "planted").On(1) })
	d := testenv.Must(analysis.Open("Source: demo\n", analysis.Options{Path: "debian/control", EachTarget: []analysis.Target{
		{World: deps.World{Arch: "i386"}}, {World: deps.World{Arch: "s390x"}, FromWildcard: true},
	}}))
	want := []analysis.Target{{World: deps.World{Arch: "s390x"}, BuildArch: "s390x", FromWildcard: true}}
	if got := testenv.Must(d.Findings())[0].Targets; !cmp.Equal(got, want) || d.Options().Target.Arch != "i386" {
		t.Errorf("got %v, and the main target is %v", got, d.Options().Target)
	}
}
