package archive

import (
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/internal/catalog"
)

// stanzas expands lines such as "aa 1 amd64; Provides: bb" into stanzas.
func stanzas(lines ...string) string {
	var text strings.Builder
	for _, line := range lines {
		fields := strings.Split(line, "; ")
		words := strings.Fields(fields[0])
		fields[0] = "Package: " + words[0] + "\nVersion: " + words[1] + "\nArchitecture: " + words[2]
		text.WriteString(strings.Join(fields, "\n") + "\n\n")
	}
	return text.String()
}

const isInstalled = "; Status: install ok installed"

func TestLookup(t *testing.T) {
	index := load(t, map[string]string{
		"main_Packages": stanzas(
			"aa 1.9 amd64; Description: old words",
			"mta-b 1 amd64; Provides: mta, api (= 1)",
			"mta-a 2 all; Provides: mta, aa (= 5), api (= 3), api (= 4)",
		),
		"security_Packages": stanzas("aa 1.10 amd64; Description: new words", "aa 1.9 amd64"),
		"i386_Packages":     stanzas("aa 7 i386", "wine32 8 i386", "mta-b 2 i386; Provides: api (= 2)"),
		"status": stanzas(
			"aa 1.8 amd64"+isInstalled, "aa 6 i386"+isInstalled,
			"mta-b 1 amd64; Provides: mta"+isInstalled,
			"local 3 all; Description: from no list"+isInstalled,
			"removed 1 amd64; Status: deinstall ok config-files",
		),
	})
	checkPackages(t, index,
		Known{Name: "aa", Synopsis: "new words", Available: versions("1.10 1.9"), Installed: "1.8", Providers: []KnownProvider{{"mta-a", "5", false}}},
		Known{Name: "mta", Providers: []KnownProvider{{"mta-a", "", false}, {"mta-b", "", true}}},
		Known{Name: "api", Providers: []KnownProvider{{"mta-a", "4", false}, {"mta-a", "3", false}, {"mta-b", "1", false}}},
		Known{Name: "wine32", Available: versions("8")},
		Known{Name: "local", Synopsis: "from no list", Installed: "3"},
	)
	for _, name := range []string{"", "a", "removed", "zz"} {
		if p, found := index.Lookup(name); found {
			t.Errorf("found %v", p)
		}
	}
}

func allNames(index *Machine) string {
	return strings.Join(index.Catalog().Search(catalog.Query{Limit: 99}), " ")
}

func TestNamesAreInOrderOfUse(t *testing.T) {
	index := load(t, map[string]string{"main_Packages": stanzas(
		"libb 1 all; Provides: libv", "liba 1 all", "liba 2 all",
		"bb 1 all; Depends: libb (>= 1), libb (<< 2) | libv:any", "aa 1 all; Pre-Depends: libv(>= 1)", "cc 1 s390x; Depends: liba",
	)})
	if got := allNames(index); got != "libv liba libb aa bb cc" || index.Len() != 6 {
		t.Errorf("got %d names: %s", index.Len(), got)
	}
}

func TestANilIndexIsEmpty(t *testing.T) {
	var index *Machine
	if _, found := index.Lookup("aa"); found || index.Len() != 0 || allNames(index) != "" {
		t.Error("it holds something")
	}
}
