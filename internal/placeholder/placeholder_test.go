package placeholder_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

func TestPlaceholders(t *testing.T) {
	for text, want := range map[string][]string{
		"":                                    nil,
		"libfoo":                              nil,
		"${misc:Depends}":                     {"${misc:Depends}"},
		"${lib${flavour}:Depends}":            {"${lib${flavour}:Depends}"},
		"@cdbs@":                              {"@cdbs@"},
		"lib@SO_NAME@-${v}${w}":               {"@SO_NAME@", "${v}", "${w}"},
		"${open, ${closed}":                   {"${closed}"},
		"${a b}":                              nil,
		"$(a)":                                nil,
		"@, @":                                nil,
		"@@":                                  nil,
		"me@example.org":                      nil,
		"${" + strings.Repeat("x", 300) + "}": nil,
	} {
		var got []string
		for start, end := range placeholder.All(text) {
			got = append(got, text[start:end])
		}
		if !slices.Equal(got, want) {
			t.Errorf("All(%q) = %q, want %q", text, got, want)
		}
		if placeholder.In(text) != (want != nil) || placeholder.Is(text) != slices.Contains(want, text) {
			t.Errorf("%q: In is %v and Is is %v", text, placeholder.In(text), placeholder.Is(text))
		}
	}
}
