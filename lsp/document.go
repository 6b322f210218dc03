package lsp

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"path/filepath"
	"strings"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

// A document is a file that the client has open.
type document struct {
	uri, path string
	onDisk    bool
	// debian is the folder of the source package, or empty. name is the path within it.
	debian, name string
	version      protocol.Integer
	// current is nil while the text is refused, and refusal then says why. The text is kept
	// in refusedText, so that an undo brings the file back. It is also nil, with no refusal,
	// while the document is unloaded to save memory.
	current     *analysis.Document
	refusal     error
	refusedText string

	// context is the rest of the source package.
	context workspace.Context
	project *workspace.Project
	config  configuration
	// neighbourhood is nil if neither a project file nor a folder of the workspace is above the document.
	neighbourhood *neighbourhood
	// optionsStale says that the files or the settings have changed since current got its options.
	optionsStale bool
	// unpublished says that the client's diagnostics are out of date.
	unpublished bool

	slow slowFindings
	// publishedElsewhere has the last notification for each other file that has findings from this one, by URI.
	publishedElsewhere map[string]string
	// requests is the context of the requests about the current text, or nil before the first.
	requests       context.Context
	cancelRequests context.CancelFunc
}

var errTextLost = errors.New("the server has lost track of its text; close it and open it again")

func newDocument(uri string) *document {
	d := &document{uri: uri}
	if d.path, d.onDisk = pathOf(uri); d.onDisk {
		d.debian, d.name = splitAtDebian(d.path)
	}
	return d
}

// cancelWork ends the long work on a text that is edited or closed.
func (d *document) cancelWork() {
	d.slow.cancel()
	if d.requests != nil {
		d.cancelRequests()
		d.requests = nil
	}
}

// requestContext returns a context that ends with the next edit.
func (s *server) requestContext(d *document) context.Context {
	if d.requests == nil {
		d.requests, d.cancelRequests = context.WithCancel(s.running)
	}
	return d.requests
}

// pathOf returns the URI itself if it has no path.
func pathOf(uri string) (path string, onDisk bool) {
	parsed, err := url.Parse(uri)
	if err != nil || parsed.Path == "" {
		return uri, false
	}
	// On Windows the path of a URI has a slash before the drive.
	if path = parsed.Path; filepath.VolumeName(path[1:]) != "" {
		path = path[1:]
	}
	return filepath.FromSlash(path), parsed.Scheme == "file" && (parsed.Host == "" || strings.EqualFold(parsed.Host, "localhost"))
}

// invalidate has the document checked again, with the options that then apply.
func (d *document) invalidate() { d.optionsStale, d.unpublished = true, true }

func (d *document) refuse(why error, text string) {
	if len(text) > maxMessageSize {
		why, text = fmt.Errorf("%w, and %w", why, errTextLost), ""
	}
	d.current, d.refusal, d.refusedText = nil, why, text
}

// setText keeps the stanzas that the old and the new text share at either end.
func (d *document) setText(text string) {
	var err error
	if d.current != nil {
		edit := difference(d.current.Text(), text)
		d.slow.follow(edit)
		d.current, err = d.current.Apply(edit)
	} else {
		if text != d.refusedText || d.refusal != nil {
			d.slow.shown, d.slow.replaced = nil, nil
		}
		d.current, err = analysis.Open(text, analysis.Options{Path: d.path})
		d.refusal, d.refusedText, d.optionsStale = nil, "", true
	}
	if err != nil {
		d.refuse(err, text)
	}
}

// difference returns the one smallest edit that turns a text into another.
func difference(old, text string) analysis.Edit {
	start, oldEnd, end := 0, len(old), len(text)
	for start < min(oldEnd, end) && old[start] == text[start] {
		start++
	}
	for start < min(oldEnd, end) && old[oldEnd-1] == text[end-1] {
		oldEnd, end = oldEnd-1, end-1
	}
	return analysis.Edit{Span: analysis.Span{Start: start, End: oldEnd}, Text: strings.Clone(text[start:end])}
}

func (d *document) replace(r protocol.Range, text string, e encoding) {
	if errors.Is(d.refusal, errTextLost) {
		return
	}
	if d.current == nil {
		span := ordered(scanTo(d.refusedText, r.Start, e), scanTo(d.refusedText, r.End, e))
		d.setText(splice(d.refusedText, span, text))
		return
	}

	edit := analysis.Edit{Span: e.mapper(d.current).span(r), Text: text}
	d.slow.follow(edit)
	if next, err := d.current.Apply(edit); err != nil {
		d.refuse(err, splice(d.current.Text(), edit.Span, text))
	} else {
		d.current = next
	}
}

func splice(text string, span analysis.Span, replacement string) string {
	return text[:span.Start] + replacement + text[span.End:]
}

// scanTo is [mapper.offset] for a text that has not been parsed.
func scanTo(text string, position protocol.Position, e encoding) int {
	for start, line := 0, position.Line; ; line-- {
		length := strings.IndexAny(text[start:], "\r\n")
		switch {
		case length < 0 && line > 0:
			return len(text)
		case length < 0:
			return start + e.within(text[start:], int(position.Character))
		case line == 0:
			return start + e.within(text[start:start+length], int(position.Character))
		case strings.HasPrefix(text[start+length:], "\r\n"):
			start++
		}
		start += length + 1
	}
}
