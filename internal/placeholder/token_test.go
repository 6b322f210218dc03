package placeholder_test

import (
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

func TestTokens(t *testing.T) {
	for text, want := range map[string]string{
		"lib@NAME@-dev (= {{ version }})":  "@NAME@ {{ version }}",
		"{% if x %}aa{% endif %}":          "{% if x %} {% endif %}",
		"<%= name %>, %%ARCH%%, __NAME__":  "<%= name %> %%ARCH%% __NAME__",
		"${misc:Depends}, ${{x}}":          "",
		"Jo <jo@a.org>, Al <al@b.org>":     "",
		"https://example.org/%EF%BB%BF__a": "",
	} {
		var tokens []string
		for start, end := range placeholder.Tokens(text) {
			tokens = append(tokens, text[start:end])
		}
		if got := strings.Join(tokens, " "); got != want {
			t.Errorf("Tokens(%q) = %q, want %q", text, got, want)
		}
	}
}
