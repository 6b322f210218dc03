package analysis_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/model"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

func comments(text string) (lines []string) {
	for line := range strings.Lines(text) {
		if line[0] == '#' {
			lines = append(lines, strings.TrimRight(line, "\r\n"))
		}
	}
	slices.Sort(lines)
	return lines
}

// laidOut writes a field in one of the styles that people use, with comments between its lines.
func laidOut(t *rapid.T, name, field string) string {
	separator := rapid.SampledFrom([]string{", ", ",\n ", "\n , ", ",\n# note\n\t", " ,\r\n  "}).Draw(t, "separator")
	return name + ":" + rapid.SampledFrom([]string{" ", "\n "}).Draw(t, "start") + strings.ReplaceAll(field, ", ", separator) +
		rapid.SampledFrom([]string{"\n", ",\n"}).Draw(t, "end")
}

func drawStanza(t *rapid.T) (text string, scope model.Scope) {
	text = "Package: demo\n"
	if rapid.Bool().Draw(t, "narrowed") {
		scope.Arches = rapid.SampledFrom([][]string{{"linux-any"}, {"amd64", "i386"}, {"hurd-any", "amd64"}}).Draw(t, "arches")
		formula := model.Formula().Draw(t, "profiles")
		scope.Profiles, _ = deps.ParseFormula(formula)
		text += fmt.Sprintf("Architecture: %s\nBuild-Profiles: %s\n", strings.Join(scope.Arches, " "), formula)
	}
	return text + laidOut(t, "Depends", model.Field().Draw(t, "depends")) + laidOut(t, "Recommends", model.Field().Draw(t, "recommends")) +
		laidOut(t, "Breaks", model.UnionField().Draw(t, "breaks")), scope
}

// relationsOf joins fields of the only stanza.
func relationsOf(t *rapid.T, d *analysis.Document, names ...string) (list deps.List) {
	for _, s := range d.Stanzas() {
		for _, name := range names {
			if f, found := s.Field(name); found {
				if list = append(list, f.Relations...); len(s.Errors) > 0 {
					t.Fatalf("%q does not parse: %v", d.Text(), s.Errors)
				}
			}
		}
	}
	return list
}

func checkSameMeaning(t *rapid.T, scope model.Scope, before *analysis.Document, edits []analysis.Edit) {
	after := apply(before, edits...)
	for _, names := range [][]string{{"Depends"}, {"Depends", "Recommends"}, {"Breaks"}} {
		if !scope.SameMeaning(relationsOf(t, before, names...), relationsOf(t, after, names...), names[0] == "Breaks") {
			t.Fatalf("%v mean something else in\n%s\nthan in\n%s", names, after.Text(), before.Text())
		}
	}
	if len(after.Stanzas()) != 1 || !slices.Equal(comments(before.Text()), comments(after.Text())) {
		t.Fatalf("the stanza or its comments are damaged in\n%s\nfrom\n%s", after.Text(), before.Text())
	}
}

func TestSafeFixesKeepTheMeaning(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text, scope := drawStanza(t)
		d := open("debian/control", text)
		for _, action := range d.QuickFixes(analysis.Span{End: d.Len()}) {
			if action.Preferred {
				checkSameMeaning(t, scope, d, action.Edits)
			}
		}
		all := d.FixAll(analysis.FixOptions{})
		checkSameMeaning(t, scope, d, all.Edits)
		for _, name := range []string{"Depends", "Recommends", "Breaks"} {
			at := strings.Index(text, name)
			for _, action := range d.Refactorings(analysis.Span{Start: at, End: at}, analysis.RefactorOptions{}) {
				checkSameMeaning(t, scope, d, action.Edits)
			}
		}
	})
}

func TestNoRedundantClauseIsLeft(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text, scope := drawStanza(t)
		// A repeat across commented groups is meant to stay.
		d := open("debian/control", strings.ReplaceAll(text, "# note\n", ""))
		fixed := fixAll(only(d, "redundant-relation"), true)
		// The fixes that are left are those for the editor alone.
		for left := testenv.Must(fixed.Findings()); len(left) > 0; left = testenv.Must(fixed.Findings()) {
			fixed = apply(fixed, left[0].Fixes[0].Edits()...)
		}
		checkSameMeaning(t, scope, d, []analysis.Edit{{Span: analysis.Span{End: d.Len()}, Text: fixed.Text()}})
		for _, name := range []string{"Depends", "Recommends", "Breaks"} {
			if left := scope.Redundant(relationsOf(t, fixed, name), name == "Breaks"); len(left) > 0 {
				t.Fatalf("in %s, the clauses %v are still redundant:\n%s", name, left, fixed.Text())
			}
		}
	})
}

func TestCorpus(t *testing.T) {
	for _, path := range testenv.CorpusFiles(t) {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		d := open(path, string(data))
		describe(t, d)
		if d.Text() != string(data) {
			t.Errorf("%s does not print back unchanged", path)
		}
		if d.Len() < 50<<10 {
			askEverything(t, d, d.Len()/3)
		}
		checkFixAll(t, d)
		if fixed := fixAll(d, true); !slices.Equal(comments(d.Text()), comments(fixed.Text())) && !hasIndentedComment(d) {
			t.Errorf("fixing %s changes its comments", path)
		}
	}
}

// hasIndentedComment is true where a fix makes a comment of what was not one.
func hasIndentedComment(d *analysis.Document) bool {
	for _, s := range d.Stanzas() {
		if slices.ContainsFunc(s.Fields, func(f analysis.Field) bool { return f.IsRelationship && strings.Contains(f.Value, "#") }) {
			return true
		}
	}
	return false
}

// TestSavedForms checks that the way a file is saved adds at most the finding that names it.
func TestSavedForms(t *testing.T) {
	codes := func(text string) (codes []string) {
		d := open("debian/control", text)
		found, _ := d.Findings()
		for _, f := range found {
			codes = append(codes, fmt.Sprint(f.Code, " on line ", d.LineAt(f.Span.Start).Number+1))
		}
		slices.Sort(codes)
		return codes
	}
	plain := strings.ReplaceAll(sample, " 🙂", "")
	fixed := fixAll(only(open("debian/control", plain), "redundant-relation"), false)
	for name, form := range map[string]struct {
		save  func(string) string
		extra string
	}{
		"CRLF":            {func(s string) string { return strings.ReplaceAll(s, "\n", "\r\n") }, ""},
		"byte-order mark": {func(s string) string { return "\ufeff" + s }, "file-encoding on line 1"},
		"Latin-1":         {func(s string) string { return strings.ReplaceAll(s, "ë", "\xeb") }, "file-encoding on line 4"},
		"tabs": {func(s string) string {
			return strings.ReplaceAll(strings.ReplaceAll(s, "\n aa", "\n\taa"), "Depends: ", "Depends:\t")
		}, ""},
		"no-break space":   {func(s string) string { return strings.Replace(s, "Architecture: all", "Architecture:\u00a0all", 1) }, "non-breaking-space on line 19"},
		"lower case":       {func(s string) string { return strings.Replace(s, "Build-Depends", "build-depends", 1) }, "cute-field on line 5"},
		"no final newline": {func(s string) string { return strings.TrimSuffix(s, "\n") }, ""},
	} {
		got := slices.DeleteFunc(codes(form.save(plain)), func(code string) bool { return code == form.extra })
		if want := codes(plain); !slices.Equal(got, want) || form.extra != "" && len(codes(form.save(plain))) != len(want)+1 {
			t.Errorf("with %s: got %q, want %q and %q", name, codes(form.save(plain)), want, form.extra)
		}
		if after := fixAll(only(open("debian/control", form.save(plain)), "redundant-relation"), false); after.Text() != form.save(fixed.Text()) {
			t.Errorf("with %s, a fix changes other bytes: %q", name, after.Text())
		}
	}
}

func TestCarriageReturnsAlone(t *testing.T) {
	d := open("debian/control", strings.ReplaceAll(sample, "\n", "\r"))
	if fixed := only(d, "file-encoding").FixAll(analysis.FixOptions{Unsafe: true}); fixed.Count != 1 || fixed.Document.Text() != sample {
		t.Errorf("%d fixes give %q", fixed.Count, fixed.Document.Text())
	}
}

func TestBlankEndOfBuiltPackage(t *testing.T) {
	for text, want := range map[string]int{"Package: aa\r\n": 0, "Package: aa\n\n": 0, "Package: aa\r\n\r\n": 1, "Package: aa\n\n \n": 1} {
		if found, _ := only(open("DEBIAN/control", text), "syntax-error").Findings(); len(found) != want {
			t.Errorf("%q has %d errors", text, len(found))
		}
	}
}

func TestRangeFormattingStaysInItsRange(t *testing.T) {
	const above, line = "Source: ss\nBuild-Depends: zz,aa\n", "Build-Conflicts: yy,bb\n"
	d := open("debian/control", above+line+"Build-Depends-Indep: xx,cc\n")
	for _, length := range []int{0, len(line) - 1, len(line)} {
		span := analysis.Span{Start: len(above), End: len(above) + length}
		if edits := d.Format(analysis.FormatOptions{Span: &span}).Edits; len(edits) != 1 || edits[0].Start != len(above) {
			t.Errorf("a range of %d bytes gives %+v", length, edits)
		}
	}
}
