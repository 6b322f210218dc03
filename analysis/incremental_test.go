package analysis_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

func init() { testenv.SeedProperties("200") }

const sample = `# a comment
Source: demo
Section: utils
Maintainer: Zoë <zoe@example.org>
Build-Depends: debhelper-compat (= 13), aa (>= 1) [amd64],
# why
 aa (>= 2) <!nocheck> | bb

Package: demo
Architecture: any
Section: utils
Depends: ${misc:Depends}, demo-data (= ${binary:Version}), cc (>= 1, << 2)
Description: a demo 🙂
 text
 .
 https://example.org

Package: demo-data
Architecture: all
Build-Profiles: <!nodoc>
Depends: demo, dd, dd
`

var fragments = []string{
	"", "\n", "\n\n", "\r\n", "\r", " ", "\t", ",", "|", ":", "(", ")", "[", "]", "<", ">", "!", "#", "${", "}", "@", "\u00a0", "\ufeff", "é",
	"aa", "demo", "all", ">= 3", "Package: demo\n", "Source: x\n", "Depends: ", "Conflicts: aa\n", "Architecture: i386\n", "Tests: t\n",
	"<<<<<<< a\n", "# deps-lsp: ignore[redundant-relation]\n", "-----BEGIN PGP SIGNED MESSAGE-----\n",
}

var paths = []string{"debian/control", "debian/control.in", "debian/tests/control", "DEBIAN/control", "unnamed"}

type fataler interface {
	Fatalf(format string, args ...any)
}

func describe(t fataler, d *analysis.Document) []string {
	found, failures := d.Diagnostics(analysis.Filter{})
	if len(failures) > 0 {
		t.Fatalf("%v\nin %q", failures, d)
	}
	var lines []string
	for _, f := range found {
		if f.Span.Start < 0 || f.Span.Start > f.Span.End || f.Span.End > d.Len() {
			t.Fatalf("%s is at %v in %q", f.Finding.Rule.Code, f.Span, d)
		}
		lines = append(lines, fmt.Sprintln(f.Span, f.Severity, f.Finding.Rule.Code, d.Message(f, 1), len(f.Fixes)))
	}
	return lines
}

func checkEdits(t fataler, d *analysis.Document, edits []analysis.Edit) {
	done := 0
	for _, edit := range edits {
		if edit.Start < done || edit.End < edit.Start || edit.End > d.Len() {
			t.Fatalf("the edits %+v are out of order or range in %q", edits, d)
		}
		done = edit.End
	}
}

// askEverything checks what holds of each answer, whatever the text.
func askEverything(t fataler, d *analysis.Document, offset int) {
	env := analysis.Env{Target: deps.World{Arch: "i386", Profiles: []string{"nodoc"}}, Markdown: offset%2 == 0}
	whole, text := analysis.Span{End: d.Len()}, d.String()
	if page, span := d.Hover(offset, env); page != "" && !span.Touches(offset) {
		t.Fatalf("the hover at %d is on %v in %q", offset, span, text)
	}
	if found := d.Complete(offset, env, false); !found.Span.Touches(offset) || strings.Contains(found.Span.Of(text), "\n") {
		t.Fatalf("completion at %d replaces %v in %q", offset, found.Span, text)
	}
	for _, action := range d.QuickFixes(analysis.Span{Start: offset, End: offset}, analysis.Filter{}) {
		checkEdits(t, d, action.Edits)
	}
	action, _ := d.SimplifyField(offset, analysis.Filter{})
	renames, _ := d.Rename(offset, "other")
	formatting, _ := d.Format(whole)
	indent, _ := d.IndentNewLine(offset)
	var tokens []analysis.Edit
	for _, token := range d.Tokens(whole, env.Target) {
		if tokens = append(tokens, analysis.Edit{Span: token.Span}); strings.ContainsAny(token.Span.Of(text), "\r\n") || token.Span.Of(text) == "" {
			t.Fatalf("a token is at %v in %q", token.Span, text)
		}
	}
	for _, edits := range [][]analysis.Edit{action.Edits, renames, formatting, {indent}, tokens} {
		checkEdits(t, d, edits)
	}
	for _, symbol := range d.Symbols() {
		for _, s := range append(symbol.Children, symbol) {
			if s.Name == "" || s.NameSpan.Start < s.Span.Start || s.NameSpan.End > s.Span.End {
				t.Fatalf("the symbol %+v in %q", s, text)
			}
		}
	}
	if len(d.Selections(offset)) == 0 {
		t.Fatalf("no selection at %d in %q", offset, text)
	}
	d.Hints(whole, env.Target)
	d.Folds()
	d.Links()
	d.Targets()
}

func checkFixAll(t fataler, d *analysis.Document) {
	for _, unsafe := range []bool{false, true} {
		fixed, _ := d.FixAll(analysis.Filter{}, unsafe)
		if again, _ := fixed.FixAll(analysis.Filter{}, unsafe); again.String() != fixed.String() {
			t.Fatalf("fixing %q gives %q, and then %q", d, fixed, again)
		}
		if action, _ := d.FixAllAction(analysis.Filter{}); !unsafe && deb822.Apply(d.String(), action.Edits) != fixed.String() {
			t.Fatalf("the edits %+v of fix-all do not turn %q into %q", action.Edits, d, fixed)
		}
	}
}

// replay takes four bytes for each edit: two for its place, one for its length and one for its text.
func replay(t fataler, path, text string, script []byte) {
	d := analysis.Open(path, text)
	offset := 0
	for step := range slices.Chunk(script[:min(len(script), 120)/4*4], 4) {
		offset = (int(step[0])<<8 | int(step[1])) % (len(text) + 1)
		length := int(step[2]) % 64 * int(step[2]>>7)
		edit := analysis.Edit{Span: analysis.Span{Start: offset, End: min(len(text), offset+length)}, Text: fragments[int(step[3])%len(fragments)]}
		d, text = d.Apply([]analysis.Edit{edit}), deb822.Apply(text, []analysis.Edit{edit})
		if d.String() != text {
			t.Fatalf("the text is %q, not %q", d, text)
		}
		if difference := cmp.Diff(describe(t, analysis.Open(path, text)), describe(t, d)); difference != "" {
			t.Fatalf("in %q, fresh and incremental differ:\n%s", text, difference)
		}
	}
	askEverything(t, d, offset)
	checkFixAll(t, d)
}

func TestEditsGiveWhatAFreshAnalysisGives(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		replay(t, rapid.SampledFrom(paths).Draw(t, "path"), sample, rapid.SliceOfN(rapid.Byte(), 4, 120).Draw(t, "script"))
	})
}

func TestEveryPlaceHasAnAnswer(t *testing.T) {
	for _, text := range []string{"", sample, "\ufeff" + strings.ReplaceAll(sample, "\n", "\r\n")} {
		d := analysis.Open("debian/control", text)
		for offset := range len(text) + 1 {
			askEverything(t, d, offset)
		}
	}
}

func FuzzEdits(f *testing.F) {
	f.Add(byte(0), sample, []byte{0, 90, 200, 2, 1, 20, 0, 7, 0, 12, 130, 28})
	f.Add(byte(2), "Tests: a\nDepends: @, aa | aa\nRestrictions: needs-root\n", []byte{0, 9, 0, 1})
	f.Add(byte(4), "Package: a\nVersion: 1\n\n\n x", []byte{0, 0, 0, 29})
	f.Fuzz(func(t *testing.T, path byte, text string, script []byte) {
		replay(t, paths[int(path)%len(paths)], text, script)
	})
}
