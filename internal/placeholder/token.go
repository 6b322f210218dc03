package placeholder

import (
	"iter"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/lazy"
)

// tokenPattern matches the marks of autoconf, Jinja, Mustache and ERB, and those usual with sed.
var tokenPattern = lazy.Regexp(`@[\w:.+-]+@|\{\{[^{}\n]+\}\}|\{%[^\n]+?%\}|<%[^\n]+?%>|%+[A-Z][A-Z_]{2,}%+|__[A-Z][A-Z_]+__`)

// Tokens yields the start and end of each piece of s that is plainly for a template tool to
// fill in, such as @VERSION@ or {{name}}. A substitution variable is not one.
func Tokens(s string) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		if !mayHoldToken(s) {
			return
		}
		for pos := 0; ; {
			match := tokenPattern().FindStringIndex(s[pos:])
			if match == nil {
				return
			}
			start, end := pos+match[0], pos+match[1]
			// "${{misc:Depends}}" is a mistyped substvar.
			isSubstvar := s[start] == '{' && strings.HasSuffix(s[:start], "$")
			if !isSubstvar && !yield(start, end) {
				return
			}
			pos = end
		}
	}
}

// mayHoldToken spares nearly all values the regular expression.
func mayHoldToken(s string) bool {
	return hasTwoAtSignsInAWord(s) || strings.Contains(s, "%") || strings.Contains(s, "{{") || strings.Contains(s, "__")
}

// hasTwoAtSignsInAWord is false for a list of mail addresses.
func hasTwoAtSignsInAWord(s string) bool {
	_, rest, found := strings.Cut(s, "@")
	for found {
		var between string
		if between, rest, found = strings.Cut(rest, "@"); found && !strings.ContainsAny(between, " ,>") {
			return true
		}
	}
	return false
}

// HasToken reports whether [Tokens] finds any.
func HasToken(s string) bool {
	for range Tokens(s) {
		return true
	}
	return false
}
