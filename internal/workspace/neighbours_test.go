package workspace

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/analysis"
)

// writeSource makes a source with a library and its headers, which needs those of another.
func writeSource(t testing.TB, folder, name, needed string) {
	for path, text := range map[string]string{
		"control": fmt.Sprintf("Source: %[1]s\nBuild-Depends: debhelper-compat (= 13), lib%[2]s-dev\n\n"+
			"Package: lib%[1]s1\nArchitecture: any\nDepends: ${shlibs:Depends}, ${misc:Depends}\nDescription: library\n It is one.\n\n"+
			"Package: lib%[1]s-dev\nArchitecture: any\nDepends: lib%[1]s1 (= ${binary:Version})\nDescription: headers\n They are.\n", name, needed),
		"changelog": name + " (1.0-1) unstable; urgency=medium\n\n  * First.\n",
		"rules":     "#!/usr/bin/make -f\n%:\n\tdh $@\n",
	} {
		path = filepath.Join(folder, "debian", path)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func sourcesIn(n *Neighbourhood) (names []string) {
	for p := range n.Packages() {
		names = append(names, p.Source)
	}
	return slices.Compact(names)
}

func TestSearchForNeighbours(t *testing.T) {
	root := t.TempDir()
	for _, folder := range []string{"a", "a/src/inner", ".git/hidden", "node_modules/module", "b/c/deep", "a/debian/tmp/staged"} {
		writeSource(t, filepath.Join(root, folder), filepath.Base(folder), "x")
	}
	_ = os.Symlink(root, filepath.Join(root, "b", "loop"))

	first := FindNeighbours(t.Context(), []string{root, filepath.Join(root, "b")}, nil, nil)
	if got := sourcesIn(first); !slices.Equal(got, []string{"a", "inner", "deep"}) || first.Note != "" {
		t.Errorf("got %q and the note %q", got, first.Note)
	}
	if FindNeighbours(t.Context(), []string{root}, nil, first) != first {
		t.Error("nothing has changed, but the result is another")
	}

	writeSource(t, filepath.Join(root, "a"), "renamed", "x")
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if FindNeighbours(cancelled, []string{root}, nil, first) != first {
		t.Error("a search that is cancelled has a result")
	}
	if got := sourcesIn(FindNeighbours(t.Context(), []string{root}, nil, first)); got[0] != "renamed" {
		t.Errorf("after a change there are %q", got)
	}
}

func TestSearchForNeighboursSaysWhenItStops(t *testing.T) {
	root := t.TempDir()
	writeSource(t, filepath.Join(root, "a"), "a", "x")
	large := filepath.Join(root, "a", "debian", "rules")
	if err := os.WriteFile(large, []byte(strings.Repeat(strings.Repeat("#", 1023)+"\n", 1000)), 0o666); err != nil {
		t.Fatal(err)
	}
	for i := range 40 {
		folder := filepath.Join(root, fmt.Sprint("b", i))
		if err := os.Mkdir(folder, 0o777); err != nil || os.Symlink(filepath.Dir(large), filepath.Join(folder, "debian")) != nil {
			t.Skip("skipped: needs symbolic links")
		}
	}
	if n := FindNeighbours(t.Context(), []string{root}, nil, nil); !strings.Contains(n.Note, "stopped at its limit") || len(n.sources) != 32 {
		t.Errorf("there are %d sources, and the note is %q", len(n.sources), n.Note)
	}

	many := "Source: a\n" + strings.Repeat("\nPackage: same\nProvides: aa, bb\n", 10_000)
	if err := os.WriteFile(filepath.Join(root, "a", "debian", "control"), []byte(many), 0o666); err != nil {
		t.Fatal(err)
	}
	if n := FindNeighbours(t.Context(), []string{filepath.Join(root, "b1"), filepath.Join(root, "b2")}, nil, nil); n.Note == "" {
		t.Error("60,000 names give no note")
	}
}

// BenchmarkNeighbours has 1,000 sources, each with ten folders of its own.
func BenchmarkNeighbours(b *testing.B) {
	roots := []string{b.TempDir()}
	for i := range 1000 {
		folder := filepath.Join(roots[0], fmt.Sprint("group", i/50), fmt.Sprint("s", i))
		writeSource(b, folder, fmt.Sprint("s", i), fmt.Sprint("s", i/2))
		for j := range 10 {
			_ = os.Mkdir(filepath.Join(folder, fmt.Sprint("src", j)), 0o777)
		}
	}

	var found *Neighbourhood
	b.Run("find", func(b *testing.B) {
		for b.Loop() {
			found = FindNeighbours(b.Context(), roots, nil, nil)
		}
	})
	b.Run("unchanged", func(b *testing.B) {
		for found = FindNeighbours(b.Context(), roots, nil, found); b.Loop(); {
			FindNeighbours(b.Context(), roots, nil, found)
		}
	})
	for name, text := range map[string]string{"references": "libs7-dev", "references in all": "debhelper-compat"} {
		b.Run(name, func(b *testing.B) {
			found = FindNeighbours(b.Context(), roots, nil, found)
			d, _ := analysis.Open("Source: x\nBuild-Depends: "+text, analysis.Options{Path: "debian/control"})
			for b.Loop() {
				d.MentionsInNeighbours(d.Len()-1, found.WithTexts(nil))
			}
		})
	}
}
