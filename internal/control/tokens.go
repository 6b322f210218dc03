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
		search := func(text string, span Span, isContact bool) bool {
			for start, end := range placeholder.Tokens(text) {
				isSyntax := s.Kind == TestsFile && isTestMacro(text[start:end]) || isContact && isInAddress(text, start, end)
				if !isSyntax && !yield(TextSpan{Start: start, End: end}.Within(span)) {
					return false
				}
			}
			return true
		}

		for _, flaw := range s.Flaws {
			if flaw.Kind == deb822.StrayLine && !search(flaw.Span.Of(s.Text), flaw.Span, false) {
				return
			}
		}
		for i := range s.Fields {
			f := &s.Fields[i]
			isContact := f.Is("Maintainer") || f.Is("Uploaders")
			text, span := f.Value, f.ValueSpan()
			if f.Spec == nil {
				text, span = f.Name, f.NameSpan()
			} else if f.Spec.Syntax == Text && !isContact {
				continue
			}
			if !search(text, span, isContact) {
				return
			}
		}
	}
}

// isTestMacro reports whether a token is more likely autopkgtest's @builddeps@ or @recommends@, perhaps mistyped.
func isTestMacro(token string) bool {
	lower := strings.ToLower(token)
	return token[0] == '@' && (token == lower || lower == "@builddeps@" || lower == "@recommends@")
}

// isInAddress reports whether a token is more likely part of a mistyped address, as in jo@example@org.
func isInAddress(text string, start, end int) bool {
	isInWord := start > 0 && strings.IndexByte(Blanks+",<", text[start-1]) < 0
	return isInWord && text[start] == '@' && text[start:end] == strings.ToLower(text[start:end])
}
