package lsp

import (
	"errors"
	"fmt"
	"net/url"
	"path/filepath"
	"strings"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/overrides"
)

// A document is an open file. Edits change its syntax tree at once, and its analysis when that is next needed.
type document struct {
	uri, path string
	onDisk    bool
	version   protocol.Integer
	file      *deb822.File
	analysed  *analysis.Document
	// refusal says why there is no file. The text is then kept in oversize, so that an undo brings the file back.
	refusal  error
	oversize string
	silenced *overrides.Set
	// unpublished says that the client's diagnostics are out of date.
	unpublished bool
}

var errTextLost = errors.New("the server has lost track of its text; close it and open it again")

func newDocument(uri string) *document {
	d := &document{uri: uri, path: uri}
	if parsed, err := url.Parse(uri); err == nil && parsed.Path != "" {
		d.path, d.onDisk = parsed.Path, parsed.Scheme == "file" && parsed.Host == ""
		// On Windows the path of a URI has a slash before the drive.
		if filepath.VolumeName(d.path[1:]) != "" {
			d.path = d.path[1:]
		}
		d.path = filepath.FromSlash(d.path)
	}
	d.readOverrides()
	return d
}

func (d *document) readOverrides() {
	if d.onDisk {
		d.silenced = overrides.Load(d.path)
	}
}

func (d *document) analysis() *analysis.Document {
	if d.analysed == nil {
		d.analysed = analysis.Analyse(d.path, d.file)
	}
	d.analysed = d.analysed.Update(d.file)
	return d.analysed
}

func (d *document) refuse(why error, text string) {
	if len(text) > largestMessage {
		why, text = fmt.Errorf("%w, and %w", why, errTextLost), ""
	}
	d.file, d.analysed, d.refusal, d.oversize = nil, nil, why, text
}

// setText keeps the stanzas that the old and the new text share at either end.
func (d *document) setText(text string) {
	if err := analysis.CheckSize(text); err != nil {
		d.refuse(err, text)
	} else if d.file != nil {
		d.file = d.file.Edit(difference(d.file.String(), text))
	} else {
		d.file, d.refusal, d.oversize = deb822.Parse(text), nil, ""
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
	switch {
	case errors.Is(d.refusal, errTextLost):
	case d.file == nil:
		span := ordered(scanTo(d.oversize, r.Start, e), scanTo(d.oversize, r.End, e))
		d.setText(deb822.Apply(d.oversize, []analysis.Edit{{Span: span, Text: text}}))
	default:
		edit := analysis.Edit{Span: e.mapper(d.file).span(r), Text: text}
		if analysis.CheckEditSize(d.file, edit) != nil {
			d.setText(deb822.Apply(d.file.String(), []analysis.Edit{edit}))
		} else {
			d.file = d.file.Edit(edit)
		}
	}
}

// scanTo is [mapper.offset] for a text that has no tree.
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
