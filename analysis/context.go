package analysis

import (
	"maps"
	"slices"
	"sync"

	"github.com/deps-lsp/deps-lsp/internal/overrides"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
)

// IsContextFile reports whether a file belongs in [Options.Files], given its path within debian/.
func IsContextFile(path string) bool {
	return packaging.IsFile(path) || overrides.IsFile(path) || isTemplatePath(path) || path == sourceControlPath
}

// A context is the parsed form of [Options.Files], [Options.Folders] and [Options.Vendor].
// The versions of a document share it.
type context struct {
	overrides *overrides.Set
	folder    *packaging.Folder
	// sourceControl opens the debian/control among the files once. It returns nil if there is none.
	sourceControl func() *Document
}

// contextFor returns the context of d if the options describe the same one, so that its findings still hold.
func (d *Document) contextFor(options Options) context {
	if d.folder != nil && d.options.Vendor.equal(options.Vendor) &&
		maps.Equal(d.options.Files, options.Files) && maps.EqualFunc(d.options.Folders, options.Folders, slices.Equal) {
		return d.context
	}

	folder := packaging.Parse(options.Files, options.Folders)
	folder.Vendor = packaging.Vendor(options.Vendor)
	text := options.Files[sourceControlPath]
	return context{
		overrides: overrides.Parse(options.Files),
		folder:    folder,
		sourceControl: sync.OnceValue(func() *Document {
			if text == "" {
				return nil
			}
			source, _ := Open(text, Options{Kind: SourceFile}) // One that is too large is unknown.
			return source
		}),
	}
}
