package archive

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

func listOf(text string) List {
	return List{Name: "Packages", Open: func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(text)), nil }}
}

func readSet(texts ...string) (*Set, error) {
	var indexes []*Index
	for _, text := range texts {
		x, err := ReadPackages(listOf(text))
		if err != nil {
			return nil, err
		}
		indexes = append(indexes, x)
	}
	return NewSet(indexes...)
}

func setOf(texts ...string) *Set { return testenv.Must(readSet(texts...)) }

func labels(packages []*Package) (text string) {
	for _, p := range packages {
		text += fmt.Sprintf("%s:%s=%s ", p.Name, p.Arch, p.Version)
	}
	return strings.TrimSpace(text)
}

// aptShows returns the version of aa that apt finds in a list, or "" if it finds none or refuses the list.
func aptShows(t *testing.T, text string) string {
	program, root := testenv.Program(t, "apt-cache"), t.TempDir()
	config := fmt.Sprintf(`Dir %q; Dir::State::status "/dev/null"; Dir::State::lists %[1]q; Dir::Cache "";`, root)
	must(t, os.WriteFile(filepath.Join(root, "apt.conf"), []byte(config+"\n"), 0o666))
	must(t, os.WriteFile(filepath.Join(root, "Packages"), []byte(text), 0o666))

	apt := exec.Command(program, "--with-source", "./Packages", "policy", "aa")
	apt.Dir, apt.Env = root, append(os.Environ(), "LC_ALL=C", "APT_CONFIG="+filepath.Join(root, "apt.conf"))
	output, _ := apt.Output()
	_, rest, _ := strings.Cut(string(output), "Candidate: ")
	candidate, _, _ := strings.Cut(rest, "\n")
	return strings.TrimPrefix(candidate, "(none)")
}

func TestOddStanzasAreReadAsAptDoes(t *testing.T) {
	const plain = "Package: aa\nVersion: 1\nArchitecture: all\n"
	for _, c := range []struct{ stanza, version, depends, note string }{
		{stanza: plain + "Version: v1.2.3\n", version: "v1.2.3"},
		{stanza: plain + "Version: 1.2.3_rc1\n", version: "1.2.3_rc1"},
		{stanza: plain + "Version: 1.2.3-\n", version: "1.2.3-"},
		{stanza: "PACKAGE:AA\r\nversion :\t1 \r\nArchitecture: all\r\nDepends: bb,\r\n cc |\r\n\tdd,\r\n", version: "1", depends: "bb, cc | dd"},
		{stanza: plain + "Binary: aa\n", version: "1"},
		{stanza: plain + "Depends: bb", version: "1", depends: "bb"},
		{stanza: plain + "Depends: xx\nDepends: Old_Tool (>= v2), bb:any(> 1), cc (1.0)\n", version: "1", depends: "Old_Tool (>= v2), bb:any (>= 1), cc (= 1.0)"},
		{stanza: plain + "Description: one\n \n two\nDepends: bb\n", version: "1", depends: "bb"},
		{stanza: plain + "Description: one\nnot indented\nSection: misc\n", version: "1"},
		{stanza: plain + "Depends: bb (>= )\n", note: `the stanza at line 5 has an invalid relation in Depends: "bb (>= )", so it is skipped`},
		{stanza: plain + "Depends: bb [amd64]\n", note: "invalid relation in Depends"},
		{stanza: plain + "Depends: bb cc\n", note: "invalid relation in Depends"},
		{stanza: plain + "Replaces: bb (>= 1\n", note: "invalid relation in Replaces"},
		{stanza: plain + "<html>\n", note: "line 8 is not a field"},
		{stanza: "Package: aa\nArchitecture: all\n", note: "has no Version field"},
		{stanza: "Version: 1\nArchitecture: all\n", note: "has no Package field"},
	} {
		text := stanzas("zz 1 all") + c.stanza
		set := setOf(text)
		var version, depends string
		if found := set.Packages("aa"); found != nil {
			version, depends = string(found[0].Version), found[0].Depends().String()
		}
		notes := strings.Join(set.Notes(), "\n")
		if version != c.version || depends != c.depends || !strings.Contains(notes, c.note) || (notes == "") != (c.note == "") || set.Packages("zz") == nil {
			t.Errorf("%q gives the version %q, the dependencies %q and the notes %q", c.stanza, version, depends, notes)
		}
		t.Run("apt", func(t *testing.T) {
			if got := aptShows(t, text); got != c.version {
				t.Errorf("for %q apt has the version %q", c.stanza, got)
			}
		})
	}
}

func TestNotes(t *testing.T) {
	sized := stanzas("aa 1 all; Size: 1", "bb 1 all; Size: 1")
	for text, want := range map[string]string{
		sized + "Package: cc\nVersion: 1\nArchitecture: al":       "Packages: the list looks truncated: its last stanza, at line 11, has no Size field",
		sized + "Package: cc\n\nPackage: dd\n":                    "Packages: 2 stanzas cannot be used, and are skipped; the stanza at line 11 has no Version field",
		stanzas("aa 1 all", "bb 1 all; Package: bb;  more"):       "Packages: the stanza at line 5 has several lines in its Package field, so it is skipped",
		"# note\n" + strings.ReplaceAll(sized, "\n\n", "\n \t\n"): "",
	} {
		if got := strings.Join(setOf(text).Notes(), "\n"); got != want {
			t.Errorf("%q:\ngot  %s\nwant %s", text, got, want)
		}
	}
}

func TestAListCutBetweenStanzasGetsANote(t *testing.T) {
	const size = 900
	for name, test := range map[string]struct {
		keeps   func(i int) bool
		isWhole bool
	}{
		"all":                {func(int) bool { return true }, true},
		"gaps all over":      {func(i int) bool { return i%3 != 0 }, true},
		"too few to tell":    {func(i int) bool { return i < 100 }, true},
		"the first half":     {func(i int) bool { return i < size/2 }, false},
		"all but the ending": {func(i int) bool { return i < size-5 }, false},
		"all but the last":   {func(i int) bool { return i < size-1 }, true},
	} {
		var kept, rest strings.Builder
		for i := range size {
			into := map[bool]*strings.Builder{true: &kept, false: &rest}[test.keeps(i)]
			into.WriteString(stanzas(fmt.Sprintf("p%03d 1 all; Depends: p%03d", i, size-1-i)))
		}
		notes := setOf(kept.String()).Notes()
		if (notes == nil) != test.isWhole || notes != nil && !strings.Contains(notes[0], "its packages depend on p897, p898, p899 ") {
			t.Errorf("%s: got the notes %q", name, notes)
		}
		if whole := setOf(kept.String(), rest.String()); whole.Notes() != nil || whole.MissingShare() != 0 {
			t.Errorf("%s: with the rest in another list, got %q and a share of %v", name, whole.Notes(), whole.MissingShare())
		}
	}
}

func repeated(count int, format string) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format, i)
	}
	return text.String()
}

func TestListsThatAreRefused(t *testing.T) {
	const plain = "Package: aa\nVersion: 1\nArchitecture: all\n"
	for _, c := range []struct{ text, want string }{
		{"<html>\n<p>Not found</p>\n", "is not a field"},
		{"Package: aa\nBinary: aa\nVersion: 1\nArchitecture: any\n", "describes a source package"},
		{plain + strings.Repeat(" x\n", 6<<20), "limit of 16 MiB"},
		{plain + "Provides: " + strings.Repeat("v,", maxStanzaRelations+1), "limit of 100000 relations"},
		{strings.Repeat(plain+"Provides: "+strings.Repeat("v|", maxStanzaRelations-1)+"v\n\n", 120), "limit of 128 MiB"},
		{repeated(300, "Package: aa\nVersion: 1\nArchitecture: a%d\n\n"), "limit of 250 architectures"},
		{repeated(9000, "Package: p%d\nVersion: 1\nArchitecture: all\nProvides: vv\nConflicts: vv\n\n"), `"vv" alone has 9000 versions or providers`},
	} {
		if _, err := readSet(c.text); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}

	cut := io.MultiReader(strings.NewReader(plain), iotest.ErrReader(io.ErrUnexpectedEOF))
	if _, err := ReadPackages(List{Open: func() (io.ReadCloser, error) { return io.NopCloser(cut), nil }}); err == nil {
		t.Error("a truncated stream is accepted")
	}
}

func TestALongStanzaIsReadWhole(t *testing.T) {
	set := setOf(stanzas("aa 1 all") + "Package: bb\nDescription: a tool\n" + strings.Repeat(" more\n", 100_000) + "Version: 2\nArchitecture: all\n")
	if bb := set.Packages("bb"); labels(bb) != "bb:all=2" || bb[0].Synopsis != "a tool" {
		t.Errorf("bb is %+v", bb)
	}
}

func TestSetOfSeveralLists(t *testing.T) {
	set := setOf(
		stanzas("aa 1 amd64; Source: src (0.9); Depends: vv, bb (>= 1), bb (<< 9)", "bb 1 all; Provides: vv (= 3), no (>= 1); Section: first", "bb 2 all; Source: src"),
		stanzas("aa 1 arm64; Breaks: bb; Replaces: cc", "bb 0:1 all; Provides: vv; Section: second", "cc 1 all; Essential: yes"),
	)
	aa, provided := set.Packages("aa"), set.Providers("vv")
	for _, c := range [][2]string{
		{labels(slices.Collect(set.All())), "aa:amd64=1 bb:all=1 bb:all=2 aa:arm64=1 cc:all=1"},
		{labels(set.Packages("bb")), "bb:all=2 bb:all=1"},
		{labels(set.Users("bb")), "aa:amd64=1 aa:arm64=1"},
		{labels(set.BuiltFrom("src")), "aa:amd64=1 bb:all=2"},
		{fmt.Sprintln(len(provided), provided[0].Version, provided[0].Package.Section), "1 3 first\n"},
		{fmt.Sprintln(aa[0].SourceVersion, aa[1].Source, aa[1].Relations(Replaces)), "0.9 aa cc\n"},
		{fmt.Sprint(slices.Sorted(set.Names()), set.Arches(), set.Essential(), set.Dependents("bb")), "[aa bb cc vv] [amd64 arm64] [cc] 1"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}

	changed := set.Change(set.Packages("bb")[1:], deps.World{}, []Spec{{Name: "aa", Version: "1", Arch: "arm64"}})
	if len(changed.Offers("vv")) != 0 || !slices.Contains(changed.Packages("aa"), changed.Added()[0]) || len(changed.Packages("aa")) != 2 || len(set.Offers("vv")) != 1 {
		t.Errorf("after a change, aa is %s and vv is %v", labels(changed.Packages("aa")), changed.Offers("vv"))
	}
}

func TestSources(t *testing.T) {
	x := testenv.Must(ReadSources(listOf("Package: aa\nVersion: 1\nBuild-Depends: bb:any [amd64] | cc(>= 1),\n bb<x>\nBuild-Depends-Indep: dd\n\n" +
		"Package: aa\nVersion: 0\nExtra-Source-Only: yes\nBuild-Conflicts: cc\n\nPackage: odd\n")))
	if got := fmt.Sprint(x.Named("aa"), x.Users("bb"), x.Users("cc"), x.Users("amd64"), x.At(0).IsExtra, x.At(1).IsExtra, len(x.Notes())); got != "[0 1] [0] [0 1] [] false true 1" {
		t.Errorf("got %s", got)
	}
}

// A cache must not serve the index of an earlier release for one that differs.
func TestFormatVersionFollowsTheBytes(t *testing.T) {
	defer func(original func() []uint32) { randomKey = original }(randomKey)
	randomKey = func() []uint32 { return []uint32{1, 2, 3, 4} }

	digest := sha256.New()
	list := listOf(stanzas(
		"aa 1 amd64; Source: src (2); Section: s; Homepage: h; Description: d; Multi-Arch: same; Essential: yes; Status: install ok installed",
		"bb 1 all; Pre-Depends: aa:any; Depends: x (>= 1) | y; Conflicts: c; Breaks: b; Provides: p (= 1); Replaces: r; Build-Depends: z; Binary: bb",
	) + "Package: odd\n")
	list.Cache = func(format string, build func() ([]byte, error)) ([]byte, error) {
		index, err := build()
		digest.Write(index)
		return index, err
	}
	testenv.Must(ReadPackages(list))
	testenv.Must(ReadSources(list))

	if got := fmt.Sprintf("%s %.8x", formatVersion, digest.Sum(nil)); got != "3 f584c11377b45afd" && sectionOf(&[]uint32{1}).get()[0] == 1 {
		t.Errorf("the format and its digest are %q; if the index has changed, raise formatVersion", got)
	}
}
