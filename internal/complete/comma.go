package complete

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/scaffold"
)

// linesBefore returns the value of the field up to the word at the cursor, without comments.
// The first is the rest of the line that has the field's name, and the last is on the cursor's line.
func (c *completer) linesBefore() []string {
	lines := strings.Split(c.Text[min(c.Field.Colon+1, c.replaced.Start):c.replaced.Start], "\n")
	return append(lines[:1], slices.DeleteFunc(lines[1:], func(line string) bool { return strings.HasPrefix(line, "#") })...)
}

// linesAfter returns the value of the field after the word at the cursor, without comments.
// The first is the rest of the cursor's line.
func (c *completer) linesAfter() []string {
	end := max(c.wordEnd, c.replaced.End)
	lines := []string{c.Text[end:deb822.LineEnd(c.Text, end)]}

	// This reads the file, since a line that is only an indent so far may end the stanza.
	for n := c.File.Syntax.LineAt(c.Origin+end).Number + 1; n <= c.File.Syntax.Breaks(); n++ {
		line := c.File.Syntax.Line(n).Text
		if strings.HasPrefix(line, "#") {
			continue
		}
		if indent := deb822.Indent(line); indent == "" || indent == line {
			break
		}
		lines = append(lines, line)
	}
	return lines
}

// punctuate works out the commas that a new relation at the cursor needs.
func (c *completer) punctuate() {
	before, after := c.linesBefore(), c.linesAfter()
	previous, next := strings.TrimSpace(strings.Join(before, "")), strings.TrimSpace(strings.Join(after, " "))
	leadsWithCommas := slices.ContainsFunc(slices.Concat(before[1:], after[1:]), func(line string) bool {
		return strings.HasPrefix(strings.TrimSpace(line), ",")
	})

	// A template token at the end of a line usually brings its own comma.
	endsWithToken := c.Kind == control.TemplateFile && strings.HasSuffix(previous, "@")
	lacksComma := previous != "" && !strings.ContainsAny(previous[len(previous)-1:], ",|") && !endsWithToken
	if lacksComma && leadsWithCommas {
		c.prefix = ", "
	} else if lacksComma {
		end := c.endOfPreviousLine()
		c.edits = []deb822.Edit{{Span: c.InFile(control.Span{Start: end, End: end}), Text: ","}}
	}

	switch {
	case c.wordEnd > c.Offset:
		// An editor that keeps the rest of the word would have the comma in the middle of it.
	case next == "":
		c.suffix = phrase.If(!lacksComma && !leadsWithCommas && c.endsWithComma(before), ",")
	case !strings.ContainsAny(next[:1], ",|:([<"):
		c.suffix = "," + phrase.If(after[0] != "" && deb822.Indent(after[0]) == "", " ")
	}
}

// endOfPreviousLine returns where the text above the cursor's line ends, comments aside.
func (c *completer) endOfPreviousLine() int {
	for end := c.lineStart; ; {
		end = len(strings.TrimRight(c.Text[:end], " \t\r\n"))
		start := deb822.LineStart(c.Text, end)
		if start == 0 || c.Text[start] != '#' {
			return end
		}
		end = start
	}
}

// endsWithComma reports whether the last relation of the field, which is at the cursor, is to have a comma.
// Only one that starts its line does. The comma above it tells nothing, so the file's other lists decide.
func (c *completer) endsWithComma(before []string) bool {
	if len(before) == 1 || strings.TrimSpace(before[len(before)-1]) != "" {
		return false
	}
	for _, s := range scaffold.StyleModels(c.File.File, c.Stanza) {
		for i := range s.Fields {
			if f := &s.Fields[i]; f != c.Field && len(f.Relations) > 0 && strings.Contains(s.Separator(f), "\n") {
				return strings.HasSuffix(f.Value, ",")
			}
		}
	}
	return true
}
