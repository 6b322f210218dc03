package analysis

import (
	"fmt"

	"github.com/deps-lsp/deps-lsp/internal/refactor"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
)

// A Renaming gives a binary package another name.
type Renaming struct {
	Old, New string
	// Edits are for the document that was asked, and Others for each of [RenameOptions.Others], in order.
	Edits  []Edit
	Others [][]Edit

	renaming refactor.Renaming
}

// RenameOptions are the options of [Document.Rename] and [Document.PrepareRename].
type RenameOptions struct {
	// Others are the other control files of the source package, such as debian/tests/control.
	Others []*Document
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
	return Renaming{Old: r.Old, New: r.New, Edits: all[0], Others: all[1:], renaming: r}, nil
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
	return slicesx.Map(r.internal().EditsIn(name, text), fromSyntaxEdit)
}
