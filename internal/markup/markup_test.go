package markup_test

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/deps-lsp/deps-lsp/internal/markup"
	"github.com/deps-lsp/deps-lsp/internal/markup/markuptest"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

func init() { testenv.SeedProperties("2000") }

func TestMarkdown(t *testing.T) {
	for text, want := range map[markup.Text]string{
		markup.Plain("![x](https://a) <b> www.a *c* &lt;"):    "`![x](https://a`) `<b>` `www.a` `*c*` `&lt`;",
		markup.Plain("aa (<< 1.0~rc1), bb (>= 2) & more!"):    "aa (<< `1.0~rc1`), bb (>= 2) & more!",
		markup.Plain("- x - y"):                               "`-` x - y",
		markup.Plain("==="):                                   "`===`",
		markup.Plain("a\n\n    b"):                            "a b",
		markup.Code("`a``"):                                   "```` `a`` ````",
		markup.Code("a") + markup.Code("b") + markup.Code(""): "`ab`",
		markup.Bold("is met") + ".":                           "**is met**.",
		markup.Sprintf("`%s` is %s", "a", "`b`"):              "`a` is `` `b` ``",
	} {
		if got := text.Markdown(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

// styled draws pieces in any style, side by side, with the words that a reader should see.
func styled(t *rapid.T) (text markup.Text, visible string) {
	styles := []func(string) markup.Text{markup.Plain[string], markup.Plain[string], markup.Bold[string], markup.Code[string]}
	for _, piece := range rapid.SliceOfN(markuptest.Outside, 1, 5).Draw(t, "pieces") {
		text += rapid.SampledFrom(styles).Draw(t, "style")(piece)
	}
	return text, text.String()
}

func TestTextStaysText(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		page, want := markup.Page{Markdown: true}, ""
		allowed := []string{"Paragraph", "Emphasis", "CodeSpan"}
		for range rapid.IntRange(1, 4).Draw(t, "lines") {
			text, visible := styled(t)
			rapid.SampledFrom([]func(markup.Text, ...any){page.Say, page.SayBelow, page.SayBelow}).Draw(t, "say")("%s", text)
			want += " " + visible
		}
		checkPage(t, page, allowed, want)
	})
}

func TestCellsAndCodeStayText(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rows := rapid.SliceOfN(rapid.SliceOfN(markuptest.Outside, 2, 2), 2, 2).Draw(t, "rows")
		page := markup.Page{Markdown: true}
		page.Table(rows, nil)
		seen := markuptest.Read(page.String())
		for _, kind := range seen.Kinds {
			if !slices.Contains([]string{"Paragraph", "CodeSpan", "List", "ListItem", "TextBlock"}, kind) && !strings.HasPrefix(kind, "Table") {
				t.Fatalf("%s in\n%s", kind, &page)
			}
		}
		if cell := markuptest.Words(markup.Plain(rows[1][1]).String()); !strings.Contains(seen.Text, cell) {
			t.Fatalf("%q is lost in\n%s", cell, &page)
		}

		page = markup.Page{Markdown: true}
		page.CodeBlock(rows[0])
		page.SayBelow("end")
		checkPage(t, page, []string{"FencedCodeBlock", "Paragraph"}, markup.Sprintf("%s %s end", rows[0][0], rows[0][1]).String())
	})
}

func checkPage(t *rapid.T, page markup.Page, allowed []string, want string) {
	seen := markuptest.Read(page.String())
	for _, kind := range seen.Kinds {
		if !slices.Contains(allowed, kind) {
			t.Fatalf("%s in\n%s", kind, &page)
		}
	}
	if seen.Text != markuptest.Words(want) {
		t.Fatalf("%q reads as %q, not %q", page.String(), seen.Text, markuptest.Words(want))
	}
}
