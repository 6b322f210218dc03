package lsp

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"path/filepath"
	"regexp"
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
	renaming, err := snap.Rename(snap.offset(params.Position), params.NewName, analysis.RenameOptions{Others: documentsOf(others)})
	if err != nil {
		return nil, err
	}

	edit := &protocol.WorkspaceEdit{}
	s.addEdits(edit, file{snap.Document, snap.open.uri, &snap.version}, renaming.Edits)
	for i, other := range others {
		s.addEdits(edit, other, renaming.Others[i])
	}
	if snap.open.onDisk && renaming.New != renaming.Old {
		s.renameFiles(edit, snap.open.path, renaming)
	}
	s.remember(snap.open, renaming)
	return edit, nil
}

// otherControlFiles fails if one exists and cannot be read, since half a rename would break it.
func (s *server) otherControlFiles(d *document) (files []file, err error) {
	if !d.onDisk {
		return nil, nil
	}
	for _, path := range workspace.OtherControlFiles(d.path) {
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

// renameFiles adds debhelper's files for the package, and tells the user what is left to do.
func (s *server) renameFiles(edit *protocol.WorkspaceEdit, controlPath string, renaming analysis.Renaming) {
	folder, names := workspace.DebianFiles(controlPath)
	targets := mapped(names, func(name string) string { return workspace.LinkTarget(filepath.Join(folder, name)) })

	var left, taken, linked []string
	for _, name := range names {
		switch newName := renaming.File(name); {
		case newName == "":
		case slices.Contains(names, newName):
			taken = append(taken, name)
		case slices.Contains(targets, filepath.Join(folder, name)):
			linked = append(linked, name)
		case !s.client.Workspace.WorkspaceEdit.renamesFiles():
			left = append(left, name)
		default:
			s.renameFile(edit, filepath.Join(folder, name), filepath.Join(folder, newName), renaming)
		}
	}

	var notes []string
	note := func(reason string, names []string) {
		if len(names) > 0 {
			notes = append(notes, reason+": "+strings.Join(names, ", "))
		}
	}
	note("this editor cannot rename files, so rename these in debian/ yourself", left)
	note("not renamed in debian/, since the new name is taken", taken)
	note("not renamed in debian/, since a link leads there", linked)
	if folder != "" && mentions(filepath.Join(folder, "rules"), renaming.Old) {
		notes = append(notes, "debian/rules mentions "+renaming.Old+", and is not changed")
	}
	if len(notes) > 0 {
		s.tell("%s", strings.Join(notes, "; "))
	}
}

// mentions reports whether a file has a package's name as a word, or after debhelper's -p or -N.
func mentions(path, name string) bool {
	text, _ := workspace.ReadWhole(path)
	word, err := regexp.Compile(`(?m)(^|[^a-z0-9+.-]|-[pN])` + regexp.QuoteMeta(name) + `($|[^a-z0-9+-])`)
	return err == nil && word.MatchString(text)
}

func (s *server) renameFile(edit *protocol.WorkspaceEdit, from, to string, renaming analysis.Renaming) {
	edit.DocumentChanges = append(edit.DocumentChanges, object{"kind": "rename", "oldUri": uriOf(from), "newUri": uriOf(to)})

	// The text behind a link is another package's too.
	if f, err := s.fileAt(from); err == nil && workspace.LinkTarget(from) == "" {
		s.addEdits(edit, file{Document: f.Document, uri: uriOf(to)}, renaming.EditsIn(filepath.Base(from), f.Text()))
	}
}

// A pastRenaming is kept so that a code action can finish it.
type pastRenaming struct {
	// source stands for the source package.
	source string
	names  analysis.Renaming
}

// sourceOf returns the same text for all the control files of one source package.
func sourceOf(d *document) string {
	return strings.TrimSuffix(filepath.Dir(d.path), string(filepath.Separator)+"tests")
}

func (s *server) remember(d *document, r analysis.Renaming) {
	const maxRemembered = 64
	s.renamings = append(s.renamings, pastRenaming{sourceOf(d), analysis.Renaming{Old: r.Old, New: r.New}})
	s.renamings = slices.Delete(s.renamings, 0, max(0, len(s.renamings)-maxRemembered))
}

func (s *server) renamingsIn(d *document) (made []analysis.Renaming) {
	for _, past := range s.renamings {
		if past.source == sourceOf(d) {
			made = append(made, past.names)
		}
	}
	return made
}
