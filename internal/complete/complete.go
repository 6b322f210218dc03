// Package complete finds what could be written at a cursor.
package complete

import (
	"cmp"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/markup"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/printable"
	"github.com/deps-lsp/deps-lsp/internal/rules"
	"github.com/deps-lsp/deps-lsp/internal/scaffold"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/view"
)

// Options are those of analysis.CompleteOptions.
type Options struct {
	Triggered  bool
	Maintainer string
}

// A List is what could be written at a place. analysis.Completions describes its fields.
type List struct {
	Span, Word deb822.Span
	Edits      []deb822.Edit
	Items      []Item
	Incomplete bool
}

// An Item is one choice in a [List].
type Item struct {
	Kind                  Kind
	Label, Detail         string
	Doc                   markup.Text
	Text, Snippet, Filter string
	Continues             bool
}

// A Kind says what an [Item] is.
type Kind uint8

// The kinds of completion.
const (
	FieldItem Kind = iota
	ValueItem
	PackageItem
	OperatorItem
	VariableItem
	StanzaItem
)

// A completer works from the text before the cursor, since what is half typed seldom parses.
type completer struct {
	*view.Place
	triggered  bool
	maintainer string
	lineStart  int

	// replaced is the text that an item replaces, and wordEnd the end of the word at the cursor.
	replaced control.Span
	wordEnd  int
	// prefix, suffix and edits are the commas that go with each item.
	prefix, suffix string
	edits          []deb822.Edit

	items      []Item
	offered    map[string]bool
	incomplete bool
}

// At returns what could be written at a place.
func At(place *view.Place, options Options) List {
	c := &completer{
		Place: place, triggered: options.Triggered, maintainer: printable.Line(options.Maintainer, view.MaxQuoteLen), offered: map[string]bool{},
	}
	c.lineStart = deb822.LineStart(c.Text, c.Offset)
	if c.lineStart == 0 && strings.HasPrefix(c.Text[:c.Offset], "\ufeff") {
		c.lineStart = len("\ufeff")
	}
	c.replaced = control.Span{Start: c.Offset, End: c.Offset}
	before, line := c.Text[c.lineStart:c.Offset], c.Text[c.lineStart:deb822.LineEnd(c.Text, c.lineStart)]
	switch {
	case strings.Contains(before, "\r"):
		// An editor starts a line after a lone CR but dpkg does not, and an item may replace only one line.
	case strings.HasPrefix(line, "#"):
		c.ruleCodes(before)
	case deb822.Indent(before) == "" && !strings.Contains(before, ":"):
		if deb822.Indent(line) == "" || deb822.Indent(line) == line {
			c.lineStartCompletions(line)
		}
	case c.startsIndentedField(before, line):
		c.indentedFieldNames(deb822.Indent(before))
	default:
		if c.Field = c.continuedField(); c.Field != nil && c.Field.Spec != nil && (!c.triggered || c.Offset > c.Field.Colon+1) {
			c.value()
		}
	}

	word := control.Span{Start: c.replaced.Start, End: max(c.replaced.End, c.wordEnd)}
	return List{Span: c.InFile(c.replaced), Word: c.InFile(word), Edits: c.edits, Items: c.items, Incomplete: c.incomplete}
}

// offer leaves out repeats, and text that is not fit to write into a file.
func (c *completer) offer(s Item) {
	if s.Label != "" && !c.offered[s.Label] && printable.Line(s.Label, view.MaxQuoteLen) == s.Label {
		s.Text, s.Detail = c.prefix+cmp.Or(s.Text, s.Label)+c.suffix, printable.Line(s.Detail, view.MaxQuoteLen)
		if c.Field != nil && c.replaced.Start == c.Field.Colon+1 {
			s.Text = " " + s.Text
		}
		c.offered[s.Label], c.items = true, append(c.items, s)
	}
}

// replaceWord makes completions replace what is typed since the last of some bytes, and returns that.
func (c *completer) replaceWord(boundaries string) string {
	from := c.lineStart
	if c.Field != nil {
		from = max(from, c.Field.Colon+1)
	}
	from = min(from, c.Offset)
	c.replaced.Start = from + strings.LastIndexAny(c.Text[from:c.Offset], boundaries+" \t") + 1
	c.wordEnd = len(c.Text)
	c.endWordAt(" \t\r\n,|()[]<>$")
	return c.replaced.Of(c.Text)
}

// endWordAt cuts the word at the cursor short at any of some bytes. If nothing is typed, the
// cursor is in front of another item, which is no part of the word.
func (c *completer) endWordAt(boundaries string) {
	if c.replaced.Start == c.Offset {
		c.wordEnd = c.Offset
	} else if i := strings.IndexAny(c.Text[c.Offset:c.wordEnd], boundaries); i >= 0 {
		c.wordEnd = c.Offset + i
	}
}

// continuedField also finds the field above a line that is only an indent so far, and so counts as blank.
func (c *completer) continuedField() *control.Field {
	if c.Field != nil {
		return c.Field
	}
	if len(c.Fields) == 0 || !c.followsContent() {
		return nil
	}
	if last := &c.Fields[len(c.Fields)-1]; last.End <= c.lineStart {
		return last
	}
	return nil
}

// followsContent reports whether the line above the cursor is part of the same stanza and not blank.
func (c *completer) followsContent() bool {
	return c.lineStart > 0 && strings.TrimSpace(c.Text[deb822.LineStart(c.Text, c.lineStart-1):c.lineStart]) != ""
}

func (c *completer) ruleCodes(before string) {
	if _, list, found := strings.Cut(before, "ignore["); !found || strings.Contains(list, "]") || !strings.Contains(before, "deps-lsp:") {
		return
	}
	c.replaceWord("[,")
	for _, rule := range rules.All() {
		c.offer(Item{Kind: ValueItem, Label: rule.Code, Detail: rule.Summary, Doc: markup.Prose(rule.Explanation)})
	}
}

func (c *completer) lineStartCompletions(line string) {
	c.replaced.Start, c.wordEnd = c.lineStart, len(c.Text)
	c.endWordAt(" \t\r\n:")
	isBlank := strings.TrimSpace(line) == ""
	present, role := []*control.Stanza{c.Stanza}, c.Role
	if role == 0 || isBlank && !c.followsContent() {
		present, role = nil, c.Kind.NewRole(c.First && len(c.Fields) == 0)
	}
	// A line just opened in the middle of a stanza cuts it in two for the moment.
	if next := c.Index + 1; isBlank && next < len(c.File.Stanzas) && deb822.NextLine(c.Text, c.Offset) == len(c.Text) {
		if below := c.File.Stanzas[next].Stanza; present != nil && (below.NameField() == nil || c.NameField() == nil) {
			present = append(present, below)
		}
	}
	if present == nil {
		c.newStanza(role)
	}
	c.fieldNames(role, present)
}

// startsIndentedField reports whether the last line of a relation field is only a capitalised word.
// No package has such a name, so it is the next field, typed after the indent that Enter inserted.
func (c *completer) startsIndentedField(before, line string) bool {
	word := strings.TrimLeft(before, " \t")
	if word == before || word == "" || word[0] < 'A' || word[0] > 'Z' || strings.ContainsAny(strings.TrimSpace(line), " \t,:|([<") {
		return false
	}
	return c.Field != nil && c.Field.IsRelation() && c.Field.End <= deb822.NextLine(c.Text, c.Offset)
}

func (c *completer) indentedFieldNames(indent string) {
	c.replaceWord("")
	c.edits = []deb822.Edit{{Span: c.InFile(control.Span{Start: c.lineStart, End: c.lineStart + len(indent)})}}
	c.fieldNames(c.Role, []*control.Stanza{c.Stanza})
}

func (c *completer) fieldNames(role control.Role, present []*control.Stanza) {
	// When the name of an existing field is edited, it keeps its colon.
	renames := c.Field != nil && c.Field.Start == c.lineStart && c.Offset > c.lineStart
	if renames {
		c.replaced.End = max(c.Offset, c.Field.NameSpan().End)
	}
	style := control.ListStyleOf(scaffold.StyleModels(c.File.File, c.Stanza)...)
	for _, required := range []bool{true, false} {
		for _, spec := range control.Specs() {
			has := func(s *control.Stanza) bool { f := s.Field(spec.Name); return f != nil && (f != c.Field || !renames) }
			if role.Is(spec.Roles) && role.Is(spec.Required) == required && spec.Obsolete == "" && !slices.ContainsFunc(present, has) {
				item := Item{Kind: FieldItem, Label: spec.Name, Detail: phrase.If(required, "required"), Doc: markup.Prose(spec.Doc)}
				if !renames {
					item.Text, item.Continues = spec.Name+": ", c.hasValuesFor(spec)
				}
				// Enter would accept from the next list, so a field that starts on the next line gets its line break here.
				if lead := strings.TrimSuffix(style.Field(spec.Name, ""), ","); !renames && spec.Relation != nil && strings.Contains(lead, "\n") {
					item.Snippet = lead
				}
				c.offer(item)
			}
		}
	}
}

// hasValuesFor reports whether there is something to offer in a field that is still empty.
func (c *completer) hasValuesFor(spec *control.Spec) bool {
	return spec.Relation != nil || len(spec.Values) > 0 || spec.Name == "Build-Profiles" || spec.Name == "Tests" ||
		spec.Name == "Maintainer" && c.maintainer != ""
}

func (c *completer) value() {
	f := c.Field
	typed := c.Text[min(c.lineStart, c.Offset):c.Offset]
	if open := strings.LastIndexByte(typed, '$'); open >= 0 && !strings.ContainsAny(typed[open:], "} \t,") {
		c.replaced.Start = c.lineStart + open
		if end := strings.IndexAny(c.Text[c.Offset:], "}$ \t\r\n,"); end >= 0 && c.Text[c.Offset+end] == '}' {
			c.replaced.End += end + 1
		}
		inConstraint := strings.LastIndexByte(typed, '(') > strings.LastIndexByte(typed, ')')
		if relation := c.typedRelation(); f.IsRelation() && relation == typed[open:] {
			c.punctuate()
		}
		c.substvars(f.IsRelation() && inConstraint, true)
		return
	}
	switch {
	case f.IsRelation():
		c.inRelations()
	case f.Is("Build-Profiles"):
		c.profiles(strings.LastIndexByte(typed, '<') > strings.LastIndexByte(typed, '>'))
	case f.Is("Architecture"):
		c.replaceWord(",!")
		if others := strings.Fields(c.Text[f.Colon+1 : c.replaced.Start]); len(others) == 0 {
			c.values(f.Spec.Values, "")
			c.arches(c.Role.Is(control.Binary|control.Test), nil)
		} else if others[0] != "any" && others[0] != "all" && c.Role.Is(control.Binary|control.Test) {
			c.arches(true, others)
		}
	case f.Is("Tests") && c.Role == control.Test:
		c.replaceWord(",")
		if directory, isInDebian := c.TestsDirectory(); isInDebian {
			c.values(slicesx.Map(c.File.Folder.TestScripts(directory), func(name string) control.Value { return control.Value{Name: name} }), "")
		}
	case f.Is("Maintainer") || f.Is("Uploaders"):
		// A name has spaces, so all since the last comma is one word.
		start := max(c.lineStart+strings.LastIndexByte(typed, ',')+1, min(f.Colon+1, c.Offset))
		c.replaced.Start = c.Offset - len(strings.TrimLeft(c.Text[start:c.Offset], " \t"))
		if !c.triggered && !strings.Contains(f.Value, c.maintainer) {
			c.offer(Item{Kind: ValueItem, Label: c.maintainer, Detail: "you"})
		}
	case f.Is("Multi-Arch"):
		c.offered["same"] = c.Value("Architecture") == "all"
		c.replaceWord("")
		c.values(f.Spec.Values, "")
	case f.Is("Section"):
		if area, _, found := strings.Cut(c.replaceWord(""), "/"); found {
			c.replaced.Start += len(area) + 1
			c.values(f.Spec.Values, "")
		} else {
			c.values(f.Spec.Values, "")
			c.values(control.Areas, "/")
		}
	default:
		c.replaceWord(",")
		c.values(f.Spec.Values, "")
	}
}

func (c *completer) values(values []control.Value, suffix string) {
	if c.Field.Spec.Syntax != control.Simple {
		for word := range c.Field.Words() {
			c.offered[word.Text] = c.offered[word.Text] || !word.Span.Touches(c.Offset)
		}
	}
	for _, value := range values {
		if value.Obsolete == "" {
			c.offer(Item{Kind: ValueItem, Label: value.Name + suffix, Doc: markup.Prose(value.Doc), Detail: phrase.If(value.Name == c.Field.Spec.Default, "default")})
		}
	}
}
