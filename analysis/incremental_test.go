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
	found, err := d.Findings()
	if err != nil {
		t.Fatalf("%v\nin %q", err, d.Text())
	}
	var lines []string
	for _, f := range found {
		if f.Span.Start < 0 || f.Span.Start > f.Span.End || f.Span.End > d.Len() {
			t.Fatalf("%s is at %v in %q", f.Code, f.Span, d.Text())
		}
		lines = append(lines, fmt.Sprintln(f.Span, f.Severity, f.Code, f.Message, len(f.Fixes)))
	}
	return lines
}

func checkEdits(t fataler, d *analysis.Document, edits []analysis.Edit) {
	done := 0
	for _, edit := range edits {
		if edit.Start < done || edit.End < edit.Start || edit.End > d.Len() {
			t.Fatalf("the edits %+v are out of order or range in %q", edits, d.Text())
		}
		done = edit.End
	}
}

// askEverything checks what holds of each answer, whatever the text.
func askEverything(t fataler, d *analysis.Document, offset int) {
	options := d.Options()
	options.Target = deps.World{Arch: "i386", Profiles: []string{"nodoc"}}
	d = d.WithOptions(options)
	cursor := analysis.Span{Start: offset, End: offset}
	whole, text := analysis.Span{End: d.Len()}, d.Text()
	if hover, found := d.Hover(offset, analysis.HoverOptions{Markdown: offset%2 == 0}); found && !touches(hover.Span, offset) {
		t.Fatalf("the hover at %d is on %v in %q", offset, hover.Span, text)
	}
	if found := d.Complete(offset, analysis.CompleteOptions{}); !touches(found.Span, offset) || strings.Contains(textAt(d, found.Span), "\n") {
		t.Fatalf("completion at %d replaces %v in %q", offset, found.Span, text)
	}
	for _, action := range append(d.QuickFixes(cursor), d.Refactorings(cursor, analysis.RefactorOptions{})...) {
		checkEdits(t, d, action.Edits)
	}
	renames, _ := d.Rename(offset, "other", analysis.RenameOptions{})
	formatting := d.Format(analysis.FormatOptions{})
	indent := d.IndentOnType(offset, "\n")
	var tokens []analysis.Edit
	for _, token := range d.Tokens(whole) {
		if tokens = append(tokens, analysis.Edit{Span: token.Span}); strings.ContainsAny(text[token.Span.Start:token.Span.End], "\r\n") || text[token.Span.Start:token.Span.End] == "" {
			t.Fatalf("a token is at %v in %q", token.Span, text)
		}
	}
	for _, edits := range [][]analysis.Edit{renames.Edits, formatting.Edits, indent, tokens} {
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
	d.InlayHints(whole)
	d.Folds()
	d.Links()
	d.Targets()
}

func checkFixAll(t fataler, d *analysis.Document) {
	for _, unsafe := range []bool{false, true} {
		result := d.FixAll(analysis.FixOptions{Unsafe: unsafe})
		fixed := result.Document.Text()
		if again := fixAll(result.Document, unsafe).Text(); again != fixed {
			t.Fatalf("fixing %q gives %q, and then %q", d.Text(), fixed, again)
		}
		if spliced(d.Text(), result.Edits...) != fixed {
			t.Fatalf("the edits %+v of fix-all do not turn %q into %q", result.Edits, d.Text(), fixed)
		}
	}
}

// replay takes four bytes for each edit: two for its place, one for its length and one for its text.
func replay(t fataler, path, text string, script []byte) {
	replayOn(t, open(path, text), fragments, script)
}

func replayOn(t fataler, d *analysis.Document, fragments []string, script []byte) {
	text, offset := d.Text(), 0
	for step := range slices.Chunk(script[:min(len(script), 120)/4*4], 4) {
		offset = (int(step[0])<<8 | int(step[1])) % (len(text) + 1)
		length := int(step[2]) % 64 * int(step[2]>>7)
		edit := analysis.Edit{Span: analysis.Span{Start: offset, End: min(len(text), offset+length)}, Text: fragments[int(step[3])%len(fragments)]}
		d, text = apply(d, edit), spliced(text, edit)
		if d.Text() != text {
			t.Fatalf("the text is %q, not %q", d.Text(), text)
		}
		if difference := cmp.Diff(describe(t, testenv.Must(analysis.Open(text, d.Options()))), describe(t, d)); difference != "" {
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
		d := open("debian/control", text)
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
