package scaffold

import (
	"cmp"
	"fmt"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
)

// AddTransitional moves the users of an old name to the package of a stanza, with Breaks and
// Replaces (Policy 7.6.1) and a transitional package (Developer's Reference 6.8.7).
func AddTransitional(file *check.File, successor int, old string, upload Upload) (change Change, possible bool) {
	edits, possible := TakeOver(file, successor, upload.Before(old))
	if !possible {
		return Change{}, false
	}
	change = AddBeside(file, transitional(file.Stanzas[successor].Stanza, old))
	change.Add(edits...)
	return change, true
}

// transitional returns the stanza of an empty package that brings in its successor.
func transitional(successor *control.Stanza, old string) Package {
	name := successor.Name()
	n := Package{
		Name: old, Model: successor, Architecture: "all", Section: "oldlibs",
		Depends:     []string{name + " (>= ${source:Version})"},
		Synopsis:    "transitional dummy package for " + name,
		Description: fmt.Sprintf("The package %s is now called %s. This empty package installs it on an upgrade, and can then be removed.", old, name),
	}

	// It must be installable wherever its successor is, and meet the same dependencies across architectures.
	if multiArch := successor.Value("Multi-Arch"); multiArch != "no" {
		n.MultiArch = multiArch
	}
	architecture := cmp.Or(successor.Value("Architecture"), "all")
	if architecture != "all" && (architecture != "any" || n.MultiArch == "same" || n.MultiArch == "allowed") {
		n.Architecture, n.Depends = architecture, []string{name + " (= ${binary:Version})"}
	}
	return n
}
