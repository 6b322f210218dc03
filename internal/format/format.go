// Package format lays out control files as wrap-and-sort does, without changing what
// they mean or losing a comment.
package format

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// Skipped is a part of a file that is left as it is.
type Skipped struct {
	Span deb822.Span
	// Field is empty if the part is not a field. Reason is a clause in lower case.
	Field, Reason string
}

// Format returns the edits that put a file in a style. They are sorted and do not overlap,
// and any subset of them is safe to apply: each is within one field or between fields,
// except the single edit that reorders stanzas.
func Format(file *deb822.File, kind control.Kind, style Style) (edits []deb822.Edit, skipped []Skipped) {
	if reason := whyNotFormatted(file, kind); reason != "" {
		return nil, []Skipped{{Span: deb822.Span{End: file.Len()}, Reason: reason}}
	}
	stanzas := readStanzas(file, kind)
	for _, s := range stanzas {
		edits = append(edits, s.edits(style)...)
		skipped = append(skipped, s.skipped...)
	}
	if style.SortBinaries && (kind == control.SourceFile || kind == control.TemplateFile) {
		if obstacle, found := obstacleToSorting(stanzas); found {
			skipped = append(skipped, obstacle)
		} else {
			edits = sortBinaries(file, stanzas, style.KeepFirst, edits)
		}
	}
	slices.SortStableFunc(skipped, func(a, b Skipped) int { return a.Span.Start - b.Span.Start })
	return edits, skipped
}

func whyNotFormatted(file *deb822.File, kind control.Kind) string {
	for _, s := range file.Stanzas {
		if slices.ContainsFunc(s.Flaws, func(flaw deb822.Flaw) bool { return flaw.Kind == deb822.Armor }) {
			return "a signed file is not formatted, since that would break its signature"
		}
	}
	switch {
	case kind == control.DscFile:
		return "a .dsc file is not formatted, since dpkg-source writes it"
	case kind.IsIndex():
		return "an index is not formatted, since the archive's tools write it"
	}
	return ""
}

// edits returns the edits of one stanza, in offsets of the file.
func (s *stanza) edits(style Style) []deb822.Edit {
	var edits []deb822.Edit
	replace := func(start, end int, text string) {
		if s.Text[start:end] != text {
			edits = append(edits, deb822.Edit{Span: deb822.Span{Start: start, End: end}.Shift(s.start), Text: text})
		}
	}
	pos := 0
	tidyLinesTo := func(end int) {
		for pos < end {
			next := min(deb822.NextLine(s.Text, pos), end)
			if line := s.Text[pos:next]; line[0] == '#' {
				replace(pos, next, s.tidy(line))
			} else if next == len(s.Text) {
				replace(pos, next, s.terminate(line))
			}
			pos = next
		}
	}

	for _, f := range s.fields {
		tidyLinesTo(f.Start)
		replace(f.Start, f.End, s.layOut(f, style))
		pos = f.End
	}
	tidyLinesTo(s.bodyEnd)
	replace(s.bodyEnd, len(s.Text), s.separator())
	return edits
}

func (s *stanza) layOut(f field, style Style) string {
	text := s.Text[f.Start:f.End]
	switch {
	case f.frozen:
		return s.terminate(text)
	case f.list != nil:
		return f.list.layOut(style)
	}
	return s.tidy(text)
}

// separator returns what belongs after the lines of s: one blank line, or none at the end.
func (s *stanza) separator() string {
	blank := s.Text[s.bodyEnd:]
	switch {
	case s.last:
		return ""
	case s.beforeOrphans:
		return blank
	}
	return deb822.LineBreak(blank)
}

// tidy strips trailing blanks from each line of text, and ends it with a line break.
func (s *stanza) tidy(text string) string {
	var result strings.Builder
	for line := range strings.Lines(s.terminate(text)) {
		result.WriteString(strings.TrimRight(line, blanks))
		result.WriteString(deb822.LineBreak(line))
	}
	return result.String()
}

// terminate adds a line break to text if it does not end with one.
func (s *stanza) terminate(text string) string {
	if strings.HasSuffix(text, "\n") {
		return text
	}
	return strings.TrimSuffix(text, "\r") + s.lineBreak
}
