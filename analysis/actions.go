package analysis

import (
	"context"
	"fmt"
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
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
	// Elsewhere is like [Fix.Elsewhere].
	Elsewhere []FileChange
}

// maxQuickFixed limits the findings that one call returns fixes for.
const maxQuickFixed = 100

// QuickFixes returns the fixes for the findings at a span, and then the ignore comments that would hide them.
func (d *Document) QuickFixes(span Span) []Action {
	return d.alone().QuickFixes(context.Background(), "", span)
}

// QuickFixes is [Document.QuickFixes] for the file at a [Finding.Path]. It treats ctx as [Source.Findings] does.
func (s *Source) QuickFixes(ctx context.Context, path string, span Span) []Action {
	all, _ := s.reports(ctx)
	all = slices.DeleteFunc(all, func(r report) bool { return r.path != path })
	file := s.File(path)
	reports := file.reportsNear(slices.Clone(all), span)

	var fixes, ignores []Action
	fixedAll := map[*check.Rule]bool{}
	for _, r := range reports[:min(len(reports), maxQuickFixed)] {
		finding := new(r.finding(s.documents[0].options.targets))
		for i, fix := range finding.Fixes {
			fixes = append(fixes, Action{Title: fix.Title, Edits: fix.Edits(), Elsewhere: fix.Elsewhere(), Finding: finding, Preferred: fix.Safe && i == 0})
		}
		if r.Rule.FixAllTitle != "" && !fixedAll[r.Rule] {
			fixedAll[r.Rule] = true
			if action, found := fixAllOf(r.Rule, all); found {
				action.Finding = finding
				fixes = append(fixes, action)
			}
		}

		edit, possible := r.ignoreEdit(file)
		if possible && !slices.ContainsFunc(ignores, func(a Action) bool { return a.Edits[0] == edit }) {
			ignores = append(ignores, Action{Title: "Ignore " + finding.Code + " here", Edits: []Edit{edit}, Finding: finding})
		}
	}
	return append(fixes, ignores...)
}

func (r *report) ignoreEdit(file *Document) (edit Edit, possible bool) {
	var comment check.Edit
	if r.File == nil {
		comment, possible = check.IgnoreEditInText(r.Path, file.Text(), r.Finding)
	} else {
		comment, possible = check.IgnoreEdit(r.File.Stanzas[r.Stanza].Stanza, r.Finding)
	}
	return fromSyntaxEdit(comment.InFile(r.Origin())), possible
}

// fixAllOf returns the action that fixes all the findings of a rule in one file, if there are several.
func fixAllOf(rule *check.Rule, reports []report) (action Action, found bool) {
	reports = slices.DeleteFunc(slices.Clone(reports), func(r report) bool {
		return r.Rule != rule || len(r.fixes) == 0 || r.fixes[0].EditorOnly || r.fixes[0].Elsewhere != nil
	})
	if len(reports) < 2 {
		return Action{}, false
	}
	return Action{Title: fmt.Sprintf(rule.FixAllTitle, len(reports)), Edits: slicesx.Map(fixEachStanza(reports), fromSyntaxEdit)}, true
}

// reportsNear keeps the reports at a span. If there are none it keeps those on its line,
// since in some editors the cursor rests at the start of a line.
func (d *Document) reportsNear(reports []report, span Span) []report {
	if !slices.ContainsFunc(reports, func(r report) bool { return r.span().meets(span) }) {
		line := d.LineAt(span.Start)
		span = Span{Start: line.Start, End: line.Start + len(line.Text)}
	}
	return slices.DeleteFunc(reports, func(r report) bool { return !r.span().meets(span) })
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

	offered := refactor.At(d.view().PlaceAt(span.Start), slicesx.Map(options.Renamings, Renaming.internal))
	return d.noteGenerated(append(actions, slicesx.Map(offered, publicAction)...))
}

// Refactorings returns the changes on offer at a span of one of debhelper's files, given its path
// within debian/. For lines of an install file, that is to split off a package. The Edits of an
// action are for debian/control, and those of the asked file are in its Elsewhere.
func (s *Source) Refactorings(path string, span Span) []Action {
	d := s.documents[0]
	if !s.reportsOn(path) {
		return nil
	}
	return d.noteGenerated(slicesx.Map(refactor.Split(d.view(), path, deb822.Span(span)), publicAction))
}

func publicAction(action refactor.Action) Action {
	return Action{Title: action.Title, Edits: slicesx.Map(action.Edits, fromSyntaxEdit), Elsewhere: slicesx.Map(action.Elsewhere, publicChange)}
}

func publicChange(change check.FileChange) FileChange {
	return FileChange{change.Path, slicesx.Map(change.Edits, fromSyntaxEdit), change.NewPath}
}

func (d *Document) noteGenerated(actions []Action) []Action {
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

	fixed, _ := d.alone().fixWhere(context.Background(), func(r *report) bool {
		if r.Stanza != index || !r.fixes[0].Simplifies {
			return false
		}
		// The field moves as it is edited, so it is recognised by its name.
		other := r.File.Stanzas[index].FieldAt(r.Span.Start)
		return other != nil && other.Spec == f.Spec
	})
	return fixed.Edits
}
