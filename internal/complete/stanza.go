package complete

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/printable"
	"github.com/deps-lsp/deps-lsp/internal/view"
)

// A blank is a part of a new stanza for the user to fill in. Its text is the default.
type blank string

var snippetText = strings.NewReplacer(`\`, `\\`, `$`, `\$`, `}`, `\}`)

func (c *completer) newStanza(role control.Role) {
	source := c.File.Outline.Source
	name := blank(printable.Line(cmp.Or(source.Name, c.File.Folder.Changelog.Source, "name"), view.MaxLabelLen))
	switch role {
	case control.Source:
		pieces, compat := c.sourcePieces(name)
		if c.isAloneInFile() {
			c.offerStanza("Source package", "a source and its first package", slices.Concat(pieces, []any{"\n"}, binaryPieces(name, compat))...)
		}
		c.offerStanza("Source stanza", "a new stanza", pieces...)
	case control.Binary:
		c.offerStanza("Package stanza", "a new stanza", binaryPieces(name, source.Compat)...)
	case control.Test:
		c.offerStanza("Tests stanza", "a new stanza", "Tests: ", blank("name"), "\nDepends: ", blank("@"), "\n")
		c.offerStanza("Test-Command stanza", "a new stanza", "Test-Command: ", blank("command"), "\nDepends: ", blank("@"), "\n")
	default:
	}
}

// isAloneInFile reports whether the file has no field yet.
func (c *completer) isAloneInFile() bool {
	for _, s := range c.File.All() {
		if len(s.Fields) > 0 {
			return false
		}
	}
	return true
}

// sourcePieces returns a source stanza, and the compat level that it has.
func (c *completer) sourcePieces(name blank) (pieces []any, compat int) {
	compat = control.LowestCurrentCompat
	debhelper := []any{"debhelper-compat (= ", blank(strconv.Itoa(compat)), ")"}
	// debhelper refuses a level that is given twice.
	if inFile := c.File.Folder.Compat; inFile != 0 {
		compat, debhelper = inFile, []any{fmt.Sprintf("debhelper (>= %d~)", inFile)}
	}

	head := []any{"Source: ", name, "\nSection: ", blank("misc"), "\nMaintainer: ", blank(cmp.Or(c.maintainer, "Name <address>")), "\nBuild-Depends:\n "}
	tail := []any{",\nStandards-Version: " + control.StandardsVersion + "\nHomepage: ", blank("https://example.org/"), "\n"}
	return slices.Concat(head, debhelper, tail), compat
}

func binaryPieces(name blank, compat int) []any {
	depends := phrase.If(compat < control.FirstCompatWithSubstvars, "\nDepends:\n ${misc:Depends},\n ${shlibs:Depends},")
	return []any{"Package: ", name, "\nArchitecture: ", blank("any"), depends, "\nDescription: ", blank("synopsis"), "\n ", blank("Longer description."), "\n"}
}

// offerStanza takes strings and blanks.
func (c *completer) offerStanza(label, detail string, pieces ...any) {
	item := Item{Kind: StanzaItem, Label: label, Detail: detail}
	stops := 0
	for _, piece := range pieces {
		text := fmt.Sprint(piece)
		item.Text += text
		if _, isBlank := piece.(blank); isBlank {
			stops++
			item.Snippet += fmt.Sprintf("${%d:%s}", stops, snippetText.Replace(text))
		} else {
			item.Snippet += snippetText.Replace(text)
		}
	}
	c.offer(item)
}
