package lsp

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tliron/glsp"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/internal/printable"
)

const noURI = "textDocument.uri is missing"

func (s *server) didOpen(params *protocol.DidOpenTextDocumentParams) (any, error) {
	item := params.TextDocument
	if item.URI == "" {
		return nil, invalidParams(noURI)
	}
	if len(item.URI) > maxURISize {
		return nil, invalidParams("textDocument.uri is too long")
	}

	d := newDocument(item.URI)
	d.version, d.unpublished = item.Version, true
	d.setText(item.Text)
	isHelper := d.isHelperFile(item.LanguageID)
	if !isHelper {
		d.rereadContext()
		d.findProject()
	}
	if earlier := s.opened(d.uri); earlier != nil {
		s.forget(earlier)
	}
	if !s.hasRoomFor(d) {
		s.tell("%s is not checked: %v; close some, and open it again", printable.Line(filepath.Base(d.path), 100), errTooMuchOpen)
		return nil, nil
	}
	if isHelper {
		s.helperFiles[d.uri] = d
		s.sourceChanged(d)
		return nil, nil
	}
	s.documents[d.uri] = d
	s.configureDocument(d)
	s.rereadProjects()
	s.dropUnusedSuites()
	s.reportProjects()
	s.load(d)
	s.sourceChanged(d)
	return nil, nil
}

// changeParams replaces glsp's type, which takes a change with a bad range for the whole new text.
type changeParams struct {
	TextDocument   protocol.VersionedTextDocumentIdentifier
	ContentChanges []change
}

type change struct {
	// replaced is nil if text is the whole document.
	replaced *protocol.Range
	text     string
	valid    bool
}

// changeMembers are a change as it is written.
type changeMembers struct {
	Range *struct{ Start, End *protocol.Position }
	Text  *string
}

func (m changeMembers) change() change {
	switch r := m.Range; {
	case m.Text == nil || r != nil && (r.Start == nil || r.End == nil):
		return change{}
	case r == nil:
		return change{text: *m.Text, valid: true}
	default:
		return change{&protocol.Range{Start: *r.Start, End: *r.End}, *m.Text, true}
	}
}

// UnmarshalJSON never fails, so that one bad change does not hide the others. That one is left invalid.
func (c *change) UnmarshalJSON(data []byte) error {
	var members changeMembers
	if json.Unmarshal(data, &members) == nil {
		*c = members.change()
	}
	return nil
}

func (s *server) didChange(params *changeParams) (any, error) {
	d := s.opened(params.TextDocument.URI)
	if d == nil {
		return nil, invalidParams("the document is not open")
	}
	d.cancelWork()
	if slices.ContainsFunc(params.ContentChanges, func(c change) bool { return !c.valid }) {
		// A valid change among them shows that the client's text has moved on, in a way that cannot be followed.
		if slices.ContainsFunc(params.ContentChanges, func(c change) bool { return c.valid }) {
			d.refuse(errTextLost, "")
			d.version, d.unpublished = params.TextDocument.Version, true
		}
		return nil, invalidParams("a change has no text, or a bad range")
	}
	d.version, d.unpublished = params.TextDocument.Version, true
	for _, c := range params.ContentChanges {
		if c.replaced == nil {
			d.setText(c.text)
		} else {
			d.replace(*c.replaced, c.text, s.client.encoding())
		}
	}
	if !s.hasRoomFor(d) {
		d.refuse(fmt.Errorf("%w, so %w", errTooMuchOpen, errTextLost), "")
	}
	s.load(d)
	s.sourceChanged(d)
	return nil, nil
}

// didSave rereads the project file and the rest of debian/, in case a change went unnoticed.
func (s *server) didSave(_ *glsp.Context, params *protocol.DidSaveTextDocumentParams) error {
	if d := s.documents[params.TextDocument.URI]; d != nil {
		d.rereadContext()
		s.rereadProjects()
	}
	s.searchNeighboursAgain()
	return nil
}

func (s *server) didClose(_ *glsp.Context, params *protocol.DidCloseTextDocumentParams) error {
	if d := s.opened(params.TextDocument.URI); d != nil {
		if s.documents[d.uri] == d {
			s.send(s.start(d.uri, nil))
		}
		s.forget(d)
		s.dropUnusedNeighbourhoods()
		s.reportProjects()
	}
	return nil
}

func (s *server) forget(d *document) {
	d.cancelWork()
	s.publishElsewhere(d, nil, nil)
	s.sourceChanged(d)
	delete(s.documents, d.uri)
	delete(s.helperFiles, d.uri)
}

// skipped gives up on a document whose change was too large to read, since a fix to the wrong text would damage it.
func (s *server) skipped(sample, limit string) {
	s.later(func() {
		s.tell("a message was larger than the limit of %s, and was ignored", limit)
		if !strings.Contains(sample, "didChange") {
			return
		}
		var named, others []*document
		for d := range s.allOpen() {
			if strings.Contains(sample, `"`+d.uri+`"`) {
				named = append(named, d)
			} else {
				others = append(others, d)
			}
		}
		if named == nil {
			named = others
		}
		for _, d := range named {
			d.refuse(errTextLost, "")
			d.unpublished = true
			s.sourceChanged(d)
		}
	})
}
