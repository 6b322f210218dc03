package workspace

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/slicesx"
)

// A SuiteFinder knows where the lists of a suite may be.
type SuiteFinder struct {
	// Lists is the folder of apt's lists.
	Lists string
	// Fetched is the folder of the suites that deps-lsp fetch got.
	Fetched string
	// Home holds .chdist, and stands for the ~ in a path.
	Home string
	// Folder is where relative paths start, if not in the working directory.
	Folder string
	// Pipes allows a list that is not a regular file. It can be read once, and opening it may block.
	Pipes bool
	// Memo, unless it is nil, keeps each suite that is read, for the targets that are found later.
	Memo SuiteMemo
	// Reads is for the Sources and Contents of the suites.
	Reads DeferredReads
}

// Suites returns a finder of the suites that were fetched, are in a's lists or are in the user's ~/.chdist.
func (a Apt) Suites() SuiteFinder {
	home, _ := os.UserHomeDir() // Without a home there is no chdist.
	return SuiteFinder{Lists: a.Lists, Fetched: FetchedFolder(), Home: home}
}

// A Suite is the lists that the user has chosen for a target, found but not yet read.
type Suite struct {
	// Name stands for the suite in messages.
	Name string
	// TriesAlternatives reports whether a Release file shows that the suite's autobuilders try every
	// alternative of a build dependency, as those of Ubuntu, backports and experimental do.
	TriesAlternatives bool

	// lists are the Packages lists. sources and contents are often empty.
	lists, sources, contents []packageList
	arches                   []string
	reads                    DeferredReads
}

// A packageList is a Packages, Sources or Contents file.
type packageList struct {
	path string
	kind listKind
	// arch is empty unless the path tells it. For a list of a variant such as amd64v3, it is amd64.
	arch, variant string
	// release is the path of the Release file that covers the list, if any, and entry is its name there.
	release, entry string
}

type listKind uint8

const (
	packagesList listKind = iota
	sourcesList
	contentsList
	otherList
)

// A suitePart is the lists of one name or path, for all architectures.
type suitePart struct {
	name  string
	lists []packageList
	// path is absolute and has slashes. It is empty if the part was found by its name.
	path string
}

// A suiteGroup is parts that are taken together as one suite.
type suiteGroup []suitePart

// findPart returns the lists of a spec: a suite's name or codename, the name of a chdist, a Packages file,
// or a folder of those. The named suites are a function, since a path does not need them.
func (f SuiteFinder) findPart(spec string, known func() namedSuites) (suitePart, error) {
	if mayBeName(spec) {
		if lists := known().lookup(spec); lists != nil {
			return suitePart{name: spec, lists: lists}, nil
		}
	}
	lists, err := f.findPath(spec, known)
	full, _ := filepath.Abs(f.resolve(spec))
	return suitePart{name: filepath.Base(full), lists: lists, path: filepath.ToSlash(full)}, err
}

func (g suiteGroup) name() string {
	var names []string
	for _, part := range g {
		if !slices.Contains(names, part.name) {
			names = append(names, part.name)
		}
	}
	return strings.Join(names, " + ")
}

func (g suiteGroup) lists(kind listKind) (lists []packageList) {
	for _, part := range g {
		for _, list := range part.lists {
			if list.kind == kind {
				lists = append(lists, list)
			}
		}
	}
	return slicesx.Unique(lists)
}

// suiteFor returns the lists for some architectures, or for all if there are none.
func (g suiteGroup) suiteFor(arches []string) (*Suite, error) {
	for _, part := range g {
		// Folders of files such as Packages-arm64 may each bring one architecture.
		if !part.hasAnyOf(arches) && slices.ContainsFunc(part.lists, packageList.isFromRepository) {
			return nil, missingArchError(part.name, arches[0], archesOf(part.lists))
		}
	}

	all := g.lists(packagesList)
	present := archesOf(all)
	servesAny := slices.ContainsFunc(all, packageList.mayHoldAnyArch) || present == nil && !slices.ContainsFunc(all, packageList.isFromRepository)
	for _, arch := range arches {
		if !servesAny && !slices.Contains(present, arch) {
			return nil, missingArchError(g.name(), arch, present)
		}
	}

	suite := &Suite{
		Name: g.name(), arches: arches,
		lists: forArches(all, arches), sources: g.lists(sourcesList), contents: forArches(g.lists(contentsList), arches),
	}
	suite.TriesAlternatives = slices.ContainsFunc(suite.lists, func(l packageList) bool { return readReleaseHeader(l.release).triesAlternatives() })
	return suite, nil
}

func (p suitePart) hasAnyOf(arches []string) bool {
	return len(forArches(suiteGroup{p}.lists(packagesList), arches)) > 0
}

// Stamp returns a value that changes when the suite's files do.
func (s *Suite) Stamp() Stamp { return stampOf(pathsOf(slices.Concat(s.lists, s.sources, s.contents))) }

// pathsOf includes the Release files.
func pathsOf(lists []packageList) (paths []string) {
	for _, list := range lists {
		paths = append(paths, list.path, list.release)
	}
	return paths
}

func (f SuiteFinder) resolve(spec string) string {
	if rest, inHome := strings.CutPrefix(filepath.ToSlash(spec), "~/"); inHome && f.Home != "" {
		return filepath.Join(f.Home, rest)
	}
	if filepath.IsAbs(spec) {
		return filepath.Clean(spec)
	}
	return filepath.Join(f.Folder, spec)
}

func (f SuiteFinder) findPath(spec string, known func() namedSuites) ([]packageList, error) {
	if spec == "" {
		return nil, known().unknownNameError(spec)
	}

	path := f.resolve(spec)
	switch info, err := os.Stat(path); {
	case errors.Is(err, fs.ErrNotExist) && !strings.ContainsAny(spec, `/\`):
		return nil, known().unknownNameError(spec)
	case err != nil:
		return nil, fmt.Errorf("cannot read the suite %s: %w", path, withoutPath(err))
	case info.IsDir():
		lists, err := listsInFolder(path)
		if err == nil && !hasPackages(lists) {
			err = fmt.Errorf("the folder %s holds no Packages list", path)
			if !strings.ContainsAny(spec, `/\.`) {
				err = fmt.Errorf("%w, and %w", err, known().unknownNameError(spec))
			}
		}
		return lists, err
	case !info.Mode().IsRegular() && !f.Pipes:
		return nil, fmt.Errorf("cannot read the suite %s: not a regular file", path)
	}

	// A file that is named by itself is read whatever its name and architecture.
	list := describeList(path, releasesIn(filepath.Dir(path)))
	list.kind, list.arch = packagesList, ""
	return []packageList{list}, nil
}

// withoutPath strips the system call and the path from an error.
func withoutPath(err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return cause.Err
	}
	return err
}

func (l packageList) mayHoldAnyArch() bool { return l.arch == "" }

func hasPackages(lists []packageList) bool {
	return slices.ContainsFunc(lists, func(l packageList) bool { return l.kind == packagesList })
}

func forArches(lists []packageList, arches []string) []packageList {
	return slices.DeleteFunc(slices.Clone(lists), func(l packageList) bool {
		return len(arches) > 0 && !l.mayHoldAnyArch() && l.arch != "all" && !slices.Contains(arches, l.arch)
	})
}

func archesOf(lists []packageList) []string {
	var arches []string
	for _, list := range lists {
		if list.kind == packagesList && !list.mayHoldAnyArch() && list.arch != "all" {
			arches = append(arches, list.arch)
		}
	}
	slices.Sort(arches)
	return slices.Compact(arches)
}

func missingArchError(suite, arch string, present []string) error {
	others := ""
	if len(present) > 0 {
		others = ", only for " + strings.Join(present, ", ")
	}
	return &MissingSuiteError{arch: arch, cause: fmt.Sprintf("%s has no packages for %s%s", suite, arch, others)}
}

// A MissingSuiteError says that a suite, or its list for an architecture, is not on the disk.
type MissingSuiteError struct {
	// FetchArgs are the arguments of the deps-lsp command that gets what is missing, from "fetch" on.
	// They are nil if it cannot.
	FetchArgs []string

	cause string
	// arch is empty if the whole suite is missing.
	arch string
}

func (e *MissingSuiteError) Error() string {
	switch {
	case e.FetchArgs != nil:
		return e.cause + ". To get one, run: deps-lsp " + strings.Join(e.FetchArgs, " ")
	case e.arch != "":
		return e.cause + ". Add a Packages file for " + e.arch + " to the suite"
	}
	return e.cause + ". To get one, run deps-lsp fetch with its name, or give the path of a Packages file"
}
