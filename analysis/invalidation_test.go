package analysis_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/deps-lsp/deps-lsp/analysis"
)

// checkReplacements replaces the piece at an index in each step, and compares the findings with a fresh analysis.
func checkReplacements(t fataler, pieces []string, steps int, next func() (index int, text string)) {
	d := open("debian/control", strings.Join(pieces, ""))
	for range steps {
		i, text := next()
		start := len(strings.Join(pieces[:i], ""))
		d = apply(d, analysis.Edit{Span: analysis.Span{Start: start, End: start + len(pieces[i])}, Text: text})
		pieces[i] = text
		fresh := open("debian/control", strings.Join(pieces, ""))
		if difference := cmp.Diff(describe(t, fresh), describe(t, d)); difference != "" {
			t.Fatalf("after writing %q, fresh and incremental differ:\n%s", text, difference)
		}
	}
}

// Each choice below changes a finding in a stanza other than its own.
func TestEditsReachTheStanzasThatDependOnThem(t *testing.T) {
	architectures := []string{"Architecture: any\n", "Architecture: all\n"}
	choices := [][]string{
		{"Source: demo\nBuild-Depends-Indep: aa\nBuild-Depends-Arch: bb\n"},
		{"Section: utils\n", "Section: doc\n"},
		{"Build-Depends: debhelper-compat (= 13)\n", "Build-Depends: debhelper-compat (= 14)\n"},
		{"\nPackage: demo\nSection: utils\nDepends: virtual (= ${binary:Version}), other (= ${binary:Version})\n"},
		architectures,
		{"\nPackage: other\n", "\nPackage: renamed\n"},
		architectures,
		{"X-Note: none\n", "Provides: virtual\n", "Provides: unrelated\n", "Provides: ${misc:Provides}\n", "stray\n"},
	}
	checkChoices(t, choices)
}

func TestEditsReachTheChecksOnHelpersAndDescriptions(t *testing.T) {
	descriptions := []string{"Description: player\n Plays.\n", "Description: linux tool\n Plays.\n", "Description: player\n More.\n"}
	checkChoices(t, [][]string{
		{"Source: demo\n", "Source: linux\n", "Source: python3\n"},
		{"Build-Depends: debhelper-compat (= 13)", "Build-Depends: debhelper-compat (= 14)"},
		{"\n", ", dh-python\n", ", libfoo-dev\n", ", python3-dev, dh-autoreconf\n"},
		{"\nPackage: demo\nReplaces: other\n"},
		{"Depends: ${python3:Depends}\n", "Depends: other, pkg-config, libc6\n"},
		{"Architecture: any\n", "Architecture: all\n"},
		descriptions,
		{"\nPackage: other\n", "\nPackage: pkg-config\n", "\nPackage: libc6\n", "\nPackage: demo-dbg\n"},
		{"Architecture: any\n", "Architecture: all\n", "stray\n"},
		descriptions,
	})
}

// checkChoices makes a file with one piece from each choice, and then swaps pieces at random.
func checkChoices(t *testing.T, choices [][]string) {
	rapid.Check(t, func(t *rapid.T) {
		var pieces []string
		for _, choice := range choices {
			pieces = append(pieces, rapid.SampledFrom(choice).Draw(t, "piece"))
		}
		checkReplacements(t, pieces, 12, func() (int, string) {
			i := rapid.IntRange(0, len(choices)-1).Draw(t, "index")
			return i, rapid.SampledFrom(choices[i]).Draw(t, "text")
		})
	})
}

func TestSeveralCoresGiveWhatOneGives(t *testing.T) {
	pieces := []string{"Source: demo\n", "Section: utils\n"}
	for i := range 1031 {
		pieces = append(pieces, fmt.Sprintf("\nPackage: p%d\nSection: doc\nDepends: aa, aa\n", i))
	}
	text := strings.Join(pieces, "")

	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := describe(t, open("debian/control", text))
	runtime.GOMAXPROCS(4)
	if difference := cmp.Diff(want, describe(t, open("debian/control", text))); difference != "" {
		t.Errorf("one core and four differ:\n%s", difference)
	}

	// Every binary stanza reads the source's Section, so all of them are checked again.
	checkReplacements(t, pieces, 1, func() (int, string) { return 1, "Section: doc\n" })
}
