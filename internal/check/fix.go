package check

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// A Fix is a change that fixes a finding.
type Fix struct {
	Title string
	// Safe says that the fix keeps the meaning, every comment, and what a resolver would pick.
	Safe bool
	// Simplifies says that it only shortens relations. It keeps all that a safe fix does, but may be a matter of taste.
	Simplifies bool
	// EditorOnly says that it may go against what the author meant, so only a person may choose it.
	EditorOnly bool
	Edits      []Edit
	// Removals become edits only when it is known which of their neighbours go too.
	Removals []control.Removal
	// AddsField names a field that the edits add, so that two fixes do not both add it.
	AddsField string
	// Elsewhere has the changes to other files. A fix that renames the finding's own file has that here too.
	Elsewhere []FileChange
}

// A FileChange is a change to a file of debian/. Its edits have offsets in that file.
type FileChange struct {
	// Path is within debian/. The edits of a file that does not exist create it.
	Path  string
	Edits []deb822.Edit
	// NewPath, if not empty, is the name that the file gets after the edits.
	NewPath string
}

func (f *Fix) needsReview() { f.Safe, f.Simplifies = false, false }

// Resolve returns, in order, the edits that make fixes of one rule to one stanza.
// A fix that collides with an earlier one is left out.
func Resolve(s *control.Stanza, fixes ...Fix) []Edit {
	var edits []Edit
	removals := map[*control.Field][]control.Removal{}
	added := map[string]bool{}
	for _, fix := range fixes {
		if added[fix.AddsField] || slices.ContainsFunc(fix.Edits, func(edit Edit) bool { return collides(edits, edit) }) {
			continue
		}
		added[fix.AddsField] = fix.AddsField != ""
		for _, edit := range fix.Edits {
			edits = slices.Insert(edits, placeOf(edits, edit), edit)
		}
		for _, removal := range fix.Removals {
			removals[removal.Field] = append(removals[removal.Field], removal)
		}
	}

	var removing []Edit
	for f, fromField := range removals {
		removing = append(removing, s.Remove(f, fromField)...)
	}

	if len(fixes) > 1 && slices.ContainsFunc(removing, func(edit Edit) bool { return collides(edits, edit) }) {
		return Resolve(s, fixes[:len(fixes)/2]...)
	}
	edits = append(edits, removing...)
	deb822.SortStanzaEdits(edits)
	return edits
}

// placeOf returns the index of the first of some sorted edits that starts after another.
func placeOf(sorted []Edit, edit Edit) int {
	i, _ := slices.BinarySearchFunc(sorted, edit.Span.Start+1, func(e Edit, start int) int { return e.Span.Start - start })
	return i
}

// collides reports whether an edit overlaps one of the sorted edits. Two that start at the
// same offset collide too, since each was made unaware of the other.
func collides(sorted []Edit, edit Edit) bool {
	i := placeOf(sorted, edit)
	return i > 0 && (sorted[i-1].Span.End > edit.Span.Start || sorted[i-1].Span.Start == edit.Span.Start) || i < len(sorted) && sorted[i].Span.Start < edit.Span.End
}
