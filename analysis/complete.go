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
	// Maintainer is the user, as in "Jo Doe <jo@example.org>". It may be empty.
	Maintainer string
}

// Completions are what could be written at a place.
type Completions struct {
	// Span is the text that an item replaces at the least: as a rule, what is typed before the cursor.
	// Word is Span with the rest of the word at the cursor.
	Span, Word Span
	// Edits go with any item. They add the comma that the line above lacks, or drop the indent of a new field.
	Edits []Edit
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
	// Filter, if set, is what an editor should match the typed text against, instead of Label.
	Filter string
	// Continues says that there is more to complete right after the item.
	Continues bool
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
	maintainer   string
	lineStart    int

	// replaced is the text that an item replaces, and wordEnd the end of the word at the cursor.
	replaced control.Span
	wordEnd  int
	// prefix, suffix and edits are the commas that go with each item.
	prefix, suffix string
	edits          []Edit

	items      []Completion
	offered    map[string]bool
	incomplete bool
}

// Complete returns what could be written at an offset.
func (d *Document) Complete(offset int, options CompleteOptions) Completions {
	c := &completer{
		place: d.placeAt(offset), packageIndex: d.options.Packages.table(), document: d,
		triggered: options.Triggered, maintainer: printable.Line(options.Maintainer, maxQuoteLen), offered: map[string]bool{},
	}
	c.lineStart = deb822.LineStart(c.Text, c.offset)
	if c.lineStart == 0 && strings.HasPrefix(c.Text[:c.offset], "\ufeff") {
		c.lineStart = len("\ufeff")
	}
	c.replaced = control.Span{Start: c.offset, End: c.offset}
	before, line := c.Text[c.lineStart:c.offset], c.Text[c.lineStart:deb822.LineEnd(c.Text, c.lineStart)]
	switch {
	case strings.Contains(before, "\r"):
		// An editor starts a line after a lone CR but dpkg does not, and an item may replace only one line.
	case strings.HasPrefix(line, "#"):
		c.ruleCodes(before)
	case indentOf(before) == "" && !strings.Contains(before, ":"):
		if indentOf(line) == "" || indentOf(line) == line {
			c.lineStartCompletions(line)
		}
	case c.startsIndentedField(before, line):
		c.indentedFieldNames(indentOf(before))
	default:
		if c.field = c.continuedField(); c.field != nil && c.field.Spec != nil && (!c.triggered || c.offset > c.field.Colon+1) {
			c.value()
		}
	}

	word := control.Span{Start: c.replaced.Start, End: max(c.replaced.End, c.wordEnd)}
	return Completions{Span: c.inFile(c.replaced), Word: c.inFile(word), Edits: c.edits, Items: c.items, Incomplete: c.incomplete}
}

// offer leaves out repeats, and text that is not fit to write into a file.
func (c *completer) offer(s Completion) {
	if s.Label != "" && !c.offered[s.Label] && printable.Line(s.Label, maxQuoteLen) == s.Label {
		s.Text, s.Detail = c.prefix+cmp.Or(s.Text, s.Label)+c.suffix, printable.Line(s.Detail, maxQuoteLen)
		if c.field != nil && c.replaced.Start == c.field.Colon+1 {
			s.Text = " " + s.Text
		}
		c.offered[s.Label], c.items = true, append(c.items, s)
	}
}

// replaceWord makes completions replace what is typed since the last of some bytes, and returns that.
func (c *completer) replaceWord(boundaries string) string {
	from := c.lineStart
	if c.field != nil {
		from = max(from, c.field.Colon+1)
	}
	from = min(from, c.offset)
	c.replaced.Start = from + strings.LastIndexAny(c.Text[from:c.offset], boundaries+" \t") + 1
	c.wordEnd = len(c.Text)
	c.endWordAt(" \t\r\n,|()[]<>$")
	return c.replaced.Of(c.Text)
}

// endWordAt cuts the word at the cursor short at any of some bytes. If nothing is typed, the
// cursor is in front of another item, which is no part of the word.
func (c *completer) endWordAt(boundaries string) {
	if c.replaced.Start == c.offset {
		c.wordEnd = c.offset
	} else if i := strings.IndexAny(c.Text[c.offset:c.wordEnd], boundaries); i >= 0 {
		c.wordEnd = c.offset + i
	}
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
	c.replaced.Start, c.wordEnd = c.lineStart, len(c.Text)
	c.endWordAt(" \t\r\n:")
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

// startsIndentedField reports whether the last line of a relation field is only a capitalised word.
// No package has such a name, so it is the next field, typed after the indent that Enter inserted.
func (c *completer) startsIndentedField(before, line string) bool {
	word := strings.TrimLeft(before, " \t")
	if word == before || word == "" || word[0] < 'A' || word[0] > 'Z' || strings.ContainsAny(strings.TrimSpace(line), " \t,:|([<") {
		return false
	}
	return c.field != nil && c.field.IsRelation() && c.field.End <= deb822.NextLine(c.Text, c.offset)
}

func (c *completer) indentedFieldNames(indent string) {
	c.replaceWord("")
	c.edits = []Edit{{Span: c.inFile(control.Span{Start: c.lineStart, End: c.lineStart + len(indent)})}}
	c.fieldNames(c.Role, []*control.Stanza{c.Stanza})
}

func (c *completer) fieldNames(role control.Role, present []*control.Stanza) {
	// When the name of an existing field is edited, it keeps its colon.
	renames := c.field != nil && c.field.Start == c.lineStart && c.offset > c.lineStart
	if renames {
		c.replaced.End = max(c.offset, c.field.NameSpan().End)
	}
	style := control.ListStyleOf(c.styleModels()...)
	for _, required := range []bool{true, false} {
		for _, spec := range control.Specs() {
			has := func(s *control.Stanza) bool { f := s.Field(spec.Name); return f != nil && (f != c.field || !renames) }
			if role.Is(spec.Roles) && role.Is(spec.Required) == required && spec.Obsolete == "" && !slices.ContainsFunc(present, has) {
				item := Completion{Kind: FieldCompletion, Label: spec.Name, Detail: onlyIf(required, "required"), Doc: spec.Doc}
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
	f := c.field
	typed := c.Text[min(c.lineStart, c.offset):c.offset]
	if open := strings.LastIndexByte(typed, '$'); open >= 0 && !strings.ContainsAny(typed[open:], "} \t,") {
		c.replaced.Start = c.lineStart + open
		if end := strings.IndexAny(c.Text[c.offset:], "}$ \t\r\n,"); end >= 0 && c.Text[c.offset+end] == '}' {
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
			c.values(mapped(c.document.folder.TestScripts(directory), func(name string) control.Value { return control.Value{Name: name} }), "")
		}
	case f.Is("Maintainer") || f.Is("Uploaders"):
		// A name has spaces, so all since the last comma is one word.
		start := max(c.lineStart+strings.LastIndexByte(typed, ',')+1, min(f.Colon+1, c.offset))
		c.replaced.Start = c.offset - len(strings.TrimLeft(c.Text[start:c.offset], " \t"))
		if !c.triggered && !strings.Contains(f.Value, c.maintainer) {
			c.offer(Completion{Kind: ValueCompletion, Label: c.maintainer, Detail: "you"})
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
