package apt

import (
	"bytes"
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"
	"github.com/ulikunitz/xz"

	"github.com/deps-lsp/deps-lsp/version"
)

var extensions = []string{".lz4", ".gz", ".xz", ".zst"}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func compress(t *testing.T, extension, text string) string {
	t.Helper()
	var buffer bytes.Buffer
	var w io.WriteCloser
	var err error
	switch extension {
	case ".lz4":
		w = lz4.NewWriter(&buffer)
	case ".gz":
		w = gzip.NewWriter(&buffer)
	case ".xz":
		w, err = xz.NewWriter(&buffer)
	case ".zst":
		w, err = zstd.NewWriter(&buffer)
	default:
		return text
	}
	must(t, err)
	_, err = io.WriteString(w, text)
	must(t, err)
	must(t, w.Close())
	return buffer.String()
}

// machine writes lists, and the one called "status" as the status file.
func machine(t *testing.T, files map[string]string) Paths {
	t.Helper()
	folder := t.TempDir()
	for name, content := range files {
		must(t, os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600))
	}
	return Paths{Lists: folder, Status: filepath.Join(folder, "status")}
}

func load(t *testing.T, files map[string]string) *Index {
	t.Helper()
	index, err := Load(machine(t, files), "amd64", func() {})
	must(t, err)
	return index
}

func checkPackages(t *testing.T, index *Index, wanted ...Package) {
	t.Helper()
	for _, want := range wanted {
		got, found := index.Lookup(want.Name)
		if difference := cmp.Diff(want, got); !found || difference != "" {
			t.Errorf("%s (-want +got):\n%s", want.Name, difference)
		}
	}
}

func versions(text string) []version.Version {
	var all []version.Version
	for v := range strings.FieldsSeq(text) {
		all = append(all, version.Version(v))
	}
	return all
}

const oneStanza = "Package: aa\nVersion: 1\nArchitecture: amd64\nDescription: the first\n more: text\n"

var onePackage = Package{Name: "aa", Synopsis: "the first", Available: versions("1")}

func TestEachCompression(t *testing.T) {
	for _, extension := range append(extensions, "") {
		checkPackages(t, load(t, map[string]string{
			"main_Packages" + extension:  compress(t, extension, oneStanza),
			"empty_Packages" + extension: "",
		}), onePackage)
	}
}

func TestLooseLayout(t *testing.T) {
	checkPackages(t, load(t, map[string]string{
		"main_Packages": "\n# note\nPACKAGE:aa\r\nversion:\t1 \r\nDescription: the first\r\n \t\r\nPackage: bb\nProvides: cc,\n\tdd (= 2), ee (>= 1)",
	}), onePackage, Package{Name: "bb"}, Package{Name: "dd", Providers: []Provider{{Name: "bb", Version: "2"}}})
}

func TestTranslationsSupplyMissingSynopses(t *testing.T) {
	checkPackages(t, load(t, map[string]string{
		"main_Packages":                oneStanza + "\nPackage: bb\nVersion: 2\n",
		"main_i18n_Translation-de":     "Package: bb\nDescription-de: das zweite\n",
		"main_i18n_Translation-en.lz4": compress(t, ".lz4", "Package: aa\nDescription-en: other\n\nPackage: bb\nDescription-en: the second\n\nPackage: cc\n"),
	}), onePackage, Package{Name: "bb", Synopsis: "the second", Available: versions("2")})
}

func TestOtherFilesAreIgnored(t *testing.T) {
	index := load(t, map[string]string{"main_InRelease": "?", "main_Sources": oneStanza, "main_Packages.diff_Index": "?", "lock": ""})
	if index.Len() != 0 {
		t.Errorf("found %v", index.Names("", 0))
	}
}

func TestAMachineWithoutApt(t *testing.T) {
	absent := filepath.Join(t.TempDir(), "absent")
	if index, err := Load(Paths{Lists: absent, Status: absent}, "amd64", func() {}); err != nil || index.Len() != 0 {
		t.Errorf("got %d names and %v", index.Len(), err)
	}
}

// checkSkipped loads a corrupt file between two valid ones.
func checkSkipped(t *testing.T, name, content, cause string) {
	t.Helper()
	index, err := Load(machine(t, map[string]string{"a_Packages": oneStanza, name: content, "z_Packages": "Package: zz\n"}), "amd64", func() {})
	if err == nil || !strings.Contains(err.Error(), name+": "+cause) {
		t.Errorf("%s: got %v, want %q", name, err, cause)
	}
	if got := strings.Join(index.Names("", 0), " "); got != "aa zz" {
		t.Errorf("%s, with %q: the names are %s", name, cause, got)
	}
	checkPackages(t, index, onePackage)
}

func TestCorruptText(t *testing.T) {
	const start = "Package: bb\nStatus: install ok installed\n\n"
	checkSkipped(t, "m_Packages", start+"<html>\n", "line 4 is not a field")
	checkSkipped(t, "m_Packages", start+" Package: cc\n", "line 4 is not a field")
	checkSkipped(t, "m_Packages", start+"Version: 1\n", "the stanza at line 4 has no Package field")
	checkSkipped(t, "m_Packages", start+strings.Repeat("x", maxLine+1), "line 4 is longer than 4 MiB")
	checkSkipped(t, "m_Packages", start+"Provides: cc\n"+strings.Repeat(" "+strings.Repeat("x", maxLine/2)+"\n", 2), "line 6 is longer than 4 MiB")
	checkSkipped(t, "m_Translation-en", "Package: zz\nDescription-en: the last\n\n?", "line 4 is not a field")
	checkSkipped(t, "status", start+"Package: cc\n", "the stanza at line 4 has no Status field")
}

func TestCorruptCompression(t *testing.T) {
	for _, extension := range extensions {
		name, cause := "m_Packages"+extension, "cannot read "+extension+" data"
		checkSkipped(t, name, "Package: not-compressed\n", cause)
		whole := compress(t, extension, strings.Repeat("Package: bb\n\n", 100))
		for size := 1; size < len(whole); size++ {
			checkSkipped(t, name, whole[:size], cause)
		}
	}
}

func TestPathsOfTheWrongKind(t *testing.T) {
	paths := machine(t, map[string]string{"main_Packages": oneStanza})
	must(t, os.Mkdir(paths.Status, 0o700))
	index, err := Load(paths, "amd64", func() {})
	if err == nil || !strings.Contains(err.Error(), "status: not a regular file") {
		t.Errorf("a folder for a status file: %v", err)
	}
	checkPackages(t, index, onePackage)
	if _, err := Load(Paths{Lists: filepath.Join(paths.Lists, "main_Packages")}, "amd64", func() {}); err == nil {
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
		before := Stamp(paths)
		if must(t, step.act()); (Stamp(paths) != before) != step.changes {
			t.Errorf("after %s, changed is %v", step.name, !step.changes)
		}
	}
}

func TestPlainName(t *testing.T) {
	for name, want := range map[string]string{"Sources.xz": "Sources", "a.b_Packages": "a.b_Packages", "x.tar.zst": "x.tar", "x.bz2": "x.bz2"} {
		if got := PlainName(name); got != want {
			t.Errorf("PlainName(%s) = %s", name, got)
		}
	}
}
