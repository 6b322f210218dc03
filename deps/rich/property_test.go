package rich_test

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/rich"
	"github.com/deps-lsp/deps-lsp/internal/model"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
	"github.com/deps-lsp/deps-lsp/version"
)

func init() { testenv.SeedProperties("150") }

type installation struct {
	versions map[string]float64
	facts    *deps.Facts
}

// installations has each package absent, at each bound that is generated, and in each gap.
var installations = func() []installation {
	all := []map[string]float64{{}}
	for _, p := range []struct {
		name     string
		versions []float64
	}{{"aa", []float64{0.5, 1, 1.5, 2, 2.5, 3}}, {"bb", []float64{0.5, 1, 1.5}}, {"cc", []float64{1}}} {
		for _, without := range all {
			for _, v := range p.versions {
				with := maps.Clone(without)
				with[p.name] = v
				all = append(all, with)
			}
		}
	}
	result := make([]installation, len(all))
	for i, versions := range all {
		result[i] = installation{versions, &deps.Facts{}}
		for name, v := range versions {
			result[i].facts.AddInstalled(deps.Package{Name: name, Version: version.Version(fmt.Sprint(v)), Arch: "all"})
		}
	}
	return result
}()

// worldsFor returns every kind of world that generated text can tell apart.
func worldsFor(text string) []deps.World {
	var mentioned deps.Relation
	for _, term := range []string{"amd64", "i386", "any-i386", "linux-any"} {
		if strings.Contains(text, term) {
			mentioned.Arches = append(mentioned.Arches, term)
		}
	}
	for _, name := range []string{"p1", "p2"} {
		if strings.Contains(text, name) {
			mentioned.Profiles = append(mentioned.Profiles, []string{name})
		}
	}
	return model.Scope{}.Worlds(deps.List{mentioned.Clause()})
}

func meets(list deps.List, facts *deps.Facts) bool { return list.Evaluate(facts) == deps.True }

func matches(union deps.List, facts *deps.Facts) bool {
	return slices.ContainsFunc(union, func(c deps.Clause) bool { return c.Evaluate(facts) == deps.True })
}

func forEachDialect(t *testing.T, property func(*rapid.T, rich.Dialect, []sample)) {
	for _, d := range dialects {
		t.Run(d.String(), rapid.MakeCheck(func(t *rapid.T) { property(t, d, samples(d).Draw(t, "items")) }))
	}
}

func TestTreeProgramAndLoweringAgree(t *testing.T) {
	forEachDialect(t, func(t *rapid.T, d rich.Dialect, items []sample) {
		whole := listed(d, no, items)
		e := parse(t, d, whole.text)
		program := e.Compile()
		lowered, err := e.Lower(rich.Context{})
		alwaysPossible := true
		for _, w := range worldsFor(whole.text) {
			required, forbidden, possible := lowered.Relations.Reduce(w), lowered.Conflicts.Reduce(w), false
			for _, i := range installations {
				want, env := whole.in(situation{w, i.versions}) != no, rich.Env{World: w, Facts: i.facts}
				if tree := e.Evaluate(env); tree.String() != fmt.Sprint(want) || program.Evaluate(env) != tree {
					t.Fatalf("in %v with %v: the tree says %v and the program %v, want %v", w, i.versions, tree, program.Evaluate(env), want)
				}
				if err == nil && want != (meets(required, i.facts) && !matches(forbidden, i.facts)) {
					t.Fatalf("in %v with %v: %s is not %v", w, i.versions, show(lowered), want)
				}
				possible = possible || want
			}
			alwaysPossible = alwaysPossible && possible
		}
		if err != nil && alwaysPossible && strings.Contains(err.Error(), "never be met") {
			t.Fatalf("it can be met, yet: %v", err)
		}
		if redundant := slices.Concat(model.Redundant(lowered.Relations, false), model.Redundant(lowered.Conflicts, true)); len(redundant) > 0 {
			t.Fatalf("%s has redundant clauses: %v", show(lowered), redundant)
		}
	})
}

func TestLoweringInADependencyField(t *testing.T) {
	forEachDialect(t, func(t *rapid.T, d rich.Dialect, items []sample) {
		whole := listed(d, no, items)
		c := rich.Context{Field: pick(t, rich.Hard, rich.Hard, rich.Soft), Given: list(t, plainList(t, 2)), Conflicts: list(t, plainList(t, 1))}
		lowered, err := parse(t, d, whole.text).Lower(c)
		if isRefused(t, err) {
			return
		}
		if c.Field == rich.Soft && len(lowered.Conflicts) > 0 {
			t.Fatalf("a soft field gave %s", show(lowered))
		}
		for _, w := range worldsFor(fmt.Sprint(whole.text, c)) {
			given, conflicts := c.Given.Reduce(w), c.Conflicts.Reduce(w)
			required, forbidden := lowered.Relations.Reduce(w), lowered.Conflicts.Reduce(w)
			for _, i := range installations {
				if !meets(given, i.facts) || matches(conflicts, i.facts) {
					continue
				}
				if want := whole.in(situation{w, i.versions}) != no; want != (meets(required, i.facts) && !matches(forbidden, i.facts)) {
					t.Fatalf("beside %v, in %v with %v: %s is not %v", c, w, i.versions, show(lowered), want)
				}
			}
		}
	})
}

func TestLoweringInAUnionField(t *testing.T) {
	forEachDialect(t, func(t *rapid.T, d rich.Dialect, items []sample) {
		whole, c := listed(d, yes, items), rich.Context{Field: rich.Union, Given: list(t, plainList(t, 1))}
		lowered, err := parse(t, d, whole.text).Lower(c)
		if isRefused(t, err) {
			return
		}
		if _, err := deps.Parse(lowered.Relations.String(), deps.Options{Union: true}); err != nil || len(lowered.Conflicts) > 0 {
			t.Fatalf("%s does not suit a union: %v", show(lowered), err)
		}
		for _, w := range worldsFor(fmt.Sprint(whole.text, c)) {
			given, added := c.Given.Reduce(w), lowered.Relations.Reduce(w)
			for _, i := range installations {
				if want := whole.in(situation{w, i.versions}) == yes; !matches(given, i.facts) && want != matches(added, i.facts) {
					t.Fatalf("beside %v, in %v with %v: %s is not %v", c.Given, w, i.versions, show(lowered), want)
				}
			}
		}
	})
}

func isRefused(t rapid.TB, err error) bool {
	t.Helper()
	if refusal, ok := errors.AsType[*rich.Refusal](err); err != nil && (!ok || refusal.Reason == "" || refusal.Workaround == "") {
		t.Fatalf("not a proper refusal: %#v", err)
	}
	return err != nil
}

// This also shows that the properties above are not met by refusing everything.
func TestDpkgParsesTheOutput(t *testing.T) {
	const tries = 400
	var lines strings.Builder
	for _, d := range dialects {
		translated := 0
		for seed := range tries {
			lowered, err := parse(t, d, listed(d, no, samples(d).Example(seed)).text).Lower(rich.Context{})
			if !isRefused(t, err) {
				translated++
				fmt.Fprintf(&lines, "0 %v\n1 %v\n", lowered.Relations, lowered.Conflicts)
			}
		}
		if translated < tries/3 {
			t.Errorf("%v: only %d of %d were translated", d, translated, tries)
		}
	}
	complaints := testenv.Perl(t, `use Dpkg::Deps;
		while (<STDIN>) {
			my ($union, $text) = /^(.) (.*)/;
			my $list = deps_parse($text, build_dep => 1, union => $union);
			print "misread: $text\n" unless defined $list and $list->output eq $text;
			print "mixed negation: $text\n" if $text =~ /\[(![^]]* [^!]|[^!][^]]*!)/;
		}`, lines.String())
	if complaints != "" {
		t.Error(complaints)
	}
}
