package analysis

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/check"
)

// An Action is a change that an editor can offer. Its edits are in order and do not overlap.
type Action struct {
	Title string
	Edits []Edit
	// Diagnostic is nil unless the action is for that one.
	Diagnostic *Diagnostic
	// Preferred marks a safe fix, which an editor may apply without asking.
	Preferred bool
}

// mostFixed bounds the diagnostics that one request gets fixes for.
const mostFixed = 100

// QuickFixes returns the fixes of the diagnostics that a span meets, and then the ways to silence them.
func (d *Document) QuickFixes(span Span, filter Filter) []Action {
	var fixes, silencers []Action
	found := d.diagnosticsNear(span, filter)
	for i := range found[:min(len(found), mostFixed)] {
		diagnostic := &found[i]
		for n, fix := range diagnostic.Fixes {
			fixes = append(fixes, Action{fix.Title, d.resolve(*diagnostic, fix), diagnostic, fix.Safe && n == 0})
		}
		local, possible := check.IgnoreEdit(d.stanzas[diagnostic.stanza].Stanza, diagnostic.Finding)
		edit := local.InFile(diagnostic.Origin)
		if possible && !slices.ContainsFunc(silencers, func(a Action) bool { return a.Edits[0] == edit }) {
			silencers = append(silencers, Action{Title: "Ignore " + diagnostic.Finding.Rule.Code + " here", Edits: []Edit{edit}, Diagnostic: diagnostic})
		}
	}
	return append(fixes, silencers...)
}

// diagnosticsNear falls back on the whole line, since in some editors the cursor rests at its start.
func (d *Document) diagnosticsNear(span Span, filter Filter) []Diagnostic {
	all, _ := d.Diagnostics(filter)
	if !slices.ContainsFunc(all, func(diagnostic Diagnostic) bool { return diagnostic.Span.Meets(span) }) {
		line := d.LineAt(span.Start)
		span = Span{Start: line.Start, End: line.Start + len(line.Text)}
	}
	return slices.DeleteFunc(all, func(diagnostic Diagnostic) bool { return !diagnostic.Span.Meets(span) })
}

// SimplifyField makes every change to the relationship field at an offset that keeps
// its meaning and what a resolver would pick.
func (d *Document) SimplifyField(offset int, filter Filter) (Action, bool) {
	s, origin := d.stanzaAt(offset)
	f, stanza := s.FieldAt(offset-origin), d.IndexAt(offset)
	if f == nil || !f.IsRelation() {
		return Action{}, false
	}
	_, edits, _ := d.fixWhere(filter, func(current *Document, diagnostic Diagnostic, fix check.Fix) bool {
		if diagnostic.stanza != stanza || !fix.Simplifies {
			return false
		}
		other := current.stanzas[stanza].FieldAt(diagnostic.Finding.Span.Start)
		return other != nil && other.Spec == f.Spec
	})
	return Action{Title: "Simplify this field", Edits: edits}, len(edits) > 0
}

// FixAllAction applies every safe fix.
func (d *Document) FixAllAction(filter Filter) (Action, bool) {
	_, edits, _ := d.fixWhere(filter, func(_ *Document, _ Diagnostic, fix check.Fix) bool { return fix.Safe })
	return Action{Title: "Apply all safe fixes", Edits: edits}, len(edits) > 0
}
