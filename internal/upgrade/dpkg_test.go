package upgrade_test

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/debtest"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

var (
	dpkgMoves   = flag.Int("dpkg.moves", 24, "how many random moves of a file to try with dpkg")
	aptUpgrades = flag.Int("apt.upgrades", 10, "how many random upgrades to try with apt")
	dhBuilds    = flag.Int("dh.builds", 1, "how many random splits to build with debhelper")
)

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// A piece is a binary package of a small source.
type piece struct {
	name, fields string
	paths        []string
}

const description = "Description: a package for a test\n It holds a few empty files.\n"

func pack(t *testing.T, source, version string, pieces ...piece) (packages []debtest.Package) {
	t.Helper()
	for _, p := range pieces {
		control := fmt.Sprintf("Package: %s\nSource: %s\nVersion: %s\nArchitecture: all\nMaintainer: A Maintainer <a@example.org>\n%s", p.name, source, version, p.fields)
		packages = append(packages, debtest.Package{Control: strings.ReplaceAll(control, "${source:Version}", version) + description, Paths: p.paths})
	}
	return packages
}

// folderOf returns the debian/ of the source demo.
func folderOf(version string, pieces ...piece) map[string]string {
	files := map[string]string{
		"control":   "Source: demo\nSection: misc\nPriority: optional\nMaintainer: A Maintainer <a@example.org>\nBuild-Depends: debhelper-compat (= 13)\nRules-Requires-Root: no\n",
		"changelog": changelogOf("demo", version), "rules": "#!/usr/bin/make -f\n%:\n\tdh $@\n",
	}
	for _, p := range pieces {
		files["control"] += fmt.Sprintf("\nPackage: %s\nArchitecture: all\n%s%s", p.name, p.fields, description)
		files[p.name+".install"] = strings.Join(p.paths, "\n") + "\n"
	}
	return files
}

func findingsOf(t *testing.T, d *analysis.Document, code string) []analysis.Finding {
	t.Helper()
	return slices.DeleteFunc(testenv.Must(d.Source().Findings(t.Context())), func(f analysis.Finding) bool { return f.Code != code })
}

// withFix returns the files after the first fix of a finding in debian/control.
func withFix(d *analysis.Document, files map[string]string, f analysis.Finding) map[string]string {
	files = maps.Clone(files)
	files["control"] = testenv.Must(d.Apply(f.Fixes[0].Edits()...)).Text()
	return files
}

// relationsOf returns the relationship fields of a package in a debian/control.
func relationsOf(control, name string) (fields string) {
	for _, s := range open(map[string]string{"control": control}, nil).Stanzas() {
		for _, f := range s.Fields {
			if s.Name == name && s.Role == analysis.BinaryStanza && f.IsRelationship {
				fields += f.Name + ": " + strings.Join(strings.Fields(f.Value), " ") + "\n"
			}
		}
	}
	return strings.NewReplacer("${misc:Depends}, ", "", ", ${misc:Depends}", "").Replace(fields)
}

func TestFileConflictsAgreeWithDpkg(t *testing.T) {
	refused := 0
	for seed := range *dpkgMoves {
		random := rand.New(rand.NewPCG(uint64(seed), 1))
		epoch, oldSource := pick(random, "", "1:"), pick(random, "demo", "demo", "other")
		on := func() string {
			return pick(random, "old", "old (<< "+epoch+"2.0-1~)", "old (<< "+epoch+"1.0-1)", "old (<= "+epoch+"1.0-1)", "old (<< 2.0-1~)", "reader", "unrelated")
		}
		maybe := func(odds int, field, value string) string {
			if random.IntN(odds) > 0 {
				return ""
			}
			return field + ": " + value + "\n"
		}
		old := piece{"old", "Provides: reader\n" + maybe(8, "Replaces", pick(random, "new", "new (<< 0.5)")) + maybe(10, "Conflicts", "new"), []string{"usr/bin/kept", "usr/bin/moved"}}
		next := []piece{{"new", maybe(2, "Breaks", on()) + maybe(2, "Replaces", on()) + maybe(6, "Conflicts", on()), []string{pick(random, "usr/bin/moved", "usr/bin/moved", "usr/bin/moved", "usr/bin/added")}}}
		if oldSource == "demo" && random.IntN(2) == 0 {
			next = append(next, piece{"old", "", []string{"usr/bin/kept"}})
		}

		oldRepository := debtest.Pack(t, pack(t, oldSource, epoch+"1.0-1", old)...)
		overwrites := func(p piece) bool {
			root := debtest.NewRoot(t)
			if err := root.Unpack(oldRepository, "old"); err != nil {
				t.Fatal(err)
			}
			err := root.Unpack(debtest.Pack(t, pack(t, "demo", epoch+"2.0-1", p)...), "new")
			return err != nil && strings.Contains(err.Error(), "trying to overwrite")
		}

		files := folderOf(epoch+"2.0-1", next...)
		d := open(files, suiteOf(oldRepository.Packages, "", oldRepository.Contents))
		found := findingsOf(t, d, "undeclared-file-conflict")
		if want := overwrites(next[0]); want != (len(found) > 0) {
			t.Fatalf("seed %d: dpkg stops: %t, but the findings are %v\n%s\n%s", seed, want, found, files["control"], oldRepository.Packages)
		} else if !want {
			continue
		}
		refused++
		if next[0].fields = relationsOf(withFix(d, files, found[0])["control"], "new"); overwrites(next[0]) {
			t.Fatalf("seed %d: dpkg still stops after the fix:\n%s", seed, next[0].fields)
		}
	}
	if t.Logf("dpkg refuses %d of %d", refused, *dpkgMoves); refused == 0 || refused == *dpkgMoves {
		t.Error("dpkg always does the same, which proves little")
	}
}

// TestNamesAndVersionsAgreeWithApt upgrades a system that has demo and viewer, and looks at what it has then.
func TestNamesAndVersionsAgreeWithApt(t *testing.T) {
	for seed := range *aptUpgrades {
		random := rand.New(rand.NewPCG(uint64(seed), 2))
		oldVersion, version, next := "1.0-1", "2.0-1", piece{name: "demo"}
		viewer := piece{name: "viewer"}
		var code string
		switch seed % 4 {
		case 0:
			code, oldVersion, version = "version-below-suite", pick(random, "1.0-1", "1:1.0-1", "2.0-2"), pick(random, "2.0-1", "2.0-2~rc1", "1:2.0-1")
		case 1:
			code, next = "missing-transitional-package", piece{name: "demo-cli", fields: pick(random, "Provides: demo\nConflicts: demo\n", "Breaks: demo (<< 2.0-1~)\n") + "Replaces: demo\n"}
		case 2:
			code, next.fields = "breaks-every-version", "Breaks: viewer "+pick(random, "(<< 5)", "(<< 4)", "(<= 4)", "(>> 4)")+"\n"
		case 3:
			code, viewer.fields = "breaks-reverse-dependencies", "Depends: demo "+pick(random, "(<< 2)", "(<< 3)", "(= 1.0-1)", "(>= 1)")+"\n"
		}

		oldPackages := slices.Concat(pack(t, "demo", oldVersion, piece{name: "demo"}), pack(t, "viewer", "4", viewer))
		oldRepository := debtest.Pack(t, oldPackages...)
		upgrades := func(pieces ...piece) bool {
			root := debtest.NewRoot(t)
			root.Install(oldRepository, "demo", "viewer")
			if err := root.Upgrade(debtest.Pack(t, slices.Concat(oldPackages, pack(t, "demo", version, pieces...))...)); err != nil {
				t.Fatal(err)
			}
			installed := root.Installed()
			return installed[next.name] == version && installed["viewer"] != ""
		}

		files := folderOf(version, next)
		d := open(files, suiteOf(oldRepository.Packages, "", ""))
		found := findingsOf(t, d, code)
		if works := upgrades(next); works != (len(found) == 0) {
			t.Fatalf("seed %d: the upgrade works: %t, but %s finds %v\n%s\n%s", seed, works, code, found, files["control"], oldRepository.Packages)
		}
		if code == "missing-transitional-package" {
			fixed := withFix(d, files, found[0])["control"]
			if !upgrades(piece{name: "demo-cli", fields: relationsOf(fixed, "demo-cli")}, piece{name: "demo", fields: relationsOf(fixed, "demo")}) {
				t.Fatalf("seed %d: the upgrade fails after the fix:\n%s", seed, fixed)
			}
		}
	}
}

// TestSplitAgreesWithRealBuilds holds patterns and folders to what debhelper makes of them.
func TestSplitAgreesWithRealBuilds(t *testing.T) {
	build := func(debian map[string]string) debtest.Repository {
		files := map[string]string{"usr/bin/demo": "a\n", "usr/bin/demo-gui": "b\n", "usr/share/demo/icons/big.png": "c\n", "usr/share/demo/table": "d\n"}
		for name, text := range debian {
			files["debian/"+name] = text
		}
		return debtest.Build(t, files)
	}
	old := build(folderOf("1.0-1", piece{"demo", "", []string{"usr/bin/demo", "usr/bin/demo-gui", "usr/share/demo"}}))
	suite := suiteOf(old.Packages, "", old.Contents)

	for seed := range *dhBuilds {
		random := rand.New(rand.NewPCG(uint64(seed), 3))
		line := pick(random, "usr/bin/*-gui", "usr/share/demo/icons", "usr/share/*/icons/*.png", "usr/bin/demo-gui usr/libexec", "usr/{bin/demo-gui,share/demo/icons}")
		files := folderOf("2.0-1", piece{"demo", "", []string{"usr/bin/demo", "usr/share/demo/table"}}, piece{"demo-gui", "Depends: demo (= ${source:Version})\n", []string{line}})
		unpack := func(next debtest.Repository) (*debtest.Root, error) {
			root := debtest.NewRoot(t)
			root.Install(old, "demo")
			return root, root.Unpack(next, "demo-gui")
		}

		d := open(files, suite)
		found := findingsOf(t, d, "undeclared-file-conflict")
		if _, err := unpack(build(files)); (err != nil) != (len(found) > 0) {
			t.Fatalf("%s: dpkg says %v, but the findings are %v", line, err, found)
		} else if err == nil {
			continue
		}

		fixed := build(withFix(d, files, found[0]))
		root := debtest.NewRoot(t)
		root.Install(old, "demo")
		if _, err := unpack(fixed); err != nil || root.Upgrade(fixed, "demo-gui") != nil || root.Installed()["demo-gui"] != "2.0-1" {
			t.Fatalf("%s: the upgrade fails after the fix: %v", line, err)
		}
	}
}
