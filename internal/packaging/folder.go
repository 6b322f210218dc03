// Package packaging parses the files that lie beside a control file in debian/: the changelog,
// compat, rules and debhelper's files. It reports no errors. What is missing or not understood is unknown.
package packaging

import (
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/deps-lsp/deps-lsp/version"
)

// A Folder is what is known of debian/. It is immutable. Of the zero value nothing is known.
type Folder struct {
	// Changelog has no entries if it is unknown.
	Changelog Changelog
	// Compat is the level in debian/compat, or 0.
	Compat int
	Rules  Rules
	// Vendor comes from the settings, not from a file.
	Vendor Vendor

	files   map[string]string
	folders map[string][]string
	// isListed has the path of each name in folders.
	isListed map[string]bool
	uses     func() *fileUses
	epochs   func() map[string]upstreamRange
}

// IsFile reports whether [Parse] has a use for the content of a file, given its path within debian/.
func IsFile(name string) bool {
	file, _ := ParseHelperFile(name)
	return name == "changelog" || name == "compat" || name == "rules" || file.IsForPackage() && !file.IsTemplate
}

// Parse takes the contents of files, and the names in each folder that could be listed.
// Both are by path within debian/, which is itself ".".
func Parse(files map[string]string, folders map[string][]string) *Folder {
	f := &Folder{Changelog: parseChangelog(files["changelog"]), files: files, folders: folders, isListed: map[string]bool{}}
	for folder, names := range folders {
		for _, name := range names {
			f.isListed[path.Join(folder, name)] = true
		}
	}

	// debhelper reads only the first line.
	line, _, _ := strings.Cut(files["compat"], "\n")
	if level, err := strconv.ParseUint(strings.TrimSpace(line), 10, 16); err == nil {
		f.Compat = int(level)
	}

	if text, found := files["rules"]; found {
		f.Rules = parseRules(text)
	}
	f.uses, f.epochs = sync.OnceValue(f.findFileUses), sync.OnceValue(f.findEpochs)
	return f
}

// FoldersOf lists the folders of a debian/ that holds just some files. It returns nil for none.
func FoldersOf(files map[string]string) map[string][]string {
	if len(files) == 0 {
		return nil
	}
	folders, isListed := map[string][]string{}, map[string]bool{}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		for ; name != path.Dir(name) && !isListed[name]; name = path.Dir(name) {
			isListed[name] = true
			folders[path.Dir(name)] = append(folders[path.Dir(name)], path.Base(name))
		}
	}
	return folders
}

// Has reports whether a path within debian/ is known to exist.
func (f *Folder) Has(name string) bool {
	_, isRead := f.files[name]
	return isRead || f.isListed[path.Clean(name)]
}

// Lacks reports whether a path within debian/ is known not to exist. Where no folder above it
// was listed, neither Has nor Lacks is true.
func (f *Folder) Lacks(name string) bool {
	if name == "." || name == "/" || strings.HasPrefix(name, "..") || f.Has(name) {
		return false
	}
	_, isListed := f.folders[path.Dir(name)]
	return isListed || f.Lacks(path.Dir(name))
}

// Names returns the names in a folder within debian/, or nil if it was not listed. The slice is shared.
func (f *Folder) Names(folder string) []string { return f.folders[folder] }

// CompatLevel returns the level that debhelper works at, given the one that debian/control
// declares, or 0 for none. It returns 0 if the level is unknown.
func (f *Folder) CompatLevel(declared int) int {
	switch {
	case f.Rules.Mentions("DH_COMPAT"):
		return 0
	case declared != 0:
		return declared
	}
	return f.Compat
}

// BinaryVersion returns the version of the binary packages, or "" if it is unknown. It is the
// changelog's, unless debian/rules is seen to set others.
func (f *Folder) BinaryVersion() version.Version {
	if f.Rules.SetsVersions {
		return ""
	}
	return f.Changelog.Version
}

// TestScripts returns the names in a folder within debian/ that may be the programs of tests.
func (f *Folder) TestScripts(folder string) []string {
	return slices.DeleteFunc(slices.Clone(f.folders[folder]), func(name string) bool {
		_, isFolder := f.folders[path.Join(folder, name)]
		return isFolder || strings.HasPrefix(name, "control") || strings.HasPrefix(name, ".") || strings.ContainsAny(name, " \t\r\n,#~")
	})
}
