package analysis

import (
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

// DefinitionsInSource is [Document.Definitions] for a file of tests, whose packages are defined in
// the debian/control of [Options.Files]. The spans are in that document, which it returns too.
// For "@" they are those of every package. It returns nil for any other kind of file.
func (d *Document) DefinitionsInSource(offset int) (source *Document, definitions []Reference) {
	if source = d.source(); source == d {
		return nil, nil
	}
	file := d.view()
	name, _ := file.PackageAt(offset)
	if name == "@" {
		return source, slicesx.Map(file.Source.TestedPackages(), publicReference)
	}
	return source, slicesx.Map(file.Source.Definitions(name), publicReference)
}
