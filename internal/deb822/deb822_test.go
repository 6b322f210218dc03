package deb822

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

func init() { testenv.SeedProperties("500") }

func outline(f *File) string {
	var parts []string
	for _, s := range f.Stanzas {
		for _, field := range s.Fields {
			part := fmt.Sprintf("%s=%q", field.Name, s.Text[field.Colon+1:field.End])
			if field.HasComments {
				part += "#"
			}
			if field.Broken {
				part += "!"
			}
			parts = append(parts, part)
		}
		for _, flaw := range s.Flaws {
			kinds := []string{"stray", "orphan", "merge", "armor", "bom", "indent"}
			parts = append(parts, fmt.Sprintf("%s(%q)", kinds[flaw.Kind], flaw.Span.Of(s.Text)))
		}
		parts = append(parts, "/")
	}
	return strings.Join(parts, " ")
}

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"":                            `/`,
		"A: 1\n 2\nB :x":              `A=" 1\n 2\n" B="x" /`,
		"\n# c\nA: 1\n \t\n\nB: 2\n":  `/ A=" 1\n" / B=" 2\n" /`,
		"A: 1\n# c\n 2\n# d\nB:\n":    `A=" 1\n# c\n 2\n"# B="\n" /`,
		"A: 1\r\n :x\r\n\r\nB: 2\r\n": `A=" 1\r\n :x\r\n" / B=" 2\r\n" /`,
		"A: 1,\n${b:C}\n 2\n":         `A=" 1,\n${b:C}\n 2\n"#! stray("${b:C}") /`,
		"A: 1\n\n x\n y\nB: 2\n":      `A=" 1\n" / B=" 2\n" orphan(" x\n y") /`,
		"-A: 1\n more\n":              `stray("-A: 1") /`,
		"A: 1\n>>>>>>> x: y\n":        `A=" 1\n"! merge(">>>>>>> x: y") /`,
		"\ufeffA: 1\n\u00a02\n":       `A=" 1\n\u00a02\n" bom("\ufeff") indent("\u00a0") /`,
		"-----BEGIN PGP SIGNED MESSAGE-----\nHash: x\n\nA: 1\n-----BEGIN PGP SIGNATURE-----\n\nabc\n-----END PGP SIGNATURE-----\n": `armor("-----BEGIN PGP SIGNED MESSAGE-----") / A=" 1\n" armor("-----BEGIN PGP SIGNATURE-----") / armor("-----END PGP SIGNATURE-----") /`,
	} {
		if got := outline(Parse(text)); got != want {
			t.Errorf("%q:\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestEditSharesUntouchedStanzas(t *testing.T) {
	before := Parse("A: 1\n\nB: 2\n\nC: 3\n")
	after := before.Edit(Insert(len("A: 1\n\n"), "X").InFile(0))
	if after.Stanzas[0] != before.Stanzas[0] || after.Stanzas[2] != before.Stanzas[2] || after.Stanzas[1].Fields[0].Name != "XB" {
		t.Errorf("got %s", outline(after))
	}
}

var editorLine = regexp.MustCompile("\r\n|\r|\n")

func checkAgainstFresh(t rapid.TB, file *File, text string) {
	if file.String() != text {
		t.Fatalf("prints %q, want %q", file.String(), text)
	}
	if diff := cmp.Diff(outline(Parse(text)), outline(file)); diff != "" {
		t.Fatalf("%q differs from a fresh parse:\n%s", text, diff)
	}
	lines := editorLine.Split(text, -1)
	if file.Breaks() != len(lines)-1 {
		t.Fatalf("%q has %d breaks", text, file.Breaks())
	}
	for number, want := range lines {
		line := file.Line(number)
		if line.Text != want || !strings.HasPrefix(text[line.Start:], want) || file.LineAt(line.Start+len(want)) != line {
			t.Fatalf("%q: line %d is %+v", text, number, line)
		}
	}
}

func TestEditsEqualAFreshParse(t *testing.T) {
	piece := rapid.OneOf(rapid.SampledFrom([]string{"\n", "\n", "\n\n", " ", "\r", "\r\n", "A: b", "#", "x", "\ufeff"}), rapid.StringN(0, 2, -1))
	texts := rapid.Map(rapid.SliceOfN(piece, 0, 12), func(pieces []string) string { return strings.Join(pieces, "") })
	rapid.Check(t, func(t *rapid.T) {
		text := texts.Draw(t, "text")
		file := Parse(text)
		for range 8 {
			start := rapid.IntRange(0, len(text)).Draw(t, "start")
			edit := Edit{Span{start, rapid.IntRange(start, len(text)).Draw(t, "end")}, texts.Draw(t, "new")}
			file, text = file.Edit(edit), Apply(text, []Edit{edit})
			checkAgainstFresh(t, file, text)
		}
	})
}

func FuzzDeb822(f *testing.F) {
	f.Add("A: 1\n 2\n\n# c\nB: 3\r\n \n x\r", "\n\n", uint(4), uint(2))
	f.Add("\ufeff<<<<<<< x\n\xa0\xff:\n-----END PGP SIGNATURE-----", "", uint(0), uint(9))
	f.Fuzz(func(t *testing.T, text, replacement string, at, length uint) {
		file := Parse(text)
		checkAgainstFresh(t, file, text)
		start := int(at % uint(len(text)+1))
		edit := Edit{Span{start, start + int(length%uint(len(text)-start+1))}, replacement}
		checkAgainstFresh(t, file.Edit(edit), Apply(text, []Edit{edit}))
	})
}
