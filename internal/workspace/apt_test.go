package workspace

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

const oneStanza = "Package: aa\nVersion: 1\nArchitecture: amd64\n"

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// machine writes lists, and the one called "status" as the status file.
func machine(t *testing.T, files map[string]string) Apt {
	t.Helper()
	folder := t.TempDir()
	for name, content := range files {
		must(t, os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600))
	}
	return Apt{Lists: folder, Status: filepath.Join(folder, "status")}
}

func TestOtherFilesAreIgnored(t *testing.T) {
	index, err := machine(t, map[string]string{"empty_Packages.xz": "", "main_Translation-de": "?", "main_InRelease": "?", "main_Sources": oneStanza, "main_Packages.diff_Index": "?", "lock": ""}).ReadIndex("amd64", func() {})
	if err != nil || index.Len() != 0 {
		t.Errorf("got %d names and %v", index.Len(), err)
	}
}

func TestAMachineWithoutApt(t *testing.T) {
	absent := filepath.Join(t.TempDir(), "absent")
	if index, err := (Apt{Lists: absent, Status: absent}).ReadIndex("amd64", func() {}); err != nil || index.Len() != 0 {
		t.Errorf("got %d names and %v", index.Len(), err)
	}
}

func TestPathsOfTheWrongKind(t *testing.T) {
	paths := machine(t, map[string]string{"main_Packages": oneStanza})
	must(t, os.Mkdir(paths.Status, 0o700))
	index, err := paths.ReadIndex("amd64", func() {})
	if err == nil || !strings.Contains(err.Error(), "status: not a regular file") {
		t.Errorf("a folder for a status file: %v", err)
	}
	if index.Len() != 1 {
		t.Errorf("the index has %d names", index.Len())
	}
	if _, err := (Apt{Lists: filepath.Join(paths.Lists, "main_Packages")}).ReadIndex("amd64", func() {}); err == nil {
		t.Error("a file for a folder of lists gives no error")
	}
}

func TestStamp(t *testing.T) {
	paths := machine(t, map[string]string{"main_Packages": oneStanza})
	write := func(name, content string) error {
		return os.WriteFile(filepath.Join(paths.Lists, name), []byte(content), 0o600)
	}
	list, past := filepath.Join(paths.Lists, "main_Packages"), time.Unix(1e9, 0)
	for _, step := range []struct {
		name    string
		act     func() error
		changes bool
	}{
		{"nothing", func() error { return nil }, false},
		{"an unrelated file", func() error { return write("main_InRelease", "x") }, false},
		{"a new list", func() error { return write("extra_Packages.gz", "") }, true},
		{"a new translation", func() error { return write("main_Translation-en", "") }, true},
		{"a status file", func() error { return write("status", "") }, true},
		{"a time", func() error { return os.Chtimes(list, past, past) }, true},
		{"a size", func() error { must(t, write("main_Packages", "")); return os.Chtimes(list, past, past) }, true},
		{"a removal", func() error { return os.Remove(list) }, true},
	} {
		before := paths.Stamp()
		if must(t, step.act()); (paths.Stamp() != before) != step.changes {
			t.Errorf("after %s, changed is %v", step.name, !step.changes)
		}
	}
}
