package rules

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

// isTemplated reports whether text may hold a marker of some template language.
func isTemplated(p *Pass, text string) bool {
	switch {
	case p.Kind.IsTemplate():
		return strings.ContainsAny(text, tokenMarks+"@") || hasCapitals(text, 3)
	case p.HasStrayTokens:
		// The text may be only part of a token.
		return strings.ContainsAny(text, "@%") || strings.Contains(text, "{{") || strings.Contains(text, "}}") || strings.Contains(text, "__")
	}
	return false
}

// tokenMarks set off the tokens of a template. So does "@", but that is in addresses too.
const tokenMarks = "%{}#$_`'\\"

// hasCapitals finds a run of capitals, as in a VERSION that a script replaces.
func hasCapitals(text string, shortest int) bool {
	run := 0
	for i := 0; i < len(text) && run < shortest; i++ {
		if run++; text[i] < 'A' || text[i] > 'Z' {
			run = 0
		}
	}
	return run == shortest
}

// mayHoldToken allows for the many ways in which templates mark their tokens, down to a bare VERSION.
func mayHoldToken(p *Pass, f *control.Field) bool {
	if !p.Kind.IsTemplate() {
		return p.HasStrayTokens && placeholder.HasToken(f.Value)
	}
	if strings.ContainsAny(f.Value, tokenMarks) || hasCapitals(f.Value, 2) {
		return true
	}
	// The "@" of an address marks no token, but an address has one.
	isContact := f.Is("Maintainer") || f.Is("Uploaders")
	return strings.Contains(f.Value, "@") != isContact || !isContact && strings.Contains(f.Value, "<")
}

// isFileComplete reports whether a rule may conclude that something is missing:
// the file is not a template, and no stanza is broken.
func isFileComplete(p *Pass) bool {
	return !p.Kind.IsTemplate() && !p.Broken() && !p.Outline().Broken()
}
