package analysis

import (
	"cmp"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/apt"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/printable"
	"github.com/deps-lsp/deps-lsp/internal/rules"
)

// CompleteOptions are the options of [Document.Complete].
type CompleteOptions struct {
	// Triggered says that a punctuation key caused the request, and not the user. Nothing is
	// then offered where the next key may well be Enter, which would accept a completion.
	Triggered bool
}

// Completions are what could be written at a place.
type Completions struct {
	// Span is the text that an item replaces.
	Span Span
	// Items have the likeliest first.
	Items []Completion
	// Incomplete says that typing more may bring up other items.
	Incomplete bool
}

// A Completion is one of the [Completions].
type Completion struct {
	Kind CompletionKind
	// Label and Detail are plain text, and Doc is Markdown.
	Label, Detail, Doc string
	// Text is what to insert. Snippet, if set, is the same with tab stops, in the syntax of LSP.
	Text, Snippet string
}

// A CompletionKind says what a [Completion] is.
type CompletionKind uint8

// The kinds of completion.
const (
	FieldCompletion CompletionKind = iota
	ValueCompletion
	PackageCompletion
	OperatorCompletion
	VariableCompletion
	StanzaCompletion
)

// A completer works from the text before the cursor, since what is half typed seldom parses.
type completer struct {
	*place
	packageIndex *apt.Index
	document     *Document
	triggered    bool
	lineStart    int

	// replaced is the text that an item replaces.
	replaced   control.Span
	items      []Completion
	offered    map[string]bool
	incomplete bool
}

// Complete returns what could be written at an offset.
func (d *Document) Complete(offset int, options CompleteOptions) Completions {
	c := &completer{
		place: d.placeAt(offset), packageIndex: d.options.Packages.table(), document: d,
		triggered: options.Triggered, offered: map[string]bool{},
	}
	c.lineStart = deb822.LineStart(c.Text, c.offset)
	if c.lineStart == 0 && strings.HasPrefix(c.Text[:c.offset], "\ufeff") {
		c.lineStart = len("\ufeff")
	}
	c.replaced = control.Span{Start: c.offset, End: c.offset}
	before, line := c.Text[c.lineStart:c.offset], c.Text[c.lineStart:deb822.LineEnd(c.Text, c.lineStart)]
	switch {
	case strings.HasPrefix(line, "#"):
		c.ruleCodes(before)
	case indentOf(before) == "" && !strings.Contains(before, ":"):
		if indentOf(line) == "" || indentOf(line) == line {
			c.lineStartCompletions(line)
		}
	default:
		if c.field = c.continuedField(); c.field != nil && c.field.Spec != nil && (!c.triggered || c.offset > c.field.Colon+1) {
			c.value()
		}
	}
	return Completions{Span: c.inFile(c.replaced), Items: c.items, Incomplete: c.incomplete}
}

// offer leaves out repeats, and text that is not fit to write into a file.
func (c *completer) offer(s Completion) {
	if s.Label != "" && !c.offered[s.Label] && printable.Line(s.Label, maxQuoteLen) == s.Label {
		s.Text, s.Detail = cmp.Or(s.Text, s.Label), printable.Line(s.Detail, maxQuoteLen)
		if c.field != nil && c.replaced.Start == c.field.Colon+1 {
			s.Text = " " + s.Text
		}
		c.offered[s.Label], c.items = true, append(c.items, s)
	}
}

// replaceWord makes completions replace what is typed since the last of some bytes, and returns that.
// What follows the cursor stays, since it may be another item that the user is typing in front of.
func (c *completer) replaceWord(boundaries string) string {
	from := c.lineStart
	if c.field != nil {
		from = max(from, c.field.Colon+1)
	}
	from = min(from, c.offset)
	c.replaced.Start = from + strings.LastIndexAny(c.Text[from:c.offset], boundaries+" \t") + 1
	return c.replaced.Of(c.Text)
}

// continuedField also finds the field above a line that is only an indent so far, and so counts as blank.
func (c *completer) continuedField() *control.Field {
	if c.field != nil {
		return c.field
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
		c.offer(Completion{Kind: ValueCompletion, Label: rule.Code, Detail: rule.Summary, Doc: rule.Explanation})
	}
}

func (c *completer) lineStartCompletions(line string) {
	c.replaced.Start = c.lineStart
	isBlank := strings.TrimSpace(line) == ""
	present, role := []*control.Stanza{c.Stanza}, c.Role
	index := c.document.file.IndexAt(c.origin)
	if role == 0 || isBlank && !c.followsContent() {
		present, role = nil, c.Kind.NewRole(c.First && len(c.Fields) == 0)
	}
	// A line just opened in the middle of a stanza cuts it in two for the moment.
	if next := index + 1; isBlank && next < len(c.document.checked().stanzas) && deb822.NextLine(c.Text, c.offset) == len(c.Text) {
		if below := c.document.checked().stanzas[next].Stanza; present != nil && (below.NameField() == nil || c.NameField() == nil) {
			present = append(present, below)
		}
	}
	if present == nil {
		c.newStanza(role)
	}
	c.fieldNames(role, present)
}

func (c *completer) fieldNames(role control.Role, present []*control.Stanza) {
	// When the name of an existing field is edited, it keeps its colon.
	renames := c.field != nil && c.field.Start == c.lineStart && c.offset > c.lineStart
	if renames {
		c.replaced.End = max(c.offset, c.field.NameSpan().End)
	}
	for _, required := range []bool{true, false} {
		for _, spec := range control.Specs() {
			has := func(s *control.Stanza) bool { f := s.Field(spec.Name); return f != nil && (f != c.field || !renames) }
			if role.Is(spec.Roles) && role.Is(spec.Required) == required && spec.Obsolete == "" && !slices.ContainsFunc(present, has) {
				c.offer(Completion{Kind: FieldCompletion, Label: spec.Name, Text: spec.Name + onlyIf(!renames, ": "), Detail: onlyIf(required, "required"), Doc: spec.Doc})
			}
		}
	}
}

func (c *completer) value() {
	f := c.field
	typed := c.Text[min(c.lineStart, c.offset):c.offset]
	if open := strings.LastIndexByte(typed, '$'); open >= 0 && !strings.ContainsAny(typed[open:], "} \t,") {
		c.replaced.Start = c.lineStart + open
		if end := strings.IndexAny(c.Text[c.offset:], "}$ \t\r\n,"); end >= 0 && c.Text[c.offset+end] == '}' {
			c.replaced.End += end + 1
		}
		inConstraint := strings.LastIndexByte(typed, '(') > strings.LastIndexByte(typed, ')')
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
			c.values(mapped(c.document.folder.TestScripts(directory), func(name string) control.Value { return control.Value{Name: name} }), "")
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
	if c.field.Spec.Syntax != control.Simple {
		for word := range c.field.Words() {
			c.offered[word.Text] = c.offered[word.Text] || !word.Span.Touches(c.offset)
		}
	}
	for _, value := range values {
		if value.Obsolete == "" {
			c.offer(Completion{Kind: ValueCompletion, Label: value.Name + suffix, Doc: value.Doc, Detail: onlyIf(value.Name == c.field.Spec.Default, "default")})
		}
	}
}
