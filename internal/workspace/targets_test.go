package workspace

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/internal/project"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

func stanzasFor(arches ...string) (text string) {
	for _, arch := range arches {
		text += "Package: aa\nVersion: 1\nArchitecture: " + arch + "\n\n"
	}
	return text
}

func manyTargets(t *testing.T) SuiteFinder {
	files := map[string]string{
		"mixed/Packages": stanzasFor("armel", "all", "amd64", "hurd-i386"), "other/Packages": stanzasFor("amd64"), "indep/Packages": stanzasFor("all"),
		"split/Packages-amd64": stanzasFor("amd64"), "split/Packages-s390x": stanzasFor("s390x"),
		"apt/v_dists_stable_InRelease":                  "Suite: stable\nCodename: stable\n",
		"apt/v_dists_stable_main_binary-amd64_Packages": stanzasFor("amd64"),
	}
	for suite, arches := range map[string]string{
		"bookworm": "amd64 arm64", "bookworm-backports": "amd64 arm64 i386", "bookworm-security": "amd64 arm64", "bookworm-updates": "amd64",
		"trixie": "amd64 arm64 riscv64", "unstable": "amd64", "experimental": "amd64", "old/updates": "amd64",
	} {
		prefix := "apt/d_dists_" + strings.ReplaceAll(suite, "/", "_")
		files[prefix+"_InRelease"] = "Origin: Debian\nArchitectures: s390x " + arches + "\n"
		for arch := range strings.FieldsSeq(arches) {
			files[prefix+"_main_binary-"+arch+"_Packages"] = stanzasFor(arch)
		}
	}
	return finderOf(t, files)
}

// describeTargets marks an architecture that a wildcard brought in with a star.
func describeTargets(t *testing.T, finder SuiteFinder, table, distribution string) (string, error) {
	file := project.Parse(filepath.Join(finder.Home, project.FileName), []byte("[target]\n"+table))
	if file.Problems != nil {
		t.Fatal(file.Problems)
	}
	found, err := finder.FindTargets(ChooseTargets(file.Settings, "aa (1) "+distribution+"; urgency=low\n"))
	if err != nil {
		return "", err
	}
	targets, err := found.Read(t.Context(), func(float64) {})
	if err != nil {
		return "", err
	}

	var names []string
	for _, target := range targets.Each(nil) {
		name := target.Suite.Name() + ":" + target.World.Arch
		if target.FromWildcard {
			name += "*"
		}
		if target.BuildArch != target.World.Arch {
			name += " on " + target.BuildArch
		}
		names = append(names, name)
	}
	return strings.Join(append(names, targets.Notes...), ", "), nil
}

func TestTargets(t *testing.T) {
	finder := manyTargets(t)
	for table, want := range map[string]string{
		"each-suite = ['bookworm', 'trixie']\neach-arch = ['any']":                  "bookworm:amd64*, bookworm:arm64*, trixie:amd64*, trixie:arm64*, trixie:riscv64*",
		"suite = 'trixie'\neach-arch = ['riscv64', 'any']":                          "trixie:amd64*, trixie:riscv64, trixie:arm64*",
		"suite = 'trixie'\narch = 'arm64'\neach-arch = ['amd64']":                   "trixie:arm64, trixie:amd64",
		"suite = 'trixie'\neach-arch = ['!arm64']":                                  "trixie:amd64*, trixie:riscv64*",
		"suite = 'bookworm'\neach-arch = ['any']\nbuild-arch = 'amd64'":             "bookworm:amd64*, bookworm:arm64* on amd64",
		"suite = 'trixie'\neach-suite = ['bookworm', 'trixie']\narch = 'amd64'":     "trixie:amd64, bookworm:amd64",
		"each-suite = ['bookworm+bookworm-backports']\neach-arch = ['any']":         "bookworm + bookworm-backports:amd64*, bookworm + bookworm-backports:arm64*",
		"each-suite = [['bookworm', './other'], 'trixie']\narch = 'amd64'":          "bookworm + other:amd64, trixie:amd64",
		"suite = './mixed'\neach-arch = ['linux-any']":                              "mixed:amd64*, mixed:armel*",
		"suite = './split'\neach-arch = ['any']":                                    "split:amd64*, split:s390x*",
		"suite = './indep'\neach-arch = ['any']":                                    "indep:amd64*",
		"each-suite = ['./mixed/Packages', './other/Packages']\narch = 'amd64'":     "mixed/Packages:amd64, other/Packages:amd64",
		"suite = 'old/updates'\narch = 'amd64'":                                     "old/updates:amd64",
		"each-suite = ['bookworm', 'trixie']\neach-arch = ['amd64', 'riscv64']":     "bookworm:amd64, trixie:amd64, trixie:riscv64, bookworm is not released for riscv64, so that is not checked there",
		"each-suite = ['bookworm', 'trixie']\neach-arch = ['amd64', 's390x']":       "bookworm has no packages for s390x, only for amd64, arm64. To get one, run: deps-lsp fetch bookworm trixie --each-arch amd64,s390x",
		"suite = 'bookworm'\neach-arch = ['riscv64']":                               "bookworm has no packages for riscv64, only for amd64, arm64. To get one, run: deps-lsp fetch bookworm --each-arch riscv64",
		"suite = './mixed'\neach-arch = ['amd64', 'i386']":                          "mixed has no packages for i386, only for amd64, armel, hurd-i386. Add a Packages file for i386 to the suite",
		"suite = './split'\neach-arch = ['hurd-any']":                               "split has no packages for hurd-any, only for amd64, s390x. Add a Packages file for hurd-any to the suite",
		"each-suite = ['forky', 'trixie', 'duke']\neach-arch = ['any', '!riscv64']": "deps-lsp fetch forky duke --each-arch any",
		"each-suite = ['forky', 'trixie']\neach-arch = ['amd64', 's390x']":          "deps-lsp fetch forky trixie --each-arch amd64,s390x",
		"suite = 'a;b $(c)'": "or give the path of a Packages file",
	} {
		got, err := describeTargets(t, finder, table, "unstable")
		if err != nil && !strings.HasSuffix(err.Error(), want) || err == nil && got != want {
			t.Errorf("%s\ngot %q, %v\nwant %q", table, got, err, want)
		}
	}
}

func TestAutoSuite(t *testing.T) {
	finder := manyTargets(t)
	for distribution, want := range map[string]string{
		"trixie":             "trixie:amd64",
		"experimental":       "unstable + experimental:amd64",
		"bookworm-backports": "bookworm + bookworm-backports:amd64",
		"bookworm-security":  "bookworm + bookworm-security:amd64",
		"bookworm-updates":   "bookworm:amd64",
		"trixie-security":    "trixie:amd64",
		"trixie-backports":   "fetch trixie-backports",
		"forky-backports":    "fetch forky forky-backports",
		"stable":             "fetch stable", // Only a vendor's repository has that name.
		"mixed":              "fetch mixed",  // A changelog names no folder.
		"UNRELEASED":         ErrNoDistribution.Error(),
	} {
		got, err := describeTargets(t, finder, "suite = 'auto'\narch = 'amd64'", distribution)
		if missing, ok := errors.AsType[*MissingSuiteError](err); ok {
			got, _, _ = strings.Cut(strings.Join(missing.FetchArgs, " "), " --each-arch")
		} else if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%s gives %q, not %q", distribution, got, want)
		}
	}

	if got, err := describeTargets(t, finder, "each-suite = ['auto', 'trixie']\narch = 'amd64'", "UNRELEASED"); got != "trixie:amd64" {
		t.Errorf("the other suite is lost: %q, %v", got, err)
	}
	named := finderOf(t, map[string]string{".chdist/auto/" + chdistLists + "/d_dists_sid_main_binary-amd64_Packages": stanzasFor("amd64")})
	if got, err := describeTargets(t, named, "suite = 'auto'\narch = 'amd64'", "trixie"); got != "auto:amd64" {
		t.Errorf("a chdist that is called auto gives %q, %v", got, err)
	}
}

func relativePaths(finder SuiteFinder, lists []packageList) (paths []string) {
	for _, list := range lists {
		paths = append(paths, filepath.ToSlash(list.path[len(finder.Home)+1:]))
	}
	return paths
}

func TestNamesInAptsLists(t *testing.T) {
	const chdist = ".chdist/stable/" + chdistLists + "/d_dists_trixie_main_binary-amd64_Packages"
	files := map[string]string{
		"apt/v_dists_stable_InRelease":                 "Origin: Vendor\nSuite: stable\n",
		"apt/d_dists_buster_updates_InRelease":         "Origin: Debian\n",
		"apt/e_dists_1.0%5fx%257ey%252bz%40q_Release":  "Origin: Debian\n",
		"apt/d_dists_buster_updates_main_Contents-all": "",
	}
	want := map[string][]string{
		"stable":         {chdist},
		"buster/updates": {"apt/d_dists_buster_updates_main_binary-amd64_Packages"},
		"no/release":     {"apt/n_dists_no_release_main_binary-amd64_Packages"},
		"1.0_x~y+z@q":    {"apt/e_dists_1.0%5fx%257ey%252bz%40q_main_binary-amd64_Packages"},
		"questing":       {"apt/u_dists_questing_main_binary-amd64_Packages", "apt/u_dists_questing_universe_binary-amd64v3_Packages"},
	}
	for _, lists := range want {
		for _, list := range lists {
			files[list] = twoStanzas
		}
	}
	files["apt/v_dists_stable_main_binary-amd64_Packages"], files["apt/v_dists_stable_main_binary-i386_Packages"] = twoStanzas, twoStanzas
	files["apt/u_dists_questing_main_binary-amd64v3_Packages"] = twoStanzas

	finder := finderOf(t, files)
	for name, lists := range want {
		suite, err := findSuite(finder, []string{name}, nil)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := relativePaths(finder, suite.lists); !slices.Equal(got, lists) || !slices.Equal(archesOf(suite.lists), []string{"amd64"}) {
			t.Errorf("%s has %q for %q, not %q", name, got, archesOf(suite.lists), lists)
		}
	}
}

func TestSourcesAndContentsAreFound(t *testing.T) {
	for spec, paths := range map[string]string{
		"./f": "f/Packages-amd64 f/Sources.xz f/Contents-all f/Contents-amd64.gz | f/Packages-arm64 f/Contents-arm64 f/Contents-source f/Contents-udeb-amd64 f/Contents-amd64.bak",
		"./m": "m/main/binary-amd64/Packages m/main/source/Sources m/Contents-amd64 m/main/Contents-all.gz | m/main/Contents-arm64.gz m/main/debian-installer/binary-amd64/Packages",
		"sid": "apt/d_dists_sid_main_binary-amd64_Packages apt/d_dists_sid_main_source_Sources apt/d_dists_sid_Contents-amd64.lz4 apt/d_dists_sid_main_Contents-all.lz4 | " +
			"apt/d_dists_sid_main_Contents-i386.lz4 apt/d_dists_trixie_main_source_Sources apt/d_dists_sid_main_Contents-amd64.diff_Index",
	} {
		files := map[string]string{}
		for path := range strings.FieldsSeq(strings.ReplaceAll(paths, "|", "")) {
			files[path] = ""
		}
		finder := finderOf(t, files)
		suite := testenv.Must(findSuite(finder, []string{spec}, []string{"amd64"}))
		want, _, _ := strings.Cut(paths, " | ")
		if got := relativePaths(finder, slices.Concat(suite.lists, suite.sources, suite.contents)); strings.Join(got, " ") != want || len(suite.lists) != 1 || len(suite.sources) != 1 {
			t.Errorf("%s has %q", spec, got)
		}
	}
}

// apt copies the Release file of a file: repository, and links to its list.
func TestChangedFileRepository(t *testing.T) {
	release := func(text string) string { return fmt.Sprintf("MD5Sum:\n 0 %d main/binary-amd64/Packages\n", len(text)) }
	finder := finderOf(t, map[string]string{
		"apt/_r_dists_local_Release": release(firstStanza),
		"r/dists/local/Release":      release(twoStanzas), "r/dists/local/main/binary-amd64/Packages": twoStanzas,
	})
	list := filepath.Join(finder.Home, "r/dists/local/main/binary-amd64/Packages")
	if err := os.Symlink(list, filepath.Join(finder.Lists, "_r_dists_local_main_binary-amd64_Packages")); err != nil {
		t.Skip(err)
	}
	if _, err := readSuite(t.Context(), finder, "local"); err != nil {
		t.Error(err)
	}
	if err := os.WriteFile(list, []byte(firstStanza), 0o666); err != nil {
		t.Fatal(err)
	}
	if _, err := readSuite(t.Context(), finder, "local"); err == nil {
		t.Error("a list that its own Release file does not describe was read")
	}
}

func TestBuildersOfASuite(t *testing.T) {
	for release, want := range map[string]bool{
		"Origin: Debian\n": false, "Origin: Ubuntu\n": true, "Origin: Debian Backports\nNotAutomatic: yes\n": true, "Origin: Vendor\nNotAutomatic: yes\n": false,
	} {
		finder := finderOf(t, map[string]string{"f/Release": release, "f/Packages": twoStanzas})
		if got := testenv.Must(findSuite(finder, []string{"./f"}, nil)).TriesAlternatives; got != want {
			t.Errorf("%q gives %v", release, got)
		}
	}
}
