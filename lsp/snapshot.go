package lsp

import (
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/analysis"
)

// A snapshot is the current version of a document, ready for questions.
type snapshot struct {
	*analysis.Document
	*mapper
	open *document
	// version stays the same when open moves on, so the background may read it.
	version protocol.Integer
	// frozen is that of the configuration, which may move on too.
	frozen string
}

// snapshot returns nil for a document that is not open or is refused, and then the answer is null.
func (s *server) snapshot(id protocol.TextDocumentIdentifier) (*snapshot, error) {
	if id.URI == "" {
		return nil, invalidParams(noURI)
	}
	return s.snapshotOf(s.documents[id.URI]), nil
}

func (s *server) snapshotOf(d *document) *snapshot {
	if d == nil {
		return nil
	}
	if s.load(d); d.current == nil {
		return nil
	}

	options := d.current.Options()
	if d.optionsStale || options.Packages != s.archives[d.config.Arch].get() || options.Neighbours != d.neighbourhood.get() {
		d.current, d.optionsStale = d.current.WithOptions(s.optionsFor(d)), false
	}
	return &snapshot{d.current, s.client.encoding().mapper(d.current), d, d.version, d.config.frozen}
}

func (s *server) optionsFor(d *document) analysis.Options {
	c := &d.config
	options := analysis.Options{
		Path: d.path, Files: s.contextFiles(d), Folders: d.context.Folders,
		Severities: c.Rules, Vendor: c.Vendor, Packages: s.archives[c.Arch].get(), Neighbours: d.neighbourhood.get(),
	}
	c.choice.Apply(&options, c.suite.targets, c.oldestSuite.targets)
	return options
}
