package rich_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/rich"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

func parse(t rapid.TB, d rich.Dialect, text string) *rich.Expr {
	t.Helper()
	e, err := rich.Parse(d, text)
	if err != nil {
		t.Fatalf("%.200s: %v", text, err)
	}
	return e
}

func list(t rapid.TB, text string) deps.List {
	t.Helper()
	l, err := deps.Parse(text, deps.Options{Build: true})
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return l
}

func show(l rich.Lowering) string {
	var parts []string
	if len(l.Relations) > 0 {
		parts = append(parts, l.Relations.String())
	}
	if len(l.Conflicts) > 0 {
		parts = append(parts, "Conflicts: "+l.Conflicts.String())
	}
	if parts == nil {
		return "nothing"
	}
	return strings.Join(parts, " ; ")
}

// readCase splits a line such as "aa if bb ;; given bb ;; soft" into an expression and its context.
func readCase(t rapid.TB, line string) (text string, c rich.Context) {
	t.Helper()
	parts := strings.Split(line, " ;; ")
	for _, part := range parts[1:] {
		switch word, relations, _ := strings.Cut(part, " "); word {
		case "soft":
			c.Field = rich.Soft
		case "union":
			c.Field = rich.Union
		case "given":
			c.Given = list(t, relations)
		case "conflicts":
			c.Conflicts = list(t, relations)
		default:
			t.Fatalf("unknown context %q", part)
		}
	}
	return strings.ReplaceAll(parts[0], `\n`, "\n"), c
}

func report(t *testing.T, d rich.Dialect, line string) string {
	text, context := readCase(t, line)
	e, err := rich.Parse(d, text)
	if err != nil {
		return fmt.Sprintf("\terror %v\n", err)
	}
	result := "\tmeans " + e.Describe() + "\n"
	lowered, err := e.Lower(context)
	if isRefused(t, err) {
		return result + fmt.Sprintf("\trefused: %v\n", err)
	}
	if !strings.Contains(lowered.Notes[0], "carried over") {
		t.Errorf("%s: the first note is %q", text, lowered.Notes[0])
	}
	return result + strings.Join(append([]string{"\tgives " + show(lowered)}, lowered.Notes[1:]...), "\n\tnote: ") + "\n"
}

// Each archive is named for a dialect, and holds its expressions one to a line.
func TestTranslations(t *testing.T) {
	testenv.Archives(t, "../../testdata/dialects/*.txtar", func(t *testing.T, archive, _, text string) []testenv.Output {
		d, err := rich.ParseDialect(archive)
		if err != nil {
			t.Fatal(err)
		}
		var results strings.Builder
		for line := range strings.Lines(text) {
			results.WriteString(line + report(t, d, strings.TrimSuffix(line, "\n")))
		}
		return []testenv.Output{{Name: "translations", Text: results.String()}}
	})
}

func TestUnknownDialect(t *testing.T) {
	if _, err := rich.ParseDialect("nix"); err == nil || !strings.Contains(err.Error(), "rpm, gentoo") {
		t.Errorf("ParseDialect: %v", err)
	}
	if _, err := rich.Parse(rich.Dialect(9), "aa"); err == nil || err.Error() != "unknown dialect Dialect(9)" {
		t.Errorf("Parse: %v", err)
	}
}

func TestAnErrorSaysWhere(t *testing.T) {
	_, err := rich.Parse(rich.RPM, "Requires: (aa or ?)")
	if e, ok := errors.AsType[deps.SyntaxError](err); !ok || e.Span != (deps.Span{Start: 17, End: 18}) {
		t.Errorf("got %#v", err)
	}
}

func TestEvaluate(t *testing.T) {
	facts := &deps.Facts{HostArch: "i386"}
	facts.AddInstalled(deps.Package{Name: "aa", Version: "1.5", Arch: "i386"})
	facts.AddInstalled(deps.Package{Name: "odd", Arch: "i386"})
	facts.AddProvided(deps.Relation{Name: "virtual"}, "aa")
	known := rich.Env{
		World: deps.World{Arch: "i386"}, Facts: facts,
		HasFeature: func(arch, feature string) bool { return arch == "i386" && feature == "sse2" },
	}
	for _, c := range []struct {
		text        string
		want, blind deps.Truth
	}{
		{"aa (> 1, < 2), virtual", deps.True, deps.Unknown},
		{"Conflicts: bb, aa (< 2)", deps.False, deps.Unknown},
		{"{i386: sse2, !avx}", deps.True, deps.Unknown},
		{"{i386: avx; amd64: sse2}", deps.False, deps.Unknown},
		{"{amd64: sse2}", deps.False, deps.False},
		{"bb {i386: sse2}", deps.False, deps.Unknown},
		{"bb {i386: avx}", deps.True, deps.Unknown},
		{"bb [amd64]", deps.True, deps.True},
		{"bb | [i386]", deps.True, deps.True},
		{"virtual (>= 1)", deps.False, deps.Unknown},
		{"odd (!= 1)", deps.Unknown, deps.Unknown},
		{"aa (= ${v})", deps.Unknown, deps.Unknown},
		{"aa, bb [${arches}]", deps.Unknown, deps.Unknown},
	} {
		e := parse(t, rich.DpkgExtended, c.text)
		if tree, program := e.Evaluate(known), e.Compile().Evaluate(known); tree != c.want || program != c.want {
			t.Errorf("%s: the tree says %v and the program %v, want %v", c.text, tree, program, c.want)
		}
		if got := e.Evaluate(rich.Env{World: known.World}); got != c.blind {
			t.Errorf("%s, with no facts or features: got %v, want %v", c.text, got, c.blind)
		}
	}
}

func TestProgramText(t *testing.T) {
	for _, c := range []struct {
		dialect    rich.Dialect
		text, want string
	}{
		{rich.DpkgExtended, "aa, bb | !cc (= ${v}), dd", "aa bb cc(= ${v}) NOT OR AND dd AND"},
		{rich.DpkgExtended, "aa [i386] <cross> {i386: mmx}", "aa [i386] <cross> AND [i386] {i386: mmx} AND AND RESTRICT"},
		{rich.RPM, "(aa if bb) (aa if bb else cc) (aa unless bb)", "aa bb IF aa bb cc IF-ELSE AND aa bb UNLESS AND"},
		{rich.Gentoo, "dev-libs/aa:2", "aa UNKNOWN AND"},
	} {
		if got := parse(t, c.dialect, c.text).Compile().String(); got != c.want {
			t.Errorf("%s: got %s", c.text, got)
		}
	}
	if got := (rich.Program{}).Evaluate(rich.Env{}); got != deps.True {
		t.Errorf("the zero program is %v", got)
	}
}
