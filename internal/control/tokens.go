package control

import (
	"iter"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

// StrayTokens yields the template tokens in a file that is not named as a template. It passes
// over free text and unknown fields, where such marks may mean anything.
func (s *Stanza) StrayTokens() iter.Seq[Span] {
	return func(yield func(Span) bool) {
		if s.Kind.IsTemplate() || s.Kind == DscFile || s.Kind.IsIndex() {
			return
		}
		for _, flaw := range s.Flaws {
			for start, end := range placeholder.Tokens(flaw.Span.Of(s.Text)) {
				if flaw.Kind == deb822.StrayLine && !yield(TextSpan{Start: start, End: end}.Within(flaw.Span)) {
					return
				}
			}
		}
		for i := range s.Fields {
			f := &s.Fields[i]
			text, span := f.Value, f.ValueSpan()
			if f.Spec == nil {
				text, span = f.Name, f.NameSpan()
			} else if f.Spec.Syntax == Text && !f.Is("Maintainer") {
				continue
			}
			for start, end := range placeholder.Tokens(text) {
				if !s.ownsAtSigns(f, text[:start], text[start:end]) && !yield(TextSpan{Start: start, End: end}.Within(span)) {
					return
				}
			}
		}
	}
}

// ownsAtSigns reports whether a token is rather part of the field's own syntax, perhaps
// mistyped: autopkgtest's @builddeps@, or the address jo@example@org.
func (s *Stanza) ownsAtSigns(f *Field, before, token string) bool {
	if token[0] != '@' || token != strings.ToLower(token) {
		return false
	}
	isInWord := before != "" && strings.IndexByte(Blanks+",<", before[len(before)-1]) < 0
	return s.Role == Test || isInWord && (f.Is("Maintainer") || f.Is("Uploaders"))
}
