package analysis

import (
	"maps"
	"slices"
	"sync"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/overrides"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
)

// IsContextFile reports whether a file belongs in [Options.Files], given its path within debian/.
func IsContextFile(path string) bool {
	return packaging.IsFile(path) || overrides.IsFile(path) || isTemplatePath(path) || isControlPath(path)
}

func isControlPath(path string) bool { return path == check.ControlPath || path == check.TestsPath }

// surroundings are the parsed form of [Options.Files], [Options.Folders] and [Options.Vendor].
// The versions of a document share them.
type surroundings struct {
	overrides *overrides.Set
	folder    *packaging.Folder
	// controlFiles open those among the files once. One that is too large gives nil.
	controlFiles map[string]func() *Document
	// otherFiles has the [*Document] for each path that [Source.File] was asked for.
	otherFiles *sync.Map
}

// surroundingsFor keeps what the options leave unchanged, so that the findings of d still hold.
func (d *Document) surroundingsFor(options Options) surroundings {
	next := surroundings{overrides: d.overrides, folder: d.folder, otherFiles: d.otherFiles, controlFiles: map[string]func() *Document{}}
	if d.folder == nil || !d.options.Vendor.equal(options.Vendor) ||
		!sameButForControlFiles(d.options.Files, options.Files) || !maps.EqualFunc(d.options.Folders, options.Folders, slices.Equal) {
		next.overrides, next.folder = overrides.Parse(options.Files), packaging.Parse(options.Files, options.Folders)
		next.folder.Vendor, next.otherFiles = packaging.Vendor(options.Vendor), &sync.Map{}
	}

	for _, path := range []string{check.ControlPath, check.TestsPath} {
		switch text := options.Files[path]; {
		case text == "":
		case text == d.options.Files[path] && next.folder == d.folder:
			next.controlFiles[path] = d.controlFiles[path]
		default:
			folder := next.folder
			next.controlFiles[path] = sync.OnceValue(func() *Document {
				other, err := Open(text, Options{Path: "debian/" + path})
				if err == nil {
					other.folder = folder
				}
				return other
			})
		}
	}
	return next
}

func sameButForControlFiles(a, b map[string]string) bool {
	for path, text := range a {
		if other, found := b[path]; !found || other != text && !isControlPath(path) {
			return false
		}
	}
	return len(a) == len(b)
}

// controlFile returns the control file at a path of [Options.Files], or nil.
func (d *Document) controlFile(path string) *Document {
	if open := d.controlFiles[path]; open != nil {
		return open()
	}
	return nil
}

// source returns the document that has the binary packages of the source: for a file of tests,
// the debian/control in [Options.Files] if there is one, and otherwise d itself.
func (d *Document) source() *Document {
	if check.PathOf(d.kind) == check.TestsPath {
		if source := d.controlFile(check.ControlPath); source != nil {
			return source
		}
	}
	return d
}
