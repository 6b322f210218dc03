package refactor

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/view"
	"github.com/deps-lsp/deps-lsp/version"
)

// A Renaming gives a binary package another name.
type Renaming struct {
	Old, New string
	// longerNames are the other packages whose names start with Old and a dot.
	longerNames []string
}

// PrepareRename returns the name at a place, or the reason why it cannot be renamed.
// The other files are the rest of the source's control files.
func PrepareRename(file *view.File, offset int, others []*view.File) (name string, span deb822.Span, err error) {
	name, span = file.PackageAt(offset)
	if name == "" {
		return "", span, errors.New("only the name of a binary package can be renamed")
	}

	isDeclared := false
	for _, other := range append([]*view.File{file}, others...) {
		for _, ref := range other.ReferencesTo(name) {
			if ref.InDoubt {
				where := phrase.If(other != file, " of "+other.Path)
				return "", span, fmt.Errorf("fix the syntax error on line %d%s first, since that clause may name the package", other.LineNumber(ref.Span.Start), where)
			}
			isDeclared = isDeclared || ref.Declares
		}
	}
	if !isDeclared {
		return "", span, fmt.Errorf("%q is not a package of this source", name)
	}
	return name, span, nil
}

// Rename checks that a package of some control files can be given another name.
func Rename(files []*view.File, oldName, newName string) (Renaming, error) {
	if err := checkName(newName); err != nil {
		return Renaming{}, err
	}

	r := Renaming{Old: oldName, New: newName}
	for _, file := range files {
		if r.New != r.Old && file.Outline.Binary(r.New) != nil {
			return Renaming{}, fmt.Errorf("this source already has a package %q", r.New)
		}
		for _, s := range file.All() {
			if s.Role == control.Binary && strings.HasPrefix(s.Name(), r.Old+".") {
				r.longerNames = append(r.longerNames, s.Name())
			}
		}
	}
	return r, nil
}

func checkName(name string) error {
	parsed, err := deps.ParseRelation(name, deps.Options{})
	if err != nil || parsed.Name != name || len(name) < 2 || !placeholder.In(name) && strings.ToLower(name) != name {
		return fmt.Errorf("%q is not a package name: that has two or more of a-z, 0-9, +, - and ., and starts with a letter or digit", name)
	}
	return nil
}

// EditsInControl renames the package in a control file. Relations on past versions keep the
// old name, since those versions have it.
func (r Renaming) EditsInControl(file *view.File) (edits []deb822.Edit) {
	if r.New == r.Old {
		return nil
	}
	for _, ref := range file.ReferencesTo(r.Old) {
		p := file.PlaceAt(ref.Span.Start)
		switch {
		case p.Relation == nil || !isMetByArchive(p) && !namesPastVersions(p):
			edits = append(edits, deb822.Edit{Span: ref.Span, Text: r.New})
		case p.Field.Spec.Relation.Options.Union && placeholder.In(string(p.Relation.Version)):
			// A bound that moves with each upload will cover versions of both names.
			edits = append(edits, r.addTwin(p))
		}
	}
	return edits
}

// namesPastVersions reports whether the relation at p is on versions from before this upload.
func namesPastVersions(p *view.Place) bool {
	r := p.Relation
	isCapped := r.Op == version.Less || !placeholder.In(string(r.Version)) && (r.Op == version.LessEqual || r.Op == version.Equal)
	if p.Field.Is("Breaks") || p.Field.Is("Conflicts") || p.Field.Is("Replaces") {
		return isCapped
	}
	// In "foo-data | foo (<< 2)" an old foo will do. A lone bound has to admit this upload.
	return isCapped && r.Op != version.Equal && len(p.Clause.Alternatives) > 1 && !placeholder.In(string(r.Version))
}

// EditsInNeighbour renames the package in a control file of another source. It also returns the
// places that it leaves and that a person should look at.
func (r Renaming) EditsInNeighbour(file *view.File) (edits []deb822.Edit, left []deb822.Span) {
	if r.New == r.Old || file.Source.Outline.Binary(r.Old) != nil {
		return nil, nil
	}
	for _, ref := range file.ReferencesTo(r.Old) {
		switch p := file.PlaceAt(ref.Span.Start); {
		case ref.InDoubt || ref.Provides || p.Relation == nil || placeholder.In(r.New):
			left = append(left, ref.Span)
		case namesPastVersions(p):
		case p.Field.Spec.Relation.Options.Union:
			// The old name stays on the machines that have not upgraded.
			edits = append(edits, r.addTwin(p))
		default:
			edits = append(edits, deb822.Edit{Span: ref.Span, Text: r.New})
		}
	}
	return edits, left
}

// addTwin repeats the relation at a place for the new name.
func (r Renaming) addTwin(p *view.Place) deb822.Edit {
	twin := *p.Relation
	twin.Name = r.New
	return p.EditInFile(deb822.Insert(p.Field.At(p.Clause.Span).End, p.Separator(p.Field)+twin.String()))
}

// isMetByArchive reports whether the relation at p is for the build. A source is built with what the
// archive already has of its own packages, but a cross build takes its own native build.
func isMetByArchive(p *view.Place) bool {
	isCross := func(group []string) bool { return slices.Contains(group, "cross") }
	return p.Role == control.Source && !slices.ContainsFunc(p.Relation.Profiles, isCross)
}
