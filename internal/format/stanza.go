package format

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

const blanks = " \t\r\n\f\v"

// A stanza is read once, and can then be laid out in any style.
type stanza struct {
	*control.Stanza
	// start is the offset of the stanza in its file. The blank lines after it start at bodyEnd.
	start, bodyEnd int
	// lineBreak is the line ending that the file uses.
	lineBreak string
	last      bool
	// beforeOrphans is set if the next stanza starts with indented lines. The blank lines
	// between the two are then probably a mistake.
	beforeOrphans bool
	fields        []field
	skipped       []Skipped
}

type field struct {
	*control.Field
	// list is nil unless the field's items are to be laid out.
	list *list
	// frozen is set if the field must not change at all, not even its trailing blanks.
	frozen bool
}

func readStanzas(file *deb822.File, kind control.Kind) []*stanza {
	stanzas := make([]*stanza, len(file.Stanzas))
	first, lineBreak := true, deb822.LineBreak(file.Stanzas[0].Text)
	for i, syntax := range file.Stanzas {
		s := &stanza{
			Stanza: control.NewStanza(syntax, kind, first),
			start:  file.Start(i), lineBreak: lineBreak, last: i == len(stanzas)-1,
		}
		if content := strings.TrimRight(s.Text, blanks); content != "" {
			s.bodyEnd = deb822.NextLine(s.Text, len(content))
		}
		s.beforeOrphans = !s.last && slices.ContainsFunc(file.Stanzas[i+1].Flaws, isOrphan)
		s.readFields()
		s.skipFlaws()
		stanzas[i], first = s, first && len(syntax.Fields) == 0
	}
	return stanzas
}

func isOrphan(flaw deb822.Flaw) bool { return flaw.Kind == deb822.Orphan }

func (s *stanza) readFields() {
	s.fields = make([]field, len(s.Fields))
	counts := map[string]int{}
	for i := range s.Fields {
		counts[strings.ToLower(s.Fields[i].Name)]++
	}
	for i := range s.Fields {
		f := field{Field: &s.Fields[i]}
		if shape := shapeOf(f.Field); shape == notAList {
			f.frozen = f.Broken || s.isVerbatim(f.Field)
		} else if reason := s.whySkipped(f.Field, shape, counts[strings.ToLower(f.Name)]); reason != "" {
			f.frozen = true
			s.skip(control.Span{Start: f.Start, End: f.Start + len(strings.TrimRight(s.Text[f.Start:f.End], blanks))}, f.Name, reason)
		} else {
			f.list = s.readList(f.Field, shape)
		}
		s.fields[i] = f
	}
}

// isVerbatim reports whether f is a description or a file whose bytes are copied exactly.
// No field of a source package is, since dpkg drops trailing blanks when it reads one.
func (s *stanza) isVerbatim(f *control.Field) bool {
	if s.Kind == control.SourceFile || s.Kind == control.TemplateFile {
		return false
	}
	name := strings.ToLower(f.Name)
	return strings.HasPrefix(name, "description") || name == "file" && s.Kind == control.EquivsFile
}

// whySkipped returns the reason why a list cannot be formatted safely, or "".
// count is the number of times that the stanza has the field.
func (s *stanza) whySkipped(f *control.Field, shape shape, count int) string {
	text := s.Text[f.Start:f.End]
	switch {
	case f.Broken:
		return "a line in or after it is neither a field nor indented"
	case s.beforeOrphans && f == &s.Fields[len(s.Fields)-1]:
		return "a blank line separates it from the indented lines below"
	case s.HasDirective(text):
		return "there is a template directive among its items"
	case len(f.Errors) > 0:
		return f.Errors[0].Message
	case count > 1:
		return "the stanza has this field more than once"
	case hasOddIndent(text), shape != people && hasOddSpace(text):
		return "it has a non-breaking space"
	case shape == architectures && strings.Contains(f.Value, ","):
		return "architectures are separated by spaces, not commas"
	case f.HasInlineComments, shape != packages && shape != people && strings.Contains(f.Value, "#"):
		return "a `#` among its items may start a comment"
	case shape == people && strings.Count(f.Value, `"`)%2 == 1:
		return "a quotation mark is not closed"
	}
	return ""
}

func hasOddSpace(text string) bool {
	for range control.OddSpaces(text) {
		return true
	}
	return false
}

func hasOddIndent(text string) bool {
	for line := range strings.Lines(text) {
		if deb822.OddSpaceLen(line) > 0 {
			return true
		}
	}
	return false
}

// skipFlaws reports the lines that are not understood, unless their field is reported.
// In a template they are to be expected.
func (s *stanza) skipFlaws() {
	if s.Kind == control.TemplateFile || !s.Broken() || len(s.skipped) > 0 {
		return
	}
	for _, flaw := range s.Flaws {
		if flaw.CastsDoubt() {
			s.skip(flaw.Span, "", "this line is not part of a field")
		}
	}
}

func (s *stanza) skip(span control.Span, field, reason string) {
	s.skipped = append(s.skipped, Skipped{span.InFile(s.start), field, reason})
}
