package rules_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/rules"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

// releases has a line for each package: its name, version and architectures, and then more fields after semicolons.
var releases = map[string]string{
	"old": `
		dpkg 1.21.22 amd64,arm64,armel
		demo 1.0-1 amd64,arm64
		libbell2 1.1-1 amd64,arm64,armel
		pkg-config 0.29-1 amd64,arm64,armel
		libhorn2 2.0-1 amd64,arm64,armel
		libgauge-dev 1.0.6-1 amd64,arm64,armel
		libfast-dev 1.0-1 amd64,arm64
		libsimd-dev 1.0-1 amd64
		libmoved-dev 1.0-1 amd64,arm64,armel
		sealer 1.0-1 amd64,arm64,armel
		tool 1.0-1 amd64,arm64,armel`,
	"new": `
		dpkg 1.22.21 amd64,arm64,armel
		demo 1.5-1 amd64,arm64
		architecture-properties 0.2 amd64,arm64; Provides: architecture-is-64-bit
		architecture-properties 0.2 armel; Provides: architecture-is-32-bit
		libbell2t64 1.2-1 amd64,arm64; Provides: libbell2 (= 1.2-1)
		libbell2t64 1.2-1 armel
		pkgconf 1.8-1 amd64,arm64,armel; Provides: pkg-config (= 1.8-1)
		pkg-config 1.8-1 amd64,arm64,armel; Depends: pkgconf; Description: transitional package
		libhorn3 3.0-1 amd64,arm64,armel; Replaces: libhorn2; Breaks: libhorn2
		libgauge-dev 1.0.21-1 amd64
		libgauge-dev 1.0.8-1 arm64
		libgauge-dev 1.0.8-1+b1 armel
		libfast-dev 1.0-1 amd64,arm64
		libsimd-dev 1.0-1 amd64
		libmoved-dev 1.0-1 amd64,armel
		libwrap-dev 1.0-1 all; Depends: libsimd-dev
		sealer 2.0-1 amd64,arm64,armel; Multi-Arch: foreign
		tool 1:2.0-1 amd64,arm64,armel`,
	"left": `
		one 1.0-1 amd64; Depends: gone
		two 1.0-1 amd64`,
	"right": `
		one 1.0-1 amd64
		two 1.0-1 amd64; Depends: gone`,
	"cross": `
		compiler 1.0-1 amd64,arm64,armel
		build-essential 12 amd64,arm64,armel; Depends: compiler
		crossbuild-essential-arm64 12 all
		crossbuild-essential-armel 12 all`,
}

// targetsOf reads a list such as "old/any new/arm64". "new/arm64@amd64" is a cross build on amd64.
func targetsOf(list string) (targets []analysis.Target) {
	for item := range strings.FieldsSeq(list) {
		name, term, _ := strings.Cut(item, "/")
		term, buildArch, _ := strings.Cut(term, "@")
		var index strings.Builder
		for line := range strings.Lines(strings.TrimSpace(releases[name])) {
			fields := strings.Split(strings.TrimSpace(line), "; ")
			words := strings.Fields(fields[0])
			for arch := range strings.SplitSeq(words[2], ",") {
				fmt.Fprintf(&index, "Package: %s\nVersion: %s\nArchitecture: %s\n%s\n\n", words[0], words[1], arch, strings.Join(fields[1:], "\n"))
			}
		}
		open := func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(index.String())), nil }
		suite := testenv.Must(analysis.ReadSuite(analysis.SuiteOptions{Name: name, Packages: []analysis.List{{Name: name, Open: open}}}))
		for _, arch := range suite.Arches() {
			if term == "any" || term == arch {
				targets = append(targets, analysis.Target{Suite: suite, World: deps.World{Arch: arch}, BuildArch: buildArch, FromWildcard: term == "any"})
			}
		}
	}
	return targets
}

// TestSeveralTargets runs the rules that compare relations with a suite. Each input lists its targets under "== targets ==".
func TestSeveralTargets(t *testing.T) {
	severities := map[string]analysis.Severity{}
	for _, family := range rules.Families() {
		for _, rule := range family.Rules {
			if family.Title != "Against a suite" && rule != rules.RedundantPriorityOptionalField {
				severities[rule.Code] = analysis.Off
			}
		}
	}

	testenv.Archives(t, "../../testdata/targets/*.txtar", func(t *testing.T, _, path, text string) []testenv.Output {
		text, files := testenv.SplitContext(text)
		options := analysis.Options{Path: path, Severities: severities, Files: files, Folders: packaging.FoldersOf(files), EachTarget: targetsOf(files["targets"])}
		d := testenv.Must(analysis.Open(text, options))
		outputs := []testenv.Output{{Name: "findings", Text: findings(t, d)}}
		if fixed := fixAll(d).Document; fixed.Text() != d.Text() {
			outputs = append(outputs, testenv.Output{Name: "fixed", Text: fixed.Text()}, testenv.Output{Name: "left", Text: findings(t, fixed)})
		}
		return outputs
	})
}
