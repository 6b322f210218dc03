package archive

import (
	"bytes"
	"compress/gzip"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"
	"github.com/ulikunitz/xz"

	"github.com/deps-lsp/deps-lsp/internal/compressed"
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

// listsOf sorts files into lists by their names. The one called "status" is the status file.
func listsOf(files map[string]string) (lists MachineLists) {
	for _, name := range slices.Sorted(maps.Keys(files)) {
		list := List{Name: name, Open: func() (io.ReadCloser, error) { return compressed.NewReader(name, strings.NewReader(files[name])) }}
		switch {
		case name == "status":
			lists.Status = &list
		case strings.Contains(name, "_Translation-en"):
			lists.Translations = append(lists.Translations, list)
		default:
			lists.Packages = append(lists.Packages, list)
		}
	}
	return lists
}

func load(t *testing.T, files map[string]string) *Machine {
	t.Helper()
	index, err := ReadMachine(listsOf(files), "amd64")
	must(t, err)
	return index
}

func checkPackages(t *testing.T, index *Machine, wanted ...Known) {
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

var onePackage = Known{Name: "aa", Synopsis: "the first", Available: versions("1")}

func TestEachCompression(t *testing.T) {
	for _, extension := range append(extensions, "") {
		checkPackages(t, load(t, map[string]string{
			"main_Packages" + extension: compress(t, extension, oneStanza),
		}), onePackage)
	}
}

func TestTranslationsSupplyMissingSynopses(t *testing.T) {
	checkPackages(t, load(t, map[string]string{
		"main_Packages":                oneStanza + "\nPackage: bb\nVersion: 2\nArchitecture: all\n",
		"main_i18n_Translation-en.lz4": compress(t, ".lz4", "Package: aa\nDescription-en: other\n\nPackage: bb\nDescription-en: the second\n\nPackage: cc\n"),
	}), onePackage, Known{Name: "bb", Synopsis: "the second", Available: versions("2")})
}

// checkSkipped loads a corrupt file between two valid ones.
func checkSkipped(t *testing.T, name, content, cause string) {
	t.Helper()
	index, err := ReadMachine(listsOf(map[string]string{"a_Packages": oneStanza, name: content, "z_Packages": stanzas("zz 1 all")}), "amd64")
	if err == nil || !strings.Contains(err.Error(), name+": "+cause) {
		t.Errorf("%s: got %v, want %q", name, err, cause)
	}
	if got := allNames(index); got != "aa zz" {
		t.Errorf("%s, with %q: the names are %s", name, cause, got)
	}
	checkPackages(t, index, onePackage)
}

func TestCorruptText(t *testing.T) {
	checkSkipped(t, "m_Packages", "<html>\n", "line 1 is not a field")
	checkSkipped(t, "m_Packages", "Version: 1\n", "the stanza at line 1 has no Package field")
	checkSkipped(t, "m_Translation-en", "?", "line 1 is not a field")
	checkSkipped(t, "status", "Package: bb\nStatus: install ok installed\n\nPackage: cc\n", "the stanza at line 4 has no Status field")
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
