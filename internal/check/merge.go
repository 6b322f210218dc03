package check

import "slices"

// A RepeatKey is equal for the findings that [Merge] may unite.
type RepeatKey struct {
	rule    *Rule
	message string
}

// RepeatKey returns false unless the rule of f is reported [Rule.Once].
func (f *Finding) RepeatKey() (RepeatKey, bool) {
	return RepeatKey{f.Rule, f.message.text}, f.Rule.Once && len(f.message.lines) == 0
}

// A Repeat is a finding, and the distance from the start of another finding's stanza to that of its own.
type Repeat struct {
	*Finding
	Shift int
}

// maxRepeatsShown bounds the related places of a merged finding. Its fixes cover all the repeats.
const maxRepeatsShown = 100

// Merge returns one finding that stands for f and one or more repeats. They become related places,
// and the edits of their fixes are added to those of f.
func Merge(f *Finding, repeats []Repeat) *Finding {
	merged := *f
	note := messagef(" (also on line %d)", Line{repeats[0].Span.Start + repeats[0].Shift})
	if len(repeats) > 1 {
		note = messagef(" (also in %d other places, from line %d on)", len(repeats), note.lines[0])
	}
	merged.message = message{f.message.text + note.text, note.lines}
	merged.Related, merged.Fixes = slices.Clone(f.Related), slices.Clone(f.Fixes)
	for i := range merged.Fixes {
		merged.Fixes[i].Title = "Everywhere: " + f.Fixes[i].Title
		merged.Fixes[i].Edits = slices.Clone(f.Fixes[i].Edits)
	}

	for n, r := range repeats {
		shifted := func(span Span) Span { return Span{Start: span.Start + r.Shift, End: span.End + r.Shift} }
		if n < maxRepeatsShown {
			merged.Related = append(merged.Related, Related{shifted(r.Span), "also here"})
		}
		for i, fix := range r.Fixes[:min(len(r.Fixes), len(merged.Fixes))] {
			all := &merged.Fixes[i]
			all.Safe, all.EditorOnly = all.Safe && fix.Safe, all.EditorOnly || fix.EditorOnly
			for _, edit := range fix.Edits {
				all.Edits = append(all.Edits, Edit{Span: shifted(edit.Span), Text: edit.Text})
			}
		}
	}
	return &merged
}
