package refactor

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/view"
	"github.com/deps-lsp/deps-lsp/version"
)

// finishRename offers what moves the users of a former name to the package at a place: Breaks
// and Replaces (Policy 7.6.1), and a transitional package (Developer's Reference 6.8.7).
func finishRename(p *view.Place, made []Renaming) (actions []Action) {
	file := p.File
	if !isPlainPackage(file, p.Stanza) {
		return nil
	}
	name := p.Name()
	for _, old := range formerNames(p, made) {
		if placeholder.In(old) || file.Outline.Binary(old) != nil || isFromLaterSource(file, p.Stanza, old) {
			continue
		}
		for _, upload := range renamingUploads(file) {
			if edits, possible := takeOver(p, deps.Relation{Name: old, Op: version.Less, Version: upload.bound}); possible {
				title := fmt.Sprintf("Finish renaming %s to %s%s", old, name, upload.label)
				actions = append(actions, Action{Title: title, Edits: append(edits, appendStanza(file, transitional(file, p.Stanza, old)))})
			}
		}
	}
	return actions
}

// formerNames returns what the package at p may have been called. On its name, those are what it
// was renamed from and what it both provides and replaces. On one of those fields, it is the cursor's.
func formerNames(p *view.Place, made []Renaming) (names []string) {
	if p.Relation != nil && (p.Field.Is("Replaces") || p.Field.Is("Provides")) {
		return []string{p.Relation.Name}
	}
	if !p.Field.Is("Package") {
		return nil
	}

	// A package may have been renamed in several steps, any of which may have been undone.
	names = []string{p.Name()}
	for _, r := range slices.Backward(made) {
		if slices.Contains(names, r.New) && !slices.Contains(names, r.Old) {
			names = append(names, r.Old)
		}
	}
	names = names[1:]
	slices.Reverse(names)

	const maxGuesses = 3
	if replaces := p.Stanza.Field("Replaces"); replaces != nil && len(names) == 0 {
		provided := p.OwnNames()
		for _, clause := range replaces.Relations {
			if r := clause.Alternatives; len(r) == 1 && r[0].Op != version.Any && provided[r[0].Name] && len(names) < maxGuesses {
				names = append(names, r[0].Name)
			}
		}
	}
	return slices.Compact(names)
}

// isFromLaterSource reports whether s replaces versions of a package that are above this
// source's. A transitional package from here would then be no upgrade.
func isFromLaterSource(file *view.File, s *control.Stanza, name string) bool {
	current, f := file.Folder.Changelog.Version, s.Field("Replaces")
	return current != "" && f != nil && slices.ContainsFunc(clausesOn(f, name), func(i int) bool {
		bound := f.Relations[i].Alternatives[0].Version
		return bound != "" && !placeholder.In(string(bound)) && version.Compare(bound, current) > 0
	})
}

// An upload is one that a rename may first appear in. Every version below its bound has the old name.
type upload struct {
	bound version.Version
	label string
}

// renamingUploads returns the choices of upload. The changelog's newest entry may be in the
// archive already unless it says UNRELEASED, and then only the substvar is sure to be right.
func renamingUploads(file *view.File) []upload {
	entry := file.Folder.Changelog.Entry
	next := upload{bound: "${source:Version}", label: " in the next upload"}
	// The tilde lets a backport of that version count as renamed.
	newest := upload{bound: entry.Version + "~", label: " in " + string(entry.Version)}

	switch {
	case entry.Version == "":
		return []upload{next}
	case strings.HasPrefix(entry.Distribution, "UNRELEASED"):
		return []upload{newest}
	}
	newest.label += ", if that is not uploaded yet"
	return []upload{next, newest}
}

// takeOver has the package at p break and replace the old versions of a name, and no longer
// conflict with it, which would shut the transitional package out.
func takeOver(p *view.Place, old deps.Relation) (edits []deb822.Edit, possible bool) {
	file := p.File
	// Each step reads the result of the last, since two new fields may go in one place.
	s, style := p.Stanza, file.ListStyleFor(p.Stanza)
	var total []deb822.Edit
	for _, name := range []string{"Breaks", "Replaces", "Conflicts"} {
		f := s.Field(name)
		if f != nil && len(f.Errors) > 0 {
			return nil, false
		}

		var step []control.Edit
		switch existing := clausesOn(f, old.Name); {
		case name == "Conflicts":
			step = removeClauses(s, f, existing)
		case len(existing) == 0:
			step = append(step, s.AddClause(name, old.String(), style))
		default:
			step = append(removeClauses(s, f, existing[1:]), s.ReplaceClause(f, existing[0], old.String()))
		}

		inText := deb822.EditsInFile(step, 0)
		deb822.SortEdits(inText)
		total = deb822.Compose(total, s.Text, inText)
		s = control.NewStanza(deb822.ParseStanza(deb822.Apply(s.Text, inText)), s.Kind, s.First)
	}
	return slicesx.Map(total, func(e deb822.Edit) deb822.Edit { return deb822.Edit{Span: e.Shift(p.Origin), Text: e.Text} }), true
}

// clausesOn returns the indexes of the clauses of f, which may be nil, that are on one name.
func clausesOn(f *control.Field, name string) (indexes []int) {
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

// transitional returns the stanza of an empty package that brings in its successor.
func transitional(file *view.File, successor *control.Stanza, old string) []string {
	name := successor.Name()
	n := newPackage{
		name: old, model: successor, architecture: "all", section: "oldlibs",
		depends:     []string{name + " (>= ${source:Version})"},
		synopsis:    "transitional dummy package for " + name,
		description: fmt.Sprintf("The package %s is now called %s. This empty package installs it on an upgrade, and can then be removed.", old, name),
	}

	// It must be installable wherever its successor is, and meet the same dependencies across architectures.
	if multiArch := successor.Value("Multi-Arch"); multiArch != "no" {
		n.multiArch = multiArch
	}
	architecture := cmp.Or(successor.Value("Architecture"), "all")
	if architecture != "all" && (architecture != "any" || n.multiArch == "same" || n.multiArch == "allowed") {
		n.architecture, n.depends = architecture, []string{name + " (= ${binary:Version})"}
	}
	return fieldsOf(file, n)
}
