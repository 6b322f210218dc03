package control

import (
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// removeXs removes each relation whose name starts with x.
func removeXs(text string) string {
	s := NewStanza(deb822.ParseStanza(text), SourceFile, false)
	f := s.Field("Depends")
	var removals []Removal
	for i, clause := range f.Relations {
		for j, r := range clause.Alternatives {
			if strings.HasPrefix(r.Name, "x") {
				removals = append(removals, Removal{f, i, j})
			}
		}
	}
	return apply(text, s.Remove(f, removals))
}

func TestRemoveKeepsTheStyle(t *testing.T) {
	for value, want := range map[string]string{
		" a, x, b\n":                           " a, b\n",
		" x, x, b, x\n":                        " b\n",
		" a,x,b,x,\n":                          " a,b,\n",
		" x,\n         a,\n         x\n":       " a\n",
		"\n x,\n a,\n x,\n b,\n x,\n":          "\n a,\n b,\n",
		" a, x,\n x, b\n":                      " a,\n b\n",
		" a\n , x\n , b\n , x\n":               " a\n , b\n",
		"\n   x\n , a\n":                       "\n   a\n",
		" x,\n# about a, b\n a\n":              "\n# about a, b\n a\n",
		" a,\n# about x\n x\n# the end\n":      " a\n# about x\n# the end\n",
		" a,\n x (>= 1)\n# why\n [amd64], b\n": " a,\n# why\n b\n",
		" a,\n x":                              " a",
		" a,\n x,\n x,":                        " a,",
		" x | a | x | b | x, c\n":              " a | b, c\n",
		" a |\n   x,\n b\n":                    " a,\n b\n",
		" a |\n# no\n x |\n b\n":               " a |\n# no\n b\n",
		" x | a,\n x,\n b | x\n":               " a,\n b\n",
		" a,\n # not, a comment\n b, x\n":      " a,\n # not, a comment\n b\n",
		" x, # words, here\n a\n":              " # words, here\n a\n",
	} {
		for _, lineBreak := range []string{"\n", "\r\n"} {
			file := func(value string) string { return strings.ReplaceAll("Package: p\nDepends:"+value, "\n", lineBreak) }
			if got := removeXs(file(value)); got != file(want) {
				t.Errorf("%q:\n got %q\nwant %q", value, got, file(want))
			}
		}
	}
}

func TestAnEmptiedFieldGoes(t *testing.T) {
	for text, want := range map[string]string{
		"Package: p\nDepends: x,\n# why\n x\nSection: s\n": "Package: p\n# why\nSection: s\n",
		"Package: p\r\nDepends:\r\n x":                     "Package: p",
	} {
		if got := removeXs(text); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestAppendFollowsTheStyle(t *testing.T) {
	for value, want := range map[string]string{
		"\n":                " n\n",
		" a\n":              " a, n\n",
		"\n a,\n":           "\n a,\n n,\n",
		" a,\r\n# c\r\n\tb": " a,\r\n# c\r\n\tb,\r\n\tn",
		" a\n , b\n":        " a\n , b\n , n\n",
	} {
		s := NewStanza(deb822.ParseStanza("Depends:"+value), SourceFile, false)
		if got := apply(s.Text, []Edit{s.AppendClauses(&s.Fields[0], "n")}); got != "Depends:"+want {
			t.Errorf("%q: got %q", value, got)
		}
	}
}

func TestReplaceKeepsComments(t *testing.T) {
	s := NewStanza(deb822.ParseStanza("Depends: a,\n b |\n# why\n c, d\n"), SourceFile, false)
	if got := apply(s.Text, []Edit{s.ReplaceClause(&s.Fields[0], 1, "n")}); got != "Depends: a,\n# why\n n, d\n" {
		t.Errorf("got %q", got)
	}
}

func apply(text string, edits []Edit) string { return deb822.Apply(text, deb822.EditsInFile(edits, 0)) }
