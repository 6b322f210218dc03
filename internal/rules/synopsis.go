package rules

import (
	"strings"
	"unicode/utf8"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

// descriptionWidth is that of the terminal which descriptions are written for.
const descriptionWidth = 80

// descriptionOf returns the field, or nil if it is absent or in doubt.
func descriptionOf(p *Pass) *control.Field {
	if f := p.Field("Description"); f != nil && !f.Broken {
		return f
	}
	return nil
}

// synopsisOf returns the text on the line of the field's name, which may be empty.
func synopsisOf(p *Pass) control.Item {
	if f := descriptionOf(p); f != nil && f.ValueStart < deb822.LineEnd(p.Text, f.Colon) {
		for line := range f.Lines() {
			return line
		}
	}
	return control.Item{}
}

var DescriptionSynopsisIsEmpty = &Rule{
	Code:        "description-synopsis-is-empty",
	Severity:    Warning,
	Summary:     "A description with nothing on its first line",
	Explanation: "The text after `Description:` is the synopsis, which is all that package lists show (Policy 3.4.1).",
	Example:     "Package: demo\nDescription:\n Plays sounds.\n",
	Roles:       packageRoles,
	Once:        true,
	Stanza:      checkEmptySynopsis,
}

func checkEmptySynopsis(p *Pass) {
	switch f := descriptionOf(p); {
	case f == nil || synopsisOf(p).Text != "" || isTemplated(p, f.Value):
	case f.Value != "":
		p.Report(f.NameSpan(), "the synopsis, which belongs on this line, is empty")
	// equivs has a default.
	case p.Role != control.Equivs && isFileComplete(p):
		p.Report(f.NameSpan(), "the description is empty; write a synopsis here, and more on indented lines below")
	}
}

// overflow returns the part of a line beyond the width, unless a placeholder hides its length.
func overflow(line control.Item) (beyond Span, width int) {
	if len(line.Text) <= descriptionWidth || placeholder.In(line.Text) {
		return Span{}, 0
	}
	for pos := range line.Text {
		if width++; width == descriptionWidth+1 {
			beyond = Span{Start: line.Span.Start + pos, End: line.Span.End}
		}
	}
	return beyond, width
}

var SynopsisTooLong = &Rule{
	Code:        "synopsis-too-long",
	Severity:    Hint,
	Summary:     "A synopsis of more than 80 characters",
	Explanation: "Package lists cut it short (Policy 3.4.1). Move the details to the lines below.",
	Example:     "Package: demo\nDescription: player for sounds in many formats, with playlists, an equaliser and a remote control\n",
	Roles:       describedRoles,
	Stanza:      checkLongSynopsis,
}

func checkLongSynopsis(p *Pass) {
	if beyond, width := overflow(synopsisOf(p)); width > descriptionWidth {
		p.Report(beyond, "the synopsis has %d characters; keep it within %d", width, descriptionWidth)
	}
}

var DescriptionTooShort = &Rule{
	Code:        "description-too-short",
	Severity:    Hint,
	Summary:     "A synopsis that is one word, or the package's name",
	Explanation: "Package lists show the synopsis next to the name, so it should add to it." + onlyForDebianNote,
	Example:     "Package: demo\nDescription: demo\n",
	Roles:       packageRoles,
	Stanza:      checkShortSynopsis,
}

func checkShortSynopsis(p *Pass) {
	synopsis := synopsisOf(p)
	text := synopsis.Text
	// Some scripts put no spaces between words.
	if text == "" || utf8.RuneCountInString(text) != len(text) || isTemplated(p, text) || placeholder.In(text) || isBoilerplate(text) {
		return
	}
	if name := p.Value("Package"); len(name) == len(text) && strings.EqualFold(strings.ReplaceAll(text, " ", "-"), name) {
		onlyForDebian(p, p.Report(synopsis.Span, "the synopsis only repeats the package's name; say what the package is"))
	} else if !strings.ContainsAny(text, " \t") {
		onlyForDebian(p, p.Report(synopsis.Span, "the synopsis is a single word; say what the package is"))
	}
}

var DescriptionSynopsisStartsWithArticle = &Rule{
	Code:        "description-synopsis-starts-with-article",
	Severity:    Hint,
	Summary:     "A synopsis that starts with \"a\", \"an\" or \"the\"",
	Explanation: "By custom a synopsis completes the sentence \"The package provides a ...\". \"The\" often starts a name or a sentence, so only the editor offers to remove it.",
	Example:     "Package: demo\nDescription: A sound player\n",
	Roles:       packageRoles,
	Stanza:      checkLeadingArticle,
}

func checkLeadingArticle(p *Pass) {
	synopsis := synopsisOf(p)
	switch word, rest, _ := strings.Cut(synopsis.Text, " "); word {
	case "a", "A", "an", "An", "the", "The":
		rest = strings.TrimLeft(rest, " \t")
		// In "A to B converter" it is a name.
		if next, _, _ := strings.Cut(rest, " "); rest != "" && next != "to" && next != "and" && next != "or" {
			start := synopsis.Span.Start
			finding := p.Report(Span{Start: start, End: start + len(word)}, "a synopsis is a phrase without a leading article").Fade().
				ReviewFix("Remove the article", Edit{Span: Span{Start: start, End: synopsis.Span.End - len(rest)}})
			keepForEditorIf(strings.EqualFold(word, "the"), finding)
		}
	}
}
