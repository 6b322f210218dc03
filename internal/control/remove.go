package control

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// RemoveField returns the edits that remove a field. Its comments stay.
func (s *Stanza) RemoveField(f *Field) []Edit {
	e := s.eraser(f)
	for pos := f.Start; pos < f.End; pos = deb822.NextLine(s.Text, pos) {
		if s.Text[pos] != '#' {
			e.eraseLine(pos)
		}
	}
	return e.edits()
}

// A Removal names a clause of a relationship field, or one of its alternatives.
type Removal struct {
	Field       *Field
	Clause      int
	Alternative int
}

// WholeClause, as the Alternative of a [Removal], stands for all of them.
const WholeClause = -1

// Remove returns the edits that make removals from one field, in its own style.
// Comments stay, and a field left empty goes.
func (s *Stanza) Remove(f *Field, removals []Removal) []Edit {
	clauses := make([]listItem, len(f.Relations))
	for i, clause := range f.Relations {
		clauses[i].Span = f.At(clause.Span)
	}

	alternatives := map[int][]listItem{}
	for _, r := range removals {
		if r.Alternative == WholeClause {
			clauses[r.Clause].gone = true
			continue
		}
		if alternatives[r.Clause] == nil {
			for _, relation := range f.Relations[r.Clause].Alternatives {
				alternatives[r.Clause] = append(alternatives[r.Clause], listItem{Span: f.At(relation.Span)})
			}
		}
		alternatives[r.Clause][r.Alternative].gone = true
	}

	e := s.eraser(f)
	for i, items := range alternatives {
		if clauses[i].gone = clauses[i].gone || allGone(items); !clauses[i].gone {
			e.eraseItems(items, '|', clauses[i].Span)
		}
	}

	// An indented "#" is an error, but somebody's words all the same.
	if allGone(clauses) && strings.Count(f.RelationText, "#") == strings.Count(f.RelationText, "\n#") {
		return s.RemoveField(f)
	}

	e.eraseItems(clauses, ',', Span{Start: f.Colon + 1, End: f.End})
	e.tidy()
	return e.edits()
}

// RemoveItems is [Stanza.Remove] for some of the [Field.Words] or [Field.Items] of another field.
func (s *Stanza) RemoveItems(f *Field, all []Item, gone ...int) []Edit {
	items := make([]listItem, len(all))
	for i, item := range all {
		items[i] = listItem{item.Span, slices.Contains(gone, i)}
	}
	if allGone(items) {
		return s.RemoveField(f)
	}
	e := s.eraser(f)
	e.eraseItems(items, ',', Span{Start: f.Colon + 1, End: f.End})
	e.tidy()
	return e.edits()
}

type listItem struct {
	Span
	gone bool
}

func allGone(items []listItem) bool {
	return !slices.ContainsFunc(items, func(item listItem) bool { return !item.gone })
}

// An eraser marks the bytes of one field that are to go.
type eraser struct {
	text   string
	field  *Field
	erased []bool
}

func (s *Stanza) eraser(f *Field) *eraser { return &eraser{s.Text, f, make([]bool, f.End)} }

func (e *eraser) erase(start, end int) {
	for i := start; i < end; i++ {
		e.erased[i] = true
	}
}

// eraseLine deletes a line. A file with no final newline still has none afterwards.
func (e *eraser) eraseLine(start int) {
	next := deb822.NextLine(e.text, start)
	e.erase(start, next)
	if e.text[next-1] == '\n' {
		return
	}
	for start > 0 && e.erased[start-1] {
		start--
	}
	if start > 0 && e.text[start-1] == '\n' {
		e.erase(deb822.LineEnd(e.text, deb822.LineStart(e.text, start-1)), start)
	}
}

// eraseItems erases each run of items that are gone, and the separators that it leaves over.
func (e *eraser) eraseItems(items []listItem, separator byte, list Span) {
	for first := 0; first < len(items); first++ {
		if !items[first].gone {
			continue
		}
		last := first
		for last+1 < len(items) && items[last+1].gone {
			last++
		}
		run := Span{Start: items[first].Start, End: items[last].End}
		before, after := Span{Start: list.Start, End: run.Start}, Span{Start: run.End, End: list.End}
		leads, trails := first == 0, last == len(items)-1
		if !leads {
			before.Start = items[first-1].End
		}
		if !trails {
			after.End = items[last+1].Start
		}
		switch {
		case !trails && (leads || separator == '|') && !e.hasComment(run.Start, after.End):
			e.erase(run.Start, after.End)
		case trails && !leads && separator == '|' && !e.hasComment(before.Start, run.End):
			e.erase(before.Start, run.End)
		default:
			e.eraseWhere(run, func(c byte) bool { return !strings.Contains(Blanks, string(c)) })
			gap := before
			if leads || strings.IndexByte(e.text[after.Start:min(after.End, deb822.LineEnd(e.text, after.Start))], separator) >= 0 {
				gap = after
			} else if trails && separator == ',' && e.leadsToCommentedItem(before) {
				break
			}
			e.eraseWhere(gap, func(c byte) bool { return c == separator })
		}
		first = last
	}
}

// leadsToCommentedItem reports whether the gap between two items has a comma, and then a commented-out item.
func (e *eraser) leadsToCommentedItem(gap Span) bool {
	next := min(deb822.NextLine(e.text, gap.Start), gap.End)
	return strings.Contains(e.text[gap.Start:next], ",") && StartsWithCommentedItem(e.text[next:gap.End])
}

func (e *eraser) hasComment(start, end int) bool { return strings.Contains(e.text[start:end], "#") }

// eraseWhere erases the matching bytes of a span. It skips comments, even wrongly indented ones.
func (e *eraser) eraseWhere(span Span, matches func(byte) bool) {
	for pos := span.Start; pos < span.End; pos++ {
		if e.text[pos] == '#' && strings.IndexByte(Blanks+",", e.text[pos-1]) >= 0 {
			pos = deb822.LineEnd(e.text, pos)
		} else if matches(e.text[pos]) {
			e.erased[pos] = true
		}
	}
}

// tidy erases the lines left blank, and the spaces that erased text leaves over.
func (e *eraser) tidy() {
	for start := e.field.Start; start < e.field.End; {
		next := deb822.NextLine(e.text, start)
		for next < e.field.End && e.erased[next-1] {
			next = deb822.NextLine(e.text, next)
		}
		e.tidyLine(start, start+len(strings.TrimRight(e.text[start:next], "\r\n")))
		start = next
	}
}

func (e *eraser) tidyLine(start, end int) {
	line := blankOddSpaces(e.text[start:end])
	isSpare := func(pos int) bool { return e.erased[pos] || line[pos-start] == ' ' || line[pos-start] == '\t' }
	for from := start; from < end; from++ {
		to := from
		for to < end && isSpare(to) {
			to++
		}
		firstErased := slices.Index(e.erased[from:to], true)
		switch {
		case firstErased < 0:
		case from == start && to == end:
			for pos := start; pos < end; pos = deb822.NextLine(e.text, pos) {
				e.eraseLine(pos)
			}
		case to == end:
			e.erase(from, to)
		case firstErased > 0:
			e.erase(from+firstErased, to)
		}
		from = to
	}
}

func (e *eraser) edits() []Edit {
	var edits []Edit
	for pos := 0; pos < len(e.erased); pos++ {
		start := pos
		for pos < len(e.erased) && e.erased[pos] {
			pos++
		}
		if pos > start {
			edits = append(edits, Edit{Span: Span{Start: start, End: pos}})
		}
	}
	return edits
}
