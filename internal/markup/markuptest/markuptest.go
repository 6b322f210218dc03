// Package markuptest reads Markdown with a CommonMark parser and GitHub's extensions, as editors do. It is for tests.
package markuptest

import (
	"bytes"
	"html"
	"regexp"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/text"
	"pgregory.net/rapid"
)

// fragments are what Markdown acts on, alone or in combination.
var fragments = []string{
	"a", "word", "seventeen-letters seventeen-letters seventeen-letters", " ", " ", " ", "    ", "\t", "\n", "\n\n", "\r", "\u00a0", "\x01", "\x02", "\xff", "é",
	"[x](command:run)", "![x](a.png)", "[", "]", "(", ")", "[x]: y", "[ ]", "!", "<b>", "<!--", "<a", "<", "<<", "<=", ">", "</",
	"https://example.org", "https", "://", "www", "www.example.org", ".", "a@example.org", "@", "&", "&lt", "&#35", ";", ",", "\\",
	"===", "=", "-", "---", "- x", "+", "*", "**", "_", "~", "~~~", "#", "1.", "2)", "|", "-|-", ":", ":-:", "`", "``", "```", "$", "%s",
}

// Outside draws text such as a file or a list might hold.
var Outside = rapid.Map(rapid.SliceOfN(rapid.SampledFrom(fragments), 0, 6), func(pieces []string) string { return strings.Join(pieces, "") })

// Seen is what a reader of some Markdown gets.
type Seen struct {
	// Kinds are those of the nodes other than plain text, in order, such as "Paragraph" and "Link".
	Kinds []string
	// Links are the addresses of the nodes of kind "Link".
	Links []string
	// Text is the [Words] that are shown.
	Text string
}

var (
	parser = goldmark.New(goldmark.WithExtensions(extension.GFM))
	tag    = regexp.MustCompile(`<[^>]*>`)
)

// Read parses Markdown.
func Read(markdown string) (seen Seen) {
	source := []byte(markdown)
	root := parser.Parser().Parse(text.NewReader(source))
	_ = ast.Walk(root, func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		if kind := node.Kind(); entering && kind != ast.KindDocument && kind != ast.KindText {
			seen.Kinds = append(seen.Kinds, kind.String())
		}
		if link, isLink := node.(*ast.Link); isLink && entering {
			seen.Links = append(seen.Links, string(link.Destination))
		}
		return ast.WalkContinue, nil
	})

	var page bytes.Buffer
	_ = parser.Renderer().Render(&page, source, root) // A buffer takes all that is written.
	seen.Text = Words(html.UnescapeString(tag.ReplaceAllString(page.String(), "")))
	return seen
}

// Words returns text with one space between its words.
func Words(text string) string { return strings.Join(strings.Fields(text), " ") }
