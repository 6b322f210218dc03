package scaffold

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/version"
)

// An Upload is one that a change may first appear in. Every version below its bound is from before the change.
type Upload struct {
	Bound version.Version
	// Label ends the title of an action, as in " in 2.0-1".
	Label string
}

// Before returns the relation on the versions of a package from before u.
func (u Upload) Before(name string) deps.Relation {
	return deps.Relation{Name: name, Op: version.Less, Version: u.Bound}
}

// Uploads returns the choices of upload for a change to a package, given its version in the suite
// if that is known. The changelog's newest entry may be in the archive already unless it says
// UNRELEASED, and then only the substvar is sure to be right.
func Uploads(folder *packaging.Folder, inSuite version.Version) []Upload {
	entry := folder.Changelog.Entry
	next := Upload{Bound: "${source:Version}", Label: " in the next upload"}
	// The tilde lets a backport of that version count as changed.
	newest := Upload{Bound: entry.Version + "~", Label: " in " + string(entry.Version)}

	switch isCovered := inSuite == "" || version.Compare(inSuite, newest.Bound) < 0; {
	case entry.Version == "":
		return []Upload{next}
	case !isCovered && folder.Rules.SetsVersions:
		return nil // The package has versions of its own, which no bound from the changelog is sure to cover.
	case !isCovered:
		return []Upload{next}
	case strings.HasPrefix(entry.Distribution, "UNRELEASED"):
		return []Upload{newest}
	}
	newest.Label += ", if that is not uploaded yet"
	return []Upload{next, newest}
}

// TakeOver has a package break and replace the old versions of a name, in the place of the Breaks,
// Replaces and Conflicts that it has on that name. It fails if one of those fields has a syntax error.
func TakeOver(file *check.File, stanza int, old deps.Relation) (edits []deb822.Edit, possible bool) {
	// Each step reads the result of the last, since two new fields may go in one place.
	s := file.Stanzas[stanza].Stanza
	style := ListStyleFor(file, s)
	for _, name := range []string{"Breaks", "Replaces", "Conflicts"} {
		f := s.Field(name)
		if f != nil && len(f.Errors) > 0 {
			return nil, false
		}

		var step []control.Edit
		switch existing := ClausesOn(f, old.Name); {
		case name == "Conflicts":
			step = removeClauses(s, f, existing)
		case len(existing) == 0:
			step = append(step, s.AddClause(name, old.String(), style))
		default:
			step = append(removeClauses(s, f, existing[1:]), s.ReplaceClause(f, existing[0], old.String()))
		}

		inText := deb822.EditsInFile(step, 0)
		deb822.SortEdits(inText)
		edits = deb822.Compose(edits, s.Text, inText)
		s = control.NewStanza(deb822.ParseStanza(deb822.Apply(s.Text, inText)), s.Kind, s.First)
	}

	for i := range edits {
		edits[i].Span = edits[i].Shift(file.Syntax.Start(stanza))
	}
	return edits, true
}

// ClausesOn returns the indexes of the clauses of f, which may be nil, that are on one name.
func ClausesOn(f *control.Field, name string) (indexes []int) {
	for i := 0; f != nil && i < len(f.Relations); i++ {
		if r := f.Relations[i].Alternatives; len(r) == 1 && r[0].Name == name {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

func removeClauses(s *control.Stanza, f *control.Field, indexes []int) []control.Edit {
	if len(indexes) == 0 {
		return nil
	}
	return s.Remove(f, slicesx.Map(indexes, func(i int) control.Removal {
		return control.Removal{Field: f, Clause: i, Alternative: control.WholeClause}
	}))
}
