package analysis

import (
	"cmp"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/printable"
	"github.com/deps-lsp/deps-lsp/internal/rules"
)

// Completions are what could be written at a place, the likeliest first.
type Completions struct {
	// Span is the text that a suggestion replaces.
	Span        Span
	Suggestions []Suggestion
	// Incomplete says that typing on may bring others.
	Incomplete bool
}

// A Suggestion is one of the [Completions].
type Suggestion struct {
	Kind SuggestionKind
	// Label and Detail are plain. Doc is markdown of our own.
	Label, Detail, Doc string
	// Text is what is written. Snippet, if set, is the same with tab stops.
	Text, Snippet string
}

// A SuggestionKind says what a [Suggestion] is.
type SuggestionKind uint8

// The kinds of suggestion.
const (
	FieldSuggestion SuggestionKind = iota
	ValueSuggestion
	PackageSuggestion
	OperatorSuggestion
	VariableSuggestion
	StanzaSuggestion
)

// A completer works from the text before the cursor, since what is half typed seldom parses.
type completer struct {
	Completions
	*place
	Env
	document  *Document
	unasked   bool
	lineStart int
	offered   map[string]bool
}

// Complete returns what could be written at an offset. unasked says that punctuation set it off.
// Then it offers nothing where the next key may well be Enter, which would accept a suggestion.
func (d *Document) Complete(offset int, env Env, unasked bool) Completions {
	c := &completer{place: d.placeAt(offset), Env: env, document: d, unasked: unasked, offered: map[string]bool{}}
	c.lineStart = deb822.LineStart(c.Text, c.offset)
	if c.lineStart == 0 && strings.HasPrefix(c.Text[:c.offset], "\ufeff") {
		c.lineStart = len("\ufeff")
	}
	c.Span = Span{Start: c.offset, End: c.offset}
	before, line := c.Text[c.lineStart:c.offset], c.Text[c.lineStart:deb822.LineEnd(c.Text, c.lineStart)]
	switch {
	case strings.HasPrefix(line, "#"):
		c.ruleCodes(before)
	case indentOf(before) == "" && !strings.Contains(before, ":"):
		if indentOf(line) == "" || indentOf(line) == line {
			c.lineStartSuggestions(line)
		}
	default:
		if c.field = c.continuedField(); c.field != nil && c.field.Spec != nil && (!unasked || c.offset > c.field.Colon+1) {
			c.value()
		}
	}
	c.Span = c.inFile(control.Span(c.Span))
	return c.Completions
}

// offer leaves out repeats, and text that is not fit to write into a file.
func (c *completer) offer(s Suggestion) {
	if s.Label != "" && !c.offered[s.Label] && printable.Line(s.Label, longestQuote) == s.Label {
		s.Text, s.Detail = cmp.Or(s.Text, s.Label), printable.Line(s.Detail, longestQuote)
		if c.field != nil && c.Span.Start == c.field.Colon+1 {
			s.Text = " " + s.Text
		}
		c.offered[s.Label], c.Suggestions = true, append(c.Suggestions, s)
	}
}

// replaceWord makes suggestions replace what is typed since the last of some bytes, and returns that.
// What follows the cursor stays, since it may be another item that the user is typing in front of.
func (c *completer) replaceWord(boundaries string) string {
	from := c.lineStart
	if c.field != nil {
		from = max(from, c.field.Colon+1)
	}
	from = min(from, c.offset)
	c.Span.Start = from + strings.LastIndexAny(c.Text[from:c.offset], boundaries+" \t") + 1
	return c.Span.Of(c.Text)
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
		c.offer(Suggestion{Kind: ValueSuggestion, Label: rule.Code, Detail: rule.Summary, Doc: rule.Explanation})
	}
}

func (c *completer) lineStartSuggestions(line string) {
	c.Span.Start = c.lineStart
	isBlank := strings.TrimSpace(line) == ""
	present, role := []*control.Stanza{c.Stanza}, c.Role
	index := c.document.IndexAt(c.origin)
	if role == 0 || isBlank && !c.followsContent() {
		present, role = nil, c.Kind.NewRole(c.First && len(c.Fields) == 0)
	}
	// A line just opened in the middle of a stanza cuts it in two for the moment.
	if next := index + 1; isBlank && next < len(c.document.stanzas) && deb822.NextLine(c.Text, c.offset) == len(c.Text) {
		if below := c.document.stanzas[next].Stanza; present != nil && (below.NameField() == nil || c.NameField() == nil) {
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
		c.Span.End = max(c.offset, c.field.NameSpan().End)
	}
	for _, required := range []bool{true, false} {
		for _, spec := range control.Specs() {
			has := func(s *control.Stanza) bool { f := s.Field(spec.Name); return f != nil && (f != c.field || !renames) }
			if role.Is(spec.Roles) && role.Is(spec.Required) == required && spec.Obsolete == "" && !slices.ContainsFunc(present, has) {
				c.offer(Suggestion{Kind: FieldSuggestion, Label: spec.Name, Text: spec.Name + onlyIf(!renames, ": "), Detail: onlyIf(required, "required"), Doc: spec.Doc})
			}
		}
	}
}

func (c *completer) value() {
	f := c.field
	typed := c.Text[min(c.lineStart, c.offset):c.offset]
	if open := strings.LastIndexByte(typed, '$'); open >= 0 && !strings.ContainsAny(typed[open:], "} \t,") {
		c.Span.Start = c.lineStart + open
		if end := strings.IndexAny(c.Text[c.offset:], "}$ \t\r\n,"); end >= 0 && c.Text[c.offset+end] == '}' {
			c.Span.End += end + 1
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
		if others := strings.Fields(c.Text[f.Colon+1 : c.Span.Start]); len(others) == 0 {
			c.values(f.Spec.Values, "")
			c.arches(c.Role.Is(control.Binary|control.Test), nil)
		} else if others[0] != "any" && others[0] != "all" && c.Role.Is(control.Binary|control.Test) {
			c.arches(true, others)
		}
	case f.Is("Multi-Arch"):
		c.offered["same"] = c.Value("Architecture") == "all"
		c.replaceWord("")
		c.values(f.Spec.Values, "")
	case f.Is("Section"):
		if area, _, found := strings.Cut(c.replaceWord(""), "/"); found {
			c.Span.Start += len(area) + 1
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
			c.offer(Suggestion{Kind: ValueSuggestion, Label: value.Name + suffix, Doc: value.Doc, Detail: onlyIf(value.Name == c.field.Spec.Default, "default")})
		}
	}
}
