package analysis

import (
	"fmt"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/printable"
	"github.com/deps-lsp/deps-lsp/internal/refactor"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/view"
	"github.com/deps-lsp/deps-lsp/version"
)

// A Renaming gives a binary package another name.
type Renaming struct {
	Old, New string
	// Edits are for the document that was asked, and Others for each of [RenameOptions.Others], in order.
	Edits  []Edit
	Others [][]Edit
	// Neighbours are for each of [RenameOptions.Neighbours], in order.
	Neighbours [][]Edit
	// Elsewhere has the changes to rules and to debhelper's files, as far as [Options.Files] and
	// [Options.Folders] show them.
	Elsewhere []FileChange
	// Left has the mentions of the old name that stay and may need a change. The Path of one in a
	// neighbour is its [Options.Path], and any other is within debian/. Its Message is the text of its line.
	Left []Related
	// InSuite is the version of the old package in [Options.Suite], if it is there. Its users
	// then need what [Renaming.Finish] offers.
	InSuite version.Version

	renaming refactor.Renaming
}

// RenameOptions are the options of [Document.Rename] and [Document.PrepareRename].
type RenameOptions struct {
	// Others are the other control files of the source package, such as debian/tests/control.
	Others []*Document
	// Neighbours are control files of other sources that may name the package.
	Neighbours []*Document
	// Keep has the files in debian/ that must not be renamed.
	Keep []string
}

// PrepareRename returns the name at an offset, or the reason why it cannot be renamed.
func (d *Document) PrepareRename(offset int, options RenameOptions) (Span, error) {
	_, span, err := refactor.PrepareRename(d.view(), offset, slicesx.Map(options.Others, (*Document).view))
	if err != nil {
		return Span{}, err
	}
	return Span(span), nil
}

// Rename gives the binary package at an offset another name, here and in the other control files
// of its source. Relations on past versions keep the old name, since those versions have it.
func (d *Document) Rename(offset int, newName string, options RenameOptions) (Renaming, error) {
	files := slicesx.Map(append([]*Document{d}, options.Others...), (*Document).view)
	oldName, _, err := refactor.PrepareRename(files[0], offset, files[1:])
	if err != nil {
		return Renaming{}, err
	}
	r, err := refactor.Rename(files, oldName, newName)
	if err != nil {
		return Renaming{}, err
	}

	var all [][]Edit
	for _, file := range files {
		edits := r.EditsInControl(file)
		if len(edits) > MaxSize/len(r.New) {
			return Renaming{}, fmt.Errorf("the file cannot take a name this long: %w", ErrTooLarge)
		}
		all = append(all, slicesx.Map(edits, fromSyntaxEdit))
	}
	renaming := Renaming{Old: r.Old, New: r.New, Edits: all[0], Others: all[1:], InSuite: files[0].VersionInSuite(r.Old), renaming: r}
	renaming.addFolder(d, options.Keep)
	for _, neighbour := range options.Neighbours {
		edits, left := r.EditsInNeighbour(neighbour.view())
		renaming.Neighbours = append(renaming.Neighbours, slicesx.Map(edits, fromSyntaxEdit))
		for _, span := range left {
			renaming.leave(neighbour.options.Path, neighbour, span)
		}
	}
	return renaming, nil
}

func (r *Renaming) addFolder(d *Document, keep []string) {
	changes, left := r.renaming.InFolder(d.folder, keep)
	r.Elsewhere = slicesx.Map(changes, publicChange)
	var file *Document
	for i, mention := range left {
		if i == 0 || mention.File != left[i-1].File {
			file = d.Source().File(mention.File)
		}
		r.leave(mention.File, file, mention.Span)
	}
}

func (r *Renaming) leave(path string, file *Document, span deb822.Span) {
	r.Left = append(r.Left, Related{Span(span), printable.Line(strings.TrimSpace(file.LineAt(span.Start).Text), view.MaxQuoteLen), path})
}

// Finish returns the ways to add a transitional package, with Breaks and Replaces, to a debian/control
// in which the package has its new name. [Document.Refactorings] offers the same.
func (r Renaming) Finish(renamed *Document) []Action {
	return renamed.noteGenerated(slicesx.Map(r.internal().Finish(renamed.view()), publicAction))
}

// internal takes the names from the exported fields, since a caller may have set only those.
func (r Renaming) internal() refactor.Renaming {
	r.renaming.Old, r.renaming.New = r.Old, r.New
	return r.renaming
}

// File returns what a file directly in debian/ is to be called, or "" if its name stays.
func (r Renaming) File(name string) string { return r.internal().File(name) }

// EditsIn returns the edits for the text of a file that [Renaming.File] renames, given its old
// name. Lintian's overrides and the lists of symbols and shared libraries name their package.
func (r Renaming) EditsIn(name, text string) []Edit {
	changes, _ := r.internal().InFolder(packaging.Parse(map[string]string{name: text}, nil), nil)
	if changes == nil {
		return nil
	}
	return publicChange(changes[0]).Edits
}
