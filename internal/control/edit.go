package control

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// SetValue returns the edits that give a field a new one-line value. Its comments stay.
func (s *Stanza) SetValue(f *Field, value string) []Edit {
	if f.Value == "" {
		return []Edit{{Span: Span{Start: f.Colon + 1, End: f.ValueStart}, Text: " " + value}}
	}
	return []Edit{s.Replace(f.ValueSpan(), value)}
}

// Replace returns the edit that puts text in the place of a span within a field.
// Comment lines inside the span move above the text.
func (s *Stanza) Replace(span Span, text string) Edit {
	var comments string
	for line := range strings.Lines(s.Text[min(deb822.NextLine(s.Text, span.Start), span.End):span.End]) {
		if line[0] == '#' {
			comments += line
		}
	}
	if comments == "" {
		return Edit{Span: span, Text: text}
	}
	lineStart := deb822.LineStart(s.Text, span.Start)
	return Edit{Span: Span{Start: lineStart, End: span.End}, Text: comments + s.Text[lineStart:span.Start] + text}
}

// AddField returns the edit that puts a new field after another, or first if that is nil.
// Line breaks in the value are given as "\n".
func (s *Stanza) AddField(after *Field, name, value string) Edit {
	lineBreak := deb822.LineBreak(s.Text)
	line := strings.ReplaceAll(name+": "+value, "\n", lineBreak)
	switch {
	case after == nil:
		return deb822.Insert(s.Fields[0].Start, line+lineBreak)
	case s.Text[after.End-1] != '\n':
		return deb822.Insert(after.End, lineBreak+line)
	}
	return deb822.Insert(after.End, line+lineBreak)
}

// Separator returns the text between two clauses in the style of a relationship field.
func (s *Stanza) Separator(f *Field) string {
	var wrapped string
	for i := 1; i < len(f.Relations); i++ {
		gap := f.RelationText[f.Relations[i-1].Span.End:f.Relations[i].Span.Start]
		if !strings.Contains(gap, "\n") {
			return ", "
		}
		wrapped = gap
	}
	if wrapped == "" && len(f.Relations) == 1 {
		wrapped = f.RelationText[:f.Relations[0].Span.Start]
	}
	if !strings.Contains(wrapped, "\n") {
		return ", "
	}
	lead := deb822.LineBreak(wrapped) + wrapped[deb822.LineStart(wrapped, len(wrapped)):]
	if strings.Contains(lead, ",") {
		return lead
	}
	return "," + lead
}

// AppendClauses returns the edit that adds clauses at the end of a relationship field.
func (s *Stanza) AppendClauses(f *Field, clauses ...string) Edit {
	separator := s.Separator(f)
	text := strings.Join(clauses, separator)
	if len(f.Relations) == 0 {
		return deb822.Insert(f.Colon+1, " "+text)
	}
	return deb822.Insert(f.At(f.Relations[len(f.Relations)-1].Span).End, separator+text)
}

// ReplaceClause returns the edit that puts one or more clauses in the place of another.
func (s *Stanza) ReplaceClause(f *Field, index int, clauses ...string) Edit {
	return s.Replace(f.At(f.Relations[index].Span), strings.Join(clauses, s.Separator(f)))
}
