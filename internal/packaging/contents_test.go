package packaging

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

const plainRules = "#!/usr/bin/make -f\n%:\n\tdh $@\n"

func folderOf(files map[string]string) *Folder {
	if _, found := files["rules"]; !found {
		files["rules"] = plainRules
	}
	return Parse(files, FoldersOf(files))
}

func contentsOf(files map[string]string, host string) map[string]*Contents {
	return folderOf(files).Contents(Build{Packages: []string{"demo", "demo-doc", "libdemo1"}, Arch: host, Compat: 13})
}

func TestListedPaths(t *testing.T) {
	for _, test := range []struct{ file, text, want string }{
		{"install", "# note\nusr/bin/a\n./debian/tmp/usr/share/demo/\n", "usr/bin/a usr/share/demo?"},
		{"demo.install", "b/x b/*.png /usr/share/demo/\ndata/. usr/lib/demo", "usr/share/demo/x? usr/share/demo/*.png~ usr/lib/demo/*~"},
		{"demo.install", "usr/lib/${DEB_HOST_MULTIARCH}/lib{a,b}.so.1", "usr/lib/aarch64-linux-gnu/liba.so.1 usr/lib/aarch64-linux-gnu/libb.so.1"},
		{"demo.install", "usr/share/man/man1/a.1\na${Space}b.txt usr/share", "usr/share/man/man1/a.1.gz usr/share/a b.txt"},
		{"demo.install.linux", "usr/bin/a", "usr/bin/a"},
		{"demo.install.amd64", "usr/bin/a", ""},
		{"demo.links", "usr/bin/a /usr/lib/b", "usr/lib/b"},
		{"demo.manpages", "doc/a.1 doc/a.de.8 x/man/fr/man5/b.5 doc/*.3", "usr/share/man/man1/a.1.gz usr/share/man/de/man8/a.8.gz usr/share/man/fr/man5/b.5.gz usr/share/man/man3/*.3~"},
		{"demo-doc.docs", "README.md", "usr/share/doc/demo/README.md"},
		{"demo.examples", "x/y", "usr/share/doc/demo/examples/y?"},
	} {
		var got []string
		for _, c := range contentsOf(map[string]string{test.file: test.text}, "arm64") {
			for _, s := range c.Paths {
				got = append(got, s.Path+[]string{"", "?", "~"}[s.Certainty])
				if line := s.Line.Of(test.text); !strings.Contains(line, s.Span.Of(test.text)) || strings.Contains(line, "\n") {
					t.Errorf("%s is on the line %q", s.Path, line)
				}
			}
			if !c.Complete {
				t.Errorf("%q leaves %s incomplete", test.text, c.Package)
			}
		}
		if strings.Join(got, " ") != test.want {
			t.Errorf("%s with %q gives %q", test.file, test.text, got)
		}
	}
}

func TestWhatIsHiddenIsUnknown(t *testing.T) {
	for _, files := range []map[string]string{
		{"demo.install": "#!/usr/bin/dh-exec\nusr/bin/a\n"},
		{"demo.install": "usr/bin/${env:NAME}\n"},
		{"demo.install": "usr/lib/@TRIPLET@/a\n"},
		{"demo.install": strings.Repeat("{a,b}", 40)},
		{"demo.install": "usr/bin/a\n", "demo.install.in": ""},
		{"demo.install": "usr/bin/a\n", "rules": plainRules + "x:\n\techo b >debian/demo.install\n"},
		{"demo.install": "usr/bin/a\n", "rules": plainRules + "x:\n\techo b > debian/$(p).install\n"},
		{"demo.install": "usr/bin/a\n", "rules": plainRules + "override_dh_install:\n"},
		{"demo.install": "usr/bin/a\n", "rules": plainRules + "override_dh_install:\n\tdh_install --autodest\n"},
		{"rules": plainRules + "x:\n\tcp a $(CURDIR)/debian/demo/usr/bin\n"},
		{"rules": plainRules + "x:\n\tdh_install -pdemo a usr/bin\n"},
	} {
		if c := contentsOf(files, "amd64")["demo"]; c.Paths != nil || !c.MayShip("usr/bin/other") {
			t.Errorf("%q gives %+v", files, c)
		}
	}
}

func TestFind(t *testing.T) {
	c := contentsOf(map[string]string{"demo.install": "usr/lib/*/liba.so.*\nusr/share/demo\nusr/share/man/man1/*.1\nusr/bin/[!x]\n"}, "")["demo"]
	for name, want := range map[string]bool{
		"usr/lib/x86_64-linux-gnu/liba.so.1": true, "usr/lib/a/b/liba.so.1": false, "usr/share/demo/a/b": true, "usr/share/demon": false,
		"usr/share/man/man1/a.1.gz": true, "usr/bin/y": true, "usr/bin/x": false,
	} {
		if (c.Find(name) != nil) != want || c.MayShip(name) != want {
			t.Errorf("%s: want %v", name, want)
		}
	}
	if !c.MayShip("lib/systemd/system/demo.service") || !c.MayShip("usr/share/doc/demo/copyright") {
		t.Error("debhelper installs some files by the name of the package")
	}
}

func TestMayRemove(t *testing.T) {
	for recipe, want := range map[string]bool{
		"rm -f debian/demo/usr/bin/a": true, "rm debian/tmp/usr/bin/{a,b}": true, "$(RM) -r $(CURDIR)/debian/demo/usr": true,
		"mv $(D)/usr/bin/a x": true, "rm $(UNKNOWN)/usr/bin/a": true, "cd debian/demo/usr && rm bin/a": true, "rm $(LIST)": true,
		"find debian -name a -delete": true, "find debian/demo -type f | xargs rm": true, "dh_install -Xbin/a": true, "dh_install $(OPTIONS)": true,
		"$(foreach p,x y,rm debian/$p/z;)": true, "debian/script": true, "for f in a; do rm debian/demo/usr/bin/$$f; done": true,
		"rm debian/libdemo1/usr/bin/a": false, "rm $(D)/usr/bin/b": false, "rm -rf bin $(BUILD)": false, "mv x debian/demo/usr/bin": false,
		"find debian -name '*.la' -delete": false, "dh_install -plibdemo1 -Xbin/a": false, "find debian -empty -delete": false, "# rm debian/demo/usr/bin/a": false,
	} {
		rules := "D = debian/demo\nBUILD = obj\nLIST = x $(D)/usr/bin/a\n" + plainRules + "override_dh_auto_clean:\n\trm -rf *\nexecute_after_dh_install:\n\t" + recipe + "\n"
		if got := contentsOf(map[string]string{"rules": rules, "demo.install": "usr/bin\n"}, "amd64")["demo"].MayRemove("usr/bin/a"); got != want {
			t.Errorf("%s: got %v", recipe, got)
		}
	}
}

func TestMayDivert(t *testing.T) {
	for script, want := range map[string]bool{
		"dpkg-divert --add \\\n /usr/bin/gauge": true, "dpkg-divert --add $file": true, "dpkg-divert --add /usr/bin/other": false, "echo /usr/bin/gauge": false,
	} {
		if got := contentsOf(map[string]string{"preinst": "#!/bin/sh\n" + script}, "amd64")["demo"].MayDivert("usr/bin/gauge"); got != want {
			t.Errorf("%s: got %v", script, got)
		}
	}
}

func TestMentionsOf(t *testing.T) {
	files := map[string]string{
		"rules":                  plainRules + "x:\n\tdh_strip -pdemo -N demo-doc \\\n --dbg-package='demo' -- -pdemo\n\tcp demo debian/demo/usr/share/demo debian/demo.install debian/demo.1\n",
		"demo.symbols":           "libdemo.so.1 demo #MINVER#\n demo@Base 1\n",
		"demo.lintian-overrides": "demo: some-tag\n",
		"changelog":              "demo (1.0) unstable; urgency=low\n",
	}
	var got []string
	for _, m := range folderOf(files).MentionsOf("demo") {
		got = append(got, fmt.Sprint(files[m.File][max(m.Span.Start-2, 0):m.Span.End], " ", m.Certain))
	}
	want := []string{
		"demo true", "1 demo true", "\n demo false",
		"-pdemo true", "='demo true", "-pdemo false", "p demo false", "n/demo true", "e/demo false", "n/demo true", "n/demo false",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
