package archive

import (
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

func readContentsFrom(r io.Reader) (*Contents, error) {
	return ReadContents(List{Name: "Contents", Open: func() (io.ReadCloser, error) { return io.NopCloser(r), nil }})
}

func filesOf(x *Contents, packages ...string) (files []File) {
	x.Files(packages, func(f File) { files = append(files, File{strings.Clone(f.Path), f.Package}) })
	return files
}

func TestContentsLines(t *testing.T) {
	x := testenv.Must(readContentsFrom(strings.NewReader("usr/bin/aa   utils/aa,non-free/net/bb\r\n" +
		"usr/share/a name\twith blanks \t doc/aa\n\nnothing\n./usr/bin/cc cc,\n" + strings.Repeat("x", maxPath+1) + " aa\nusr/bin/last aa")))

	want := []File{{"usr/bin/aa", "aa"}, {"usr/share/a name\twith blanks", "aa"}, {"usr/bin/last", "aa"}}
	if diff := cmp.Diff(want, filesOf(x, "aa", "absent")); diff != "" {
		t.Error(diff)
	}
	want = []File{{"usr/bin/aa", "aa"}, {"usr/bin/aa", "bb"}, {"usr/bin/cc", "cc"}}
	if diff := cmp.Diff(want, x.Owners([]string{"usr/bin/cc", "usr/bin", "usr/bin/aa", "nothing"})); diff != "" {
		t.Error(diff)
	}
	if empty := testenv.Must(readContentsFrom(strings.NewReader(""))); empty.Owners([]string{"usr"}) != nil || filesOf(empty, "aa") != nil {
		t.Error("an empty list has files")
	}
}

func TestContentsAgreesWithAScan(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var all []File
	for range 30_000 {
		all = append(all, File{fmt.Sprintf("usr/%x/%x", random.IntN(40), random.IntN(2000)), fmt.Sprint("p", random.IntN(3000))})
	}
	for _, order := range []string{"unsorted", "sorted"} {
		var text strings.Builder
		for _, f := range all {
			fmt.Fprintf(&text, "%s misc/%s\n", f.Path, f.Package)
		}
		x := testenv.Must(readContentsFrom(strings.NewReader(text.String())))
		if x.blocks.len() < 5 {
			t.Fatalf("only %d blocks", x.blocks.len())
		}

		// The first and the last path of a block are the ones most easily missed.
		for bound := uint32(1); bound < uint32(x.bounds.len()); bound++ {
			some := all[random.IntN(len(all))]
			paths := []string{some.Path, x.bounds.at(bound), "zz"}
			want := slices.DeleteFunc(slices.Clone(all), func(f File) bool { return !slices.Contains(paths, f.Path) })
			if got := x.Owners(paths); !slices.Equal(got, want) {
				t.Fatalf("%s: the owners of %q are %v, want %v", order, paths, got, want)
			}
			want = slices.DeleteFunc(slices.Clone(all), func(f File) bool { return f.Package != some.Package })
			if got := filesOf(x, some.Package); !slices.Equal(got, want) {
				t.Fatalf("%s: %s has %v, want %v", order, some.Package, got, want)
			}
		}
		slices.SortFunc(all, func(a, b File) int { return strings.Compare(a.Path, b.Path) })
	}
}

// An endlessList repeats a text, and counts what was read.
type endlessList struct {
	text string
	read int
}

func (l *endlessList) Read(buffer []byte) (int, error) {
	n := copy(buffer, l.text[l.read%len(l.text):])
	l.read += n
	return n, nil
}

func TestContentsBombIsRefusedEarly(t *testing.T) {
	for unit, want := range map[string]string{
		"usr/share/doc/demo/copyright doc/demo\n": "repeats itself",
		strings.Repeat(" ", 99) + "\n":            "repeats itself",
		"no line break ":                          "limit of 16 MiB",
	} {
		list := &endlessList{text: strings.Repeat(unit, 1000)}
		if _, err := readContentsFrom(list); err == nil || !strings.Contains(err.Error(), want) || list.read > 2*minTextForRatio {
			t.Errorf("%q: %v after %d bytes, want %q", unit, err, list.read, want)
		}
	}
}

// BenchmarkContents takes the uncompressed list that DEPS_LSP_CONTENTS names.
func BenchmarkContents(b *testing.B) {
	path := os.Getenv("DEPS_LSP_CONTENTS")
	if path == "" {
		b.Skip("DEPS_LSP_CONTENTS is not set")
	}
	read := func() *Contents {
		return testenv.Must(ReadContents(List{Name: path, Open: func() (io.ReadCloser, error) { return os.Open(path) }}))
	}
	x := read()
	b.Run("index", func(b *testing.B) {
		for b.Loop() {
			read()
		}
		b.ReportMetric(float64(len(encode(x.sections())))/(1<<20), "MiB")
	})
	b.Run("owner", func(b *testing.B) {
		for b.Loop() {
			x.Owners([]string{"usr/bin/git"})
		}
	})
	b.Run("files", func(b *testing.B) {
		for b.Loop() {
			x.Files([]string{"git", "git-man"}, func(File) {})
		}
	})
}
