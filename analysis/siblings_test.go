package analysis_test

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/deps-lsp/deps-lsp/analysis"
)

// Each choice below makes or ends a problem between packages, or moves one.
func TestEditsReachTheSiblingsThatDependOnThem(t *testing.T) {
	architectures := []string{"Architecture: any\n", "Architecture: all\n", "Architecture: amd64\n", "Architecture: any\nBuild-Profiles: <!nodoc>\n"}
	choices := [][]string{
		{"Source: demo\n", "Source: demo\nSection: debian-installer\n"},
		{"Build-Depends-Arch: aa [i386]\n", "Build-Depends-Arch: bb, aa [i386]\n", "Build-Depends-Indep: aa <nodoc>\n"},
		{"\nPackage: top\n", "\nPackage: first\n\nPackage: top\n"},
		architectures,
		{"Depends: middle\n", "Depends: other, middle\n", "Depends: middle, virtual (>= 1)\n", "Depends: middle | bottom\n"},
		{"\nPackage: middle\n", "\nPackage: renamed\n", "\nPackage: bottom\n"},
		architectures,
		{"Depends: bottom\n", "Depends: other, bottom\n", "Depends: bottom [i386]\n", "stray\n"},
		{"\nPackage: bottom\nMulti-Arch: same\n"},
		architectures,
		{"Provides: virtual\n", "Provides: virtual (= 2), middle\n", "Provides: ${my:Provides}\n"},
		{"Conflicts: top\n", "Conflicts: other, top\n", "Breaks: virtual, middle (<= ${source:Version})\n", "X-Note: none\n"},
	}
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

// In a ladder that stands on a conflict, each package takes a search through all those below it.
func TestBudgetEndsWhereItDoesForAFreshFile(t *testing.T) {
	pieces := []string{"Source: demo\n\nPackage: gtk\nConflicts: qt\n\nPackage: qt\n\nPackage: p0\nDepends: gtk, qt\n"}
	for i := 1; i <= 300; i++ {
		pieces = append(pieces, fmt.Sprintf("\nPackage: p%d\nDepends: p%d, p%d\n", i, i-1, i/2))
	}
	if found := fmt.Sprint(describe(t, open("debian/control", strings.Join(pieces, "")))); strings.Count(found, "it is unknown whether p") != 1 {
		t.Errorf("no one finding says that the search gave up")
	}
	checkReplacements(t, pieces, 1, func() (int, string) { return 300, "\nPackage: p300\nDepends: p299, gtk, qt\n" })
}

// BenchmarkSiblings types in the name and in the dependencies of a package that 2,000 others need.
func BenchmarkSiblings(b *testing.B) {
	const base = "Source: demo\n\nPackage: p0\nArchitecture: any\nDepends: other, gtk | qt\n" +
		"\nPackage: gtk\nArchitecture: any\nConflicts: qt\n\nPackage: qt\nArchitecture: any\n"
	shapes := map[string]func(i int) string{
		"star":    func(int) string { return "p0" },
		"chain":   func(i int) string { return fmt.Sprint("p", i-1) },
		"choices": func(int) string { return "p0, qt | gtk" },
		"ladder":  func(i int) string { return fmt.Sprintf("p%d, p%d", i-1, i/2) },
	}
	for shape, depends := range shapes {
		var text strings.Builder
		text.WriteString(base)
		for i := 1; i <= 2000; i++ {
			fmt.Fprintf(&text, "\nPackage: p%d\nArchitecture: any\nDepends: %s\n", i, depends(i))
		}
		for place, before := range map[string]string{"name": "Package: p0", "external": "Depends: other", "sibling": "gtk | qt"} {
			b.Run(shape+"/"+place, func(b *testing.B) {
				d, at := open("debian/control", text.String()), strings.Index(base, before)+len(before)
				_, _ = d.Findings()
				edits := []analysis.Edit{{Span: analysis.Span{Start: at, End: at}, Text: "x"}, {Span: analysis.Span{Start: at, End: at + 1}}}
				for i := 0; b.Loop(); i++ {
					d = apply(d, edits[i%2])
					_, _ = d.Findings()
				}
			})
		}
	}
}
