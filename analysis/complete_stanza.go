package analysis

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/printable"
)

// A blank is a part of a new stanza for the user to fill in. Its text is the default.
type blank string

var snippetText = strings.NewReplacer(`\`, `\\`, `$`, `\$`, `}`, `\}`)

func (c *completer) newStanza(role control.Role) {
	source := blank(cmp.Or(printable.Line(c.document.checked().outline.Source.Name, maxLabelLen), "name"))
	switch role {
	case control.Source:
		c.offerStanza("Source stanza", "Source: ", source, "\nSection: ", blank("misc"), "\nMaintainer: ", blank("Name <address>"),
			"\nBuild-Depends:\n debhelper-compat (= ", blank(strconv.Itoa(control.LowestCurrentCompat)), "),\nStandards-Version: "+control.StandardsVersion+"\n")
	case control.Binary:
		depends := onlyIf(c.document.checked().outline.Source.Compat < control.FirstCompatWithSubstvars, "\nDepends:\n ${misc:Depends},\n ${shlibs:Depends},")
		c.offerStanza("Package stanza", "Package: ", source, "\nArchitecture: ", blank("any"), depends,
			"\nDescription: ", blank("synopsis"), "\n ", blank("Longer description."), "\n")
	case control.Test:
		c.offerStanza("Tests stanza", "Tests: ", blank("name"), "\nDepends: ", blank("@"), "\n")
		c.offerStanza("Test-Command stanza", "Test-Command: ", blank("command"), "\nDepends: ", blank("@"), "\n")
	default:
	}
}

// offerStanza takes strings and blanks.
func (c *completer) offerStanza(label string, pieces ...any) {
	item := Completion{Kind: StanzaCompletion, Label: label, Detail: "a new stanza"}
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
