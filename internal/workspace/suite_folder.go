package workspace

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/compressed"
)

// listsInFolder returns the lists in a folder. If it has none of its own, it may be
// a chdist, or a suite or a component of a mirror.
func listsInFolder(folder string) ([]packageList, error) {
	if _, err := os.ReadDir(folder); err != nil {
		return nil, fmt.Errorf("cannot read the suite %s: %w", folder, withoutPath(err))
	}
	if lists := listsDirectlyIn(folder); len(lists) > 0 {
		return lists, nil
	}

	lists := listsDirectlyIn(filepath.Join(folder, chdistLists))
	for _, component := range append(entriesOf(folder), folder) {
		for _, path := range entriesOf(component) {
			if strings.HasPrefix(filepath.Base(path), "binary-") {
				lists = append(lists, listsDirectlyIn(path)...)
			}
		}
	}
	return lists, nil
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
	for _, path := range oneFormEach(slices.DeleteFunc(entriesOf(folder), func(path string) bool { return !isPackageList(path) })) {
		lists = append(lists, describeList(path, releases))
	}
	return lists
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
var otherFile = regexp.MustCompile(`^\.|(^|_)(Sources|Release|InRelease|Translation-|Contents-|Components-|Commands-|icons-)|` +
	`(~|\.(u?d?deb|dsc|changes|buildinfo|build|tar|diff|bak|old|orig|new|FAILED))$`)

// isPackageList goes by the name of a file where that is clear, and else by its first stanza.
func isPackageList(path string) bool {
	name := plainName(filepath.Base(path))
	isNamedSo := name == "Packages" || strings.HasSuffix(name, "_Packages") || strings.HasPrefix(name, "Packages-")
	if isForInstaller(path) || !isNamedSo && otherFile.MatchString(name) {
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

var archInPath = regexp.MustCompile(`(?:^|[_/])binary-([a-z0-9-]+)[_/]Packages$`)

// describeList tells what it can from a path in apt's lists or in a mirror. releases are those in the same folder.
func describeList(path string, releases []string) packageList {
	list := packageList{path: path}
	full, _ := filepath.Abs(plainName(path))
	if match := archInPath.FindStringSubmatch(filepath.ToSlash(full)); match != nil {
		list.arch = match[1]
	}

	// A mirror has SUITE/Release and SUITE/COMPONENT/binary-ARCH/Packages.
	if list.arch != "" && filepath.Base(full) == "Packages" {
		suite := filepath.Dir(filepath.Dir(filepath.Dir(full)))
		if releases := releasesIn(suite); len(releases) > 0 {
			list.release, list.entry = releases[0], filepath.ToSlash(strings.TrimPrefix(full[len(suite):], string(filepath.Separator)))
		}
		return list
	}

	// apt joins the parts of a URL with underscores. The nearest Release file has the longest prefix.
	for _, release := range releases {
		prefix := strings.TrimSuffix(strings.TrimSuffix(filepath.Base(release), "InRelease"), "Release")
		entry, covers := strings.CutPrefix(filepath.Base(full), prefix)
		if covers && !strings.Contains("_"+entry, "_dists_") && (list.release == "" || len(entry) < len(list.entry)) {
			list.release, list.entry = release, strings.ReplaceAll(entry, "_", "/")
		}
	}
	return list
}
