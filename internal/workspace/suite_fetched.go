package workspace

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// FetchRecordName is the file that describes a [FetchedSuite], in its folder.
const FetchRecordName = "suite.json"

// maxFetchedAge is how old fetched lists may be before they get a note.
const maxFetchedAge = 14 * 24 * time.Hour

// A FetchedSuite is what deps-lsp fetch got under one name. Its JSON form is stored data.
type FetchedSuite struct {
	Name string `json:"name"`
	// Definition has the apt lines that a project file gave the name. Only projects with the same
	// lines see the suite, so that none can change what a name means in another.
	Definition []string `json:"definition,omitempty"`
	// Mirror, Keyring and Components are those that flags gave. The next fetch starts from them.
	Mirror     string   `json:"mirror,omitempty"`
	Keyring    string   `json:"keyring,omitempty"`
	Components []string `json:"components,omitempty"`
	// Arches, Sources and Contents say which lists were asked for. The next fetch adds to them.
	Arches   []string  `json:"architectures"`
	Sources  bool      `json:"sources"`
	Contents bool      `json:"contents"`
	Time     time.Time `json:"time"`
	// Sums has the SHA-256 of each file in the folder of lists, as it is stored.
	Sums map[string]string `json:"sha256"`

	Folder string `json:"-"`
}

// FetchedFolder returns where fetched suites are kept, or "" if the user has no home.
func FetchedFolder() string {
	data := os.Getenv("XDG_DATA_HOME")
	if !filepath.IsAbs(data) {
		home, err := os.UserHomeDir()
		if err != nil {
			return ""
		}
		data = filepath.Join(home, ".local", "share")
	}
	return filepath.Join(data, "deps-lsp", "suites")
}

// FetchedSuiteIn returns the suite of a name and a definition. Its Time is zero if it has not been fetched.
func FetchedSuiteIn(root, name string, definition []string) FetchedSuite {
	base := url.QueryEscape(name)
	if definition != nil {
		base += fmt.Sprintf("@%.8x", sha256.Sum256([]byte(strings.Join(definition, "\n"))))
	}
	suite := readFetched(filepath.Join(root, base))
	suite.Name, suite.Definition = name, definition
	return suite
}

// FetchedSuites returns all the suites in a folder.
func FetchedSuites(root string) (suites []FetchedSuite) {
	for _, folder := range entriesOf(root) {
		// A fetch that is under way has a hidden folder.
		if suite := readFetched(folder); suite.Name != "" && !strings.HasPrefix(filepath.Base(folder), ".") {
			suites = append(suites, suite)
		}
	}
	return suites
}

func readFetched(folder string) (suite FetchedSuite) {
	text, _ := readRegular(filepath.Join(folder, FetchRecordName))
	if json.Unmarshal([]byte(text), &suite) != nil {
		suite = FetchedSuite{}
	}
	suite.Folder = folder
	return suite
}

// Lists returns the folder that apt wrote the lists to.
func (s FetchedSuite) Lists() string { return filepath.Join(s.Folder, "lists") }

// ReleasedArches returns the architectures that the suite's Release files name.
func (s FetchedSuite) ReleasedArches() (arches []string) {
	for _, release := range releasesIn(s.Lists()) {
		arches = appendNew(arches, readReleaseHeader(release).arches...)
	}
	return slices.DeleteFunc(arches, func(name string) bool { return name == "all" || name == "source" || amd64Variant().MatchString(name) })
}

// HasPackagesFor reports whether the suite has a Packages list that may serve an architecture.
func (s FetchedSuite) HasPackagesFor(arch string) bool {
	lists := suiteGroup{{lists: aptLists(s.Lists())}}.lists(packagesList)
	if present := archesOf(lists); present != nil {
		return slices.Contains(present, arch)
	}
	return lists != nil
}

// HasExtras reports whether the suite has any Sources list, and any Contents list.
func (s FetchedSuite) HasExtras() (sources, contents bool) {
	group := suiteGroup{{lists: aptLists(s.Lists())}}
	return group.lists(sourcesList) != nil, group.lists(contentsList) != nil
}

// ageNotes says which of some lists were fetched long ago.
func ageNotes(root string, lists []packageList) (notes []string) {
	seen := map[string]bool{}
	for _, list := range lists {
		folder := filepath.Dir(filepath.Dir(list.path))
		if filepath.Dir(folder) != root || seen[folder] {
			continue
		}
		seen[folder] = true
		if suite := readFetched(folder); suite.Name != "" && time.Since(suite.Time) > maxFetchedAge {
			days := int(time.Since(suite.Time).Hours() / 24)
			notes = append(notes, fmt.Sprintf("%s was fetched %d days ago. To update it, run: deps-lsp fetch %[1]s", suite.Name, days))
		}
	}
	return notes
}
