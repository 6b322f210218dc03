package analysis

import (
	"fmt"
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/refactor"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
)

// An Action is a change that an editor can offer.
type Action struct {
	Title string
	Edits []Edit
	// Finding is the one that the action resolves, or nil.
	Finding *Finding
	// Preferred marks a safe fix, which an editor may apply without asking.
	Preferred bool
}

// maxQuickFixed limits the findings that one call returns fixes for.
const maxQuickFixed = 100

// QuickFixes returns the fixes for the findings at a span, and then the ignore comments that would hide them.
func (d *Document) QuickFixes(span Span) []Action {
	var fixes, ignores []Action
	all, _ := d.reported()
	reports := d.reportsNear(slices.Clone(all), span)
	fixedAll := map[*check.Rule]bool{}
	for _, r := range reports[:min(len(reports), maxQuickFixed)] {
		finding := new(d.finding(r))
		for i, fix := range finding.Fixes {
			fixes = append(fixes, Action{Title: fix.Title, Edits: fix.Edits(), Finding: finding, Preferred: fix.Safe && i == 0})
		}
		if r.Rule.FixAllTitle != "" && !fixedAll[r.Rule] {
			fixedAll[r.Rule] = true
			if action, found := d.fixAllOf(r.Rule, all); found {
				action.Finding = finding
				fixes = append(fixes, action)
			}
		}

		s, origin := d.stanza(r.stanza)
		comment, possible := check.IgnoreEdit(s, r.Finding)
		edit := fromSyntaxEdit(comment.InFile(origin))
		if possible && !slices.ContainsFunc(ignores, func(a Action) bool { return a.Edits[0] == edit }) {
			ignores = append(ignores, Action{Title: "Ignore " + finding.Code + " here", Edits: []Edit{edit}, Finding: finding})
		}
	}
	return append(fixes, ignores...)
}

// fixAllOf returns the action that fixes all the findings of a rule, if there are several.
func (d *Document) fixAllOf(rule *check.Rule, reports []report) (action Action, found bool) {
	reports = slices.DeleteFunc(slices.Clone(reports), func(r report) bool { return r.Rule != rule || len(r.fixes) == 0 || r.fixes[0].EditorOnly })
	if len(reports) < 2 {
		return Action{}, false
	}
	return Action{Title: fmt.Sprintf(rule.FixAllTitle, len(reports)), Edits: mapped(d.fixEachStanza(reports), fromSyntaxEdit)}, true
}

// reportsNear keeps the reports at a span. If there are none it keeps those on its line,
// since in some editors the cursor rests at the start of a line.
func (d *Document) reportsNear(reports []report, span Span) []report {
	if !slices.ContainsFunc(reports, func(r report) bool { return r.span.meets(span) }) {
		line := d.LineAt(span.Start)
		span = Span{Start: line.Start, End: line.Start + len(line.Text)}
	}
	return slices.DeleteFunc(reports, func(r report) bool { return !r.span.meets(span) })
}

// RefactorOptions are the options of [Document.Refactorings].
type RefactorOptions struct {
	// Renamings are those that were made in the file, oldest first. Only their names count.
	// The file does not show what a package was called before, which finishing a rename needs.
	Renamings []Renaming
}

// Refactorings returns the changes on offer at a span that are not for a single finding.
func (d *Document) Refactorings(span Span, options RefactorOptions) []Action {
	var actions []Action
	if edits := d.simplifyField(d.clamp(span.Start)); len(edits) > 0 {
		actions = append(actions, Action{Title: "Simplify this field", Edits: edits})
	}

	for _, action := range refactor.At(d.view().PlaceAt(span.Start), slicesx.Map(options.Renamings, Renaming.internal)) {
		actions = append(actions, Action{Title: action.Title, Edits: slicesx.Map(action.Edits, fromSyntaxEdit)})
	}
	if template, generated := d.Generated(); generated {
		for i := range actions {
			actions[i].Title += generatedNote(template)
		}
	}
	return actions
}

// simplifyField makes every change to the relationship field at an offset that keeps both
// its meaning and what a resolver would pick.
func (d *Document) simplifyField(offset int) []Edit {
	index := d.file.IndexAt(offset)
	s, origin := d.stanza(index)
	f := s.FieldAt(offset - origin)
	if f == nil || !f.IsRelation() {
		return nil
	}

	return d.fixWhere(func(current *Document, r report, fix check.Fix) bool {
		if r.stanza != index || !fix.Simplifies {
			return false
		}
		// The field moves as it is edited, so it is recognised by its name.
		s, _ := current.stanza(index)
		other := s.FieldAt(r.Span.Start)
		return other != nil && other.Spec == f.Spec
	}).Edits
}
