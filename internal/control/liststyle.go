package control

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// lineLength is where wrap-and-sort wraps a list.
const lineLength = 79

// A ListStyle is how an author lays out relationship fields. The zero value has one line, and
// aligns the clauses of a list that is too long for that.
type ListStyle struct {
	// wrapsAlways is set if even a short list has a line for each clause.
	wrapsAlways bool
	// first is the indent of the first clause, if that is below the name.
	first string
	// indent is all that precedes a later clause on its line, which may include a comma. It is
	// empty if the clauses are aligned with the first.
	indent        string
	trailingComma bool
}

// ListStyleOf returns the style of some stanzas. Where they disagree, the earlier counts.
func ListStyleOf(stanzas ...*Stanza) (style ListStyle) {
	var knowsWhen, knowsHow bool
	for _, s := range stanzas {
		for i := range s.Fields {
			f := &s.Fields[i]
			if len(f.Relations) == 0 || f.Broken {
				continue
			}
			isWrapped := strings.Contains(s.Separator(f), "\n")
			isShort := len(f.Name)+len(": ")+len(f.Relations.String()) <= lineLength
			if !knowsWhen && isShort && (isWrapped || len(f.Relations) > 1) {
				knowsWhen, style.wrapsAlways = true, isWrapped
			}
			if !knowsHow && isWrapped {
				knowsHow = true
				style.wrapLike(s, f)
			}
		}
	}
	return style
}

func (style *ListStyle) wrapLike(s *Stanza, f *Field) {
	style.trailingComma = strings.HasSuffix(f.Value, ",")
	if lead := f.RelationText[:f.Relations[0].Span.Start]; strings.Contains(lead, "\n") {
		style.first = lead[deb822.LineStart(lead, len(lead)):]
	}
	_, indent, _ := strings.Cut(s.Separator(f), "\n")
	if style.first != "" || indent != alignedWith(f.Name) {
		style.indent = indent
	}
}

func alignedWith(name string) string { return strings.Repeat(" ", len(name)+len(": ")) }

// Field returns a field with some clauses. Its line breaks are "\n", and there is none at the end.
func (style ListStyle) Field(name string, clauses ...string) string {
	flat := name + ": " + strings.Join(clauses, ", ")
	if !style.wrapsAlways && (len(flat) <= lineLength || len(clauses) == 1) {
		return flat
	}

	lead, separator := " ", ",\n"+alignedWith(name)
	if style.first != "" {
		lead = "\n" + style.first
	}
	if strings.Contains(style.indent, ",") {
		separator = "\n" + style.indent
	} else if style.indent != "" {
		separator = ",\n" + style.indent
	}

	text := name + ":" + lead + strings.Join(clauses, separator)
	if style.trailingComma {
		text += ","
	}
	return text
}

// AddClause returns the edit that adds a clause to the relationship field of a name. A sorted
// field stays sorted. If s has no such field, it gets one in the given style.
func (s *Stanza) AddClause(name, clause string, style ListStyle) Edit {
	f := s.Field(name)
	if f == nil {
		lineBreak, after := deb822.LineBreak(s.Text), s.fieldBefore(name)
		text := strings.ReplaceAll(style.Field(name, clause), "\n", lineBreak)
		if s.Text[after.End-1] != '\n' {
			return deb822.Insert(after.End, lineBreak+text)
		}
		return deb822.Insert(after.End, text+lineBreak)
	}

	// A comment could end up above the wrong clause, so a field with one only grows at its end.
	written := make([]string, len(f.Relations))
	for i, c := range f.Relations {
		written[i] = f.At(c.Span).Of(s.Text)
	}
	if !f.HasComments && slices.IsSortedFunc(written, compareClauses) {
		if i, _ := slices.BinarySearchFunc(written, clause, compareClauses); i < len(written) {
			return deb822.Insert(f.At(f.Relations[i].Span).Start, clause+s.Separator(f))
		}
	}
	return s.AppendClauses(f, clause)
}

// compareClauses puts substvars last, as wrap-and-sort does.
func compareClauses(a, b string) int {
	if strings.HasPrefix(a, "$") != strings.HasPrefix(b, "$") {
		return strings.Compare(b, a)
	}
	return strings.Compare(a, b)
}

// fieldBefore returns the field that a new relationship field follows: the last of those that
// usually come earlier, or else the one above the description.
func (s *Stanza) fieldBefore(name string) *Field {
	position := func(name string) int {
		return slices.IndexFunc(relationFields, func(spec *Spec) bool { return strings.EqualFold(spec.Name, name) })
	}

	var earlier *Field
	last := &s.Fields[len(s.Fields)-1]
	for i := range s.Fields {
		if f := &s.Fields[i]; f.IsRelation() && position(f.Name) < position(name) {
			earlier = f
		} else if i > 0 && (f.Is("Description") || f.IsRelation()) && s.Fields[i-1].Start < last.Start {
			last = &s.Fields[i-1]
		}
	}
	if earlier != nil {
		return earlier
	}
	return last
}
