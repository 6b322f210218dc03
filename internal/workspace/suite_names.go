package workspace

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// chdistLists is the folder of apt's lists within a chdist.
const chdistLists = "var/lib/apt/lists"

// A namedSuite is the lists in one folder that go by the same names.
type namedSuite struct {
	// names has the most stable one first: bookworm before oldstable.
	names []string
	// chdist is the chdist that holds the lists, or empty for apt's own.
	chdist string
	lists  []packageList
}

// namedSuites are in order of precedence: apt's own, each chdist as a whole, the suites within those.
type namedSuites []namedSuite

func (f SuiteFinder) namedSuites() namedSuites {
	suites := suitesIn(f.Lists, "")
	if f.Home == "" {
		return suites
	}

	var within namedSuites
	root := filepath.Join(f.Home, ".chdist")
	entries, _ := os.ReadDir(root)
	for _, entry := range entries {
		whole := namedSuite{names: []string{entry.Name()}, chdist: entry.Name()}
		for _, suite := range suitesIn(filepath.Join(root, entry.Name(), chdistLists), entry.Name()) {
			whole.lists, within = append(whole.lists, suite.lists...), append(within, suite)
		}
		if len(whole.lists) > 0 {
			suites = append(suites, whole)
		}
	}
	return append(suites, within...)
}

// suitesIn groups a folder of apt's lists by where they came from.
func suitesIn(folder, chdist string) namedSuites {
	paths, _, _ := findLists(folder)
	releases := releasesIn(folder)
	var suites namedSuites
	indexOf := map[[2]string]int{}
	for _, path := range oneFormEach(paths) {
		if isForInstaller(path) {
			continue
		}
		list := describeList(path, releases)
		_, rest, _ := strings.Cut(filepath.Base(path), "_dists_")
		dist, _, _ := strings.Cut(rest, "_")

		origin := [2]string{list.release, dist}
		if _, seen := indexOf[origin]; !seen {
			header := readReleaseHeader(list.release)
			indexOf[origin] = len(suites)
			suites = append(suites, namedSuite{names: header.names(dist), chdist: chdist})
		}
		suite := &suites[indexOf[origin]]
		suite.lists = append(suite.lists, list)
	}
	return suites
}

// lookup takes each architecture from the first place that has it, so that two copies of a
// suite, fetched on different days, are not mixed.
func (suites namedSuites) lookup(name string) []packageList {
	var lists []packageList
	placeOf := map[string]string{}
	for _, suite := range suites {
		if !slices.Contains(suite.names, name) {
			continue
		}
		for _, list := range suite.lists {
			if _, taken := placeOf[list.arch]; !taken {
				placeOf[list.arch] = suite.chdist
			}
			if placeOf[list.arch] == suite.chdist && !slices.Contains(lists, list) {
				lists = append(lists, list)
			}
		}
	}
	return lists
}

// A SuiteName is a suite that can be chosen by name.
type SuiteName struct {
	Name string
	// Aliases are its other names, such as "stable".
	Aliases []string
	Arches  []string
	// Chdist is the chdist that holds it, or empty if apt's own lists do.
	Chdist string
}

// Names returns the suites that can be chosen by name, sorted.
func (f SuiteFinder) Names() []SuiteName { return f.namedSuites().list() }

func (suites namedSuites) list() []SuiteName {
	var names []SuiteName
	for _, suite := range suites {
		if len(suite.names) == 0 {
			continue
		}
		name := suite.names[0]
		i := slices.IndexFunc(names, func(n SuiteName) bool { return n.Name == name })
		if i < 0 {
			i, names = len(names), append(names, SuiteName{Name: name, Arches: archesOf(suites.lookup(name)), Chdist: suite.chdist})
		}
		for _, alias := range suite.names[1:] {
			if !slices.Contains(names[i].Aliases, alias) {
				names[i].Aliases = append(names[i].Aliases, alias)
			}
		}
	}
	slices.SortFunc(names, func(a, b SuiteName) int { return strings.Compare(a.Name, b.Name) })
	return names
}

func (suites namedSuites) unknownNameError(name string) error {
	var present []string
	for _, suite := range suites.list() {
		if len(suite.Aliases) > 0 {
			suite.Name += " (" + strings.Join(suite.Aliases, ", ") + ")"
		}
		present = append(present, suite.Name)
	}

	message := fmt.Sprintf("no suite or file is named %q. apt's lists and ~/.chdist have ", name)
	if len(present) == 0 {
		message += "no suite"
	}
	return errors.New(message + strings.Join(present, ", ") +
		". To get one, add it to apt's sources and run apt update, or make a chdist (chdist create NAME MIRROR SUITE main; " +
		"chdist apt NAME update), or give the path of a Packages file")
}
