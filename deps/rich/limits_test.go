package rich_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/deps/rich"
)

func nested(levels int, open, closer string) string {
	return strings.Repeat(open, levels) + "aa" + strings.Repeat(closer, levels)
}

// numbered joins the results of a format for 1 to count.
func numbered(count int, format, separator string) string {
	items := make([]string, count)
	for i := range items {
		items[i] = fmt.Sprintf(format, i+1)
	}
	return strings.Join(items, separator)
}

const tooDeep = "nests more than 64 levels"

func TestNestingLimit(t *testing.T) {
	for _, c := range []struct {
		dialect      rich.Dialect
		open, closer string
	}{
		{rich.DpkgExtended, "(", ")"}, {rich.DpkgExtended, "!", ""},
		{rich.RPM, "(bb or ", ")"}, {rich.RPM, "not ", ""}, {rich.RPM, "bb if cc else ", ""},
		{rich.Gentoo, "|| ( ", " )"}, {rich.Gentoo, "gui? ( ", " )"}, {rich.Gentoo, "[ ", " ]"},
	} {
		parse(t, c.dialect, nested(64, c.open, c.closer))
		for _, levels := range []int{65, 100_000} {
			if _, err := rich.Parse(c.dialect, nested(levels, c.open, c.closer)); err == nil || !strings.Contains(err.Error(), tooDeep) {
				t.Errorf("%q %d times: %v", c.open, levels, err)
			}
		}
	}
}

func TestDetectedNestingIsRefused(t *testing.T) {
	e, found := rich.Detect(nested(65, "(", ")"))
	if !found {
		t.Fatal("not detected")
	}
	if _, err := e.Lower(rich.Context{}); !isRefused(t, err) || !strings.Contains(err.Error(), tooDeep) {
		t.Errorf("got %v", err)
	}
}

// largest has expressions of just 256 clauses, as a count and a way to join that many.
var largest = []struct {
	count             int
	format, separator string
}{
	{256, "a%d", ", "}, {256, "!a%d", ", "}, {8, "(a%[1]d, b%[1]d)", " | "}, {8, "a%d (>= 1, << 2)", " | "},
}

func TestClauseLimit(t *testing.T) {
	for _, c := range largest {
		lowered, err := parse(t, rich.DpkgExtended, numbered(c.count, c.format, c.separator)).Lower(rich.Context{})
		if got := len(lowered.Relations) + len(lowered.Conflicts); err != nil || got != 256 {
			t.Errorf("%v: %d clauses, %v", c, got, err)
		}
		for _, count := range []int{c.count + 1, c.count * 8} {
			_, err := parse(t, rich.DpkgExtended, numbered(count, c.format, c.separator)).Lower(rich.Context{})
			if !isRefused(t, err) || !strings.Contains(err.Error(), "more than 256 clauses") {
				t.Errorf("%v, with %d: %v", c, count, err)
			}
		}
	}
}

// tooComplex holds expressions that have few clauses, or none, but take too long to work out.
var tooComplex = []struct {
	name    string
	dialect rich.Dialect
	text    string
}{
	{"Exclusions", rich.DpkgExtended, numbered(20_000, "aa (!= %d)", ", ")},
	{"Alternatives", rich.DpkgExtended, numbered(20_000, "a%d", " | ")},
	{"Profiles", rich.DpkgExtended, numbered(30, "a%[1]d <p%[1]d q%[1]d>", " | ")},
	{"Ports", rich.DpkgExtended, numbered(250, "aa [port%d]", ", ")},
	{"Conditions", rich.RPM, nested(60, "(aa if ", " else aa)")},
}

func TestWorkLimit(t *testing.T) {
	for _, c := range tooComplex {
		if _, err := parse(t, c.dialect, c.text).Lower(rich.Context{}); !isRefused(t, err) || !strings.Contains(err.Error(), "too complex") {
			t.Errorf("%s: %v", c.name, err)
		}
	}
}

func BenchmarkRefusal(b *testing.B) {
	run := func(name string, d rich.Dialect, text string) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				e, err := rich.Parse(d, text)
				if err == nil {
					_, err = e.Lower(rich.Context{})
				}
				if err == nil {
					b.Fatal("not refused")
				}
			}
		})
	}
	run("Nesting", rich.DpkgExtended, nested(100_000, "(", ")"))
	run("Expansion", rich.DpkgExtended, numbered(40, "(a%[1]d, b%[1]d)", " | "))
	for _, c := range tooComplex {
		run(c.name, c.dialect, c.text)
	}
}
