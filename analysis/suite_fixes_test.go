package analysis_test

import (
	"slices"
	"testing"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

func TestASuiteTakesNoFixAway(t *testing.T) {
	// The suite lacks the first, and has the second as a transitional package.
	const text = "Source: demo\nBuild-Depends: libfreetype6-dev, pkg-config\n"
	titles := func(d *analysis.Document) (titles []string) {
		for _, f := range testenv.Must(d.Findings()) {
			titles = append(titles, slicesx.Map(f.Fixes, func(fix analysis.Fix) string { return fix.Title })...)
		}
		return slices.Sorted(slices.Values(titles))
	}

	options := suiteOptions("debian/control")
	options.OldestSuite = nil
	without, with := titles(open("debian/control", text)), titles(testenv.Must(analysis.Open(text, options)))
	if !slices.Contains(without, "Change to libfreetype-dev") || !slices.Equal(without, with) {
		t.Errorf("the fixes are %q without a suite, and %q with one", without, with)
	}
}

func TestTheChainIsRelatedInformation(t *testing.T) {
	const text = "Source: demo\n\nPackage: demo\nArchitecture: any\nDepends: broken-a\n\nPackage: demo-tools\nArchitecture: any\nDepends: broken-b\n"
	var related []string
	for _, f := range testenv.Must(testenv.Must(analysis.Open(text, suiteOptions("debian/control"))).Findings()) {
		if f.Code == "uninstallable-relations" {
			related = append(related, slicesx.Map(f.Related, func(r analysis.Related) string { return text[r.Span.Start:r.Span.End] + ": " + r.Message })...)
		}
	}
	want := []string{
		"broken-a: demo depends on broken-a, which depends on libgone1, but stable has no libgone1",
		"broken-b: this fails for the same reason",
	}
	if !slices.Equal(related, want) {
		t.Errorf("got %q", related)
	}
}
