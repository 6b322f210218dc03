package position

import (
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

func init() { testenv.SeedProperties("200") }

func TestRulerAgreesWithCountingAfresh(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringMatching("[aé🙂\r\n]{0,12}").Draw(t, "text")
		file := testenv.Must(analysis.Open(text, analysis.Options{}))
		ruler := Ruler{Document: file, Width: utf8.RuneCountInString}
		for _, offset := range rapid.SliceOf(rapid.IntRange(0, len(text))).Draw(t, "offsets") {
			if offset < len(text) && !utf8.RuneStart(text[offset]) {
				continue
			}
			want := file.LineAt(offset)
			line, column := ruler.Locate(offset)
			if line != want || column != utf8.RuneCountInString(want.Text[:min(offset-want.Start, len(want.Text))]) {
				t.Fatalf("%d is at %+v, column %d", offset, line, column)
			}
		}
	})
}
