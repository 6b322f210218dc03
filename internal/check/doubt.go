package check

import (
	"iter"
	"slices"
	"sort"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// A doubt is the part of a stanza that may not say what its author meant, because the structure
// is damaged. Only a [Rule.Structural] rule may report on that part, or give the stanza a safe fix.
// A sound stanza has a nil doubt.
type doubt struct {
	// spans are sorted, and do not overlap.
	spans []Span
	// onlyFixes is set if all that is wrong is a comma that the parser has assumed.
	// Every finding stands, but no fix is safe, since a "|" may have been meant.
	onlyFixes bool
}

// isStructural reports whether the structure of the stanza is in doubt.
func (d *doubt) isStructural() bool { return d != nil && !d.onlyFixes }

// doubtOf looks for stray lines, lost or extra blank lines, and fields that are repeated or wrongly indented.
func doubtOf(s *control.Stanza, cutShort bool) *doubt {
	repeats := Repeats(s)
	var spans []Span
	if len(LostBreaks(s, repeats)) > 0 || s.Role == control.Source && s.Field("Package") != nil || isCutOff(s) || FieldsOfStanzaAbove(s, repeats) != nil {
		spans = []Span{{End: len(s.Text) + 1}}
	} else {
		spans = doubtfulFields(s, repeats, cutShort)
	}

	switch {
	case spans == nil && !s.Broken() && slices.ContainsFunc(s.Fields, lacksComma):
		return &doubt{onlyFixes: true}
	case spans == nil && !s.Broken():
		return nil
	case s.Kind.IsTemplate():
		// No cause is reported in a template, whose own tool may keep one of two fields.
		return &doubt{}
	}
	return &doubt{spans: spans}
}

// isCutOff reports whether s seems to be only a part of a stanza. A stray line may be its name.
func isCutOff(s *control.Stanza) bool {
	return LacksName(s) && (!s.Broken() || ContinuesAbove(s.Stanza))
}

// lacksComma reports whether two clauses of f have no comma between them.
func lacksComma(f control.Field) bool {
	for i := 1; len(f.Errors) > 0 && i < len(f.Relations); i++ {
		hasComma := false
		for line := range strings.Lines(f.RelationText[f.Relations[i-1].Span.End:f.Relations[i].Span.Start]) {
			beforeComment, _, _ := strings.Cut(line, "#")
			hasComma = hasComma || strings.Contains(beforeComment, ",")
		}
		if !hasComma {
			return true
		}
	}
	return false
}

func doubtfulFields(s *control.Stanza, repeats map[*control.Field]*control.Field, cutShort bool) (spans []Span) {
	repeated := map[*control.Field]bool{}
	for repeat, first := range repeats {
		repeated[repeat], repeated[first] = true, true
	}

	for i := range s.Fields {
		f, isLast := &s.Fields[i], i == len(s.Fields)-1
		inDoubt := f.Broken || repeated[f] || isLast && cutShort || !isLast && losesLineTo(f, &s.Fields[i+1])
		for range IndentedFields(s, f) {
			inDoubt = true
			break
		}
		if inDoubt {
			spans = append(spans, Span{Start: f.Start, End: f.End})
		}
	}
	return spans
}

func (d *doubt) covers(span Span) bool {
	if d == nil {
		return false
	}
	i := sort.Search(len(d.spans), func(i int) bool { return d.spans[i].End > span.Start })
	return i < len(d.spans) && d.spans[i].Start <= span.Start
}

// admits reports whether a finding stands in spite of d, and if so leaves its fixes for review.
func (d *doubt) admits(f *Finding) bool {
	if d == nil || f.Rule.Structural || f.isCause {
		return true
	}
	if d.covers(f.Span) || slices.ContainsFunc(f.Related, func(r Related) bool { return r.Path == "" && d.covers(r.Span) }) {
		return false
	}
	for i := range f.Fixes {
		f.Fixes[i].needsReview()
	}
	return true
}

// Repeats maps each field whose name occurs earlier in s to the first field of that name.
func Repeats(s *control.Stanza) map[*control.Field]*control.Field {
	if !mayRepeatAField(s.Fields) {
		return nil
	}

	first, repeats := map[string]*control.Field{}, map[*control.Field]*control.Field{}
	for i := range s.Fields {
		f := &s.Fields[i]
		key := strings.ToLower(f.Name)
		if first[key] == nil || s.Role == control.Equivs && f.Is("File") {
			first[key] = f
		} else {
			repeats[f] = first[key]
		}
	}
	return repeats
}

// mayRepeatAField is a quick test that avoids building a map for a stanza of ordinary size.
func mayRepeatAField(fields []control.Field) bool {
	const ordinary = 48
	if len(fields) > ordinary {
		return true
	}
	for i := range fields {
		for j := range i {
			if a, b := &fields[i], &fields[j]; a.Spec == b.Spec && (a.Spec != nil || strings.EqualFold(a.Name, b.Name)) {
				return true
			}
		}
	}
	return false
}

// LostBreaks returns the fields that seem to start a stanza of their own, given the [Repeats] of s.
// The sign is a second name, unless that is only one line written twice.
func LostBreaks(s *control.Stanza, repeats map[*control.Field]*control.Field) (starts []*control.Field) {
	if len(repeats) == 0 || s.Role == control.Equivs {
		return nil
	}

	// Where the name does not come first, the next stanza starts with the first field seen before.
	var name, firstRepeat *control.Field
	leadsWithName := namesStanza(s, &s.Fields[0])
	seen := map[string]bool{}
	for i := range s.Fields {
		f := &s.Fields[i]
		key := strings.ToLower(f.Name)
		if seen[key] && firstRepeat == nil && !leadsWithName {
			firstRepeat = f
			clear(seen)
		}
		seen[key] = true
		if !namesStanza(s, f) {
			continue
		}

		if name != nil && (f.Value != name.Value || len(repeats) > 1) {
			if firstRepeat == nil {
				firstRepeat, seen = f, map[string]bool{key: true}
			}
			starts = append(starts, firstRepeat)
		}
		name, firstRepeat = f, nil
	}
	return starts
}

func namesStanza(s *control.Stanza, f *control.Field) bool {
	if s.Role == control.Test {
		return f.Is("Tests") || f.Is("Test-Command")
	}
	return f.Is("Package") || s.Role == control.Source && f.Is("Source")
}

// IndentedFields yields the continuation lines of f that read as fields of their own, each
// without its indent. Free text, such as a description, may hold anything.
func IndentedFields(s *control.Stanza, f *control.Field) iter.Seq[control.Item] {
	return func(yield func(control.Item) bool) {
		if f.Spec == nil || f.Spec.Syntax == control.Text || !s.Role.Is(control.Authored) {
			return
		}
		for pos := deb822.NextLine(s.Text, f.Start); pos < f.End; pos = deb822.NextLine(s.Text, pos) {
			end := deb822.LineEnd(s.Text, pos)
			text := strings.TrimLeft(s.Text[pos:end], " \t")
			if start := end - len(text); start > pos && ReadsAsField(text, s.Role) && !yield(control.Item{Text: text, Span: Span{Start: start, End: end}}) {
				return
			}
		}
	}
}

// ReadsAsField reports whether a line, without its indent, starts a field. It asks for a capital, since "section:any" is a relation.
func ReadsAsField(line string, role control.Role) bool {
	if line == "" || line[0] < 'A' || line[0] > 'Z' {
		return false
	}
	name, _, hasColon := strings.Cut(line, ":")
	return hasColon && (control.Lookup(name, role) != nil || strings.HasPrefix(name, "X-") && !strings.ContainsAny(name, " \t"))
}

// losesLineTo recognises a relation such as "perl:any" that has lost its indent, and so reads as a field.
func losesLineTo(f, next *control.Field) bool {
	return next.Spec == nil && f.IsRelation() && strings.HasSuffix(f.Value, ",") &&
		next.Value != "" && next.ValueStart == next.Colon+1 && next.Name == strings.ToLower(next.Name)
}

// ContinuesAbove reports whether a stanza starts with indented lines that seem to be the rest
// of the last field above, cut off by a blank line.
func ContinuesAbove(s *deb822.Stanza) bool {
	if len(s.Flaws) == 0 || s.Flaws[0].Kind != deb822.Orphan {
		return false
	}
	text := strings.TrimLeft(s.Flaws[0].Span.Of(s.Text), " \t")
	return !strings.HasPrefix(text, "#") && !ReadsAsField(text, control.Binary)
}
