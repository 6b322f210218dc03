package analysis

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/version"
)

// A Renaming gives a binary package another name.
type Renaming struct {
	Old, New string
	// Edits are for the document that was asked, and Others for each of [RenameOptions.Others], in order.
	Edits  []Edit
	Others [][]Edit

	// longerNames are the other packages whose names start with Old and a dot.
	longerNames []string
}

// RenameOptions are the options of [Document.Rename] and [Document.PrepareRename].
type RenameOptions struct {
	// Others are the other control files of the source package, such as debian/tests/control.
	Others []*Document
}

// PrepareRename returns the name at an offset, or the reason why it cannot be renamed.
func (d *Document) PrepareRename(offset int, options RenameOptions) (Span, error) {
	name, span := d.packageAt(offset)
	if name == "" {
		return Span{}, errors.New("only the name of a binary package can be renamed")
	}

	isDeclared := false
	for _, file := range append([]*Document{d}, options.Others...) {
		for _, ref := range file.referencesTo(name) {
			if ref.inDoubt {
				where := onlyIf(file != d, " of "+file.options.Path)
				return Span{}, fmt.Errorf("fix the syntax error on line %d%s first, since that clause may name the package", file.lineNumber(ref.Span.Start), where)
			}
			isDeclared = isDeclared || ref.Declares
		}
	}
	if !isDeclared {
		return Span{}, fmt.Errorf("%q is not a package of this source", name)
	}
	return span, nil
}

// Rename gives the binary package at an offset another name, here and in the other control files
// of its source. Relations on past versions keep the old name, since those versions have it.
func (d *Document) Rename(offset int, newName string, options RenameOptions) (Renaming, error) {
	if _, err := d.PrepareRename(offset, options); err != nil {
		return Renaming{}, err
	}
	parsed, err := deps.ParseRelation(newName, deps.Options{})
	if err != nil || parsed.Name != newName || len(newName) < 2 || !placeholder.In(newName) && strings.ToLower(newName) != newName {
		return Renaming{}, fmt.Errorf("%q is not a package name: that has two or more of a-z, 0-9, +, - and ., and starts with a letter or digit", newName)
	}

	r := Renaming{New: newName}
	r.Old, _ = d.packageAt(offset)
	var all [][]Edit
	for _, file := range append([]*Document{d}, options.Others...) {
		if r.New != r.Old && file.checked().outline.Binary(r.New) != nil {
			return Renaming{}, fmt.Errorf("this source already has a package %q", r.New)
		}
		edits := r.editsInControl(file)
		if len(edits) > MaxSize/len(r.New) {
			return Renaming{}, fmt.Errorf("the file cannot take a name this long: %w", ErrTooLarge)
		}
		all = append(all, edits)

		for _, s := range file.checked().summaries {
			if s.Role == control.Binary && strings.HasPrefix(s.Name, r.Old+".") {
				r.longerNames = append(r.longerNames, s.Name)
			}
		}
	}
	r.Edits, r.Others = all[0], all[1:]
	return r, nil
}

func (r Renaming) editsInControl(d *Document) (edits []Edit) {
	if r.New == r.Old {
		return nil
	}
	for _, ref := range d.referencesTo(r.Old) {
		p := d.placeAt(ref.Span.Start)
		switch {
		case p.relation == nil || !p.namesPastVersions():
			edits = append(edits, Edit{Span: ref.Span, Text: r.New})
		case p.field.Spec.Relation.Options.Union && placeholder.In(string(p.relation.Version)):
			// A bound that moves with each upload will cover versions of both names.
			twin := *p.relation
			twin.Name = r.New
			edits = append(edits, p.editInFile(deb822.Insert(p.field.At(p.clause.Span).End, p.Separator(p.field)+twin.String())))
		}
	}
	return edits
}

// namesPastVersions reports whether the relation at p is on versions from before this upload.
func (p *place) namesPastVersions() bool {
	r := p.relation
	isCapped := r.Op == version.Less || !placeholder.In(string(r.Version)) && (r.Op == version.LessEqual || r.Op == version.Equal)
	switch {
	case p.field.Is("Breaks") || p.field.Is("Conflicts") || p.field.Is("Replaces"):
		return isCapped
	case p.Role == control.Source:
		// A source is built with what the archive already has, but a cross build takes its own native build.
		return !slices.ContainsFunc(r.Profiles, func(group []string) bool { return slices.Contains(group, "cross") })
	}
	// In "foo-data | foo (<< 2)" an old foo will do. A lone bound has to admit this upload.
	return isCapped && r.Op != version.Equal && len(p.clause.Alternatives) > 1 && !placeholder.In(string(r.Version))
}
