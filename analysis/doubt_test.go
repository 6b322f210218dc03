package analysis_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/model"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

// A damage replaces the first occurrence of a text, in a way that can be undone after fixes.
type damage struct{ sound, damaged string }

// damages apply to the stanzas of drawPackages. Each leaves a line that no fix has reason to touch.
var damages = []damage{
	{"\n\nPackage: second", "\nPackage: second"},
	{"\n\nPackage: first", "\nPackage: first"},
	{"\n\nPackage: second\n", "\n#second\n"},
	{"\n\nPackage: second", "\n\n Package: second"},
	{"\nRecommends: anchor-first", "\n Recommends: anchor-first"},
	{"\nRecommends: anchor-first", "\nDepends: anchor-first"},
	{"\nRecommends: anchor-first", "\nRecommends anchor-first"},
	{"\nRecommends: anchor-first", "\n<<<<<<< HEAD\nRecommends: anchor-first"},
	{"\n middle-first:any", "\nmiddle-first:any"},
	{"\n middle-first:any", "\n\n middle-first:any"},
	{"\n i386 hurd-any", "\ni386 hurd-any"},
	{"\n i386 hurd-any", "\n\n i386 hurd-any"},
}

func meanTheSame(a, b deps.List) bool {
	return a.String() == b.String() || model.Scope{Arches: []string{"amd64", "i386", "hurd-any"}}.SameMeaning(a, b, false)
}

func drawPackages(t *rapid.T) string {
	// With so few names, most files have a clause that a wrong reading would make redundant.
	clause := rapid.SampledFrom([]string{"aa", "aa (>= 1)", "aa [amd64]", "aa [i386]", "bb", "aa | bb"})
	field := func() string { return strings.Join(rapid.SliceOfN(clause, 1, 2).Draw(t, "field"), ", ") }

	text := "Source: demo\nMaintainer: Jo Doe <jo@example.org>\n"
	for _, name := range []string{"first", "second"} {
		lines := rapid.Permutation([]string{
			"Architecture: amd64\n i386 hurd-any\n",
			"Description: " + name + " package\n Text.\n",
			fmt.Sprintf("Depends: %s,\n middle-%s:any,\n %s\n", field(), name, field()),
			fmt.Sprintf("Recommends: anchor-%s,\n %s\n", name, field()),
			map[string]string{"first": "Suggests: ", "second": "Pre-Depends: "}[name] + field() + "\n",
		}).Draw(t, "order")
		text += "\nPackage: " + name + "\n" + strings.Join(lines, "")
	}
	return text
}

func openControl(text string) *analysis.Document {
	return testenv.Must(analysis.Open(text, analysis.Options{Path: "debian/control"}))
}

func TestFixesToADamagedFileKeepItsMeaning(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sound := drawPackages(t)
		before := needsOf(openControl(sound))
		for _, harm := range damages {
			fixed := openControl(strings.Replace(sound, harm.sound, harm.damaged, 1)).FixAll(analysis.FixOptions{}).Document.Text()
			repaired := strings.Replace(fixed, harm.damaged, harm.sound, 1)
			if !slices.EqualFunc(before, needsOf(openControl(repaired)), meanTheSame) {
				t.Fatalf("after the damage %q, the meaning of\n%s\nis not that of\n%s", harm.damaged, repaired, sound)
			}
		}
	})
}

// needsOf returns, for each stanza and each strength of dependency, all that is at least so strong.
func needsOf(d *analysis.Document) (needs []deps.List) {
	for _, s := range d.Stanzas() {
		var list deps.List
		for _, name := range []string{"Pre-Depends", "Depends", "Recommends", "Suggests"} {
			f, _ := s.Field(name)
			list = slices.Concat(list, f.Relations)
			needs = append(needs, list)
		}
	}
	return needs
}

func TestDamageIsReportedOnceAndAlone(t *testing.T) {
	const source = "Source: demo\nSection: utils\nMaintainer: Jo Doe <jo@example.org>\nStandards-Version: 4.7.4\n"
	const binary = "Package: demo\nArchitecture: all\nDescription: sound player\n Plays sounds.\n"
	for _, c := range []struct{ path, text, code string }{
		{"debian/control", source + binary, "misplaced-field"},
		{"debian/control", source + "\n" + binary + "Depends: aa\n" + strings.Replace(binary, "demo", "other", 1) + "Suggests: aa\n", "duplicate-field"},
		{"debian/control", source + "\n" + binary + "Depends: aa (>= 2)\nDepends: bb\nConflicts: aa\n", "duplicate-field"},
		{"debian/control", source + "\n" + binary + "Depends: aa,\n Recommends: bb, aa\n", "indented-field"},
		{"debian/control", source + "\n" + binary + "Depends: aa |\n\n bb\n", "syntax-error"},
		{"debian/tests/control", "Tests: one\nDepends: aa\nTests: two\nDepends: aa\n", "duplicate-field"},
		{"debian/tests/control", "Depends: aa\nTests: one\nDepends: aa\nTest-Command: true\n", "duplicate-field"},
	} {
		d := testenv.Must(analysis.Open(c.text, analysis.Options{Path: c.path}))
		var codes []string
		for _, f := range testenv.Must(d.Findings()) {
			codes = append(codes, f.Code)
		}
		if !slices.Equal(codes, []string{c.code}) || d.FixAll(analysis.FixOptions{}).Count > 0 {
			t.Errorf("%q has the findings %v; want only %s, without a safe fix", c.text, codes, c.code)
		}
		if left := testenv.Must(d.FixAll(analysis.FixOptions{Unsafe: true}).Document.Findings()); slices.ContainsFunc(left, func(f analysis.Finding) bool { return f.Code == c.code }) {
			t.Errorf("the fix does not repair %q", c.text)
		}
	}
}
