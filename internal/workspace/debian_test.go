package workspace

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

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

func TestReadContextFindsTheDebianFolder(t *testing.T) {
	root := tree(t, map[string]string{
		"debian/source.lintian-overrides":              "some-tag\n",
		"other/source.lintian-overrides":               "some-tag\n",
		"odd/debian/source/lintian-overrides/a-folder": "some-tag\n",
	})
	for path, want := range map[string]bool{
		"debian/control": true, "debian/control.in": true, "debian/tests/control": true,
		"debian/demo.dsc": false, "other/control": false, "odd/debian/control": false, "absent/debian/control": false,
	} {
		files := ReadContext(filepath.Join(root, path)).Files
		if (files["source.lintian-overrides"] == "some-tag\n") != want || (len(files) > 0) != want {
			t.Errorf("ReadContext(%q) = %v", path, files)
		}
	}
}

func TestHelperFilesAreReadWholeOrNotAtAll(t *testing.T) {
	root := tree(t, map[string]string{
		"debian/demo.install": "usr/bin\n", "debian/large.install": strings.Repeat("usr/bin\n", maxHelperSize), "debian/demo.1": ".TH\n",
	})
	c := ReadContext(filepath.Join(root, "debian/control"))
	if len(c.Files) != 1 || c.Files["demo.install"] != "usr/bin\n" || c.IsStale() {
		t.Fatalf("read %d files", len(c.Files))
	}
	if err := os.WriteFile(filepath.Join(root, "debian/large.install"), nil, 0o666); err != nil || !c.IsStale() {
		t.Errorf("a file that now fits goes unnoticed (%v)", err)
	}
}
