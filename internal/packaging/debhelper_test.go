package packaging

import (
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/internal/debtest"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

// sourceTree returns a source package. The keys of debian are paths within debian/.
func sourceTree(level int, packages []string, debian map[string]string) map[string]string {
	control := fmt.Sprintf("Source: demo\nMaintainer: Jo <jo@example.org>\nBuild-Depends: debhelper-compat (= %d)\nRules-Requires-Root: no\n", level)
	for _, name := range packages {
		control += "\nPackage: " + name + "\nArchitecture: any\nDescription: demo\n"
	}
	files := map[string]string{
		"debian/control":   control,
		"debian/rules":     plainRules,
		"debian/changelog": "demo (1.0) unstable; urgency=low\n\n  * New.\n\n -- Jo <jo@example.org>  Mon, 21 Dec 2026 10:00:00 +0000\n",
	}
	for name, text := range debian {
		files["debian/"+name] = text
	}
	return files
}

func TestSequenceAgreesWithDh(t *testing.T) {
	for level := 9; level <= 13; level++ {
		var addOns []string
		for _, a := range AddOns {
			if a.Package == "" && a.RefusedFrom > level && level%2 == 1 {
				addOns = append(addOns, a.Name)
			}
		}
		script := "for target in clean binary; do dh $target --no-act --with=build-stamp," + strings.Join(addOns, ",") + " || exit; done"
		testenv.Program(t, "dh")
		_, output, err := debtest.Run(t, sourceTree(level, []string{"aa", "bb"}, nil), "sh", "-c", script)
		if err != nil {
			t.Fatal(err)
		}
		want := slices.DeleteFunc(strings.Fields(output), func(word string) bool { return !strings.HasPrefix(word, "dh_") })
		slices.Sort(want)
		if got := NewSequence(level, addOns).Helpers; !slices.Equal(got, slices.Compact(want)) {
			t.Errorf("at level %d the sequence is\n%v, and dh runs\n%v", level, got, want)
		}
	}
}

func TestMultiarchFoldersAgreeWithDpkg(t *testing.T) {
	hosts := slices.Sorted(maps.Keys(multiarchFolders))
	folders := strings.Fields(testenv.Perl(t, `use Dpkg::Arch; print Dpkg::Arch::debarch_to_multiarch($_), " " for split " ", <STDIN>`, strings.Join(hosts, " ")))
	for i, host := range hosts {
		if folders[i] != multiarchFolders[host] {
			t.Errorf("%s: dpkg says %s", host, folders[i])
		}
	}
}

func TestContentsAgreeWithABuild(t *testing.T) {
	packages := []string{"demo", "demo-doc", "libdemo1"}
	debian := map[string]string{
		"install":           "tool other usr/bin\ndata/. usr/share/demo\netc/{a,b}.conf\n",
		"demo.links":        "usr/bin/tool usr/sbin/tool\nusr/share/man/man1/tool.1.gz usr/share/man/man1/other.1.gz\n",
		"demo.manpages":     "man/tool.1 man/tool.de.1\nman/*.5\n",
		"demo.info":         "demo.info\n",
		"demo-doc.docs":     "GUIDE.md data\n",
		"demo-doc.examples": "tool\n",
		"libdemo1.install":  "libdemo.so.1 usr/lib/${DEB_HOST_MULTIARCH}\nman/lib.3 usr/share/man/man3\n",
	}
	files := sourceTree(13, packages, debian)
	for name := range strings.FieldsSeq("tool other data/x data/sub/y etc/a.conf etc/b.conf man/tool.1 man/tool.de.1 man/demo.5 man/lib.3 demo.info libdemo.so.1") {
		files[name] = "text\n"
	}
	files["GUIDE.md"] = strings.Repeat("long enough to be compressed\n", 500)
	_, host, err := debtest.Run(t, files, "dpkg", "--print-architecture")
	if err != nil {
		t.Fatal(err)
	}
	all := folderOf(debian).Contents(Build{Packages: packages, Arch: strings.TrimSpace(host), Compat: 13})

	isBuilt := map[*Shipped]bool{}
	for line := range strings.Lines(debtest.Build(t, files).Contents) {
		name, owner := strings.Fields(line)[0], path.Base(strings.Fields(line)[1])
		for pkg, c := range all {
			if c.MayShip(name) != (pkg == owner) && !strings.HasPrefix(name, "usr/share/doc/"+pkg+"/") {
				t.Errorf("%s is in %s, and MayShip is %v for %s", name, owner, c.MayShip(name), pkg)
			}
		}
		if s := all[owner].Find(name); s != nil {
			isBuilt[s] = s.Certainty != ExactFile || s.Path == name || s.Kind == "docs"
		}
	}
	for _, c := range all {
		for i := range c.Paths {
			if !isBuilt[&c.Paths[i]] {
				t.Errorf("%s does not ship %+v", c.Package, c.Paths[i])
			}
		}
	}
}

// Random lists are installed by the real dh_install. No overlap that we find may be absent, and few may be missed.
func TestOverlapsAgreeWithDhInstall(t *testing.T) {
	staged := strings.Fields("usr/bin/aa usr/bin/ab usr/bin/cc usr/lib/x/liba.so usr/lib/x/liba.so.1 usr/share/a/one usr/share/a/two.png usr/share/b/a/three")
	lines := strings.Split("usr/bin,usr/bin/*,usr/bin/a?,usr/bin/aa,usr/bin/cc,usr/bin/a[!a],usr/lib/*/lib*.so,usr/lib/*/liba.so.*,usr/lib/*/*.so*,usr/lib,"+
		"usr/share/a,usr/share/a/*.png,usr/share/b/a usr/share,usr/share/a/one usr/bin,usr/share/b,usr/share/*/one,usr/bin/aa usr/share/a", ",")
	random := rand.New(rand.NewPCG(1, 2))
	var packages []string
	debian := map[string]string{}
	for i := range 40 {
		packages = append(packages, fmt.Sprint("p", i))
		debian[packages[i]+".install"] = lines[random.IntN(len(lines))] + "\n" + lines[random.IntN(len(lines))] + "\n"
	}
	files := sourceTree(13, packages, debian)
	for _, name := range staged {
		files["debian/tmp/"+name] = "text\n"
	}
	top, _, err := debtest.Run(t, files, "dh_install")
	if err != nil {
		t.Fatal(err)
	}

	owners, real := map[string][]string{}, map[[2]string]bool{}
	for _, pkg := range packages {
		_ = fs.WalkDir(os.DirFS(filepath.Join(top, "debian", pkg)), ".", func(name string, entry fs.DirEntry, err error) error {
			if err == nil && !entry.IsDir() {
				for _, other := range owners[name] {
					real[[2]string{min(pkg, other), max(pkg, other)}] = true
				}
				owners[name] = append(owners[name], pkg)
			}
			return err
		})
	}

	var contents []*Contents
	for _, c := range folderOf(debian).Contents(Build{Packages: packages, Compat: 13}) {
		contents = append(contents, c)
	}
	found := map[[2]string]bool{}
	findOverlaps(contents, func(o Overlap) bool {
		pair := [2]string{min(o.NarrowIn.Package, o.WideIn.Package), max(o.NarrowIn.Package, o.WideIn.Package)}
		if found[pair] = true; !real[pair] {
			t.Errorf("%v share no file, though %+v holds %+v", pair, o.Wide, o.Narrow)
		}
		return true
	})
	if t.Logf("found %d of %d", len(found), len(real)); len(found)*10 < len(real)*8 {
		t.Error("too many are missed")
	}
}
