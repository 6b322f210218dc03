package analysis

import (
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/view"
)

// A Reference is a place where the name of a binary package is written.
type Reference struct {
	Span Span
	// Declares is set in a Package field, and Provides in a Provides field.
	Declares, Provides bool
}

func publicReference(r view.Reference) Reference {
	return Reference{Span(r.Span), r.Declares, r.Provides}
}

// References returns every place that names the package at an offset, in order.
func (d *Document) References(offset int) []Reference {
	file := d.view()
	name, _ := file.PackageAt(offset)
	return slicesx.Map(file.ReferencesTo(name), publicReference)
}

// Definitions returns the stanza of the package at an offset or, if it has none, what provides it.
func (d *Document) Definitions(offset int) []Reference {
	file := d.view()
	name, _ := file.PackageAt(offset)
	return slicesx.Map(file.Definitions(name), publicReference)
}

func (d *Document) packageAt(offset int) (string, deb822.Span) { return d.view().PackageAt(offset) }

func referencesIn(f *control.Field, name string, origin int) []Reference {
	return slicesx.Map(view.ReferencesIn(f, name, origin), publicReference)
}
