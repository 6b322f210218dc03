package analysis

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
)

// IndentNewLine returns the edit that makes the line at an offset continue the field above,
// if that field is evidently unfinished. Call it after the user has pressed Enter.
func (d *Document) IndentNewLine(offset int) (Edit, bool) {
	line := d.LineAt(offset)
	if line.Number == 0 {
		return Edit{}, false
	}
	above := d.Line(line.Number - 1)
	s, origin := d.stanzaAt(above.Start)
	f := s.FieldAt(above.Start - origin)
	if f == nil || f.Spec == nil || strings.TrimSpace(above.Text) == "" || above.Text[0] == '#' {
		return Edit{}, false
	}
	rest := strings.TrimLeft(line.Text, " \t")
	if name, _, found := strings.Cut(rest, ":"); strings.HasPrefix(line.Text, "#") || found && control.Lookup(name, s.Role) != nil {
		return Edit{}, false
	}
	var below string
	if line.Number < d.file.Breaks() {
		below = d.Line(line.Number + 1).Text
	}
	indent := continuationIndent(f, above.Text, below, rest != "")
	edit := Edit{Span: Span{Start: line.Start, End: line.Start + len(line.Text) - len(rest)}, Text: indent}
	return edit, indent != "" && indent+rest != line.Text
}

// continuationIndent returns the indent for a line between two others, or "" if the field may well be finished.
func continuationIndent(f *control.Field, above, below string, splitsLine bool) string {
	trimmed := strings.TrimRight(above, " \t")
	isList := f.Spec.Syntax == control.Relations || f.Spec.Syntax == control.Commas
	continuesBelow := indentOf(below) != "" && indentOf(below) != below
	switch {
	case f.Is("Description"):
		return " "
	case !isList || !splitsLine && !continuesBelow && !strings.ContainsAny(trimmed[len(trimmed)-1:], ",|:"):
		return ""
	case indentOf(above) != "":
		return indentOf(above)
	case continuesBelow:
		return indentOf(below)
	case strings.HasSuffix(trimmed, ":") || f.ValueStart-f.Start > len(above):
		return " "
	}
	return strings.Repeat(" ", f.ValueStart-f.Start)
}

func indentOf(line string) string { return line[:len(line)-len(strings.TrimLeft(line, " \t"))] }
