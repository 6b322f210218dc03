package analysis

import (
	"cmp"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// IndentOnType returns the edits that correct the indent or a comma after the user has typed a character,
// with the cursor now at an offset.
//
//	"\n"  continues a field that is evidently unfinished; on a line of only blanks, it drops them;
//	      before the comma that ends a line, it leaves that comma where it was
//	","   types over the comma that follows it
//	":"   moves the name of a new field to the first column
//	"#"   does the same for a comment in a list
//	"("   after a relation and its comma, moves the comma out of the way; so do "[" and "<"
func (d *Document) IndentOnType(offset int, typed string) []Edit {
	line := d.LineAt(offset)
	if line.Number == 0 {
		return nil
	}

	above := d.Line(line.Number - 1)
	switch {
	case typed == ":" || typed == "#":
		return d.unindent(line, offset)
	case typed == "(" || typed == "[" || typed == "<":
		return d.reopenRelation(line, offset)
	case typed == ",":
		return d.typeOverComma(line, offset)
	case typed != "\n":
		return nil
	case deb822.Indent(above.Text) == above.Text:
		return endStanza(above, line)
	}

	var edits []Edit
	if edit, needed := d.continueField(above, line); needed {
		edits = []Edit{edit}
	}
	if relation := strings.TrimRight(above.Text, " \t"); strings.TrimLeft(line.Text, " \t") == "," && d.endsRelation(above, len(relation)) {
		end, comma := above.Start+len(relation), line.Start+len(line.Text)-1
		edits = append(slices.Insert(edits, 0, Edit{Span: Span{Start: end, End: end}, Text: ","}), Edit{Span: Span{Start: comma, End: comma + 1}})
	}
	return edits
}

// endsRelation reports whether a well-formed relation ends at a column of a line.
func (d *Document) endsRelation(line Line, column int) bool {
	s, origin := d.stanzaAt(line.Start)
	f := s.FieldAt(line.Start - origin)
	return f != nil && slices.ContainsFunc(f.Relations, func(c deps.Clause) bool {
		return !c.Broken && origin+f.At(c.Span).End == line.Start+column
	})
}

// typeOverComma drops the second of two commas, when the cursor is between them.
func (d *Document) typeOverComma(line Line, offset int) []Edit {
	column := offset - line.Start
	if column < 1 || column > len(line.Text) || !strings.HasPrefix(line.Text[column-1:], ",,") || !d.endsRelation(line, column-1) {
		return nil
	}
	return []Edit{{Span: Span{Start: offset, End: offset + 1}}}
}

func indentSpan(line Line) Span {
	return Span{Start: line.Start, End: line.Start + len(deb822.Indent(line.Text))}
}

// endStanza empties the line on which Enter was pressed, and drops the indent that the editor copied from it.
// Some editors have emptied that line themselves.
func endStanza(above, line Line) (edits []Edit) {
	for _, l := range []Line{above, line} {
		if l.Text != "" && deb822.Indent(l.Text) == l.Text {
			edits = append(edits, Edit{Span: indentSpan(l)})
		}
	}
	return edits
}

// unindent acts on a line that is, up to the cursor, an indent and either "#" or a field name with its colon.
func (d *Document) unindent(line Line, offset int) []Edit {
	indent := indentSpan(line)
	if indent.Start == indent.End || offset <= indent.End || offset > line.Start+len(line.Text) {
		return nil
	}
	typed := line.Text[indent.End-line.Start : offset-line.Start]
	s, origin := d.stanzaAt(line.Start)
	f := s.FieldAt(line.Start - origin)

	// Free text may hold anything. Only on its last line is a field name taken for one.
	isText := f != nil && (f.Spec == nil || f.Spec.Syntax == control.Text)
	if typed == "#" && !isText {
		return []Edit{{Span: indent}}
	}
	name, hasColon := strings.CutSuffix(typed, ":")
	if !hasColon || f != nil && (isText && f.End+origin > line.Start+len(line.Text)+len("\r\n") || f.Is("File")) {
		return nil
	}

	role := cmp.Or(s.Role, d.kind.NewRole(s.First))
	switch spec := control.Lookup(name, role); {
	case !check.ReadsAsField(typed, role):
		return nil
	case name == "Package" && d.kind == control.SourceFile && f != nil && s.NameField() != nil:
		return []Edit{{Span: indent, Text: deb822.LineBreak(s.Text)}}
	case isText && (s.Field(name) != nil || spec != nil && !role.Is(spec.Roles)):
		return nil
	}
	return []Edit{{Span: indent}}
}

// reopenRelation acts on a bracket that follows a comma, as it does after completion has added one.
// The comma moves past the bracket that the editor has closed, or else goes if it ends the line.
func (d *Document) reopenRelation(line Line, offset int) []Edit {
	column := offset - line.Start
	if column < 1 || column > len(line.Text) {
		return nil
	}
	bracket := strings.IndexByte("([<", line.Text[column-1])
	relation, hasComma := strings.CutSuffix(strings.TrimRight(line.Text[:column-1], " "), ",")
	comma := line.Start + len(relation)
	if bracket < 0 || !hasComma || !d.endsRelation(line, len(relation)) {
		return nil
	}

	removal := Edit{Span: Span{Start: comma, End: offset - 1}, Text: " "}
	switch rest := line.Text[column:]; {
	case strings.TrimSpace(rest) == "":
		return []Edit{removal}
	case rest[0] == ")]>"[bracket]:
		return []Edit{removal, {Span: Span{Start: offset + 1, End: offset + 1}, Text: ","}}
	}
	return nil
}

// continueField returns the edit that makes a new line continue the field above.
func (d *Document) continueField(above, line Line) (Edit, bool) {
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
	continuesBelow := deb822.Indent(below) != "" && deb822.Indent(below) != below
	switch {
	case f.Is("Description"):
		return " "
	case !isList || !splitsLine && !continuesBelow && !strings.ContainsAny(trimmed[len(trimmed)-1:], ",|:"):
		return ""
	case deb822.Indent(above) != "":
		return deb822.Indent(above)
	case continuesBelow:
		return deb822.Indent(below)
	case strings.HasSuffix(trimmed, ":") || f.ValueStart-f.Start > len(above):
		return " "
	}
	return strings.Repeat(" ", f.ValueStart-f.Start)
}
