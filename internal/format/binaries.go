package format

import (
	"slices"
	"sort"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// obstacleToSorting finds a stanza that may depend on its place in the file.
func obstacleToSorting(stanzas []*stanza) (Skipped, bool) {
	for _, s := range stanzas {
		var cause string
		switch {
		case s.Broken():
			cause = "this stanza has a line that is not part of a field"
		case !s.First && len(s.Fields) > 0 && (s.Role != control.Binary || s.Value("Package") == ""):
			cause = "this stanza names no binary package"
		default:
			continue
		}
		span := deb822.Span{End: deb822.LineEnd(s.Text, 0)}
		return Skipped{Span: span.Shift(s.start), Reason: "binary packages are not sorted, since " + cause}, true
	}
	return Skipped{}, false
}

// sortBinaries adds the reordering of binary stanzas to edits. The edits inside the reordered
// range are merged into one, so that applying only some edits cannot lose a stanza.
// Comments between blank lines keep their place.
func sortBinaries(file *deb822.File, stanzas []*stanza, keepFirst bool, edits []deb822.Edit) []deb822.Edit {
	places, sorted := binaryOrder(stanzas, keepFirst)
	if len(places) == 0 {
		return edits
	}
	text := file.String()
	formatted := func(span deb822.Span) string {
		from, to := within(edits, span)
		inside := slices.Clone(edits[from:to])
		for i := range inside {
			inside[i].Span = inside[i].Shift(-span.Start)
		}
		return deb822.Apply(span.Of(text), inside)
	}

	var moved strings.Builder
	for i, s := range sorted {
		if i > 0 {
			moved.WriteString(formatted(deb822.Span{Start: places[i-1].body().End, End: places[i].start}))
		}
		moved.WriteString(formatted(s.body()))
	}

	whole := deb822.Span{Start: places[0].start, End: places[len(places)-1].body().End}
	from, to := within(edits, whole)
	return slices.Replace(edits, from, to, deb822.Edit{Span: whole, Text: moved.String()})
}

// binaryOrder returns the stanzas that must move, and the one that belongs in the place of each.
func binaryOrder(stanzas []*stanza, keepFirst bool) (places, sorted []*stanza) {
	binaries := slices.DeleteFunc(slices.Clone(stanzas), func(s *stanza) bool { return s.Role != control.Binary })
	if len(binaries) > 0 && (keepFirst || binaries[0].First) {
		binaries = binaries[1:]
	}
	byName := slices.Clone(binaries)
	slices.SortStableFunc(byName, func(a, b *stanza) int { return strings.Compare(a.Value("Package"), b.Value("Package")) })
	for i, s := range binaries {
		if s != byName[i] {
			places, sorted = append(places, s), append(sorted, byName[i])
		}
	}
	return places, sorted
}

func (s *stanza) body() deb822.Span { return deb822.Span{End: s.bodyEnd}.Shift(s.start) }

// within returns the range of the edits that start in a span. No edit here has an empty span.
func within(edits []deb822.Edit, span deb822.Span) (from, to int) {
	firstAt := func(offset int) int {
		return sort.Search(len(edits), func(i int) bool { return edits[i].Start >= offset })
	}
	return firstAt(span.Start), firstAt(span.End)
}
