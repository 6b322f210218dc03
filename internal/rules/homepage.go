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
	Explanation: "Most sites also answer on `https`. Unless the host is a well-known one, only the editor offers the fix, so that you can check.",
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

var NoHomepageField = &Rule{
	Code:         "no-homepage-field",
	Severity:     Hint,
	Summary:      "No `Homepage` in a package that has an upstream",
	Explanation:  "It is reported only if the version in the changelog has a Debian revision, since a native package often has no site.",
	Example:      "Source: demo\n",
	ExampleFiles: map[string]string{"changelog": "demo (1.0-1) unstable; urgency=medium\n"},
	Roles:        control.Source,
	Stanza:       checkHomepageIsThere,
}

func checkHomepageIsThere(p *Pass) {
	_, _, revision := p.Folder().Changelog.Version.Split()
	if f := p.Field("Source"); f != nil && revision != "" && !hasInSomeForm(p.Stanza, "Homepage") && isFileComplete(p) {
		p.Report(f.NameSpan(), "the source stanza has no `Homepage` for the upstream project")
	}
}

// closedSites are hosts of projects that have shut down.
var closedSites = []string{
	"alioth.debian.org", "berlios.de", "code.google.com", "codehaus.org", "codeplex.com", "fedorahosted.org", "freecode.com",
	"freshmeat.net", "gitorious.org", "gna.org", "googlecode.com", "rubyforge.org", "search.cpan.org", "sourceforge.jp", "tigris.org",
}

var ObsoleteURLInPackaging = &Rule{
	Code:        "obsolete-url-in-packaging",
	Severity:    Hint,
	Summary:     "A `Homepage` on a site that has closed",
	Explanation: "Hosts such as Google Code, Gitorious and Alioth have shut down. Find where the project has moved.",
	Example:     "Source: demo\nHomepage: https://code.google.com/p/demo\n",
	Roles:       sourceTreeRoles,
	Stanza:      checkHomepageHost,
}

func checkHomepageHost(p *Pass) {
	f := literalField(p, "Homepage")
	if f == nil {
		return
	}
	l := locationOf(f)
	for _, site := range closedSites {
		if l.host == site || strings.HasSuffix(l.host, "."+site) {
			p.Report(l.span, "`%s` has closed", site).Strike()
		}
	}
}

var HomepageEndsWithDotGit = &Rule{
	Code:        "homepage-github-url-ends-with-dot-git",
	Severity:    Hint,
	Summary:     "A `Homepage` that is the address for cloning",
	Explanation: "On GitHub, GitLab, Salsa and Codeberg the page of a repository has no `.git` at its end.",
	Example:     "Source: demo\nHomepage: https://github.com/example/demo.git\n",
	Roles:       sourceTreeRoles,
	Stanza:      checkHomepageSuffix,
}

func checkHomepageSuffix(p *Pass) {
	if f := literalField(p, "Homepage"); f != nil {
		if l := locationOf(f); l.isWeb() && l.isOnForge() && strings.HasSuffix(l.path, ".git") {
			suffix := Span{Start: l.span.End - len(".git"), End: l.span.End}
			p.Report(suffix, "the page of the repository has no `.git`").Fade().ReviewFix("Remove .git", Edit{Span: suffix})
		}
	}
}
