package deb822_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

func drawEdits(t *rapid.T, text string) (edits []deb822.Edit) {
	ends := rapid.SliceOfN(rapid.IntRange(0, len(text)), 0, 8).Draw(t, "ends")
	slices.Sort(ends)
	for ; len(ends) >= 2; ends = ends[2:] {
		edits = append(edits, deb822.Edit{Span: deb822.Span{Start: ends[0], End: ends[1]}, Text: rapid.StringMatching("[A-Z]{0,3}").Draw(t, "text")})
	}
	return edits
}

func TestComposeDoesWhatBothListsDo(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const text = "abcdefghijklmnop"
		first := drawEdits(t, text)
		between := deb822.Apply(text, first)
		second := drawEdits(t, between)
		if got, want := deb822.Apply(text, deb822.Compose(first, between, second)), deb822.Apply(between, second); got != want {
			t.Fatalf("got %q, want %q", got, want)
		}
	})
}
