package workspace

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// chdistLists is the folder of apt's lists within a chdist.
const chdistLists = "var/lib/apt/lists"

// mayBeName is false of what can only be a path.
func mayBeName(spec string) bool {
	return !filepath.IsAbs(spec) && !strings.HasPrefix(spec, ".") && !strings.HasPrefix(spec, "~/")
}

// A namedSuite is the lists in one folder that go by the same names.
type namedSuite struct {
	// names has the most stable one first: bookworm before oldstable.
	names []string
	place listPlace
	lists []packageList
	// header is nil for all the lists of a chdist or of a fetch, which the user has named.
	header *releaseHeader
}

// A listPlace is a folder of apt's lists. It has neither name for the system's own.
type listPlace struct{ chdist, fetched string }

// namedSuites are in order of precedence: those fetched, apt's own, each chdist as a whole, and
// last the suites within the fetched ones and the chdists.
type namedSuites []namedSuite

func (f SuiteFinder) namedSuites() namedSuites {
	var suites, within namedSuites
	addWhole := func(name, folder string, place listPlace) {
		whole := namedSuite{names: []string{name}, place: place}
		for _, suite := range suitesIn(folder, place) {
			whole.lists, within = append(whole.lists, suite.lists...), append(within, suite)
		}
		if len(whole.lists) > 0 {
			suites = append(suites, whole)
		}
	}

	for _, fetched := range FetchedSuites(f.Fetched) {
		if fetched.Definition == nil {
			addWhole(fetched.Name, fetched.Lists(), listPlace{fetched: fetched.Name})
		}
	}
	suites = append(suites, suitesIn(f.Lists, listPlace{})...)
	if f.Home != "" {
		for _, chdist := range entriesOf(filepath.Join(f.Home, ".chdist")) {
			addWhole(filepath.Base(chdist), filepath.Join(chdist, chdistLists), listPlace{chdist: filepath.Base(chdist)})
		}
	}
	return append(suites, within...)
}

// aptLists returns the lists in a folder of apt's. It opens none of them.
func aptLists(folder string) (lists []packageList) {
	releases := releasesIn(folder)
	for _, path := range oneFormEach(entriesOf(folder)) {
		if kindOfName(filepath.Base(path)) != otherList {
			lists = append(lists, describeList(path, releases))
		}
	}
	return withoutSpareVariants(lists)
}

// suitesIn groups a folder of apt's lists by where they came from.
func suitesIn(folder string, place listPlace) namedSuites {
	var suites namedSuites
	indexOf := map[[2]string]int{}
	for _, list := range aptLists(folder) {
		origin := [2]string{list.release, list.dist()}
		if _, seen := indexOf[origin]; !seen {
			header := readReleaseHeader(list.release)
			indexOf[origin] = len(suites)
			suites = append(suites, namedSuite{names: header.names(list.dist()), place: place, header: &header})
		}
		suite := &suites[indexOf[origin]]
		suite.lists = append(suite.lists, list)
	}
	return slices.DeleteFunc(suites, func(s namedSuite) bool { return !hasPackages(s.lists) })
}

// dist returns the DIST of dists/DIST in the URL of one of apt's lists. It may hold a slash.
func (l packageList) dist() string {
	_, rest, _ := cutLast(plainName(filepath.Base(l.path)), "_dists_")
	rest = pathInURL(rest)
	if l.entry != "" {
		return strings.TrimSuffix(strings.TrimSuffix(rest, l.entry), "/")
	}

	// Without a Release file, the component is taken to be one word.
	parts, below := strings.Split(rest, "/"), 3
	if l.kind == contentsList {
		below = 2
	}
	return strings.Join(parts[:max(1, len(parts)-below)], "/")
}

// isVendors reports whether a suite is probably a vendor's few packages that only share a name with
// a distribution. Many such repositories call themselves stable, or take the release's codename.
func (s namedSuite) isVendors(name string) bool {
	const minDistributionSize = 4 << 20
	if s.header == nil || s.header.isDebian() || s.header.isUbuntu() || s.header.origin == "" && name != "stable" {
		return false
	}
	return !slices.ContainsFunc(s.lists, func(l packageList) bool {
		info, err := os.Stat(l.path)
		return l.kind == packagesList && err == nil && info.Size() >= minDistributionSize
	})
}

// distributionPlaces returns the places where a name is more than a vendor's.
func (suites namedSuites) distributionPlaces(name string) (places []listPlace) {
	for _, suite := range suites {
		if slices.Contains(suite.names, name) && !suite.isVendors(name) {
			places = append(places, suite.place)
		}
	}
	return places
}

// lookup takes each architecture from the first place that has it, so that two copies of a
// suite, fetched on different days, are not mixed. A vendor's repository alone is the last resort.
func (suites namedSuites) lookup(name string) []packageList {
	type slot struct {
		kind listKind
		arch string
	}
	var lists []packageList
	placeOf, preferred := map[slot]listPlace{}, suites.distributionPlaces(name)
	for _, suite := range suites {
		if !slices.Contains(suite.names, name) || preferred != nil && !slices.Contains(preferred, suite.place) {
			continue
		}
		for _, list := range suite.lists {
			s := slot{list.kind, list.arch}
			if _, taken := placeOf[s]; !taken {
				placeOf[s] = suite.place
			}
			if placeOf[s] == suite.place && !slices.Contains(lists, list) {
				lists = append(lists, list)
			}
		}
	}
	return lists
}

// IsUsersOwn reports whether a name stands for a chdist, a file or a folder, which a fetch would only hide.
func (f SuiteFinder) IsUsersOwn(name string) bool {
	known := f.namedSuites()
	if i := slices.IndexFunc(known, func(s namedSuite) bool { return slices.Contains(s.names, name) }); i >= 0 {
		return known[i].place.chdist == name
	}
	_, err := f.findPath(name, func() namedSuites { return known })
	return err == nil
}

// A SuiteName is a suite that can be chosen by name.
type SuiteName struct {
	Name string
	// Aliases are its other names, such as "stable".
	Aliases []string
	Arches  []string
	// Chdist is the chdist that holds it, if one does.
	Chdist string
	// IsFetched reports whether deps-lsp fetch got it.
	IsFetched bool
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
			i = len(names)
			names = append(names, SuiteName{Name: name, Arches: archesOf(suites.lookup(name)), Chdist: suite.place.chdist, IsFetched: suite.place.fetched != ""})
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
	var fetched, others []string
	for _, suite := range suites.list() {
		if len(suite.Aliases) > 0 {
			suite.Name += " (" + strings.Join(suite.Aliases, ", ") + ")"
		}
		if suite.IsFetched {
			fetched = append(fetched, suite.Name)
		} else {
			others = append(others, suite.Name)
		}
	}

	cause := fmt.Sprintf("no suite or file is named %q. apt's lists and ~/.chdist have %s", name, cmp.Or(strings.Join(others, ", "), "no suite"))
	if fetched != nil {
		cause += ", and you have fetched " + strings.Join(fetched, ", ")
	}
	return &MissingSuiteError{cause: cause}
}
