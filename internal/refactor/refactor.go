// Package refactor renames and adds packages, and makes the other changes that resolve no finding.
package refactor

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/printable"
	"github.com/deps-lsp/deps-lsp/internal/scaffold"
	"github.com/deps-lsp/deps-lsp/internal/view"
)

// An Action is a change that an editor can offer.
type Action struct {
	Title string
	scaffold.Change
}

// At returns the changes on offer at a place. The renamings are those made in the file, oldest first.
func At(p *view.Place, made []Renaming) []Action {
	if !isEditable(p) {
		return nil
	}
	return withFullTitles(slices.Concat(completePair(p), finishRename(p, made), addPackage(p)))
}

func isEditable(p *view.Place) bool {
	return p.Field != nil && !check.Summarize(p.Stanza).Broken && !p.File.Stanzas[p.Index].CutShort
}

func withFullTitles(actions []Action) []Action {
	for i := range actions {
		actions[i].Title = printable.Line(actions[i].Title, view.MaxQuoteLen) + actions[i].Caveat()
	}
	return actions
}
