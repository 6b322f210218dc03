package workspace

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A SuiteFinder knows where the lists of a suite may be.
type SuiteFinder struct {
	// Lists is the folder of apt's lists.
	Lists string
	// Home holds .chdist, and stands for the ~ in a path.
	Home string
	// Folder is where relative paths start, if not in the working directory.
	Folder string
	// Pipes allows a list that is not a regular file. It can be read once, and opening it may block.
	Pipes bool
}

// Suites returns a finder of the suites in a's lists and in the user's ~/.chdist.
func (a Apt) Suites() SuiteFinder {
	home, _ := os.UserHomeDir() // Without a home there is no chdist.
	return SuiteFinder{Lists: a.Lists, Home: home}
}

// A Suite is the package lists that the user has chosen, found but not yet read.
type Suite struct {
	// Name stands for the suite in messages.
	Name string

	lists  []packageList
	arches []string
}

// A packageList is a Packages file.
type packageList struct {
	path string
	// arch is empty unless the path tells it.
	arch string
	// release is the path of the Release file that covers the list, if any, and entry is its name there.
	release, entry string
}

// Find returns the lists of all the specs together. A spec is a suite's name or codename, the name of
// a chdist, a Packages file, or a folder of those. If arches is not empty, Find leaves out the lists
// whose paths show that they are for other architectures.
func (f SuiteFinder) Find(specs, arches []string) (*Suite, error) {
	suite := &Suite{arches: arches}
	known := f.namedSuites()
	var names []string
	for _, spec := range specs {
		name, lists := spec, known.lookup(spec)
		if len(lists) == 0 {
			var err error
			if lists, err = f.findPath(spec, known); err != nil {
				return nil, err
			}
			name = pathName(f.resolve(spec))
		}

		wanted := forArches(lists, arches)
		if len(wanted) == 0 {
			return nil, missingArchError(name, arches[0], archesOf(lists))
		}
		for _, list := range wanted {
			if !slices.Contains(suite.lists, list) {
				suite.lists = append(suite.lists, list)
			}
		}
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	suite.Name = strings.Join(names, " + ")

	present := archesOf(suite.lists)
	for _, arch := range arches {
		if !slices.Contains(present, arch) && !slices.ContainsFunc(suite.lists, packageList.mayHoldAnyArch) {
			return nil, missingArchError(suite.Name, arch, present)
		}
	}
	return suite, nil
}

// Stamp returns a value that changes when the suite's files do.
func (s *Suite) Stamp() Stamp {
	var paths []string
	for _, list := range s.lists {
		paths = append(paths, list.path, list.release)
	}
	return stampOf(paths)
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

// pathName names a suite after its file or folder, also if the path is "." or "..".
func pathName(path string) string {
	full, _ := filepath.Abs(path)
	return filepath.Base(cmp.Or(full, path))
}

func (f SuiteFinder) findPath(spec string, known namedSuites) ([]packageList, error) {
	if spec == "" {
		return nil, known.unknownNameError(spec)
	}

	path := f.resolve(spec)
	switch info, err := os.Stat(path); {
	case errors.Is(err, fs.ErrNotExist) && !strings.ContainsAny(spec, `/\`):
		return nil, known.unknownNameError(spec)
	case err != nil:
		return nil, fmt.Errorf("cannot read the suite %s: %w", path, withoutPath(err))
	case info.IsDir():
		lists, err := listsInFolder(path)
		if err == nil && len(lists) == 0 {
			err = fmt.Errorf("the folder %s holds no Packages list", path)
			if !strings.ContainsAny(spec, `/\.`) {
				err = fmt.Errorf("%w, and %w", err, known.unknownNameError(spec))
			}
		}
		return lists, err
	case !info.Mode().IsRegular() && !f.Pipes:
		return nil, fmt.Errorf("cannot read the suite %s: not a regular file", path)
	}

	// A file that is named by itself is read whatever its architecture.
	list := describeList(path, releasesIn(filepath.Dir(path)))
	list.arch = ""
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

func forArches(lists []packageList, arches []string) []packageList {
	return slices.DeleteFunc(slices.Clone(lists), func(l packageList) bool {
		return len(arches) > 0 && !l.mayHoldAnyArch() && l.arch != "all" && !slices.Contains(arches, l.arch)
	})
}

func archesOf(lists []packageList) []string {
	var arches []string
	for _, list := range lists {
		if !list.mayHoldAnyArch() && list.arch != "all" {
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
	return fmt.Errorf("%s has no packages for %s%s. Add a Packages file for %[2]s to the suite, or have apt fetch one: "+
		"list %[2]s in the source's Architectures and run apt update", suite, arch, others)
}
