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
}

// snapshot returns nil for a document that is not open or is refused, and then the answer is null.
func (s *server) snapshot(id protocol.TextDocumentIdentifier) (*snapshot, error) {
	if id.URI == "" {
		return nil, invalidParams(noURI)
	}
	d := s.documents[id.URI]
	if d == nil {
		return nil, nil
	}
	if s.load(d); d.current == nil {
		return nil, nil
	}

	if d.optionsStale || d.current.Options().Packages != s.archive.get() {
		d.current, d.optionsStale = d.current.WithOptions(s.optionsFor(d)), false
	}
	return &snapshot{d.current, s.client.encoding().mapper(d.current), d, d.version}, nil
}

func (s *server) optionsFor(d *document) analysis.Options {
	options := analysis.Options{
		Path: d.path, Files: s.contextFiles(d), Folders: d.context.Folders,
		Severities: s.settings.severities, Target: s.settings.target, Packages: s.archive.get(),
		Suite: s.suite.suite, OldestSuite: s.oldestSuite.suite, BuildArch: s.settings.buildArch,
	}
	if s.oldestIsSuite() {
		options.OldestSuite = options.Suite
	}
	return options
}
