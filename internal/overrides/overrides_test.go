package overrides

import (
	"os"
	"path/filepath"
	"testing"
)

func TestTagOf(t *testing.T) {
	for line, want := range map[string]string{
		"":                                       "",
		"  # demo: some-tag":                     "",
		"demo source:":                           "",
		"some-tag\r\n":                           "some-tag",
		"demo: some-tag context":                 "some-tag",
		"demo:some-tag":                          "some-tag",
		"source: some-tag":                       "some-tag",
		"demo source : some-tag":                 "some-tag",
		"demo [i386 any-amd64] binary: some-tag": "some-tag",
		"[!i386]: some-tag":                      "some-tag",
		"some-tag Depends: aa":                   "some-tag",
		"some-tag [debian/control:12]":           "some-tag",
		"demo udeb: some-tag Depends: aa":        "some-tag",
	} {
		if got := tagOf(line); got != want {
			t.Errorf("tagOf(%q) = %q, want %q", line, got, want)
		}
	}
}

func tree(t *testing.T, files map[string]string) string {
	root := t.TempDir()
	for name, text := range files {
		path := filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return root
}

func TestSilences(t *testing.T) {
	root := tree(t, map[string]string{
		"debian/control":                  "Source: demo\n\nPackage: first\n\nPackage: second\n",
		"debian/source/lintian-overrides": "# why\ndemo source: everywhere\n",
		"debian/source.lintian-overrides": "shadowed\n",
		"debian/lintian-overrides":        "in-first\n",
		"debian/second.lintian-overrides": "second: in-second\ndescription-too-long\n",
	})
	set := Load(filepath.Join(root, "debian/control"))
	for o, want := range map[override]bool{
		{"everywhere", ""}: true, {"everywhere", "second"}: true,
		{"shadowed", ""}: false, {"shadowed", "source"}: false,
		{"in-first", "first"}: true, {"in-first", "second"}: false, {"in-first", ""}: false,
		{"in-second", "second"}: true, {"in-second", "first"}: false,
		{"synopsis-too-long", "second"}: true,
	} {
		if got := set.Silences(o.code, o.binary); got != want {
			t.Errorf("Silences(%q, %q) = %v", o.code, o.binary, got)
		}
	}
}

func TestLoadFindsTheDebianFolder(t *testing.T) {
	root := tree(t, map[string]string{
		"debian/source.lintian-overrides":              "some-tag\n",
		"other/source.lintian-overrides":               "some-tag\n",
		"odd/debian/source/lintian-overrides/a-folder": "some-tag\n",
	})
	for path, want := range map[string]bool{
		"debian/control": true, "debian/control.in": true, "debian/tests/control": true,
		"debian/demo.dsc": false, "other/control": false, "odd/debian/control": false, "absent/debian/control": false,
	} {
		set := Load(filepath.Join(root, path))
		if set.Silences("some-tag", "") != want || (set != nil) != want {
			t.Errorf("Load(%q) = %v", path, set)
		}
	}
}
