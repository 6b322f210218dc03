package rules

import (
	"slices"
	"strings"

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

// strayColon finds the colon in git://host:path, where the form host:path has been put behind a scheme.
func (l location) strayColon() (colon Span, found bool) {
	// An IPv6 address has colons of its own.
	_, port, hasPort := strings.Cut(l.host[strings.LastIndexByte(l.host, ']')+1:], ":")
	if !hasPort || port == "" || isWholeNumber(port) {
		return Span{}, false
	}
	end := strings.Index(l.text, l.host) + len(l.host) - len(port)
	return TextSpan{Start: end - 1, End: end}.Within(l.span), true
}

func (l location) isWeb() bool { return l.host != "" && (l.scheme == "https" || l.scheme == "http") }

// isOnForge reports whether the repository has a web page, and a public clone, at the same path.
func (l location) isOnForge() bool {
	return l.path != "" && slices.Contains([]string{"salsa.debian.org", "github.com", "gitlab.com", "codeberg.org"}, l.host)
}

// offerHTTPS fixes a URL that has another scheme, or starts with its host.
func offerHTTPS(finding *Finding, l location) {
	host, _, _ := strings.Cut(l.text, "/")
	switch {
	case l.isOnForge():
		finding.ReviewFix("Use https", Edit{Span: l.span, Text: "https://" + l.host + "/" + l.path})
	case l.scheme == "http" && !strings.Contains(l.host, ":"):
		// Nothing here shows that the host answers on https.
		finding.EditorFix("Use https", Edit{Span: l.span, Text: "https" + l.text[len("http"):]})
	case l.scheme == "" && strings.Contains(strings.Trim(host, "."), ".") && !strings.ContainsAny(host, ":<@"):
		finding.ReviewFix("Add https://", Edit{Span: l.span, Text: "https://" + l.text})
	}
}

func reportInsecure(p *Pass, l location) {
	offerHTTPS(p.Report(l.span, "`%s` is not encrypted; prefer `https` if the host offers it", l.scheme), l)
}
