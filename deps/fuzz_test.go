package deps_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/deps"
)

func FuzzRelations(f *testing.F) {
	for _, c := range wellFormed {
		f.Add(c.text, uint8(8))
	}
	for i, c := range typos {
		f.Add(c.text, uint8(i))
	}
	f.Add("aa (>= 1) [amd64], aa (>= 2) <!a> <b>, aa | bb, aa (<< ${v})", uint8(0))
	f.Fuzz(func(t *testing.T, text string, flags uint8) {
		options := deps.Options{Union: flags&1 != 0, Exact: flags&2 != 0, Build: flags&4 != 0, Tests: flags&8 != 0}
		list, err := deps.Parse(text, options)
		checkSpans(t, text, list)
		checkErrors(t, text, err)
		_, formulaErr := deps.ParseFormula(text)
		checkErrors(t, text, formulaErr)
		// A space before each comma keeps the parser off its fast path.
		if slow, slowErr := deps.Parse(strings.ReplaceAll(text+",", ",", " ,"), options); (err == nil) != (slowErr == nil) || err == nil && tight(slow) != tight(list) {
			t.Fatalf("spaces change %q, %v into %q, %v", list, err, slow, slowErr)
		}
		if err == nil {
			checkPrinting(t, list, options)
		}
		if len(text) < 200 {
			if simple := list.Simplify(nil); simple.Implies(list) == deps.False || list.Implies(simple) == deps.False {
				t.Fatalf("%v contradicts its simplification, %v", list, simple)
			}
			if simple := list.SimplifyUnion(); len(simple) > len(list) {
				t.Fatalf("%v grew to %v", list, simple)
			}
		}
	})
}

// tight prints a list without the space that Verbatim text keeps before a comma.
func tight(list deps.List) string { return strings.ReplaceAll(list.String(), " ,", ",") }

func inside(inner, outer deps.Span) bool {
	return outer.Start <= inner.Start && inner.Start <= inner.End && inner.End <= outer.End
}

func checkSpans(t *testing.T, text string, list deps.List) {
	t.Helper()
	rest := deps.Span{End: len(text)}
	for _, c := range list {
		if !inside(c.Span, rest) || c.Span.Start == c.Span.End || c.Broken && c.Verbatim == "" {
			t.Fatalf("the clause %+v is not in %v", c, rest)
		}
		rest.Start = c.Span.End
		for _, r := range c.Alternatives {
			if !inside(r.Span, c.Span) || !strings.HasPrefix(text[r.Span.Start:], r.FullName()) {
				t.Fatalf("the relation %v, at %v, is not in %v", r, r.Span, c.Span)
			}
			for _, part := range r.Parts(text) {
				if !inside(part.Span, r.Span) {
					t.Fatalf("the part %v is not in %v", part, r.Span)
				}
			}
		}
	}
}

func checkErrors(t *testing.T, text string, err error) {
	t.Helper()
	whole := deps.Span{End: len(text)}
	for _, e := range syntaxErrors(err) {
		if !inside(e.Span, whole) || e.Message == "" || strings.Contains(e.Message, "\n") {
			t.Fatalf("bad error: %v %q", e.Span, e.Message)
		}
		if e.Repair == nil {
			continue
		}
		if !inside(e.Repair.Span, whole) || strings.Contains(e.Repair.Title, "\n") {
			t.Fatalf("bad repair: %+v", e.Repair)
		}
		after := repaired(text, e.Repair)
		if after == text {
			t.Fatalf("the repair %+v changes nothing", e.Repair)
		}
		for _, line := range strings.Split(text, "\n")[1:] {
			if strings.HasPrefix(line, "#") && !slices.Contains(strings.Split(after, "\n"), line) {
				t.Fatalf("the repair %+v damages the comment %q", e.Repair, line)
			}
		}
	}
}

func checkPrinting(t *testing.T, list deps.List, options deps.Options) {
	t.Helper()
	if slices.ContainsFunc(list, func(c deps.Clause) bool { return c.Broken }) {
		t.Fatalf("%v is broken, with no error", list)
	}
	again, err := deps.Parse(list.String(), options)
	if err != nil || again.String() != list.String() {
		t.Fatalf("%q reads back as %q, %v", list, again, err)
	}
}
