package lsp

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

// A renameFolder is the rest of debian/, as a rename needs it.
type renameFolder struct {
	// snap has the whole text of each file that mentions the old name.
	snap *snapshot
	// These are the files that keep their names, by the reason.
	unsupported, taken, linked []string
	// unedited are those that cannot be read, or that mention the name and are links.
	unedited []string
	// neighbours are the control files of the other sources that name the package.
	neighbours []file
}

// readForRename reads the disk again, since the usual context leaves out templates and large files.
func (s *server) readForRename(snap *snapshot, renaming analysis.Renaming) *renameFolder {
	path, names := workspace.DebianFiles(snap.open.path)
	if slices.Contains(names, "source") {
		names = append(names, "source/lintian-overrides")
	}
	folder := &renameFolder{snap: new(*snap)}
	options := snap.Options()
	options.Files, options.Folders = map[string]string{}, nil
	if snap.open.onDisk && renaming.New != renaming.Old {
		options.Folders = map[string][]string{".": names}
	}

	targets := mapped(names, func(name string) string { return workspace.LinkTarget(filepath.Join(path, name)) })
	for i, name := range options.Folders["."] {
		newName := renaming.File(name)
		switch {
		case newName == "":
		case slices.Contains(names, newName):
			folder.taken = append(folder.taken, name)
		case slices.Contains(targets, filepath.Join(path, name)):
			folder.linked = append(folder.linked, name)
		case !s.client.Workspace.WorkspaceEdit.renamesFiles():
			folder.unsupported = append(folder.unsupported, name)
		}

		if newName == "" && !analysis.IsContextFile(strings.TrimSuffix(name, ".in")) || strings.HasPrefix(name, controlName) || name == "changelog" {
			continue
		}
		switch f, err := s.fileAt(filepath.Join(path, name)); {
		case errors.Is(err, fs.ErrNotExist), err == nil && !strings.Contains(f.Text(), renaming.Old):
		case err != nil || targets[i] != "":
			// The text behind a link may be another package's too.
			folder.unedited = append(folder.unedited, name)
		default:
			options.Files[name] = f.Text()
		}
	}
	folder.snap.Document = snap.WithOptions(options)
	return folder
}

// notes returns what a rename leaves to the user.
func (folder *renameFolder) notes(renaming analysis.Renaming) (notes []string) {
	note := func(reason string, items []string) {
		const maxItems = 12
		if len(items) > 0 {
			notes = append(notes, reason+": "+strings.Join(phrase.AtMost(maxItems, items), ", "))
		}
	}
	note("this editor cannot rename files, so rename these in debian/ yourself", folder.unsupported)
	note("not renamed in debian/, since the new name is taken", folder.taken)
	note("not renamed in debian/, since a link leads there", folder.linked)
	note("not edited in debian/, since they are links or cannot be read", folder.unedited)

	note(renaming.Old+" is still mentioned, and may mean the package", folder.placesLeft(renaming))
	return notes
}

// placesLeft returns a phrase such as "debian/rules (line 4)" for each file, by its new name.
func (folder *renameFolder) placesLeft(renaming analysis.Renaming) (places []string) {
	newPaths := map[string]string{}
	for _, change := range renaming.Elsewhere {
		newPaths[change.Path] = change.NewPath
	}

	for left := renaming.Left; len(left) > 0; {
		path, numbers := left[0].Path, []string{}
		name, text := "debian/"+cmp.Or(newPaths[path], path), folder.snap.Source().File(path)
		if i := slices.IndexFunc(folder.neighbours, func(f file) bool { return f.Options().Path == path }); i >= 0 {
			name, text = path, folder.neighbours[i].Document
		}
		for ; len(left) > 0 && left[0].Path == path; left = left[1:] {
			numbers = append(numbers, strconv.Itoa(text.LineAt(left[0].Span.Start).Number+1))
		}

		const maxLines = 8
		numbers = phrase.AtMost(maxLines, slices.Compact(numbers))
		place := fmt.Sprintf("%s (line%s %s)", name, phrase.If(len(numbers) > 1, "s"), phrase.List(numbers, "and"))
		// A mention in rules is the likeliest to break the build.
		if path == "rules" {
			places = slices.Insert(places, 0, place)
		} else {
			places = append(places, place)
		}
	}
	return places
}
