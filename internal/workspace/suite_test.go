package workspace

import (
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"
	"github.com/ulikunitz/xz"
)

const (
	firstStanza = "Package: aa\nVersion: 1\nArchitecture: amd64\n\n"
	twoStanzas  = firstStanza + "Package: bb\nVersion: 2\nArchitecture: amd64\n"
)

// finderOf writes files below a home folder, which has apt's lists in "apt".
func finderOf(t *testing.T, files map[string]string) SuiteFinder {
	home := t.TempDir()
	for name, text := range files {
		path := filepath.Join(home, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	return SuiteFinder{Lists: filepath.Join(home, "apt"), Home: home, Folder: home}
}

func manySuites(t *testing.T) SuiteFinder {
	const chdist = ".chdist/cross/var/lib/apt/lists/"
	files := map[string]string{
		"apt/d_dists_bookworm_InRelease":           "-----BEGIN PGP SIGNED MESSAGE-----\n\nSuite: oldstable\nCodename: bookworm\n",
		"apt/d_dists_bookworm-backports_InRelease": "Codename: bookworm-backports\n",
		"apt/u_dists_noble_Release":                "Suite: noble\nCodename: noble\n",
		"apt/u_dists_noble-proposed_Release":       "Suite: noble-proposed\nCodename: noble\n",
		chdist + "d_dists_oldstable_InRelease":     "Suite: oldstable\nCodename: bookworm\n",
		"folder/Sources":                           "Package: aa\nBinary: aa\nVersion: 1\n",
		"folder/old-sources":                       "Package: aa\nBinary: aa\nVersion: 1\n",
		"folder/notes.txt":                         "Nothing.\n",
		"empty/notes.txt":                          "Nothing.\n",
	}
	for _, list := range []string{
		"apt/d_dists_bookworm_main_binary-amd64_Packages.lz4", "apt/d_dists_bookworm_main_binary-i386_Packages",
		"apt/d_dists_bookworm_main_debian-installer_binary-amd64_Packages", "apt/d_dists_bookworm-backports_main_binary-amd64_Packages",
		"apt/u_dists_noble_main_binary-amd64_Packages", "apt/u_dists_noble-proposed_main_binary-amd64_Packages",
		"apt/x_dists_unsigned_main_binary-amd64_Packages",
		chdist + "d_dists_oldstable_main_binary-amd64_Packages", chdist + "d_dists_oldstable_main_binary-arm64_Packages",
		"folder/Packages", "folder/Packages.xz", "folder/Packages.bak", "folder/any name", "folder/below/Packages", "noble/Packages",
		"mirror/main/binary-amd64/Packages.gz", "mirror/main/binary-s390x/Packages.gz", "mirror/main/debian-installer/binary-amd64/Packages",
	} {
		files[list] = twoStanzas
	}
	return finderOf(t, files)
}

// findSuite returns the lists of some specs together, for some architectures or for all.
func findSuite(finder SuiteFinder, specs, arches []string) (*Suite, error) {
	var group suiteGroup
	for _, spec := range specs {
		part, err := finder.findPart(spec, finder.namedSuites)
		if err != nil {
			return nil, err
		}
		group = append(group, part)
	}
	return group.suiteFor(arches)
}

func TestFindSuite(t *testing.T) {
	const (
		bookworm  = "apt/d_dists_bookworm_main_binary-amd64_Packages.lz4"
		backports = "apt/d_dists_bookworm-backports_main_binary-amd64_Packages"
		chdist    = ".chdist/cross/var/lib/apt/lists/d_dists_oldstable_main_binary-"
	)
	finder := manySuites(t)
	for _, c := range []struct {
		specs, arches, name string
		lists               []string
	}{
		{"bookworm", "amd64", "bookworm", []string{bookworm}},
		{"oldstable", "amd64", "oldstable", []string{bookworm}},
		{"bookworm bookworm-backports bookworm", "amd64", "bookworm + bookworm-backports", []string{bookworm, backports}},
		{"bookworm", "arm64 amd64", "bookworm", []string{bookworm, chdist + "arm64_Packages"}},
		{"cross", "", "cross", []string{chdist + "amd64_Packages", chdist + "arm64_Packages"}},
		{"~/.chdist/cross", "arm64", "cross", []string{chdist + "arm64_Packages"}},
		{"noble", "amd64", "noble", []string{"apt/u_dists_noble_main_binary-amd64_Packages"}},
		{"./noble", "amd64", "noble", []string{"noble/Packages"}},
		{"unsigned", "amd64", "unsigned", []string{"apt/x_dists_unsigned_main_binary-amd64_Packages"}},
		{"folder", "amd64", "folder", []string{"folder/Packages", "folder/any name"}},
		{"folder/Packages.bak", "amd64", "Packages.bak", []string{"folder/Packages.bak"}},
		{"mirror", "amd64", "mirror", []string{"mirror/main/binary-amd64/Packages.gz"}},
		{"mirror/main", "s390x", "main", []string{"mirror/main/binary-s390x/Packages.gz"}},
	} {
		suite, err := findSuite(finder, strings.Fields(c.specs), strings.Fields(c.arches))
		if err != nil {
			t.Errorf("%s: %v", c.specs, err)
			continue
		}
		var lists []string
		for _, list := range suite.lists {
			lists = append(lists, filepath.ToSlash(list.path[len(finder.Home)+1:]))
		}
		if suite.Name != c.name || !slices.Equal(lists, c.lists) {
			t.Errorf("%s for %q: got %s with %q, want %s with %q", c.specs, c.arches, suite.Name, lists, c.name, c.lists)
		}
	}
}

func TestFindSuiteFails(t *testing.T) {
	finder := manySuites(t)
	for _, c := range []struct{ spec, arches, want string }{
		{"sid", "amd64", "have bookworm (oldstable), bookworm-backports, cross, noble, noble-proposed, unsigned. To get one"},
		{"", "amd64", `no suite or file is named ""`},
		{"folder/sid", "amd64", "cannot read the suite"},
		{"empty", "amd64", "holds no Packages list"},
		{"bookworm", "riscv64", "bookworm has no packages for riscv64, only for amd64, arm64, i386"},
		{"noble", "arm64 amd64", "noble has no packages for arm64, only for amd64"},
	} {
		if _, err := findSuite(finder, []string{c.spec}, strings.Fields(c.arches)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q for %s: got %v, want %s", c.spec, c.arches, err, c.want)
		}
	}
}

func TestSuiteNames(t *testing.T) {
	want := []SuiteName{
		{Name: "bookworm", Aliases: []string{"oldstable"}, Arches: []string{"amd64", "arm64", "i386"}},
		{Name: "bookworm-backports", Arches: []string{"amd64"}},
		{Name: "cross", Arches: []string{"amd64", "arm64"}, Chdist: "cross"},
	}
	if diff := cmp.Diff(want, manySuites(t).Names()[:3]); diff != "" {
		t.Error(diff)
	}
}

func readSuite(ctx context.Context, finder SuiteFinder, spec string) (done float64, err error) {
	suite, err := findSuite(finder, []string{spec}, []string{"amd64"})
	if err == nil {
		_, err = suite.Read(ctx, func(share float64) { done = share })
	}
	return done, err
}

func TestListIsHeldToItsRelease(t *testing.T) {
	for _, layout := range []struct{ spec, release, list, entry string }{
		{"sid", "apt/d_dists_sid_InRelease", "apt/d_dists_sid_main_binary-amd64_Packages", "main/binary-amd64/Packages"},
		{"l/d_dists_sid_main_binary-amd64_Packages", "l/d_dists_sid_Release", "l/d_dists_sid_main_binary-amd64_Packages", "main/binary-amd64/Packages"},
		{"mirror", "mirror/Release", "mirror/main/binary-amd64/Packages", "main/binary-amd64/Packages"},
		{"flat", "flat/Release", "flat/Packages", "./Packages"},
	} {
		release := fmt.Sprintf("SHA256:\n %[1]x 7 %[3]s.xz\n %[1]x %[2]d %[3]s\n", sha256.Sum256([]byte(twoStanzas)), len(twoStanzas), layout.entry)
		for text, want := range map[string]string{
			twoStanzas: "", firstStanza: "truncated", "": "truncated", strings.Replace(twoStanzas, "bb", "cc", 1): "SHA-256",
		} {
			_, err := readSuite(t.Context(), finderOf(t, map[string]string{layout.release: release, layout.list: text}), layout.spec)
			if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
				t.Errorf("%s holding %q: got %v, want %q", layout.list, text, err, want)
			}
		}
	}
}

func TestCompressedListOfAnyName(t *testing.T) {
	for format, newWriter := range map[string]func(io.Writer) (io.WriteCloser, error){
		"gz":  func(w io.Writer) (io.WriteCloser, error) { return gzip.NewWriter(w), nil },
		"lz4": func(w io.Writer) (io.WriteCloser, error) { return lz4.NewWriter(w), nil },
		"xz":  func(w io.Writer) (io.WriteCloser, error) { return xz.NewWriter(w) },
		"zst": func(w io.Writer) (io.WriteCloser, error) { return zstd.NewWriter(w) },
	} {
		var stored bytes.Buffer
		writer, err := newWriter(&stored)
		if err != nil {
			t.Fatal(err)
		}
		_, err = io.WriteString(writer, twoStanzas)
		if err = errors.Join(err, writer.Close()); err != nil {
			t.Fatal(err)
		}

		if done, err := readSuite(t.Context(), finderOf(t, map[string]string{"d/list": stored.String()}), "d"); err != nil || done != 1 {
			t.Errorf("%s: got %v, with %v done", format, err, done)
		}
		for size := 1; size < stored.Len(); size++ {
			if _, err := readSuite(t.Context(), finderOf(t, map[string]string{"list": stored.String()[:size]}), "list"); err == nil {
				t.Errorf("%s: %d of %d bytes were taken for the whole", format, size, stored.Len())
			} else if strings.Contains(err.Error(), "\n") {
				t.Errorf("%s: %d bytes give more than one error: %v", format, size, err)
			}
		}
	}
}

func TestReadingASuiteCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := readSuite(ctx, finderOf(t, map[string]string{"list": twoStanzas}), "list"); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
