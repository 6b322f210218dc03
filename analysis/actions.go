package analysis

import (
	"fmt"
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/version"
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

	p := d.placeAt(span.Start)
	if p.field == nil || check.Summarize(p.Stanza).Broken || d.checked().isCutShort(d.file.IndexAt(span.Start)) {
		return actions
	}

	actions = slices.Concat(actions, d.completePair(p), d.finishRename(p, options.Renamings), d.addPackage(p))
	if template, generated := d.Generated(); generated {
		for i := range actions {
			actions[i].Title += generatedNote(template)
		}
	}
	return actions
}

// completePair adds the missing half of Breaks and Replaces, for the clause at a place. Outside
// a clause, it offers that for each on the line.
func (d *Document) completePair(p *place) (actions []Action) {
	if !p.field.Is("Breaks") && !p.field.Is("Replaces") || !p.Role.Is(control.Authored) {
		return nil
	}
	near := control.Span{Start: deb822.LineStart(p.Text, p.offset), End: deb822.LineEnd(p.Text, p.offset)}
	if p.clause != nil {
		near = p.field.At(p.clause.Span)
	}

	const maxClauses = 8
	looked := 0
	for i := 0; i < len(p.field.Relations) && looked < maxClauses; i++ {
		clause := &p.field.Relations[i]
		if !near.Touches(p.field.At(clause.Span).Start) || len(clause.Alternatives) == 0 {
			continue
		}
		looked++

		// To conflict with every version of a sibling is a decision of another kind.
		if r := clause.Alternatives[0]; p.field.Is("Replaces") && r.Op == version.Any && d.checked().outline.Binary(r.Name) != nil {
			continue
		}
		if title, edit, found := p.CompletePair(p.field, clause, d.listStyleFor(p.Stanza)); found {
			actions = append(actions, Action{Title: title, Edits: []Edit{p.editInFile(edit)}})
		}
	}
	return actions
}

func (p *place) editInFile(edit control.Edit) Edit { return fromSyntaxEdit(edit.InFile(p.origin)) }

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
