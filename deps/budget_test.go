package deps_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/deps"
)

// numbered joins the results of a format for 1 to count.
func numbered(count int, format, separator string) string {
	items := make([]string, count)
	for i := range items {
		items[i] = fmt.Sprintf(format, i+1)
	}
	return strings.Join(items, separator)
}

// tangled returns "<a1 b1> <a2 b2> …". If the solver sees every a before any b, the
// decision diagram for it doubles in size with each pair.
func tangled(pairs int) string {
	return "aa <" + numbered(pairs, "a%d", " ") + ">, aa " + numbered(pairs, "<a%[1]d b%[1]d>", " ")
}

// largeFields are answered in full. left is how many clauses remain once simplified.
var largeFields = []struct {
	name, text string
	left       int
}{
	{"OneName", strings.Repeat("aa, ", 20_000), 1},
	{"RisingVersions", numbered(20_000, "aa (>= %d)", ", "), 1},
	{"FallingVersions", numbered(20_000, "aa (<< %d)", ", "), 1},
	{"RestrictedName", strings.Repeat("aa [linux-any] <!nocheck>, ", 20_000), 1},
	{"DistinctNames", numbered(20_000, "aa%d", ", "), 20_000},
	{"ProfileEach", numbered(60, "aa <p%d>", ", ") + ", aa <p1 p60>", 60},
	{"ProfilesTogether", "aa <" + numbered(60, "!p%d", " ") + ">, aa " + numbered(60, "<p%d>", " ") + ", aa", 1},
	{"ProfilePairs", numbered(30, "aa (>= %[1]d) <a%[1]d b%[1]d>", ", ") + ", aa <a30 b30>", 30},
}

// hardFields exhaust the budget.
var hardFields = []struct{ name, text string }{
	{"TangledProfiles", tangled(30)},
	{"DistinctVersions", numbered(20_000, "aa (= %d)", ", ")},
	{"DistinctAlternatives", numbered(20_000, "aa (= %d)", " | ")},
	{"DistinctPorts", numbered(20_000, "aa [port%d]", ", ")},
}

func TestLargeFieldsAreAnswered(t *testing.T) {
	for _, field := range largeFields {
		list := parse(t, field.text)
		simple := list.Simplify(nil)
		if len(simple) != field.left || list.Implies(simple) != deps.True || simple.Implies(list) != deps.True {
			t.Errorf("%s: %d clauses are left; the implications are %v and %v", field.name, len(simple), list.Implies(simple), simple.Implies(list))
		}
	}
}

func TestPastTheBudgetTheAnswerIsUnknown(t *testing.T) {
	for pairs, want := range map[int]deps.Truth{4: deps.True, 30: deps.Unknown} {
		list := parse(t, tangled(pairs))
		if got := list.Implies(list); got != want {
			t.Errorf("with %d pairs: got %v, want %v", pairs, got, want)
		}
		if counter, found := list.Counterexample(list); found {
			t.Errorf("with %d pairs: made up %v", pairs, counter)
		}
	}
}

func TestPastTheBudgetNothingIsDropped(t *testing.T) {
	for _, field := range hardFields {
		list := parse(t, field.text)
		if list.Simplify(nil).String() != field.text || list.SimplifyUnion().String() != field.text {
			t.Errorf("%s was changed", field.name)
		}
	}
}

func TestAHardNameDoesNotStarveTheOthers(t *testing.T) {
	hard := tangled(30)
	if got := parse(t, hard+", bb, bb (>= 1)").Simplify(nil).String(); got != hard+", bb (>= 1)" {
		t.Errorf("got %s", got)
	}
}

func BenchmarkLargeFields(b *testing.B) {
	run := func(name, text string) {
		list := parse(b, text)
		b.Run(name+"/Simplify", func(b *testing.B) {
			for b.Loop() {
				list.Simplify(nil)
			}
		})
		b.Run(name+"/SimplifyUnion", func(b *testing.B) {
			for b.Loop() {
				list.SimplifyUnion()
			}
		})
		b.Run(name+"/Implies", func(b *testing.B) {
			for b.Loop() {
				list.Implies(list)
			}
		})
	}
	for _, field := range largeFields {
		run(field.name, field.text)
	}
	for _, field := range hardFields {
		run(field.name, field.text)
	}
}
