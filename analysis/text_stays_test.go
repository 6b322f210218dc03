package analysis_test

import (
	"io"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/markup/markuptest"
	"github.com/deps-lsp/deps-lsp/internal/printable"
)

// Outside text goes where these have a "%".
const (
	controlWithGaps = `Source: demo%
Section: %
Build-Depends: aa (>= 1%) [amd64%] <!nocheck%>, bb:any%, (cc or dd%)
X-Own%: %

Package: demo%
Architecture: any%
Build-Profiles: <!nodoc%>
Depends: aa, demo-data, ${x%}
Replaces: old%

Package: demo-data
Architecture: all
Description: %
`
	listWithGaps = "Package: aa\nVersion: 1%\nArchitecture: amd64\nDepends: absent%\nDescription: %\n"
)

func TestOutsideTextStaysText(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		outside := markuptest.Outside.Draw(t, "outside")
		fill := func(text string) string {
			pieces := strings.Split(text, "%")
			for i := range pieces[1:] {
				if rapid.IntRange(0, 2).Draw(t, "filled") == 0 {
					pieces[i] += strings.ReplaceAll(outside, "\n", "\n ")
				}
			}
			return strings.Join(pieces, "")
		}

		packages := fill(listWithGaps)
		lists := []analysis.List{{Name: "Packages", Open: func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(packages)), nil }}}
		options := analysis.Options{
			Path: "debian/control", Target: deps.World{Arch: "amd64", Profiles: []string{fill("nodoc%")}},
			Files: map[string]string{"rules": fill("x:\n\tdh_gencontrol -- -Vx=%\n")},
		}
		// A list that is refused leaves the document without one.
		if rapid.Bool().Draw(t, "suite") {
			for range rapid.IntRange(1, 2).Draw(t, "suites") {
				suite, _ := analysis.ReadSuite(analysis.SuiteOptions{Name: fill("stable%"), Packages: lists})
				options.EachTarget = append(options.EachTarget, analysis.Target{Suite: suite, World: options.Target})
			}
		} else {
			options.Packages, _ = analysis.ReadPackageIndex(analysis.PackageIndexOptions{Arch: "amd64", Packages: lists})
		}
		checkAnswers(t, open("", fill(controlWithGaps)).WithOptions(options))
	})
}

func checkAnswers(t *rapid.T, d *analysis.Document) {
	checkLines := func(lines ...string) {
		for _, line := range lines {
			if printable.Escape(line) != line {
				t.Fatalf("%q is not one printable line", line)
			}
		}
	}
	for _, symbol := range d.Symbols() {
		checkLines(symbol.Name, symbol.Detail)
		for _, field := range symbol.Children {
			checkLines(field.Name, field.Detail)
		}
	}
	for _, hint := range append(d.InlayHints(analysis.Span{End: d.Len()}), d.VersionHints(analysis.Span{End: d.Len()})...) {
		checkLines(hint.Label, hint.Tooltip)
	}

	text := d.Text()
	for offset := 1; offset < len(text); offset++ {
		if !strings.Contains(" \n[<", text[offset-1:offset]) {
			continue
		}
		hover, _ := d.Hover(offset, analysis.HoverOptions{Markdown: true})
		checkMarkdown(t, hover.Text)

		span := analysis.Span{Start: offset, End: offset}
		for _, action := range append(d.QuickFixes(span), d.Refactorings(span, analysis.RefactorOptions{})...) {
			checkLines(action.Title)
		}
	}
	for _, item := range d.Complete(rapid.IntRange(0, len(text)).Draw(t, "offset"), analysis.CompleteOptions{}).Items {
		checkLines(item.Label, item.Detail)
		checkMarkdown(t, item.Doc)
	}
}

// checkMarkdown allows only the kinds of node that a hover makes itself, and links to Debian's own documents.
func checkMarkdown(t *rapid.T, markdown string) {
	own := []string{"Paragraph", "Emphasis", "CodeSpan", "FencedCodeBlock", "ThematicBreak", "Link", "List", "ListItem", "TextBlock"}
	seen := markuptest.Read(markdown)
	for _, kind := range seen.Kinds {
		if !slices.Contains(own, kind) && !strings.HasPrefix(kind, "Table") {
			t.Fatalf("%s in\n%s", kind, markdown)
		}
	}
	for _, link := range seen.Links {
		if !strings.HasPrefix(link, "https://") || !strings.Contains(link, "debian.org/") {
			t.Fatalf("a link to %s in\n%s", link, markdown)
		}
	}
}
