package lsp

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tliron/glsp"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

// A file is the text that a rename edits: the client's if it has the file open, or else what is on disk.
type file struct {
	*analysis.Document
	uri string
	// version is nil for the text on disk.
	version *protocol.Integer
}

func documentsOf(files []file) []*analysis.Document {
	return mapped(files, func(f file) *analysis.Document { return f.Document })
}

func (s *server) prepareRename(_ *glsp.Context, params *protocol.PrepareRenameParams) (any, error) {
	snap, err := s.snapshot(params.TextDocument)
	if snap == nil {
		return nil, err
	}
	others, err := s.otherControlFiles(snap.open)
	if err != nil {
		return nil, err
	}
	span, err := snap.PrepareRename(snap.offset(params.Position), analysis.RenameOptions{Others: documentsOf(others)})
	return snap.rangeOf(span), err
}

func (s *server) rename(_ *glsp.Context, params *protocol.RenameParams) (*protocol.WorkspaceEdit, error) {
	snap, err := s.snapshot(params.TextDocument)
	if snap == nil {
		return nil, err
	}
	others, err := s.otherControlFiles(snap.open)
	if err != nil {
		return nil, err
	}
	offset, options := snap.offset(params.Position), analysis.RenameOptions{Others: documentsOf(others)}
	renaming, err := snap.Rename(offset, params.NewName, options)
	if err != nil {
		return nil, err
	}

	// Only now are the names known, and with them the other files that matter.
	folder := s.readForRename(snap, renaming)
	if folder.neighbours, err = s.neighboursNaming(snap, offset); err != nil {
		return nil, err
	}
	options.Neighbours = documentsOf(folder.neighbours)
	options.Keep = slices.Concat(folder.unsupported, folder.taken, folder.linked)
	if renaming, err = folder.snap.Rename(offset, params.NewName, options); err != nil {
		return nil, err
	}

	edit := &protocol.WorkspaceEdit{}
	s.addEdits(edit, file{snap.Document, snap.open.uri, &snap.version}, renaming.Edits)
	for i, other := range others {
		s.addEdits(edit, other, renaming.Others[i])
	}
	s.addChanges(edit, s.filesOf(folder.snap), renaming.Elsewhere)
	for i, neighbour := range folder.neighbours {
		s.addEdits(edit, neighbour, renaming.Neighbours[i])
	}

	if notes := folder.notes(renaming); notes != nil {
		s.tell("%s", strings.Join(notes, "; "))
	}
	s.remember(snap.open, renaming)
	s.offerToFinish(snap, renaming)
	return edit, nil
}

// otherControlFiles fails if one exists and cannot be read, since half a rename would break it.
func (s *server) otherControlFiles(d *document) (files []file, err error) {
	if !d.onDisk {
		return nil, nil
	}
	return s.filesAt(workspace.OtherControlFiles(d.path))
}

// neighboursNaming returns the control files and templates of each other source that names the package at an offset.
func (s *server) neighboursNaming(snap *snapshot, offset int) (all []file, err error) {
	seen := map[string]bool{}
	for _, path := range s.neighbourFiles(snap, offset) {
		if seen[path] {
			continue
		}
		files, err := s.filesAt(append([]string{path}, workspace.OtherControlFiles(path)...))
		if err != nil {
			return nil, err
		}

		// The tests of a source that builds a package of the same name mean that one.
		context := map[string]string{}
		for _, f := range files {
			if seen[f.Options().Path] = true; f.Kind() == analysis.SourceFile {
				context[controlName] = f.Text()
			}
		}
		for _, f := range files {
			f.Document = f.WithOptions(analysis.Options{Path: f.Options().Path, Files: context})
			all = append(all, f)
		}
	}
	return all, nil
}

// filesAt leaves out the files that do not exist.
func (s *server) filesAt(paths []string) (files []file, err error) {
	for _, path := range paths {
		if f, err := s.fileAt(path); err == nil {
			files = append(files, f)
		} else if !errors.Is(err, fs.ErrNotExist) {
			return nil, fmt.Errorf("cannot rename in %s: %w", path, err)
		}
	}
	return files, nil
}

func (s *server) fileAt(path string) (file, error) {
	for d := range s.allOpen() {
		if d.onDisk && filepath.Clean(d.path) == path {
			if s.load(d); d.current == nil {
				return file{}, cmp.Or(d.refusal, errTooMuchOpen)
			}
			if snap := s.snapshotOf(s.documents[d.uri]); snap != nil {
				return file{snap.Document, d.uri, &snap.version}, nil
			}
			return file{d.current, d.uri, new(d.version)}, nil
		}
	}

	text, err := workspace.ReadWhole(path)
	if err != nil {
		return file{}, err
	}
	// An editor does not count a byte order mark among the columns.
	parsed, err := analysis.Open(strings.TrimPrefix(text, "\ufeff"), analysis.Options{Path: path})
	return file{Document: parsed, uri: uriOf(path)}, err
}

func uriOf(path string) string {
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
}

func (s *server) addEdits(to *protocol.WorkspaceEdit, f file, edits []analysis.Edit) {
	if len(edits) == 0 {
		return
	}
	converted := mapped(edits, s.client.encoding().mapper(f.Document).textEdit)
	if s.client.Workspace.WorkspaceEdit.takesDocumentChanges() {
		to.DocumentChanges = append(to.DocumentChanges, object{"textDocument": object{"uri": f.uri, "version": f.version}, "edits": converted})
		return
	}
	if to.Changes == nil {
		to.Changes = map[string][]protocol.TextEdit{}
	}
	to.Changes[f.uri] = converted
}
