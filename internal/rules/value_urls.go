package rules

import (
	"iter"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
)

// A location is a URL in pieces. Unlike net/url, it reads Git's user@host:path, and allocates nothing.
type location struct {
	span               Span
	text               string
	scheme, host, path string
}

// locationOf reads the first word of a field. Git's user@host:path gets the scheme ssh.
func locationOf(f *control.Field) location {
	text := f.Value
	if n := strings.IndexAny(text, " \t\n"); n >= 0 {
		text = text[:n]
	}
	l := location{text: text, span: TextSpan{End: len(text)}.Within(f.ValueSpan())}
	if scheme, rest, found := strings.Cut(text, "://"); found {
		l.scheme = strings.ToLower(scheme)
		l.host, l.path, _ = strings.Cut(rest, "/")
	} else if login, path, found := strings.Cut(text, ":"); found && strings.Contains(login, "@") {
		l.scheme, l.host, l.path = "ssh", login, path
	}
	l.host = l.host[strings.IndexByte(l.host, '@')+1:]
	return l
}

func (l location) isWeb() bool { return l.host != "" && (l.scheme == "https" || l.scheme == "http") }

// isOnForge reports whether the repository has a web page, and a public clone, at the same path.
func (l location) isOnForge() bool {
	return l.path != "" && slices.Contains([]string{"salsa.debian.org", "github.com", "gitlab.com", "codeberg.org"}, l.host)
}

// offerHTTPS mends a URL that has another scheme, or starts with its host.
func offerHTTPS(finding *Finding, l location) {
	host, _, _ := strings.Cut(l.text, "/")
	switch {
	case l.isOnForge():
		finding.ReviewFix("Use https", Edit{Span: l.span, Text: "https://" + l.host + "/" + l.path})
	case l.scheme == "http" && !strings.Contains(l.host, ":"):
		finding.ReviewFix("Use https", Edit{Span: l.span, Text: "https" + l.text[len("http"):]})
	case l.scheme == "" && strings.Contains(strings.Trim(host, "."), ".") && !strings.ContainsAny(host, ":<@"):
		finding.ReviewFix("Add https://", Edit{Span: l.span, Text: "https://" + l.text})
	}
}

// bracketedURL returns the URL in <URL> or <URL:URL>, or "".
func bracketedURL(value string) string {
	if value[0] != '<' || value[len(value)-1] != '>' || !strings.Contains(value, "://") {
		return ""
	}
	return strings.TrimSpace(strings.TrimPrefix(value[1:len(value)-1], "URL:"))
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

func checkHomepageBrackets(p *Pass) {
	if f := literalField(p, "Homepage"); f != nil && bracketedURL(f.Value) != "" {
		p.Report(f.ValueSpan(), "the URL goes without angle brackets").ReviewFix("Remove the brackets", p.SetValue(f, bracketedURL(f.Value))...)
	}
}

func checkHomepageScheme(p *Pass) {
	if f := literalField(p, "Homepage"); f != nil {
		if l := locationOf(f); l.host != "" && (l.scheme == "http" || l.scheme == "ftp") {
			reportInsecure(p, l)
		}
	}
}

func reportInsecure(p *Pass, l location) {
	offerHTTPS(p.Report(l.span, "`%s` is not encrypted; prefer `https` if the host offers it", l.scheme), l)
}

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

func checkVcsURLs(p *Pass) {
	for f, l := range vcsLocations(p) {
		switch {
		case f.Is("Vcs-Browser") && !l.isWeb():
			offerHTTPS(p.Report(l.span, "`Vcs-Browser` takes the URL of a web page"), l)
		case f.Is("Vcs-Cvs"), f.Is("Vcs-Mtn"), f.Is("Vcs-Bzr") && strings.HasPrefix(l.text, "lp:"):
			// These have addresses of their own form.
		case l.host == "" || strings.Trim(l.scheme, "abcdefghijklmnopqrstuvwxyz+") != "":
			offerHTTPS(p.Report(l.span, "`%s` is not the URL of a repository", l.text), l)
		}
	}
}

func checkVcsLogins(p *Pass) {
	for f, l := range vcsLocations(p) {
		if strings.Contains(l.scheme, "ssh") && !f.Is("Vcs-Browser") {
			offerHTTPS(p.Report(l.span, "this URL needs an account; give one that anyone can read"), l)
		}
	}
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

func checkVcsSchemes(p *Pass) {
	for _, l := range vcsLocations(p) {
		if l.host != "" && !l.isOnAlioth() && slices.Contains([]string{"http", "git", "svn", "bzr"}, l.scheme) {
			reportInsecure(p, l)
		}
	}
}

func checkVcsHosts(p *Pass) {
	for _, l := range vcsLocations(p) {
		if l.isOnAlioth() {
			p.Report(l.span, "`%s` closed in 2018; most of its repositories moved to salsa.debian.org", l.host).Strike()
		}
	}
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

func checkVcsBrowserIsThere(p *Pass) {
	f := literalField(p, "Vcs-Git")
	if f == nil || p.Kind == control.TemplateFile || !locationOf(f).isOnForge() || hasStandIn(p.Stanza, "Vcs-Browser") || p.Outline().Broken() {
		return
	}
	l := locationOf(f)
	page := "https://" + l.host + "/" + strings.TrimSuffix(strings.TrimSuffix(l.path, "/"), ".git")
	p.Report(f.NameSpan(), "the repository has a web page, but there is no `Vcs-Browser`").ReviewFix("Add Vcs-Browser", p.AddField(f, "Vcs-Browser", page))
}
