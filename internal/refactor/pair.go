package refactor

import (
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/scaffold"
	"github.com/deps-lsp/deps-lsp/internal/view"
	"github.com/deps-lsp/deps-lsp/version"
)

// completePair adds the missing half of Breaks and Replaces, for the clause at a place. Outside
// a clause, it offers that for each on the line.
func completePair(p *view.Place) (actions []Action) {
	file := p.File
	if !p.Field.Is("Breaks") && !p.Field.Is("Replaces") || !p.Role.Is(control.Authored) {
		return nil
	}
	near := control.Span{Start: deb822.LineStart(p.Text, p.Offset), End: deb822.LineEnd(p.Text, p.Offset)}
	if p.Clause != nil {
		near = p.Field.At(p.Clause.Span)
	}

	const maxClauses = 8
	looked := 0
	for i := 0; i < len(p.Field.Relations) && looked < maxClauses; i++ {
		clause := &p.Field.Relations[i]
		if !near.Touches(p.Field.At(clause.Span).Start) || len(clause.Alternatives) == 0 {
			continue
		}
		looked++

		// To conflict with every version of a sibling is a decision of another kind.
		if r := clause.Alternatives[0]; p.Field.Is("Replaces") && r.Op == version.Any && file.Outline.Binary(r.Name) != nil {
			continue
		}
		if title, edit, found := p.CompletePair(p.Field, clause, scaffold.ListStyleFor(file.File, p.Stanza)); found {
			actions = append(actions, Action{title, scaffold.Change{Edits: []deb822.Edit{p.EditInFile(edit)}}})
		}
	}
	return actions
}
