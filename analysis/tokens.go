package analysis

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

// A Token is a piece of one line with a meaning of its own.
type Token struct {
	Span Span
	Style
}

// A Style is a kind of token and its modifiers.
type Style struct {
	Kind      TokenKind
	Modifiers Modifiers
}

// A TokenKind indexes [TokenKinds]. The zero kind is no token.
type TokenKind uint8

const (
	commentToken TokenKind = iota + 1
	fieldToken
	packageToken
	qualifierToken
	operatorToken
	versionToken
	valueToken
	profileToken
	placeholderToken
	textToken
)

// TokenKinds names each kind after the nearest thing in a programming language, which themes colour.
var TokenKinds = []string{
	commentToken: "comment", fieldToken: "property", packageToken: "class", qualifierToken: "keyword", operatorToken: "operator",
	versionToken: "number", valueToken: "enumMember", profileToken: "macro", placeholderToken: "variable", textToken: "string",
}

// Modifiers has a bit for each of [ModifierNames].
type Modifiers uint8

const (
	declaration Modifiers = 1 << iota
	deprecated
	inactive
)

// ModifierNames are in the order of their bits. "inactive" marks what does not apply to the target.
var ModifierNames = []string{"declaration", "deprecated", "inactive"}

var partTokens = [...]TokenKind{
	deps.NamePart: packageToken, deps.QualifierPart: qualifierToken, deps.ConstraintPart: operatorToken,
	deps.OperatorPart: operatorToken, deps.VersionPart: versionToken, deps.ArchListPart: operatorToken,
	deps.ArchPart: valueToken, deps.ProfileGroupPart: operatorToken, deps.ProfilePart: profileToken,
}

// Tokens returns, in order, those of the stanzas that a span meets.
func (d *Document) Tokens(span Span, target deps.World) []Token {
	var tokens []Token
	var c canvas
	for i, end := d.stanzasIn(span); i < end; i++ {
		s := d.stanzas[i].Stanza
		c = slices.Grow(c[:0], len(s.Text))[:len(s.Text)]
		clear(c)
		exists := s.ExistsIn(target)
		for j := range s.Fields {
			c.paintField(&s.Fields[j], s.Kind, func(r *deps.Relation) bool { return exists && r.AppliesIn(target) })
		}
		for _, block := range commentBlocks(s.Text) {
			c.fill(block, Style{Kind: commentToken})
		}
		tokens = c.appendTokens(tokens, s.Text, d.Start(i))
	}
	return tokens
}

// A canvas has a style for each byte of a stanza. Painting inner things over outer ones
// yields tokens that never overlap.
type canvas []Style

func (c canvas) fill(span control.Span, style Style) {
	for i := span.Start; i < span.End; i++ {
		c[i] = style
	}
}

// recolour keeps the modifiers.
func (c canvas) recolour(span control.Span, kind TokenKind) {
	for i := span.Start; i < span.End; i++ {
		c[i].Kind = kind
	}
}

func modifierIf(condition bool, modifier Modifiers) Modifiers {
	if condition {
		return modifier
	}
	return 0
}

func (c canvas) paintField(f *control.Field, kind control.Kind, applies func(*deps.Relation) bool) {
	c.fill(f.NameSpan(), Style{fieldToken, modifierIf(f.Spec != nil && f.Spec.Obsolete != "", deprecated)})
	switch {
	case f.IsRelation():
		c.paintRelations(f, applies)
	case f.Is("Package") || f.Is("Source"):
		c.fill(f.ValueSpan(), Style{packageToken, declaration})
	case f.Is("Description"):
		synopsis, _, _ := strings.Cut(f.Value, "\n")
		c.fill(control.Span{Start: f.ValueStart, End: f.ValueStart + len(synopsis)}, Style{Kind: textToken})
	case f.Is("Version") || f.Is("Standards-Version"):
		c.fill(f.ValueSpan(), Style{Kind: versionToken})
	case f.Is("Build-Profiles"):
		c.fill(f.ValueSpan(), Style{Kind: operatorToken})
		for _, term := range f.ProfileTerms() {
			c.recolour(term.Span, profileToken)
		}
	case f.Spec != nil && (len(f.Spec.Values) > 0 || f.Is("Architecture")):
		for word := range f.Words() {
			known := f.Spec.Value(word.Text)
			c.fill(word.Span, Style{valueToken, modifierIf(known != nil && known.Obsolete != "", deprecated)})
		}
	default:
		c.fill(f.ValueSpan(), Style{Kind: textToken})
	}
	for start, end := range placeholder.All(f.Value) {
		if f.Value[start] == '$' || f.IsRelation() || kind == control.TemplateFile {
			c.recolour(control.TextSpan{Start: start, End: end}.Within(f.ValueSpan()), placeholderToken)
		}
	}
}

func (c canvas) paintRelations(f *control.Field, applies func(*deps.Relation) bool) {
	for _, clause := range f.Relations {
		if !clause.Broken {
			c.fill(f.At(clause.Span), Style{Kind: operatorToken})
		}
		for i := range clause.Alternatives {
			r := &clause.Alternatives[i]
			c.fill(f.At(r.Span), Style{operatorToken, modifierIf(!clause.Broken && !applies(r), inactive)})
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
		if c[start].Kind != 0 && !strings.Contains(" \t\r\n", text[start:end]) {
			for end < len(text) && c[end] == c[start] && text[end] != '\n' && text[end] != '\r' {
				end++
			}
			trimmed := len(strings.TrimRight(text[:end], " \t"))
			tokens = append(tokens, Token{control.Span{Start: start, End: trimmed}.InFile(origin), c[start]})
		}
		start = end
	}
	return tokens
}
