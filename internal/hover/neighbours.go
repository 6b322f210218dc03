package hover

import (
	"github.com/deps-lsp/deps-lsp/internal/neighbours"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/view"
)

// neighboursOffering returns the packages of other sources for a name in the field at the cursor.
func (h *hover) neighboursOffering(name string) []*neighbours.Package {
	if view.NamesSources(h.Field) {
		return nil
	}
	return h.File.Neighbours.Offering(name)
}

// neighbour says which other sources of the repository build or provide a name, and reports whether any does.
func (h *hover) neighbour(name string) bool {
	const maxShown = 4
	packages := h.neighboursOffering(name)
	if len(packages) > 0 {
		h.Rule()
	}
	for _, p := range packages[:min(len(packages), maxShown)] {
		version := phrase.If(p.Version != "", ", at version "+string(p.Version))
		if p.Name == name {
			h.SayBelow("Built by the neighbouring source %s%s.", p.Source.Name, version)
		} else {
			h.SayBelow("Provided by %s, from the neighbouring source %s.", p.Name, p.Source.Name)
		}
	}
	return len(packages) > 0
}
