package model_test

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/model"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

func init() { testenv.SeedProperties("200") }

func parse(t rapid.TB, text string) deps.List {
	t.Helper()
	list, err := deps.Parse(text, deps.Options{})
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return list
}

func TestSameMeaning(t *testing.T) {
	for _, c := range []struct {
		before, after string
		union, want   bool
	}{
		{"aa (>= 1), aa (>= 2)", "aa (>= 2)", false, true},
		{"aa (>= 1), aa (>= 2)", "aa (>= 2)", true, false},
		{"aa (>= 1), aa (>= 2)", "aa (>= 0:1-0)", true, true},
		{"aa (>= 1), aa (<= 1)", "aa (= 1)", false, false},
		{"aa (<< 1) | aa (>= 1)", "aa", false, false},
		{"aa [amd64], aa [!amd64]", "aa", false, true},
		{"aa [linux-any], aa [hurd-any]", "aa", false, false},
		{"aa [!vendorport]", "aa", false, false},
		{"aa, aa [amd64] | bb", "aa", false, false},
		{"aa <!nocheck>, aa <!nodoc>", "aa <!nocheck> <!nodoc>", false, true},
		{"aa (>= ${v}), aa (>= 1)", "aa (>= 1)", false, false},
		{"aa (>= ${v}), aa (= ${v})", "aa (= ${v})", false, true},
		{"${a}, ${a}", "${a}", false, true},
		{"${a}, ${b}", "${a}", true, false},
		{"aa <nocheck !nocheck>", "", false, true},
	} {
		if got := model.SameMeaning(parse(t, c.before), parse(t, c.after), c.union); got != c.want {
			t.Errorf("SameMeaning(%q, %q, %v) = %v", c.before, c.after, c.union, got)
		}
	}
}

// Redundant asks for one reason in each world. That is the same as leaving the meaning
// unchanged, except that a placeholder may let the reason depend on its value.
func TestRedundantClausesAreThoseThatChangeNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		generator, union := model.Field(), rapid.Bool().Draw(t, "union")
		if union {
			generator = model.UnionField()
		}
		text := generator.Draw(t, "field")
		list := parse(t, text)
		redundant := model.Redundant(list, union)
		for i, c := range list {
			needless := model.SameMeaning(list, slices.Concat(list[:i], list[i+1:]), union) &&
				slices.ContainsFunc(c.Alternatives, model.Scope{}.Applies)
			if listed := slices.Contains(redundant, i); listed != needless && (listed || !strings.Contains(text, "Version}")) {
				t.Fatalf("clause %d: listed is %v", i, listed)
			}
		}
	})
}
