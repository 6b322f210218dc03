package control

import (
	"cmp"
	"iter"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// A Stanza is a syntax stanza with its fields looked up and its relations parsed. It is immutable.
type Stanza struct {
	*deb822.Stanza
	Kind Kind
	Role Role
	// First says that no stanza above has a field.
	First  bool
	Fields []Field
	// HasStrayTokens is set if [Stanza.StrayTokens] yields any.
	HasStrayTokens bool
	// DescriptionHashes is set in a binary stanza.
	DescriptionHashes DescriptionHashes

	hasDirective bool
	// nameBits has the [nameBit] of each field. Most of the fields that rules ask for are absent.
	nameBits uint64
}

// A Field is a syntax field with its meaning.
type Field struct {
	*deb822.Field
	// Spec is nil for an unknown field.
	Spec *Spec
	// Value is trimmed, and starts at ValueStart. Its comment lines, flawed lines and (except
	// in free text) non-breaking spaces are overwritten with spaces, so offsets into it hold.
	Value      string
	ValueStart int

	// RelationText is all that follows the colon of a relationship field. The spans in
	// Relations and Errors are relative to it: convert them with [Field.At].
	RelationText string
	Relations    deps.List
	Errors       deps.SyntaxErrors
	// HasInlineComments is set in a test, where "#" starts a comment anywhere. Value and RelationText have spaces for those.
	HasInlineComments bool
}

// NewStanza reads a stanza of a file of some kind.
func NewStanza(syntax *deb822.Stanza, kind Kind, first bool) *Stanza {
	s := &Stanza{Stanza: syntax, Kind: kind, Role: roleOf(syntax, kind, first), First: first}
	s.hasDirective = s.HasDirective(s.Text)
	s.Fields = make([]Field, len(syntax.Fields))
	for i := range s.Fields {
		f := &s.Fields[i]
		f.Field = &syntax.Fields[i]
		f.Spec, s.nameBits = Lookup(f.Name, s.Role), s.nameBits|nameBit(f.Name)
		f.readValue(syntax.Text, s.Role)
		if f.IsRelation() {
			f.readRelations(syntax.Text)
		}
	}
	s.DescriptionHashes = s.hashDescription()
	for range s.StrayTokens() {
		s.HasStrayTokens = true
		break
	}
	return s
}

// Field returns the first field with a name, or nil. Case does not matter, as in dpkg.
func (s *Stanza) Field(name string) *Field {
	if s.nameBits&nameBit(name) == 0 {
		return nil
	}
	for i := range s.Fields {
		if s.Fields[i].Is(name) {
			return &s.Fields[i]
		}
	}
	return nil
}

// nameBit hashes a name to one bit, whatever its case.
func nameBit(name string) uint64 {
	if name == "" {
		return 1
	}
	return 1 << ((uint(len(name))*5 + uint(name[0]&0x1f)) % 64)
}

// Value returns the value of a field, or "" if it is absent or broken.
func (s *Stanza) Value(name string) string {
	if f := s.Field(name); f != nil && !f.Broken {
		return f.Value
	}
	return ""
}

// FieldAt returns the field whose lines hold an offset, or nil.
func (s *Stanza) FieldAt(offset int) *Field {
	for i := len(s.Fields) - 1; i >= 0; i-- {
		if f := &s.Fields[i]; f.Start <= offset {
			if offset < f.End || offset == f.End && s.Text[offset-1] != '\n' {
				return f
			}
			break
		}
	}
	return nil
}

// Name returns the name of the package, source or test that s describes, or "".
func (s *Stanza) Name() string {
	if s.Role == Source {
		return s.Value("Source")
	}
	for _, field := range [...]string{"Package", "Source", "Tests"} {
		if name := s.Value(field); name != "" {
			return name
		}
	}
	return ""
}

// OwnNames returns the name of a binary package and those that it provides.
// Its conflicts with those do not count against itself.
func (s *Stanza) OwnNames() map[string]bool {
	own := map[string]bool{s.Value("Package"): s.Role != SourceEntry}
	if provides := s.Field("Provides"); provides != nil {
		for _, clause := range provides.Relations {
			for _, r := range clause.Alternatives {
				own[r.Name] = true
			}
		}
	}
	return own
}

// NameField returns the field that tells s from other stanzas, or nil.
func (s *Stanza) NameField() *Field {
	if s.Role == Source {
		return s.Field("Source")
	}
	return cmp.Or(s.Field("Package"), s.Field("Source"), s.Field("Tests"), s.Field("Test-Command"))
}

// Title returns something to call s by, even if it has no name.
func (s *Stanza) Title() string {
	if f := s.NameField(); f != nil && f.Value != "" {
		return f.Value
	}
	return "(unnamed)"
}

// Is reports whether f has a name. Case does not matter.
func (f *Field) Is(name string) bool {
	return len(f.Name) == len(name) && (f.Name == name || strings.EqualFold(f.Name, name))
}

// IsRelation reports whether f is a relationship field.
func (f *Field) IsRelation() bool { return f.Spec != nil && f.Spec.Relation != nil }

// ValueSpan returns where the value of f is.
func (f *Field) ValueSpan() Span { return Span{Start: f.ValueStart, End: f.ValueStart + len(f.Value)} }

// At converts a span of f's relations to one of its stanza.
func (f *Field) At(span deps.Span) Span {
	return TextSpan(span).Within(Span{Start: f.Colon + 1, End: f.End})
}

// Blanks are the characters that dpkg takes for white space.
const Blanks = " \t\r\n\f\v"

func (f *Field) readValue(text string, role Role) {
	value := text[f.Colon+1 : f.End]
	if f.HasComments {
		value = blankLines(value, true)
	}
	if role == Test && strings.Contains(value, "#") {
		value, f.HasInlineComments = blankInlineComments(value), true
	}
	if f.Spec != nil && f.Spec.Syntax != Text {
		value = blankOddSpaces(value)
	}
	trimmed := strings.TrimLeft(value, Blanks)
	for n := deb822.OddSpaceLen(trimmed); n > 0; n = deb822.OddSpaceLen(trimmed) {
		trimmed = strings.TrimLeft(trimmed[n:], Blanks)
	}
	f.Value, f.ValueStart = strings.TrimRight(trimmed, Blanks), f.End-len(trimmed)
	if f.Value == "" {
		f.ValueStart = deb822.LineEnd(text, f.Colon)
	}
}

func (f *Field) readRelations(text string) {
	f.RelationText = strings.TrimRight(text[f.Colon+1:f.End], Blanks)
	if f.Broken {
		f.RelationText = blankLines(f.RelationText, false)
	}
	if f.HasInlineComments {
		f.RelationText = blankInlineComments(f.RelationText)
	}
	var err error
	f.Relations, err = deps.Parse(f.RelationText, f.Spec.Relation.Options)
	f.Errors, _ = err.(deps.SyntaxErrors) //nolint:errorlint // Parse returns this type, unwrapped.
}

// blankLines overwrites the stray lines of a value, and its comments if asked.
func blankLines(value string, comments bool) string {
	result := []byte(value)
	for pos := deb822.NextLine(value, 0); pos < len(value); pos = deb822.NextLine(value, pos) {
		continues := strings.IndexByte(Blanks, value[pos]) >= 0 || deb822.OddSpaceLen(value[pos:]) > 0
		if !continues && (comments || value[pos] != '#') {
			fill(result[pos:deb822.LineEnd(value, pos)])
		}
	}
	return string(result)
}

// InlineComments yields each comment that does not start its line, given all that follows a field's colon.
func InlineComments(value string) iter.Seq[TextSpan] {
	return func(yield func(TextSpan) bool) {
		for pos := 0; pos < len(value); pos = deb822.NextLine(value, pos) {
			end := deb822.LineEnd(value, pos)
			n := strings.IndexByte(value[pos:end], '#')
			if (n > 0 || n == 0 && pos == 0) && !yield(TextSpan{Start: pos + n, End: end}) {
				return
			}
		}
	}
}

func blankInlineComments(value string) string {
	result := []byte(value)
	for comment := range InlineComments(value) {
		fill(result[comment.Start:comment.End])
	}
	return string(result)
}

func blankOddSpaces(value string) string {
	var result []byte
	for space := range OddSpaces(value) {
		if result == nil {
			result = []byte(value)
		}
		fill(result[space.Start:space.End])
	}
	if result == nil {
		return value
	}
	return string(result)
}

func fill(bytes []byte) {
	for i := range bytes {
		bytes[i] = ' '
	}
}
