package analysis

import "github.com/deps-lsp/deps-lsp/internal/control"

// A Kind is a kind of control file.
type Kind uint8

// The kinds of file.
const (
	UnknownFile   Kind = iota
	SourceFile         // debian/control
	TemplateFile       // debian/control.in
	TestsFile          // debian/tests/control
	BinaryFile         // DEBIAN/control
	EquivsFile         // input to equivs-build
	DscFile            // a .dsc, perhaps signed
	SourcesIndex       // an archive's list of source packages
	PackagesIndex      // an archive's list of binary packages
)

// KindOfPath returns the kind of file that a path implies, or UnknownFile.
func KindOfPath(path string) Kind { return publicKind(control.KindOfPath(path)) }

func publicKind(kind control.Kind) Kind {
	if kind == control.TestsTemplateFile {
		return TestsFile
	}
	return Kind(kind)
}

// IsIndex reports whether a file of kind k lists unrelated packages. Such a file may be cut
// at any blank line and opened in pieces; see [Options.LinesBefore].
func (k Kind) IsIndex() bool { return control.Kind(k).IsIndex() }

// Kind returns the kind of the file. It is never UnknownFile.
func (d *Document) Kind() Kind { return publicKind(d.kind) }
