package analysis

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
)

// sourceControlPath is the key of debian/control in [Options.Files].
const sourceControlPath = "control"

// source returns the document that has the binary packages of the source: for a file of tests,
// the debian/control in [Options.Files] if there is one, and otherwise d itself.
func (d *Document) source() *Document {
	if d.kind == control.TestsFile || d.kind == control.TestsTemplateFile {
		if source := d.sourceControl(); source != nil {
			return source
		}
	}
	return d
}

// DefinitionsInSource is [Document.Definitions] for a file of tests, whose packages are defined in
// the debian/control of [Options.Files]. The spans are in that document, which it returns too.
// For "@" they are those of every package. It returns nil for any other kind of file.
func (d *Document) DefinitionsInSource(offset int) (source *Document, definitions []Reference) {
	if source = d.source(); source == d {
		return nil, nil
	}
	name, _ := d.packageAt(offset)
	if name == "" {
		return source, nil
	}

	var providers []Reference
	for start, s := range source.allStanzas() {
		f := s.Field("Package")
		if s.Role != control.Binary || f == nil {
			continue
		}
		if f.Value == name || name == "@" && source.isTested(s) {
			definitions = append(definitions, Reference{Span: inFile(f.ValueSpan(), start), Declares: true})
		}
		if provides := s.Field("Provides"); provides != nil && strings.Contains(provides.Value, name) {
			providers = append(providers, referencesIn(provides, name, start)...)
		}
	}
	if definitions == nil {
		return source, providers
	}
	return source, definitions
}

// isTested reports whether "@" takes in the package of a stanza of d, wherever that is built.
func (d *Document) isTested(s *control.Stanza) bool {
	return s.Role == control.Binary && s.Value("Package") != "" && !s.IsUdeb(d.checked().outline.Source.Section)
}
