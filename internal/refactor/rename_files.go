package refactor

import (
	"maps"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

// File returns what a file directly in debian/ is to be called, or "" if its name stays.
func (r Renaming) File(name string) string {
	file, isHelperFile := packaging.ParseHelperFile(name)
	// The "@" is that of a systemd template.
	stem := strings.TrimSuffix(file.Stem, "@")
	isOwner := func(pkg string) bool {
		return stem == pkg || file.MayBeNamed() && (strings.HasPrefix(stem, pkg+".") || strings.HasPrefix(stem, pkg+"@."))
	}
	if !isHelperFile || !isOwner(r.Old) || slices.ContainsFunc(r.longerNames, isOwner) || r.New == r.Old || placeholder.In(r.New) {
		return ""
	}
	return r.New + name[len(r.Old):]
}

// InFolder returns the changes to rules and to debhelper's files, and the mentions of the old name that it
// leaves outside comments. The files in keep are not renamed, and nor is one whose new name is taken.
func (r Renaming) InFolder(folder *packaging.Folder, keep []string) (changes []check.FileChange, left []packaging.Mention) {
	if r.New == r.Old {
		return nil, nil
	}
	newNames := map[string]string{}
	for _, name := range folder.Names(".") {
		if newName := r.File(name); newName != "" && !folder.Has(newName) && !slices.Contains(keep, name) {
			newNames[name] = newName
		}
	}

	edits := map[string][]deb822.Edit{}
	for _, m := range folder.MentionsOf(r.Old) {
		// A path must go on naming its file.
		const maxFileName = 255
		text, _ := folder.Text(m.File)
		name := text[m.Span.Start:min(len(text), m.Span.Start+maxFileName)]
		name = name[:strings.IndexAny(name+" ", " \t\r\n/\"';:)")]
		isPathThatStays := name != r.Old && folder.Has(name) && newNames[name] == ""

		switch {
		case tellsHistory(m.File):
		case m.Certain && !isPathThatStays && !placeholder.In(r.New):
			edits[m.File] = append(edits[m.File], deb822.Edit{Span: m.Span, Text: r.New})
		case !strings.HasPrefix(strings.TrimSpace(text[deb822.LineStart(text, m.Span.Start):m.Span.Start]), "#"):
			left = append(left, m)
		}
	}

	for _, name := range slices.Sorted(maps.Keys(edits)) {
		changes = append(changes, check.FileChange{Path: name, Edits: edits[name], NewPath: newNames[name]})
		delete(newNames, name)
	}
	for _, name := range slices.Sorted(maps.Keys(newNames)) {
		changes = append(changes, check.FileChange{Path: name, NewPath: newNames[name]})
	}
	return changes, left
}

// tellsHistory reports whether the old name is right in a file, whatever the package is called now.
func tellsHistory(name string) bool {
	file, _ := packaging.ParseHelperFile(name)
	return file.Kind == "changelog" || file.Kind == "NEWS" || file.Kind == "copyright"
}
