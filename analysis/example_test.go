package analysis_test

import (
	"fmt"
	"io"
	"log"
	"strings"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
)

const control = `Source: demo
Section: utils
Maintainer: Jo Doe <jo@example.org>
Build-Depends: libfoo-dev (>= 1), libfoo-dev (>= 2), debhelper-compat (= 14), libudev-dev [linux-any]
Standards-Version: 4.7.4

Package: demo
Architecture: any
Description: show how a control file is read
 This package is a small example.
`

func Example() {
	d, err := analysis.Open(control, analysis.Options{Path: "debian/control"})
	if err != nil {
		log.Fatal(err)
	}
	findings, err := d.Findings()
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range findings {
		if f.Severity <= analysis.Warning {
			fmt.Printf("line %d: %s [%s]\n", d.LineAt(f.Span.Start).Number+1, f.Message, f.Code)
		}
	}
	// Output:
	// line 4: libfoo-dev (>= 1) is redundant: libfoo-dev (>= 2) on line 4 implies it [redundant-relation]
}

func ExampleDocument_Stanzas() {
	d, _ := analysis.Open(control, analysis.Options{})
	field, _ := d.Stanzas()[0].Field("build-depends")
	fmt.Println(field.Relations.Reduce(deps.World{Arch: "hurd-amd64"}))
	// Output: libfoo-dev (>= 1), libfoo-dev (>= 2), debhelper-compat (= 14)
}

func ExampleDocument_Apply() {
	d, _ := analysis.Open(control, analysis.Options{})
	field, _ := d.Stanzas()[1].Field("Architecture")
	d, err := d.Apply(analysis.Edit{Span: field.ValueSpan, Text: "linux-any"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.Stanzas()[1].Arches)
	// Output: [linux-any]
}

func ExampleDocument_FixAll() {
	d, _ := analysis.Open(control, analysis.Options{})
	fixed := d.FixAll(analysis.FixOptions{})
	fmt.Println(fixed.Document.Line(3).Text)
	// Output: Build-Depends: libfoo-dev (>= 2), debhelper-compat (= 14), libudev-dev [linux-any]
}

func ExampleDocument_Format() {
	d, _ := analysis.Open("Source: demo\nBuild-Depends: zz, aa\n", analysis.Options{})
	style := analysis.Style{WrapAlways: true, ShortIndent: true, TrailingComma: true}
	d, _ = d.Apply(d.Format(analysis.FormatOptions{Style: &style}).Edits...)
	fmt.Print(d.Text())
	// Output:
	// Source: demo
	// Build-Depends:
	//  aa,
	//  zz,
}

func ExampleSuite_Solve() {
	const index = `Package: build-essential
Version: 12.9
Architecture: amd64

Package: libfoo-dev
Version: 1.5
Architecture: amd64
`
	list := analysis.List{Name: "Packages", Open: func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(index)), nil }}
	suite, err := analysis.ReadSuite(analysis.SuiteOptions{Name: "stable", Packages: []analysis.List{list}})
	if err != nil {
		log.Fatal(err)
	}

	d, _ := analysis.Open("Source: demo\nBuild-Depends: libfoo-dev (>= 2)\n", analysis.Options{Path: "debian/control"})
	solution, err := suite.Solve(d, analysis.SolveOptions{Target: deps.World{Arch: "amd64"}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(solution.Verdict == analysis.Uninstallable, solution.Reasons)
	// Output: true [the build needs libfoo-dev (>= 2), but stable has only libfoo-dev 1.5]
}
