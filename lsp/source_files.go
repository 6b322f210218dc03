package lsp

import (
	"iter"
	"maps"
	"net/url"
	"path"
	"path/filepath"
	"slices"
	"strings"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/analysis"
)

// The paths of the control files within debian/.
const controlName, testsName = "control", "tests/control"

// splitAtDebian returns the debian/ folder that has a file directly or in tests/, and the file's path within it.
func splitAtDebian(file string) (debian, name string) {
	debian, name = filepath.Dir(file), filepath.Base(file)
	if filepath.Base(debian) == "tests" {
		debian, name = filepath.Dir(debian), "tests/"+name
	}
	if filepath.Base(debian) != "debian" {
		return "", ""
	}
	return debian, name
}

// isHelperFile reports whether d is a file such as debian/rules. It is plain text, and gets its findings from debian/control.
func (d *document) isHelperFile(language string) bool {
	if d.debian == "" || analysis.KindOfPath(d.path) != analysis.UnknownFile {
		return false
	}
	isControlLanguage := strings.Contains(language, "control")
	if slices.Contains(strings.Split(path.Base(d.name), "."), "control") {
		return language != "" && !isControlLanguage
	}
	return analysis.IsContextFile(d.name) || !isControlLanguage
}

// opened returns the control file or helper file at a URI, or nil.
func (s *server) opened(uri string) *document {
	if d := s.documents[uri]; d != nil {
		return d
	}
	return s.helperFiles[uri]
}

// allOpen yields the control files, and then the helper files.
func (s *server) allOpen() iter.Seq[*document] {
	return func(yield func(*document) bool) {
		for _, open := range []map[string]*document{s.documents, s.helperFiles} {
			for _, d := range open {
				if !yield(d) {
					return
				}
			}
		}
	}
}

// openBeside returns the other open files of the same debian/ as d, by their paths within it.
func (s *server) openBeside(d *document) (beside map[string]*document) {
	for other := range s.allOpen() {
		if other != d && d.debian != "" && other.debian == d.debian {
			if beside == nil {
				beside = map[string]*document{}
			}
			beside[other.name] = other
		}
	}
	return beside
}

// isReadByOthers reports whether the text of d plays a part in the findings of the other files of its debian/.
func (s *server) isReadByOthers(d *document) bool {
	return d.name == controlName || d.name == testsName || s.documents[d.uri] != d && analysis.IsContextFile(d.name)
}

// contextFiles returns the files around d, with the open ones as the client has them.
func (s *server) contextFiles(d *document) map[string]string {
	beside := s.openBeside(d)
	if beside == nil || d.context.Files == nil {
		return d.context.Files
	}

	files := maps.Clone(d.context.Files)
	for name, other := range beside {
		switch {
		case !s.isReadByOthers(other):
		case other.current != nil:
			files[name] = other.current.Text()
		case other.refusal == nil:
			files[name] = other.refusedText
		default:
			delete(files, name)
		}
	}
	return files
}

// sourceChanged tells the control files beside a file that it was opened, edited or closed.
func (s *server) sourceChanged(changed *document) {
	for _, d := range s.documents {
		if d != changed && d.debian != "" && d.debian == changed.debian && s.isReadByOthers(changed) {
			d.invalidate()
		}
	}
}

// sourceFiles finds the file that an [analysis.Finding.Path] stands for. The background may use it.
type sourceFiles struct {
	// main is the control file that is asked.
	main *snapshot
	// open has the URI and version of each other open file, and known the answers so far.
	open  map[string]file
	known map[string]mappedFile
}

type mappedFile struct {
	file
	*mapper
}

func (s *server) filesOf(snap *snapshot) *sourceFiles {
	files := &sourceFiles{main: snap}
	if beside := s.openBeside(snap.open); beside != nil {
		files.open = map[string]file{}
		for name, d := range beside {
			files.open[name] = file{uri: d.uri, version: new(d.version)}
		}
	}
	return files
}

func (files *sourceFiles) at(name string) mappedFile {
	main := files.main
	if name == "" {
		return mappedFile{file{main.Document, main.open.uri, &main.version}, main.mapper}
	}
	if known, found := files.known[name]; found {
		return known
	}

	f, isOpen := files.open[name]
	if f.Document = main.Source().File(name); !isOpen {
		f.uri = main.open.uriBeside(name)
	}
	if files.known == nil {
		files.known = map[string]mappedFile{}
	}
	files.known[name] = mappedFile{f, main.encoding.mapper(f.Document)}
	return files.known[name]
}

// uriBeside returns the URI of a file of the same debian/ as d, spelt as the client spells that of d.
func (d *document) uriBeside(name string) string {
	folder := d.uri
	for range strings.Count(d.name, "/") + 1 {
		folder = folder[:max(0, strings.LastIndexByte(folder, '/'))]
	}
	return folder + (&url.URL{Path: path.Join("/", name)}).EscapedPath()
}

// editFor returns nil if the client cannot make the changes: edits to the file at a path, and others elsewhere.
func (s *server) editFor(files *sourceFiles, name string, edits []analysis.Edit, elsewhere []analysis.FileChange) *protocol.WorkspaceEdit {
	edit := &protocol.WorkspaceEdit{}
	if s.addEdits(edit, files.at(name).file, edits); !s.addChanges(edit, files, elsewhere) {
		return nil
	}
	return edit
}

// addChanges reports whether the client can make the changes.
func (s *server) addChanges(edit *protocol.WorkspaceEdit, files *sourceFiles, changes []analysis.FileChange) bool {
	client := &s.client.Workspace.WorkspaceEdit
	for _, change := range changes {
		f := files.at(change.Path)
		if _, exists := files.main.Options().Files[change.Path]; !exists && change.Path != "" && len(change.Edits) > 0 {
			if !slices.Contains(client.ResourceOperations, "create") || !client.takesDocumentChanges() {
				return false
			}
			edit.DocumentChanges = append(edit.DocumentChanges, object{"kind": "create", "uri": f.uri})
		}
		if s.addEdits(edit, f.file, change.Edits); change.NewPath != "" {
			if !client.renamesFiles() {
				return false
			}
			edit.DocumentChanges = append(edit.DocumentChanges, object{"kind": "rename", "oldUri": f.uri, "newUri": files.main.open.uriBeside(change.NewPath)})
		}
	}
	return true
}

// definitionsInSource leads from a file of tests to the packages in debian/control.
func (s *server) definitionsInSource(snap *snapshot, offset int) []protocol.Location {
	_, definitions := snap.DefinitionsInSource(offset)
	if len(definitions) == 0 {
		return nil
	}
	source := s.filesOf(snap).at(controlName)
	return (&snapshot{mapper: source.mapper, open: &document{uri: source.uri}}).locations(definitions)
}
