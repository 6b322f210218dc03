package rich_test

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/rich"
)

func FuzzDialects(f *testing.F) {
	for _, d := range dialects {
		archive, err := txtar.ParseFile(filepath.Join("../../testdata/dialects", d.String()+".txtar"))
		if err != nil {
			f.Fatal(err)
		}
		for _, file := range archive.Files {
			if strings.Contains(file.Name, " => ") {
				continue
			}
			for line := range strings.Lines(string(file.Data)) {
				text, context := readCase(f, strings.TrimSuffix(line, "\n"))
				f.Add(text, uint8(d), uint8(context.Field))
			}
		}
	}
	f.Fuzz(func(t *testing.T, text string, dialect, kind uint8) {
		field := rich.Field(kind % 3)
		if e, found := rich.Detect(text); found {
			if _, err := deps.Parse(text, deps.Options{Tests: true}); err == nil && !strings.Contains(text, "profile.") {
				t.Fatalf("valid text is taken for %v", e.Dialect())
			}
			checkExpression(t, e, field)
		}
		e, err := rich.Parse(dialects[int(dialect)%len(dialects)], text)
		if err == nil {
			checkExpression(t, e, field)
		} else if s, ok := errors.AsType[deps.SyntaxError](err); !ok || s.Span.Start < 0 || s.Span.Start > s.Span.End || s.Span.End > len(text) {
			t.Fatalf("bad error: %#v", err)
		}
	})
}

func checkExpression(t *testing.T, e *rich.Expr, field rich.Field) {
	t.Helper()
	program := e.Compile()
	if e.Describe() == "" || program.String() == "" {
		t.Fatal("it has no description")
	}
	lowered, err := e.Lower(rich.Context{Field: field})
	refused := isRefused(t, err)
	for _, output := range []deps.List{lowered.Relations, lowered.Conflicts} {
		if again := list(t, output.String()); again.String() != output.String() {
			t.Fatalf("%q reads back as %q", output, again)
		}
	}
	for _, w := range []deps.World{{Arch: "amd64"}, {Arch: "i386", Profiles: []string{"gui", "cross"}}} {
		for i := 0; i < len(installations); i += 5 {
			env := rich.Env{World: w, Facts: installations[i].facts}
			truth := e.Evaluate(env)
			if other := program.Evaluate(env); other != truth {
				t.Fatalf("the tree says %v and the program %v", truth, other)
			}
			// A definite answer depends on no placeholder, but the lowered relations may still contain one.
			if refused || field == rich.Union || truth == deps.Unknown || strings.ContainsAny(show(lowered), "$@") {
				continue
			}
			if got := meets(lowered.Relations.Reduce(w), env.Facts) && !matches(lowered.Conflicts.Reduce(w), env.Facts); got != (truth == deps.True) {
				t.Fatalf("in %v with %v: the tree says %v, unlike %s", w, installations[i].versions, truth, show(lowered))
			}
		}
	}
}
