package deps_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/deps-lsp/deps-lsp/deps"
)

func TestImplies(t *testing.T) {
	for _, c := range []struct {
		p, q string
		want deps.Truth
	}{
		{"aa", "", deps.True},
		{"", "aa", deps.Unknown},
		{"aa (>= 2)", "aa (>= 1)", deps.True},
		{"aa (>= 2)", "aa (<< 2)", deps.False},
		{"aa (= 1)", "bb, aa (= 2) | aa (>> 3)", deps.False},
		{"aa (>= 2)", "aa (<< 2) | bb", deps.Unknown},
		{"aa (>= 2)", "aa (<< 2) [amd64]", deps.Unknown},
		{"aa (>= 1)", "aa (<< 2)", deps.Unknown}, // dpkg says false
		{"aa (>= 1)", "aa (<< 2) | aa (>= 2)", deps.True},
		{"aa", "aa (<< 2) | aa (>= 2)", deps.Unknown},
		{"aa (>= 1), aa (<= 1)", "aa (= 1)", deps.Unknown},
		{"aa", "aa:any", deps.Unknown},
		{"aa [amd64]", "aa [amd64 i386]", deps.Unknown},
		{"aa [linux-any]", "aa [amd64]", deps.True},
		{"aa [amd64], aa [!amd64]", "aa", deps.True},
		{"aa <!nocheck>", "aa <!nocheck !nodoc>", deps.True},
		{"aa", "aa [amd64] | bb", deps.Unknown},
		{"aa (= ${v})", "aa (>= ${v})", deps.True},
		{"aa (= ${v})", "aa (>> ${v})", deps.False},
		{"aa (= ${v})", "aa (>= 0)", deps.Unknown},
		{"${a}, bb", "${a}", deps.True},
		{"bb", "${a} | bb", deps.Unknown},
	} {
		if got := parse(t, c.p).Implies(parse(t, c.q)); got != c.want {
			t.Errorf("%q implies %q: got %v", c.p, c.q, got)
		}
	}
}

func TestCounterexample(t *testing.T) {
	for _, c := range []struct{ p, q, want string }{
		{"aa (>= 1)", "aa (>= 2)", "{{amd64 []} [{aa [>= 1 << 2] false}] aa (>= 2)}"},
		{"aa <!nocheck>, bb", "bb, aa [i386]", "{{i386 [nocheck]} [{bb [] false}] aa [i386]}"},
		{"aa", "aa (<< 1) | aa (>= 1)", "{{amd64 []} [{aa [] true}] aa (<< 1) | aa (>= 1)}"},
		{"aa (>= ${v})", "aa (= ${v})", "{{amd64 []} [{aa [>> ${v}] false}] aa (= ${v})}"},
	} {
		if got, ok := parse(t, c.p).Counterexample(parse(t, c.q)); !ok || fmt.Sprint(got) != c.want {
			t.Errorf("%q against %q: got %v", c.p, c.q, got)
		}
	}
}

func TestNoCounterexampleIsGuessed(t *testing.T) {
	// This implication holds, for a different reason at each value of the placeholder.
	p, q := parse(t, "aa (= 1), bb (= 1)"), parse(t, "aa (>= ${v}) | bb (<< ${v})")
	if counter, found := p.Counterexample(q); found || p.Implies(q) != deps.Unknown {
		t.Errorf("got %v, with %v", p.Implies(q), counter)
	}
}

func TestSimplify(t *testing.T) {
	facts := factsOf(t, "amd64", "", "have/2/amd64/", "")
	for _, c := range []struct{ text, assumed, want string }{
		// dpkg loses a dependency in the first two, and misses the next two.
		{"aa [amd64], aa [amd64 i386]", "", "aa [amd64 i386]"},
		{"aa, aa [amd64] | bb", "", "aa, aa [amd64] | bb"},
		{"aa [linux-any], aa [amd64]", "", "aa [linux-any]"},
		{"aa <!nocheck>, aa <!nocheck !nodoc>", "", "aa <!nocheck>"},

		{"aa | bb, cc, aa", "", "cc, aa"},
		{"aa (>= 1.0), aa (>= 0:1.0)", "", "aa (>= 1.0)"},
		{"aa (>= 2) | bb | aa", "", "bb | aa"},
		{"aa <a !a> | bb, cc <a !a>", "", "bb"},
		{"${a}, aa, ${a}", "", "${a}, aa"},
		{"have (>= 1) | aa, have (>= 3)", "", "have (>= 3)"},
		{"have [i386], have [i386] | aa", "", "have [i386] | aa"},
		{"have | ${a}", "", "have | ${a}"},
		{"aa, bb (>= 2), ${a}", "aa (>= 1), bb, ${a}", "bb (>= 2)"},
	} {
		list := parse(t, c.text)
		if got := list.Simplify(facts, parse(t, c.assumed)...); got.String() != c.want || list.String() != c.text {
			t.Errorf("%q gives %q, want %q, and is now %q", c.text, got, c.want, list)
		}
	}
}

func TestRedundancies(t *testing.T) {
	for text, want := range map[string]string{
		"":                                 "[]",
		"aa, bb":                           "[]",
		"aa, aa":                           "[{1 [0]}]",
		"aa, aa (>= 1), aa (>= 2)":         "[{0 [2]} {1 [2]}]",
		"bb | aa, aa":                      "[{0 [1]}]",
		"aa, aa <nocheck !nocheck>":        "[]",
		"${misc:Depends}, ${misc:Depends}": "[{1 [0]}]",
		"aa (>= 1, bb, aa, bb":             "[{3 [1]}]",
	} {
		// The last list has a syntax error, which must not affect the other clauses.
		list, _ := deps.Parse(text, deps.Options{})
		if got := fmt.Sprint(list.Redundancies()); got != want {
			t.Errorf("%q gives %s, want %s", text, got, want)
		}
	}
}

func TestSimplifyUnion(t *testing.T) {
	for text, want := range map[string]string{
		// dpkg gets the first two wrong.
		"aa (<< 1) <stage1>, aa":   "aa",
		"aa:i386 (<< 1), aa:amd64": "aa:i386 (<< 1), aa:amd64",

		"aa (<< 1), bb, aa (<< 2)":     "bb, aa (<< 2)",
		"aa (<< 1), aa (= 1)":          "aa (<= 1)",
		"aa (<< 1), aa (>= 1)":         "aa (<< 1), aa (>= 1)",
		"aa [amd64], aa [i386]":        "aa [amd64 i386]",
		"aa [!amd64 !i386], aa [i386]": "aa [!amd64]",
		"aa <a>, aa <b>":               "aa <a> <b>",
		"aa <a>, aa <!a>":              "aa",
	} {
		list := parse(t, text)
		if got := list.SimplifyUnion(); got.String() != want || list.String() != text {
			t.Errorf("%q gives %q, want %q, and is now %q", text, got, want, list)
		}
		if merged, ok := list[0].Alternatives[0].MergeUnion(list[1].Alternatives[0]); len(list) == 2 && (ok && merged.String() != want || !ok && text != want) {
			t.Errorf("%q merges into %q, %v", text, merged, ok)
		}
	}
}

func TestEvaluate(t *testing.T) {
	facts := factsOf(t, "armhf", "amd64", "tool/1/amd64/foreign perl/5/amd64/allowed lib/2/armhf/same odd//armhf/", "virtual/=/3 bare//")
	for want, texts := range map[deps.Truth]string{
		deps.True:    "tool, perl:any, perl:native, perl:amd64, lib (>= 2), odd, virtual (= 3), bare, absent | lib",
		deps.False:   "absent, tool:native, tool:any, perl, lib:native, lib (>> 2), virtual (<< 3), bare (>= 0)",
		deps.Unknown: "odd (>= 1), lib (= ${v}), ${a}, lib | ${a}, absent | odd (= 1)",
	} {
		for _, c := range parse(t, texts) {
			if got := c.Evaluate(facts); got != want {
				t.Errorf("%v is %v, want %v", c, got, want)
			}
		}
	}
	if got := parse(t, "tool").Evaluate(nil); got != deps.Unknown {
		t.Errorf("with no facts: %v", got)
	}
	if got := fmt.Sprint(facts.Installed("lib"), facts.Providers("virtual")); got != "[{lib 2 armhf same}] [{provider 3  }]" {
		t.Errorf("the facts are %s", got)
	}
}

func TestArchitectureQuestions(t *testing.T) {
	list := parse(t, "aa [amd64] | bb [any-arm], cc [!linux-any] <a>")
	for name, want := range map[string]bool{"amd64": true, "armel": true, "hurd-i386": true, "i386": false} {
		if list.ConcernsArch(name) != want {
			t.Errorf("ConcernsArch(%s) = %v", name, !want)
		}
	}
	if got := append(list, parse(t, "dd <a>")...).ArchRestricted(); !slices.Equal(got, []string{"aa", "bb", "cc"}) {
		t.Errorf("ArchRestricted() = %v", got)
	}
}

func TestSortingAlternatives(t *testing.T) {
	c := parse(t, "bb | aa (<< 1) | aa (>= 10) | aa (>= 9) | aa")[0]
	if c.Sort(); c.String() != "aa | aa (>= 9) | aa (>= 10) | aa (<< 1) | bb" {
		t.Errorf("got %v", c)
	}
}
