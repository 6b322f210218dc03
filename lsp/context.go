package lsp

import (
	"encoding/json"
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
	s.searchNeighboursAgain()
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
