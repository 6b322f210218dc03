package lsp

import (
	"maps"
	"strings"
	"testing"
)

func TestVersionHintsCanBeTurnedOff(t *testing.T) {
	for _, isOn := range []bool{true, false} {
		c := startWithSuite(t, richClient, object{"suite": "nightly", "versionHints": isOn})
		c.open(misspelt)
		for !strings.Contains(c.hoverText(4, 16), "nightly") {
			c.diagnostics()
		}
		hints := c.result("textDocument/inlayHint", in(between(0, 0, 9, 0)), nil)
		if strings.Contains(hints, `"position":{"line":4,"character":32},"label":"2"`) != isOn {
			t.Errorf("with versionHints %v: %s", isOn, hints)
		}
	}
}

func TestHoverLeavesTheChainToADiagnosticBesideIt(t *testing.T) {
	const chain = "which depends on absent"
	for _, isBeside := range []bool{true, false} {
		capabilities := with(maps.Clone(richClient), "experimental", object{"hoverShowsDiagnostics": isBeside})
		c := startWithSuite(t, capabilities, object{"suite": "nightly"})
		c.setList("Package: build-essential\nVersion: 1\nArchitecture: amd64\n\nPackage: libfoo-dev\nVersion: 2\nArchitecture: amd64\nDepends: absent\n")
		c.open(misspelt)
		c.await("the chain", func(m message) bool { return strings.Contains(string(m.Params), chain) })
		if hover := c.hoverText(4, 16); strings.Contains(hover, chain) == isBeside || !strings.Contains(hover, "Not installable") {
			t.Errorf("with hoverShowsDiagnostics %v:\n%s", isBeside, hover)
		}
	}
}
