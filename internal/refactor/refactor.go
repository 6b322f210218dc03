// Package refactor renames and adds packages, and makes the other changes that resolve no finding.
package refactor

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/printable"
	"github.com/deps-lsp/deps-lsp/internal/view"
)

// An Action is a change that an editor can offer.
type Action struct {
	Title string
	Edits []deb822.Edit
}

// At returns the changes on offer at a place. The renamings are those made in the file, oldest first.
func At(p *view.Place, made []Renaming) []Action {
	if p.Field == nil || check.Summarize(p.Stanza).Broken || p.File.Stanzas[p.Index].CutShort {
		return nil
	}
	actions := slices.Concat(completePair(p), finishRename(p, made), addPackage(p))
	for i := range actions {
		actions[i].Title = printable.Line(actions[i].Title, view.MaxQuoteLen)
	}
	return actions
}
