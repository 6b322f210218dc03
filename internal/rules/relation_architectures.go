package rules

import (
	"cmp"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/spelling"
)

func isMisspeltArch(p *Pass, term string) bool {
	return isUnknownArch(term) && !placeholder.In(term) && !isVendorArch(p, term)
}

func isVendorArch(p *Pass, term string) bool {
	return slices.Contains(p.Folder().Vendor.Arches, strings.TrimPrefix(term, "!"))
}

// nearestArch prefers the vendor's names, which the package is the likelier to use.
func nearestArch(p *Pass, name string) string {
	return cmp.Or(spelling.Nearest(name, p.Folder().Vendor.Arches), control.NearestArch(name))
}

// withoutNegation returns the span of a term's name.
func withoutNegation(p *Pass, term Span) (Span, string) {
	if p.Text[term.Start] == '!' {
		term.Start++
	}
	return term, term.Of(p.Text)
}

var UnknownArchitecture = &Rule{
	Code:     "unknown-architecture",
	Severity: Warning,
	Summary:  "An architecture or wildcard that dpkg does not know",
	Explanation: "dpkg accepts any name, and a misspelt one silently matches nothing. Each name is reported once in a file, " +
		"and the fix writes the nearest known name everywhere. Unless the name is plainly a typo, only the editor offers that, since it may be a port's. " +
		"Architectures that dpkg has retired, such as kfreebsd-amd64, count as known. " +
		"So do those under `[vendor]` in `deps-lsp.toml`.",
	Example: "Source: demo\nBuild-Depends: libfoo-dev [amd46]\n",
	Once:    true,
	Roles:   control.AnyRole,
	Stanza:  checkUnknownArchitectures,
}

func checkUnknownArchitectures(p *Pass) {
	if f := p.Field("Architecture"); f != nil && !f.Broken && f.Value != "any" && f.Value != "all" && !isTemplated(p, f.Value) {
		for word := range f.Words() {
			// What cannot be a name at all is for bad-architecture-list.
			isName := !p.Role.Is(packageRoles) || isArchitectureName(word.Text) && !control.IsNegated(word.Text)
			if isName && word.Text != "all" && word.Text != "!" && isMisspeltArch(p, word.Text) {
				reportUnknownArch(p, word.Span)
			}
		}
	}

	isMisspelt := func(term string) bool { return isMisspeltArch(p, term) }
	for _, r := range relationsOf(p).restricted {
		if !slices.ContainsFunc(r.Arches, isMisspelt) || reportProfilesInBrackets(p, r) {
			continue
		}
		for _, term := range r.parts(deps.ArchPart) {
			if isMisspelt(term.Of(p.Text)) {
				reportUnknownArch(p, term)
			}
		}
	}

	for c := range parsedClauses(p.Stanza) {
		for i := range c.Alternatives {
			if q := c.Alternatives[i].Qualifier; q != "" && q != "any" && q != "native" {
				checkQualifier(p, c.alternative(i))
			}
		}
	}
}

func checkQualifier(p *Pass, r relationAt) {
	_, known := arch.Lookup(r.Qualifier)
	known = known || isVendorArch(p, r.Qualifier) && !arch.IsWildcard(r.Qualifier)
	if known || placeholder.In(r.Qualifier) || isTemplated(p, r.Qualifier) {
		return
	}
	span := r.parts(deps.QualifierPart)[0]
	reportGuess(p, span, control.NearestQualifier(r.Qualifier), "`:%s` is not `:any`, `:native` or a known architecture", r.Qualifier)
}

func reportUnknownArch(p *Pass, term Span) {
	span, name := withoutNegation(p, term)
	switch {
	case isTemplated(p, name):
	case name == "all":
		p.Report(span, "`all` is not an architecture that anything is built for, so it never matches")
	case arch.IsWildcard(name):
		reportGuess(p, span, nearestArch(p, name), "the wildcard `%s` matches no known architecture", name)
	default:
		nearest := nearestArch(p, name)
		// It can only be the whole of an Architecture field.
		if nearest == "all" && p.Value("Architecture") != name {
			nearest = ""
		}
		reportGuess(p, span, nearest, "`%s` is not a known architecture", name)
	}
}

// reportProfilesInBrackets handles "[!nocheck]".
func reportProfilesInBrackets(p *Pass, r relationAt) bool {
	if slices.ContainsFunc(r.Arches, func(term string) bool { return !isKnownProfile(p, term) }) {
		return false
	}
	list := r.parts(deps.ArchListPart)[0]
	finding := p.Report(list, "build profiles go in `<>`; `[]` is for architectures")
	if len(r.Profiles) == 0 {
		finding.ReviewFix("Change the brackets to <>", rebracket(list, "<", ">")...)
	}
	return true
}

func rebracket(list Span, open, closer string) []Edit {
	return []Edit{{Span: Span{Start: list.Start, End: list.Start + 1}, Text: open}, {Span: Span{Start: list.End - 1, End: list.End}, Text: closer}}
}

func mixesNegation(terms []string) bool {
	return slices.ContainsFunc(terms, control.IsNegated) &&
		slices.ContainsFunc(terms, func(term string) bool { return !control.IsNegated(term) && !placeholder.In(term) })
}

var MixedNegation = &Rule{
	Code:        "mixed-negation",
	Severity:    Error,
	Summary:     "An architecture list with both plain and negated terms",
	Explanation: "Policy 7.1 allows `!` on all the terms of a list or on none. With both, dpkg's result depends on their order.",
	Example:     "Source: demo\nBuild-Depends: libfoo-dev [linux-any !i386]\n",
	Roles:       control.AnyRole,
	Stanza:      checkMixedNegation,
}

func checkMixedNegation(p *Pass) {
	for _, r := range relationsOf(p).restricted {
		if mixesNegation(r.Arches) {
			p.Report(r.parts(deps.ArchListPart)[0], "an architecture list takes `!` on all of its terms or on none")
		}
	}
}

var ArchRestrictionInArchAll = &Rule{
	Code:     "arch-restriction-in-arch-all",
	Severity: Error,
	Summary:  "An architecture list in an `Architecture: all` package",
	Explanation: "Such a package is built once for every architecture, so dpkg-gencontrol refuses the list. " +
		"Make the package `Architecture: any`, or drop the list.",
	Example: "Package: demo\nArchitecture: all\nDepends: foo [amd64]\n",
	Roles:   control.Binary,
	Stanza:  checkArchAll,
}

func checkArchAll(p *Pass) {
	if p.Value("Architecture") != "all" || p.Broken() {
		return
	}
	for _, r := range relationsOf(p).restricted {
		if len(r.Arches) > 0 {
			p.Report(r.parts(deps.ArchListPart)[0], "an `Architecture: all` package is built once for all, so its relations cannot differ by architecture").
				Relate(p.Field("Architecture").ValueSpan(), "the package's architecture")
		}
	}
}
