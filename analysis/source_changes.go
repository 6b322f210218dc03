package analysis

import (
	"maps"
	"path"
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// canApply refuses to edit a file that was not read, or to rename one over another.
func (s *Source) canApply(changes []check.FileChange) bool {
	main := s.documents[0]
	return !slices.ContainsFunc(changes, func(change check.FileChange) bool {
		_, isRead := main.options.Files[change.Path]
		isKnown := isRead || s.document(change.Path) != nil || main.folder.Lacks(change.Path)
		return len(change.Edits) > 0 && !isKnown || change.NewPath != "" && !main.folder.Lacks(change.NewPath)
	})
}

// apply returns s after changes to different files.
func (s *Source) apply(changes []check.FileChange) (next *Source, err error) {
	next = &Source{slices.Clone(s.documents), s.paths, s.isOneFile}
	options := s.documents[0].options
	files, folders := map[string]string{}, maps.Clone(options.Folders)
	maps.Copy(files, options.Files)
	for _, change := range changes {
		if i := slices.Index(s.paths, change.Path); i >= 0 {
			if next.documents[i], err = s.documents[i].apply(change.Edits); err != nil {
				return nil, err
			}
		}
		if change.Path != "" {
			changeFiles(files, folders, change)
		}
	}

	if slices.ContainsFunc(changes, func(change check.FileChange) bool { return change.Path != "" }) {
		for i, d := range next.documents {
			options = d.options
			options.Files, options.Folders = files, folders
			next.documents[i] = d.WithOptions(options)
		}
	}
	return next, nil
}

// changeFiles makes a change in copies of [Options.Files] and [Options.Folders].
func changeFiles(files map[string]string, folders map[string][]string, change check.FileChange) {
	setListed := func(file string, isThere bool) {
		folder, name := path.Dir(file), path.Base(file)
		if names, isListed := folders[folder]; isListed {
			if names = slices.DeleteFunc(slices.Clone(names), func(other string) bool { return other == name }); isThere {
				names = append(names, name)
			}
			slices.Sort(names)
			folders[folder] = names
		}
	}

	if len(change.Edits) > 0 {
		files[change.Path] = deb822.Apply(files[change.Path], change.Edits)
		setListed(change.Path, true)
	}
	if change.NewPath != "" {
		if text, isRead := files[change.Path]; isRead {
			files[change.NewPath] = text
		}
		delete(files, change.Path)
		setListed(change.Path, false)
		setListed(change.NewPath, true)
	}
}

// compose joins the changes that led to s with some that are made to it.
func (s *Source) compose(earlier, changes []check.FileChange) []check.FileChange {
	for _, change := range changes {
		i := slices.IndexFunc(earlier, func(c check.FileChange) bool {
			return c.NewPath == "" && c.Path == change.Path || c.NewPath != "" && c.NewPath == change.Path
		})
		if i < 0 {
			i, earlier = len(earlier), append(earlier, check.FileChange{Path: change.Path})
		}
		if earlier[i].Edits = deb822.Compose(earlier[i].Edits, s.File(change.Path).Text(), change.Edits); change.NewPath != "" {
			earlier[i].NewPath = change.NewPath
		}
	}
	return earlier
}
