package rules

import "github.com/deps-lsp/deps-lsp/internal/control"

var InapplicableField = &Rule{
	Code:     "inapplicable-field",
	Severity: Hint,
	Summary:  "A field that the rest of its stanza makes pointless",
	Explanation: "`Installer-Menu-Item`, `Kernel-Version` and `Subarchitecture` are only for udebs, and `Multi-Arch` is not for those. " +
		"`X-Time64-Compat` and `X-DH-Build-For-Type` are for compiled code, and `Rules-Requires-Root` for a build through `debian/rules`.",
	Example: "Package: demo\nInstaller-Menu-Item: 1200\n",
	Roles:   sourceTreeRoles,
	Stanza:  checkInapplicableFields,
}

func checkInapplicableFields(p *Pass) {
	if p.Kind != control.SourceFile || p.Broken() {
		return
	}
	for i := range p.Fields[:min(len(p.Fields), maxGuesses)] {
		f := &p.Fields[i]
		if reason := whyInapplicable(p, f); reason != "" {
			finding := p.Report(f.NameSpan(), "`%s` has no effect %s", usualName(f), reason)
			offerRemoval(p, finding, f)
			// The mistake may be in the field that makes this one pointless.
			keepForEditor(finding)
		}
	}
}

func whyInapplicable(p *Pass, f *control.Field) string {
	switch {
	case p.Role == control.Source:
		if f.Is("Rules-Requires-Root") && p.Value("Build-Driver") == "debputy" {
			return "with `Build-Driver: debputy`, which runs no `debian/rules`"
		}
	case f.Is("Multi-Arch") && p.PackageType() == "udeb":
		return "in a udeb"
	case (f.Is("X-Time64-Compat") || f.Is("X-DH-Build-For-Type")) && p.Value("Architecture") == "all":
		return "in an `Architecture: all` package"
	case meansField(f, "Installer-Menu-Item"), meansField(f, "Kernel-Version"), meansField(f, "Subarchitecture"):
		if !describesUdeb(p) {
			return "without `Package-Type: udeb`"
		}
	}
	return ""
}
