package refactor

import (
	"fmt"
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/scaffold"
	"github.com/deps-lsp/deps-lsp/internal/view"
	"github.com/deps-lsp/deps-lsp/version"
)

// finishRename offers what moves the users of a former name to the package at a place.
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
		// After a rename by hand, debhelper's files may still have the old name, and would fill the transitional package.
		wasRenamedHere := slices.ContainsFunc(made, func(r Renaming) bool { return r.Old == old })
		if !wasRenamedHere && slices.ContainsFunc(file.Folder.HelperFiles(), func(f packaging.HelperFile) bool { return f.Stem == old }) {
			continue
		}
		for _, upload := range scaffold.Uploads(file.Folder, file.VersionInSuite(old)) {
			if change, possible := scaffold.AddTransitional(file.File, p.Index, old, upload); possible {
				actions = append(actions, Action{fmt.Sprintf("Finish renaming %s to %s%s", old, name, upload.Label), change})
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
	return current != "" && f != nil && slices.ContainsFunc(scaffold.ClausesOn(f, name), func(i int) bool {
		bound := f.Relations[i].Alternatives[0].Version
		return bound != "" && !placeholder.In(string(bound)) && version.Compare(bound, current) > 0
	})
}

// Finish returns the ways to finish r in a debian/control that has the new name.
func (r Renaming) Finish(file *view.File) []Action {
	for _, ref := range file.Definitions(r.New) {
		if p := file.PlaceAt(ref.Span.Start); ref.Declares && isEditable(p) {
			return withFullTitles(finishRename(p, []Renaming{r}))
		}
	}
	return nil
}
