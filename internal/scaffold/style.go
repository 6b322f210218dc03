package scaffold

import (
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
)

// StyleModels returns the stanzas whose style new text in s follows: s itself, and then the first few.
func StyleModels(file *check.File, s *control.Stanza) []*control.Stanza {
	const maxModels = 8
	models := []*control.Stanza{s}
	for _, other := range file.Stanzas[:min(len(file.Stanzas), maxModels)] {
		models = append(models, other.Stanza)
	}
	return models
}

// ListStyleFor returns the style of s or, where that does not show, of the top of the file.
func ListStyleFor(file *check.File, s *control.Stanza) control.ListStyle {
	return control.ListStyleOf(StyleModels(file, s)...)
}
