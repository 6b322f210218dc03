package deb822

// Compose returns the edits that turn a text into what the first edits and then the second
// make of it. between is the text after the first. All the lists are in order, without overlaps.
func Compose(first []Edit, between string, second []Edit) []Edit {
	var composed []Edit
	// growth is how much longer the edits of first that are done have made the text.
	growth := 0
	for len(first) > 0 || len(second) > 0 {
		// A run is edits of both lists that touch. It is measured in the text between.
		var run Span
		if len(second) == 0 || len(first) > 0 && first[0].Start+growth < second[0].Start {
			run = Span{first[0].Start + growth, first[0].Start + growth}
		} else {
			run = Span{second[0].Start, second[0].Start}
		}
		start := run.Start - growth
		var within []Edit
		for {
			if len(first) > 0 && first[0].Start+growth <= run.End {
				run.End = max(run.End, first[0].Start+growth+len(first[0].Text))
				growth += len(first[0].Text) - (first[0].End - first[0].Start)
				first = first[1:]
			} else if len(second) > 0 && second[0].Start <= run.End {
				run.End = max(run.End, second[0].End)
				within, second = append(within, Edit{second[0].Shift(-run.Start), second[0].Text}), second[1:]
			} else {
				break
			}
		}
		composed = append(composed, Edit{Span{start, run.End - growth}, Apply(run.Of(between), within)})
	}
	return composed
}
