package rules

import (
	"cmp"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/spelling"
)

func isKnownProfile(p *Pass, term string) bool {
	name := strings.TrimPrefix(term, "!")
	return control.IsKnownProfile(name) || p.Folder().DefinesProfile(name)
}

func isMisspeltProfile(p *Pass, term string) bool {
	return !isKnownProfile(p, term) && !placeholder.In(term)
}

var UnknownProfile = &Rule{
	Code:     "unknown-profile",
	Severity: Warning,
	Summary:  "A build profile that is not registered",
	Explanation: "Nobody sets a misspelt profile, so its restriction never changes anything. " +
		"A profile of the package's own is spelt `pkg.SOURCE.NAME`, and a vendor's go under `[vendor]` in `deps-lsp.toml`. " +
		"Each name is reported once in a file. " +
		"One that `debian/rules` looks for in `DEB_BUILD_PROFILES` is not reported, and one that it mentions at all has no fix. " +
		"Otherwise the fix writes the nearest registered name. Unless the name is plainly a typo, only the editor offers it, " +
		"since a script may read the profile as it is spelt.",
	Example: "Source: demo\nBuild-Depends: check <!nochek>\n",
	Once:    true,
	Roles:   control.AnyRole,
	Stanza:  checkUnknownProfiles,
}

func checkUnknownProfiles(p *Pass) {
	if f := p.Field("Build-Profiles"); f != nil && !f.Broken {
		for _, term := range f.ProfileTerms() {
			if isMisspeltProfile(p, term.Text) {
				reportUnknownProfile(p, term.Span)
			}
		}
	}

	hasMisspelt := func(group []string) bool {
		return slices.ContainsFunc(group, func(term string) bool { return isMisspeltProfile(p, term) })
	}
	isNoArch := func(term string) bool { return isUnknownArch(term) && !isVendorArch(p, term) }
	for _, r := range relationsOf(p).restricted {
		if !slices.ContainsFunc(r.Profiles, hasMisspelt) || r.clause.field.Foreign(r.clause.index) != nil {
			continue
		}
		if len(r.Arches) == 0 && len(r.Profiles) == 1 && !slices.ContainsFunc(r.Profiles[0], isNoArch) {
			list := r.parts(deps.ProfileGroupPart)[0]
			p.Report(list, "architectures go in `[]`; `<>` is for build profiles").ReviewFix("Change the brackets to []", rebracket(list, "[", "]")...)
			continue
		}
		for _, term := range r.parts(deps.ProfilePart) {
			if isMisspeltProfile(p, term.Of(p.Text)) {
				reportUnknownProfile(p, term)
			}
		}
	}
}

func reportUnknownProfile(p *Pass, term Span) {
	span, name := withoutNegation(p, term)
	if isTemplated(p, name) {
		return
	}

	const format = "`%s` is not a registered build profile; "
	nearest := cmp.Or(spelling.Nearest(name, p.Folder().Vendor.Profiles), control.NearestProfile(name))
	if nearest == "" || p.Folder().Rules.Mentions(name) || control.IsKnownProfile(strings.TrimRight(name, "0123456789")) {
		p.Report(span, format+"a package's own are spelt `pkg.SOURCE.NAME`", name)
		return
	}

	// A script may read a profile under any name, so most guesses are for a person to choose.
	finding := offerValue(p.Report(span, format+"did you mean `%s`?", name, nearest), span, nearest)
	keepForEditorIf(len(nearest) < len("nocheck") || !isTypoFor(name, nearest), finding)
}
