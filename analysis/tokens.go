package analysis

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

// A Token is a piece of one line that an editor can colour.
type Token struct {
	Span Span
	Kind TokenKind
	// Declaration marks the name that a stanza declares, Deprecated an obsolete field or value,
	// and Inactive a relation that does not apply to the target.
	Declaration, Deprecated, Inactive bool
}

// A TokenKind says what a [Token] is.
type TokenKind uint8

// The kinds of token.
const (
	CommentToken     TokenKind = iota + 1
	FieldToken                 // the name of a field
	PackageToken               // the name of a package
	QualifierToken             // what follows the colon in perl:any
	OperatorToken              // an operator or a bracket
	VersionToken               // a version
	ValueToken                 // an architecture, or a well-known value
	ProfileToken               // a build profile
	PlaceholderToken           // a substvar or a template token
	TextToken                  // any other value
)

// A tokenStyle is a [Token] without its span. The zero style is no token.
type tokenStyle struct {
	kind      TokenKind
	modifiers modifiers
}

type modifiers uint8

const (
	declaration modifiers = 1 << iota
	deprecated
	inactive
)

func (s tokenStyle) at(span Span) Token {
	return Token{span, s.kind, s.modifiers&declaration != 0, s.modifiers&deprecated != 0, s.modifiers&inactive != 0}
}

var partTokens = [...]TokenKind{
	deps.NamePart: PackageToken, deps.QualifierPart: QualifierToken, deps.ConstraintPart: OperatorToken,
	deps.OperatorPart: OperatorToken, deps.VersionPart: VersionToken, deps.ArchListPart: OperatorToken,
	deps.ArchPart: ValueToken, deps.ProfileGroupPart: OperatorToken, deps.ProfilePart: ProfileToken,
}

// Tokens returns the tokens of the stanzas that a span touches, in order.
func (d *Document) Tokens(span Span) []Token {
	target := d.options.Target
	var tokens []Token
	var c canvas
	for i, end := d.stanzasIn(span); i < end; i++ {
		s, origin := d.stanza(i)
		c = slices.Grow(c[:0], len(s.Text))[:len(s.Text)]
		clear(c)
		exists := s.ExistsIn(target)
		for j := range s.Fields {
			c.paintField(&s.Fields[j], s.Kind, func(r *deps.Relation) bool { return exists && r.AppliesIn(target) })
		}
		for _, block := range commentBlocks(s.Text) {
			c.fill(block, tokenStyle{kind: CommentToken})
		}
		tokens = c.appendTokens(tokens, s.Text, origin)
	}
	return tokens
}

// A canvas has a style for each byte of a stanza. Painting inner things over outer ones
// yields tokens that never overlap.
type canvas []tokenStyle

func (c canvas) fill(span control.Span, style tokenStyle) {
	for i := span.Start; i < span.End; i++ {
		c[i] = style
	}
}

// recolour keeps the modifiers.
func (c canvas) recolour(span control.Span, kind TokenKind) {
	for i := span.Start; i < span.End; i++ {
		c[i].kind = kind
	}
}

func modifierIf(condition bool, modifier modifiers) modifiers {
	if condition {
		return modifier
	}
	return 0
}

func (c canvas) paintField(f *control.Field, kind control.Kind, applies func(*deps.Relation) bool) {
	c.fill(f.NameSpan(), tokenStyle{FieldToken, modifierIf(f.Spec != nil && f.Spec.Obsolete != "", deprecated)})
	switch {
	case f.IsRelation():
		c.paintRelations(f, applies)
	case f.Is("Package") || f.Is("Source"):
		c.fill(f.ValueSpan(), tokenStyle{PackageToken, declaration})
	case f.Is("Description"):
		synopsis, _, _ := strings.Cut(f.Value, "\n")
		c.fill(control.Span{Start: f.ValueStart, End: f.ValueStart + len(synopsis)}, tokenStyle{kind: TextToken})
	case f.Is("Version") || f.Is("Standards-Version"):
		c.fill(f.ValueSpan(), tokenStyle{kind: VersionToken})
	case f.Is("Build-Profiles"):
		c.fill(f.ValueSpan(), tokenStyle{kind: OperatorToken})
		for _, term := range f.ProfileTerms() {
			c.recolour(term.Span, ProfileToken)
		}
	case f.Spec != nil && (len(f.Spec.Values) > 0 || f.Is("Architecture")):
		for word := range f.Words() {
			known := f.Spec.Value(word.Text)
			c.fill(word.Span, tokenStyle{ValueToken, modifierIf(known != nil && known.Obsolete != "", deprecated)})
		}
	default:
		c.fill(f.ValueSpan(), tokenStyle{kind: TextToken})
	}
	for start, end := range placeholder.All(f.Value) {
		if f.Value[start] == '$' || f.IsRelation() || kind == control.TemplateFile {
			c.recolour(control.TextSpan{Start: start, End: end}.Within(f.ValueSpan()), PlaceholderToken)
		}
	}
}

func (c canvas) paintRelations(f *control.Field, applies func(*deps.Relation) bool) {
	for _, clause := range f.Relations {
		if !clause.Broken {
			c.fill(f.At(clause.Span), tokenStyle{kind: OperatorToken})
		}
		for i := range clause.Alternatives {
			r := &clause.Alternatives[i]
			c.fill(f.At(r.Span), tokenStyle{OperatorToken, modifierIf(!clause.Broken && !applies(r), inactive)})
			for _, part := range r.Parts(f.RelationText) {
				c.recolour(f.At(part.Span), partTokens[part.Kind])
			}
		}
	}
}

// appendTokens cuts runs of one style at line breaks, and trims their blanks.
func (c canvas) appendTokens(tokens []Token, text string, origin int) []Token {
	for start := 0; start < len(text); {
		end := start + 1
		if c[start].kind != 0 && !strings.Contains(" \t\r\n", text[start:end]) {
			for end < len(text) && c[end] == c[start] && text[end] != '\n' && text[end] != '\r' {
				end++
			}
			trimmed := len(strings.TrimRight(text[:end], " \t"))
			tokens = append(tokens, c[start].at(Span{origin + start, origin + trimmed}))
		}
		start = end
	}
	return tokens
}
