package lsp

import (
	"encoding/json"
	"maps"
	"net/url"
	"path"
	"time"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/internal/project"
	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

// contextPeriod is how often the files of debian/ are checked for a change that the client would not report.
const contextPeriod = 2 * time.Second

// watchContext starts both ways of noticing a change to a project file or the rest of debian/.
func (s *server) watchContext() {
	if s.client.Workspace.DidChangeWatchedFiles.DynamicRegistration {
		watchers := mapped([]string{"**/debian/*", "**/debian/source/*", "**/debian/tests/**", "**/" + project.FileName}, func(glob string) object { return object{"globPattern": glob} })
		s.register(protocol.MethodWorkspaceDidChangeWatchedFiles, object{"watchers": watchers})
	}

	go func() {
		// Each poll waits for the last, so that they do not pile up behind a busy worker.
		for done := make(chan struct{}, 1); s.wait(contextPeriod); {
			s.later(func() {
				defer func() { done <- struct{}{} }()
				s.pollContext()
			})
			select {
			case <-done:
			case <-s.running.Done():
			}
		}
	}()
}

// pollContext opens no file unless one has changed. It runs even if the client watches files, since a
// client watches only its workspace, and Helix reports only the changes that it makes itself.
func (s *server) pollContext() {
	s.rereadProjects()
	for _, d := range s.documents {
		if d.context.IsStale() {
			d.rereadContext()
		}
	}
}

// didChangeWatchedFiles asks the disk what has changed, since a client may spell a path in another way.
func (s *server) didChangeWatchedFiles(json.RawMessage) (any, error) {
	s.pollContext()
	return nil, nil
}

// rereadContext reads the rest of the source package, and has d checked again if that has changed.
func (d *document) rereadContext() {
	if !d.onDisk {
		return
	}
	earlier := d.context
	if d.context = workspace.ReadContext(d.path); !d.context.Equal(earlier) {
		d.invalidate()
	}
}

// openSourceOf returns the open debian/control that goes with a file of tests, or nil.
func (s *server) openSourceOf(tests *document) *document {
	if tests.context.SourceControl == "" {
		return nil
	}
	for _, d := range s.documents {
		if d.isSourceOf(tests) {
			return d
		}
	}
	return nil
}

func (d *document) isSourceOf(tests *document) bool {
	return d.onDisk && d.path == tests.context.SourceControl
}

// contextFiles returns the files around d, with an open debian/control as the client has it.
func (s *server) contextFiles(d *document) map[string]string {
	source := s.openSourceOf(d)
	if source == nil {
		return d.context.Files
	}

	files := maps.Clone(d.context.Files)
	switch {
	case source.current != nil:
		files["control"] = source.current.Text()
	case source.refusal == nil:
		files["control"] = source.refusedText
	default:
		delete(files, "control")
	}
	return files
}

// sourceChanged tells the tests of a debian/control that it was opened, edited or closed.
func (s *server) sourceChanged(source *document) {
	for _, d := range s.documents {
		if source.isSourceOf(d) {
			// Only the findings of a suite depend on it, so without one a keystroke costs nothing more.
			d.optionsStale = true
			d.unpublished = d.unpublished || d.config.hasSuite()
		}
	}
}

// definitionsInSource leads from a file of tests to the packages in debian/control.
func (s *server) definitionsInSource(snap *snapshot, offset int) []protocol.Location {
	source, definitions := snap.DefinitionsInSource(offset)
	if len(definitions) == 0 {
		return nil
	}

	target := s.openSourceOf(snap.open)
	if target == nil {
		address, err := url.Parse(snap.open.uri)
		if err != nil {
			return nil
		}
		address.Path, address.RawPath = path.Join(address.Path, "../../control"), ""
		target = &document{uri: address.String()}
	}
	return (&snapshot{Document: source, mapper: s.client.encoding().mapper(source), open: target}).locations(definitions)
}
