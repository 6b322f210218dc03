package workspace

import (
	"fmt"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/compressed"
	"github.com/deps-lsp/deps-lsp/internal/lazy"
)

// listsInFolder returns the lists in a folder. If it has none of its own, it may be
// a chdist, or a suite or a component of a mirror.
func listsInFolder(folder string) ([]packageList, error) {
	if _, err := os.ReadDir(folder); err != nil {
		return nil, fmt.Errorf("cannot read the suite %s: %w", folder, withoutPath(err))
	}
	lists := listsDirectlyIn(folder)
	if hasPackages(lists) {
		return lists, nil
	}

	lists = append(lists, listsDirectlyIn(filepath.Join(folder, chdistLists))...)
	for _, component := range append(entriesOf(folder), folder) {
		for _, path := range oneFormEach(entriesOf(component)) {
			switch name := filepath.Base(path); {
			case strings.HasPrefix(name, "binary-") || name == "source":
				lists = append(lists, listsDirectlyIn(path)...)
			case component != folder && kindOfName(name) == contentsList:
				lists = append(lists, describeList(path, nil))
			}
		}
	}
	return withoutSpareVariants(lists), nil
}

// entriesOf returns the paths in a folder, or nothing for any other kind of file.
func entriesOf(folder string) []string {
	entries, _ := os.ReadDir(folder)
	var paths []string
	for _, entry := range entries {
		paths = append(paths, filepath.Join(folder, entry.Name()))
	}
	return paths
}

func listsDirectlyIn(folder string) []packageList {
	var lists []packageList
	releases := releasesIn(folder)
	for _, path := range oneFormEach(slices.DeleteFunc(entriesOf(folder), func(path string) bool { return !isList(path) })) {
		lists = append(lists, describeList(path, releases))
	}
	return withoutSpareVariants(lists)
}

// withoutSpareVariants drops a list such as that of amd64v3 if the one of amd64 is there. It has
// the same packages, built for newer processors.
func withoutSpareVariants(lists []packageList) []packageList {
	present := map[string]bool{}
	for _, list := range lists {
		present[plainName(list.path)] = true
	}
	return slices.DeleteFunc(lists, func(l packageList) bool {
		before, after, _ := cutLast(plainName(l.path), l.variant)
		return l.variant != "" && present[before+l.arch+after]
	})
}

func cutLast(text, separator string) (before, after string, found bool) {
	i := strings.LastIndex(text, separator)
	if i < 0 {
		return text, "", false
	}
	return text[:i], text[i+len(separator):], true
}

func plainName(path string) string { return strings.TrimSuffix(compressed.PlainName(path), ".bz2") }

// oneFormEach keeps one of Packages, Packages.gz and Packages.xz. In sorted paths the first is the quickest to read.
func oneFormEach(paths []string) []string {
	seen := map[string]bool{}
	return slices.DeleteFunc(paths, func(path string) bool {
		repeated := seen[plainName(path)]
		seen[plainName(path)] = true
		return repeated
	})
}

// isForInstaller reports whether a list is of udebs, which no ordinary package can use.
func isForInstaller(path string) bool {
	return strings.Contains(filepath.Base(path), "_debian-installer_")
}

// otherFile matches what is often beside a list, and is not worth opening. Backups are among it.
var otherFile = lazy.Regexp(`^\.|(^|_)(Sources|Release|InRelease|Translation-|Contents-|Components-|Commands-|icons-)|` +
	`(~|\.(u?d?deb|dsc|changes|buildinfo|build|tar|diff|bak|old|orig|new|FAILED))$`)

// kindOfName knows the names in a mirror, those that apt gives them, and such as Packages-arm64.
func kindOfName(name string) listKind {
	name = plainName(name)
	last := name[strings.LastIndexByte(name, '_')+1:]
	switch arch, isContents := strings.CutPrefix(last, "Contents-"); {
	case isForInstaller(name):
		return otherList
	case last == "Packages" || strings.HasPrefix(name, "Packages-"):
		return packagesList
	case last == "Sources":
		return sourcesList
	case last == "Contents" || isContents && arch != "source" && !strings.HasPrefix(arch, "udeb-") && !strings.ContainsAny(arch, ".~"):
		return contentsList
	}
	return otherList
}

// isList goes by the name of a file where that is clear, and else by its first stanza.
func isList(path string) bool {
	name := plainName(filepath.Base(path))
	isNamedSo := kindOfName(name) != otherList
	if isForInstaller(path) || !isNamedSo && otherFile().MatchString(name) {
		return false
	}
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return err != nil && isNamedSo
	}
	return isNamedSo || startsLikePackages(path)
}

// startsLikePackages is true of a file that cannot be read too. To skip a damaged list would
// make its packages seem to be missing, while to read it reports the damage.
func startsLikePackages(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return true
	}
	defer func() { _ = file.Close() }()
	content, err := compressed.Detect(file)
	if err != nil {
		return true
	}
	defer func() { _ = content.Close() }()
	head, err := io.ReadAll(io.LimitReader(content, 16<<10))
	if err != nil {
		return true
	}

	stanza, _, _ := strings.Cut(strings.TrimSpace(string(head)), "\n\n")
	has := func(field string) bool { return strings.Contains("\n"+stanza, "\n"+field+":") }
	return has("Package") && has("Version") && !slices.ContainsFunc([]string{"Binary", "Format", "Build-Depends", "Status"}, has)
}

var (
	archInPath = lazy.Regexp(`(?:^|[_/])binary-([a-z0-9-]+)[_/]Packages$`)
	archInName = lazy.Regexp(`(?:/Packages|[_/]Contents)-([a-z0-9-]+)$`)
	// placeInMirror matches the part of a path below dists/SUITE.
	placeInMirror = lazy.Regexp(`/([^/]+/(?:binary-[a-z0-9-]+/Packages|source/Sources|Contents-[a-z0-9-]+))$`)
	amd64Variant  = lazy.Regexp(`^amd64v[0-9]$`)
)

// isFromRepository reports whether a list lies where a mirror or apt keeps it.
func (l packageList) isFromRepository() bool {
	return archInPath().MatchString(filepath.ToSlash(plainName(l.path)))
}

// describeList tells what it can from a path in apt's lists or in a mirror. releases are those in the same folder.
func describeList(path string, releases []string) packageList {
	list := packageList{path: path}
	if kind := kindOfName(filepath.Base(path)); kind != otherList {
		list.kind = kind
	}
	full, _ := filepath.Abs(plainName(path))
	full = filepath.ToSlash(full)

	if match := archInPath().FindStringSubmatch(full); match != nil {
		list.arch = match[1]
	} else if match := archInName().FindStringSubmatch(full); match != nil {
		// Packages-updates is for no architecture of that name.
		if _, isKnown := arch.Lookup(match[1]); isKnown || match[1] == "all" || amd64Variant().MatchString(match[1]) || list.kind == contentsList {
			list.arch = match[1]
		}
	}
	if amd64Variant().MatchString(list.arch) {
		list.arch, list.variant = "amd64", list.arch
	}

	if match := placeInMirror().FindStringSubmatch(full); match != nil {
		if releases := releasesIn(strings.TrimSuffix(full, match[1])); len(releases) > 0 {
			list.release, list.entry = releases[0], match[1]
		}
		return list
	}

	// apt joins the parts of a URL with underscores. The nearest Release file has the longest prefix.
	longest := -1
	for _, release := range releases {
		prefix := releasePrefix(release)
		entry, covers := strings.CutPrefix(filepath.Base(full), prefix)
		if covers && !strings.Contains("_"+entry, "_dists_") && len(prefix) > longest {
			list.release, list.entry, longest = release, pathInURL(entry), len(prefix)
		}
	}

	// For a file: repository apt copies the Release file but links to the list, which may since have changed.
	if target, err := os.Readlink(path); err == nil && list.release != "" && filepath.IsAbs(target) {
		if root, found := strings.CutSuffix(filepath.ToSlash(plainName(target)), "/"+list.entry); found {
			if current := releasesIn(root); len(current) > 0 {
				list.release = current[0]
			}
		}
	}
	return list
}

// releasePrefix returns what apt's names for a Release file and for its lists start with.
func releasePrefix(release string) string {
	return strings.TrimSuffix(strings.TrimSuffix(filepath.Base(release), "InRelease"), "Release")
}

// pathInURL undoes apt's naming of a list. apt escapes the URL, which has its own escapes.
func pathInURL(name string) string {
	name = strings.ReplaceAll(name, "_", "/")
	for range 2 {
		if plain, err := url.PathUnescape(name); err == nil {
			name = plain
		}
	}
	return name
}
