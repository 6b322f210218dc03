package rules

import (
	"iter"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
)

func isVcsField(f *control.Field) bool {
	return f.Spec != nil && strings.HasPrefix(f.Spec.Name, "Vcs-")
}

func vcsLocations(p *Pass) iter.Seq2[*control.Field, location] {
	return func(yield func(*control.Field, location) bool) {
		for i := range p.Fields {
			if f := &p.Fields[i]; isVcsField(f) && isLiteral(p, f) && !yield(f, locationOf(f)) {
				return
			}
		}
	}
}

var VCSFieldUsesUnknownURIFormat = &Rule{
	Code:     "vcs-field-uses-unknown-uri-format",
	Severity: Warning,
	Summary:  "A `Vcs-*` field that does not hold a URL",
	Explanation: "debcheckout and the package tracker need an absolute URL, and for `Vcs-Browser` one that a browser can open. " +
		"Git's form `host:path` does not work behind a scheme such as `git://`.",
	Example: "Source: demo\nVcs-Git: salsa.debian.org/debian/demo.git\n",
	Roles:   control.Source,
	Stanza:  checkVcsURLs,
}

func checkVcsURLs(p *Pass) {
	for f, l := range vcsLocations(p) {
		switch colon, isStray := l.strayColon(); {
		case isStray:
			p.Report(l.span, "in a URL, what follows the host and a colon is a port number; the path starts with `/`").
				ReviewFix("Change the colon to /", Edit{Span: colon, Text: "/"})
		case f.Is("Vcs-Browser") && !l.isWeb():
			offerHTTPS(p.Report(l.span, "`Vcs-Browser` takes the URL of a web page"), l)
		case f.Is("Vcs-Cvs"), f.Is("Vcs-Mtn"), f.Is("Vcs-Bzr") && strings.HasPrefix(l.text, "lp:"):
			// These have addresses of their own form.
		case l.host == "" || strings.Trim(l.scheme, "abcdefghijklmnopqrstuvwxyz+") != "":
			offerHTTPS(p.Report(l.span, "`%s` is not the URL of a repository", l.text), l)
		}
	}
}

var VCSFieldUsesNotRecommendedURIFormat = &Rule{
	Code:        "vcs-field-uses-not-recommended-uri-format",
	Severity:    Warning,
	Summary:     "A `Vcs-*` URL that needs an account",
	Explanation: "The field is for anyone who wants the packaging, so it should not go through SSH. For the well-known hosts the fix writes the `https` URL.",
	Example:     "Source: demo\nVcs-Git: git@salsa.debian.org:debian/demo.git\n",
	Roles:       control.Source,
	Stanza:      checkVcsLogins,
}

func checkVcsLogins(p *Pass) {
	for f, l := range vcsLocations(p) {
		if strings.Contains(l.scheme, "ssh") && !f.Is("Vcs-Browser") {
			offerHTTPS(p.Report(l.span, "this URL needs an account; give one that anyone can read"), l)
		}
	}
}

var VCSFieldHasUnexpectedSpaces = &Rule{
	Code:        "vcs-field-has-unexpected-spaces",
	Severity:    Warning,
	Summary:     "Extra words after the URL in a `Vcs-*` field",
	Explanation: "`Vcs-Git` may add `-b BRANCH` and `[FOLDER]`, `Vcs-Hg` a branch, and `Vcs-Cvs` and `Vcs-Mtn` one word. The others hold a URL alone.",
	Example:     "Source: demo\nVcs-Git: https://example.org/demo.git debian/latest\n",
	Roles:       control.Source,
	Stanza:      checkVcsWords,
}

func checkVcsWords(p *Pass) {
	for f, l := range vcsLocations(p) {
		if l.text == f.Value {
			continue
		}
		rest := strings.TrimLeft(f.Value[len(l.text):], " \t")
		words, form := strings.Fields(rest), "a URL alone"
		switch f.Spec.Name {
		case "Vcs-Git":
			// Policy puts the folder last, but tools take either order.
			words, form = skipBranch(words), "`URL [-b BRANCH] [[FOLDER]]`"
			if len(words) > 0 && strings.HasPrefix(words[0], "[") && strings.HasSuffix(words[0], "]") {
				words = skipBranch(words[1:])
			}
		case "Vcs-Hg":
			words, form = skipBranch(words), "`URL [-b BRANCH]`"
		case "Vcs-Cvs", "Vcs-Mtn":
			words, form = words[min(1, len(words)):], "an address and one more word"
		}
		if len(words) > 0 {
			p.Report(Span{Start: f.ValueSpan().End - len(rest), End: f.ValueSpan().End}, "`%s` takes %s", f.Spec.Name, form)
		}
	}
}

func skipBranch(words []string) []string {
	if len(words) >= 2 && words[0] == "-b" {
		return words[2:]
	}
	return words
}

func (l location) isOnAlioth() bool {
	name, isDebian := strings.CutSuffix(l.host, ".debian.org")
	return isDebian && (strings.HasSuffix(name, "alioth") || slices.Contains([]string{"anonscm", "git", "svn", "bzr", "hg", "darcs", "arch", "cvs"}, name))
}

var VCSFieldUsesInsecureURI = &Rule{
	Code:        "vcs-field-uses-insecure-uri",
	Severity:    Hint,
	Summary:     "A `Vcs-*` URL without encryption",
	Explanation: "Policy 5.6.26 prefers `https` where the host offers it. Unless the host is a well-known one, only the editor offers the fix, so that you can check.",
	Example:     "Source: demo\nVcs-Git: git://example.org/demo.git\n",
	Roles:       control.Source,
	Stanza:      checkVcsSchemes,
}

func checkVcsSchemes(p *Pass) {
	for _, l := range vcsLocations(p) {
		if _, isMalformed := l.strayColon(); l.host != "" && !isMalformed && !l.isOnAlioth() && slices.Contains([]string{"http", "git", "svn", "bzr"}, l.scheme) {
			reportInsecure(p, l)
		}
	}
}

var VCSObsoleteInDebianInfrastructure = &Rule{
	Code:        "vcs-obsolete-in-debian-infrastructure",
	Severity:    Hint,
	Summary:     "A `Vcs-*` URL on a Debian host that has closed",
	Explanation: "Alioth and its hosts, such as `anonscm.debian.org` and `git.debian.org`, closed in 2018. Most repositories moved to `salsa.debian.org`.",
	Example:     "Source: demo\nVcs-Git: https://anonscm.debian.org/git/demo.git\n",
	Roles:       control.Source,
	Stanza:      checkVcsHosts,
}

func checkVcsHosts(p *Pass) {
	for _, l := range vcsLocations(p) {
		if l.isOnAlioth() {
			p.Report(l.span, "`%s` closed in 2018; most of its repositories moved to salsa.debian.org", l.host).Strike()
		}
	}
}

var VCSFieldsUseMoreThanOneVCS = &Rule{
	Code:        "vcs-fields-use-more-than-one-vcs",
	Severity:    Warning,
	Summary:     "Fields for two version control systems",
	Explanation: "Policy 5.6.26 allows one besides `Vcs-Browser`. Keep the one that others should base their changes on.",
	Example:     "Source: demo\nVcs-Git: https://example.org/demo.git\nVcs-Svn: https://example.org/svn/demo\n",
	Roles:       control.Source,
	Stanza:      checkOneVcs,
}

func checkOneVcs(p *Pass) {
	if p.Kind == control.TemplateFile || p.Broken() {
		return
	}
	var first *control.Field
	for f := range vcsLocations(p) {
		switch {
		case f.Is("Vcs-Browser"):
		case first == nil:
			first = f
		case f.Spec != first.Spec:
			p.Report(f.NameSpan(), "a source names one version control system, and line %d has `%s`", check.LineOf(first.NameSpan()), first.Spec.Name).
				Relate(first.NameSpan(), "the other one")
		}
	}
}

var MissingVCSBrowserField = &Rule{
	Code:        "missing-vcs-browser-field",
	Severity:    Hint,
	Summary:     "A `Vcs-Git` on a well-known host, without `Vcs-Browser`",
	Explanation: "Salsa, GitHub, GitLab and Codeberg show each repository on the web. The fix adds that page.",
	Example:     "Source: demo\nVcs-Git: https://salsa.debian.org/debian/demo.git\n",
	Roles:       control.Source,
	Stanza:      checkVcsBrowserIsThere,
}

func checkVcsBrowserIsThere(p *Pass) {
	f := literalField(p, "Vcs-Git")
	if f == nil || p.Kind == control.TemplateFile || !locationOf(f).isOnForge() || hasInSomeForm(p.Stanza, "Vcs-Browser") || p.Outline().Broken() {
		return
	}
	l := locationOf(f)
	page := "https://" + l.host + "/" + strings.TrimSuffix(strings.TrimSuffix(l.path, "/"), ".git")
	p.Report(f.NameSpan(), "the repository has a web page, but there is no `Vcs-Browser`").ReviewFix("Add Vcs-Browser", p.AddField(f, "Vcs-Browser", page))
}

var VCSFieldMismatch = &Rule{
	Code:        "vcs-field-mismatch",
	Severity:    Hint,
	Summary:     "A Git host in the field of another version control system",
	Explanation: "Salsa, GitHub, GitLab and Codeberg serve only Git. This is left over when a repository moves and only its URL is changed.",
	Example:     "Source: demo\nVcs-Svn: https://salsa.debian.org/debian/demo.git\n",
	Roles:       control.Source,
	Stanza:      checkVcsKind,
}

func checkVcsKind(p *Pass) {
	for f, l := range vcsLocations(p) {
		if l.isOnForge() && !f.Is("Vcs-Git") && !f.Is("Vcs-Browser") {
			offerRename(p, p.Report(f.NameSpan(), "`%s` serves only Git", l.host), f, "Vcs-Git")
		}
	}
}
