package check

import "slices"

// mergeRepeats leaves one report for each message of the rules that report [Rule.Once]. It takes them in text order.
func mergeRepeats(reports []Report) []Report {
	type key struct {
		rule    *Rule
		message string
	}
	firsts, repeats := map[key]int{}, map[int][]repeat{}
	kept := reports[:0]
	for _, r := range reports {
		if r.Rule.Once && len(r.message.lines) == 0 {
			if first, found := firsts[key{r.Rule, r.message.text}]; found {
				repeats[first] = append(repeats[first], repeat{r.Finding, r.Origin() - kept[first].Origin()})
				continue
			}
			firsts[key{r.Rule, r.message.text}] = len(kept)
		}
		kept = append(kept, r)
	}
	for first, others := range repeats {
		kept[first].Finding = merge(kept[first].Finding, others)
	}
	return kept
}

// A repeat is a finding, and the distance from the start of another finding's stanza to that of its own.
type repeat struct {
	*Finding
	shift int
}

// maxRepeatsShown bounds the related places of a merged finding. Its fixes cover all the repeats.
const maxRepeatsShown = 100

// merge returns one finding that stands for f and one or more repeats. They become related places,
// and the edits of their fixes are added to those of f.
func merge(f *Finding, repeats []repeat) *Finding {
	merged := *f
	note := messagef(" (also on line %d)", Line{repeats[0].Span.Start + repeats[0].shift})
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
		shifted := func(span Span) Span { return Span{Start: span.Start + r.shift, End: span.End + r.shift} }
		if n < maxRepeatsShown {
			merged.Related = append(merged.Related, Related{Span: shifted(r.Span), Message: "also here"})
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
