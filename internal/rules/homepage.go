package rules

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
)

// bracketedURL returns the URL in <URL> or <URL:URL>, or "".
func bracketedURL(value string) string {
	if value[0] != '<' || value[len(value)-1] != '>' || !strings.Contains(value, "://") {
		return ""
	}
	return strings.TrimSpace(strings.TrimPrefix(value[1:len(value)-1], "URL:"))
}

var BadHomepage = &Rule{
	Code:        "bad-homepage",
	Severity:    Warning,
	Summary:     "A `Homepage` that is not the URL of a site",
	Explanation: "The value is one absolute URL, with its scheme. Leave the field out if the project has no site.",
	Example:     "Source: demo\nHomepage: www.example.org\n",
	Roles:       control.Authored,
	Stanza:      checkHomepage,
}

func checkHomepage(p *Pass) {
	f := literalField(p, "Homepage")
	if f == nil || bracketedURL(f.Value) != "" {
		return
	}
	switch l := locationOf(f); {
	case !l.isWeb() && (l.host == "" || l.scheme != "ftp" && l.scheme != "gopher"):
		offerHTTPS(p.Report(f.ValueSpan(), "`%s` is not the URL of a site, such as `https://example.org`", f.Value), l)
	case l.text != f.Value:
		p.Report(Span{Start: l.span.End, End: f.ValueSpan().End}, "`Homepage` takes one URL and nothing else")
	}
}

var SuperfluousClutterInHomepage = &Rule{
	Code:        "superfluous-clutter-in-homepage",
	Severity:    Warning,
	Summary:     "A `Homepage` in angle brackets",
	Explanation: "Tools take the brackets for part of the URL.",
	Example:     "Source: demo\nHomepage: <https://example.org>\n",
	Roles:       control.Authored,
	Stanza:      checkHomepageBrackets,
}

func checkHomepageBrackets(p *Pass) {
	if f := literalField(p, "Homepage"); f != nil && bracketedURL(f.Value) != "" {
		p.Report(f.ValueSpan(), "the URL goes without angle brackets").ReviewFix("Remove the brackets", p.SetValue(f, bracketedURL(f.Value))...)
	}
}

var HomepageFieldUsesInsecureURI = &Rule{
	Code:        "homepage-field-uses-insecure-uri",
	Severity:    Hint,
	Summary:     "A `Homepage` without encryption",
	Explanation: "Most sites also answer on `https`. Check that this one does before you take the fix.",
	Example:     "Source: demo\nHomepage: http://example.org\n",
	Roles:       control.Authored,
	Stanza:      checkHomepageScheme,
}

func checkHomepageScheme(p *Pass) {
	if f := literalField(p, "Homepage"); f != nil {
		if l := locationOf(f); l.host != "" && (l.scheme == "http" || l.scheme == "ftp") {
			reportInsecure(p, l)
		}
	}
}
