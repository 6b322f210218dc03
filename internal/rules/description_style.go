package rules

import (
	"strings"
	"unicode"

	"github.com/deps-lsp/deps-lsp/internal/control"
)

var SynopsisIsASentence = &Rule{
	Code:        "synopsis-is-a-sentence",
	Severity:    Hint,
	Summary:     "A synopsis that ends with a full stop",
	Explanation: "A synopsis is a phrase, not a sentence. An ellipsis or an abbreviation such as `etc.` may end it.",
	Example:     "Package: demo\nDescription: sound player.\n",
	Roles:       control.Binary,
	Once:        true,
	Stanza:      checkSynopsisFullStop,
}

func checkSynopsisFullStop(p *Pass) {
	synopsis := synopsisOf(p)
	text, hasStop := strings.CutSuffix(synopsis.Text, ".")
	last := text[strings.LastIndexAny(text, " \t")+1:]
	switch strings.ToLower(last) {
	case "", "etc", "al", "inc", "ltd", "co", "corp":
		return
	}
	// A word with another full stop near its end is an ellipsis, or like "e.g.".
	if hasStop && !strings.Contains(last[max(0, len(last)-2):], ".") {
		stop := Span{Start: synopsis.Span.End - 1, End: synopsis.Span.End}
		p.Report(stop, "a synopsis is a phrase without a full stop").Fade().ReviewFix("Remove the full stop", Edit{Span: stop})
	}
}

var DescriptionStartsWithPackageName = &Rule{
	Code:        "description-starts-with-package-name",
	Severity:    Hint,
	Summary:     "A synopsis that starts with `NAME is` or `NAME -`",
	Explanation: "Package lists already show the name (Policy 3.4.1). A name that is part of the phrase, as in `Demo sound server`, is not reported.",
	Example:     "Package: demo\nDescription: demo - sound player\n",
	Roles:       packageRoles,
	Stanza:      checkSynopsisStartsWithName,
}

func checkSynopsisStartsWithName(p *Pass) {
	synopsis, name := synopsisOf(p), p.Value("Package")
	if name == "" || len(synopsis.Text) <= len(name) || !strings.EqualFold(synopsis.Text[:len(name)], name) {
		return
	}
	for _, link := range [...]string{" is ", " - ", " -- ", ": ", ", "} {
		if strings.HasPrefix(synopsis.Text[len(name):], link) {
			lead := TextSpan{End: len(name) + len(link)}.Within(synopsis.Span)
			p.Report(TextSpan{End: len(name)}.Within(synopsis.Span), "package lists show the name before the synopsis, so it need not repeat it").
				Fade().ReviewFix("Remove the name", Edit{Span: lead})
		}
	}
}

var DescriptionSynopsisIsDuplicated = &Rule{
	Code:        "description-synopsis-is-duplicated",
	Severity:    Hint,
	Summary:     "An extended description that starts by repeating the synopsis",
	Explanation: "The two are shown together, so the text below should add to the synopsis (Policy 3.4.2).",
	Example:     "Package: demo\nDescription: sound player\n Sound player.\n",
	Roles:       control.Binary,
	Stanza:      checkRepeatedSynopsis,
}

func checkRepeatedSynopsis(p *Pass) {
	trim := func(text string) string {
		return strings.TrimFunc(text, func(r rune) bool { return r == '.' || unicode.IsSpace(r) })
	}
	synopsis := trim(synopsisOf(p).Text)

	var first control.Item
	for line := range extendedLines(p) {
		if first.Text == "" {
			first = line
			continue
		}
		// The first line may be only the start of a sentence.
		if !isParagraphBreak(line) && !strings.HasSuffix(first.Text, ".") {
			return
		}
		break
	}
	if synopsis != "" && strings.EqualFold(trim(first.Text), synopsis) {
		p.Report(Span{Start: first.Span.Start + 1, End: first.Span.End}, "this only repeats the synopsis")
	}
}

var DescriptionStartsWithLeadingSpaces = &Rule{
	Code:        "description-starts-with-leading-spaces",
	Severity:    Hint,
	Summary:     "An extended description that starts with a deeper indent",
	Explanation: "A line with more than one space before it is shown verbatim, and is not wrapped (Policy 5.6.13). That suits a list, but not a paragraph.",
	Example:     "Package: demo\nDescription: sound player\n  Plays sounds.\n",
	Roles:       control.Binary,
	Once:        true,
	Stanza:      checkIndentedStart,
}

func checkIndentedStart(p *Pass) {
	for line := range extendedLines(p) {
		if isVerbatimCode(line.Text) {
			indent := len(line.Text) - len(strings.TrimLeft(line.Text, " "))
			p.Report(TextSpan{Start: 1, End: indent}.Within(line.Span), "with more than one space before it, this text is shown verbatim and not wrapped")
		}
		break
	}
}

var PossibleUnindentedListInExtendedDescription = &Rule{
	Code:        "possible-unindented-list-in-extended-description",
	Severity:    Hint,
	Summary:     "A list whose items are indented by only one space",
	Explanation: "Such lines are joined into one paragraph when they are shown. With a second space they stay as they are (Policy 5.6.13).",
	Example:     "Package: demo\nDescription: sound player\n It plays:\n - Ogg\n - FLAC\n",
	Roles:       control.Binary,
	Stanza:      checkUnindentedLists,
}

func checkUnindentedLists(p *Pass) {
	var first control.Item
	for line := range extendedLines(p) {
		switch {
		case isParagraphBreak(line):
			first = control.Item{}
		case !startsListItem(line.Text[1:]):
		case first.Text == "":
			first = line
		case first.Text[1] == line.Text[1]:
			p.Report(Span{Start: first.Span.Start + 1, End: first.Span.End}, "this list is shown as one running paragraph; indent its lines by two spaces")
			return
		}
	}
}

var DescriptionContainsHomepage = &Rule{
	Code:        "description-contains-homepage",
	Severity:    Hint,
	Summary:     "A `Homepage:` line inside a description",
	Explanation: "That was the custom before the field existed. Tools find the URL only in the `Homepage` field.",
	Example:     "Package: demo\nDescription: sound player\n Plays sounds.\n .\n  Homepage: https://example.org\n",
	Roles:       control.Binary,
	Once:        true,
	Stanza:      checkHomepageInDescription,
}

func checkHomepageInDescription(p *Pass) {
	for line := range extendedLines(p) {
		if startsAsField(line.Text, "Homepage") && strings.Contains(line.Text, "://") {
			p.Report(Span{Start: line.Span.End - len(strings.TrimLeft(line.Text, " \t")), End: line.Span.End}, "the URL belongs in the `Homepage` field of the source stanza")
		}
	}
}
