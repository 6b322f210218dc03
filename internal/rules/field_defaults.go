package rules

import "github.com/deps-lsp/deps-lsp/internal/control"

func reportDefault(p *Pass, f *control.Field) {
	if !f.Is("Priority") && !f.Is("Rules-Requires-Root") {
		reportNeedlessField(p, f, "`%s: %s` is the default", f.Spec.Name, f.Value)
		return
	}

	const format = "`%s: %s` is the default from dpkg 1.22.13; keep it for builds on Debian 12"
	finding := p.Report(Span{Start: f.Start, End: f.ValueSpan().End}, format, f.Spec.Name, f.Value).Fade()
	offerRemoval(p, finding, f)
	keepForEditor(finding)
}

// reportDefaults reports each of the named fields that has its default value.
func reportDefaults(p *Pass, names ...string) {
	for _, name := range names {
		if f := literalField(p, name); f != nil && f.Value == f.Spec.Default {
			reportDefault(p, f)
		}
	}
}

var RedundantPriorityOptionalField = &Rule{
	Code:        "redundant-priority-optional-field",
	Severity:    Hint,
	Summary:     "`Priority: optional`, which is the default",
	Explanation: "It has been the default since dpkg 1.22.13. Keep it if the package is also built with an older dpkg. Only the editor offers to remove it.",
	Example:     "Source: demo\nPriority: optional\n",
	Roles:       sourceTreeRoles,
	Stanza:      checkDefaultPriority,
}

func checkDefaultPriority(p *Pass) {
	f := literalField(p, "Priority")
	if f == nil || f.Value != f.Spec.Default {
		return
	}
	// In a binary stanza the field may be there to overrule the source's.
	if p.Role == control.Source || !p.Outline().Broken() && p.Outline().Source().Role != 0 && p.Outline().Source().Priority == "" {
		reportDefault(p, f)
	}
}

var RedundantRulesRequiresRootNoField = &Rule{
	Code:        "redundant-rules-requires-root-no-field",
	Severity:    Hint,
	Summary:     "`Rules-Requires-Root: no`, which is the default",
	Explanation: "It has been the default since dpkg 1.22.13. Keep it if the package is also built with an older dpkg. Only the editor offers to remove it.",
	Example:     "Source: demo\nRules-Requires-Root: no\n",
	Roles:       control.Source,
	Stanza:      checkDefaultRequiresRoot,
}

func checkDefaultRequiresRoot(p *Pass) {
	reportDefaults(p, "Rules-Requires-Root")
}

var EssentialNoNotNeeded = &Rule{
	Code:        "essential-no-not-needed",
	Severity:    Hint,
	Summary:     "`Essential: no`, which is the default",
	Explanation: "A package without the field is not essential either.",
	Example:     "Package: demo\nEssential: no\n",
	Roles:       control.Authored,
	Stanza:      checkDefaultEssential,
}

func checkDefaultEssential(p *Pass) {
	reportDefaults(p, "Essential")
}

var ExplicitDefaultInPackageType = &Rule{
	Code:        "explicit-default-in-package-type",
	Severity:    Hint,
	Summary:     "`Package-Type: deb`, which is the default",
	Explanation: "Policy 5.6.28 asks for the field to be left out of an ordinary package.",
	Example:     "Package: demo\nPackage-Type: deb\n",
	Roles:       control.Authored,
	Stanza:      checkDefaultPackageType,
}

func checkDefaultPackageType(p *Pass) {
	reportDefaults(p, "Package-Type")
}

var RedundantDefaultValue = &Rule{
	Code:     "redundant-default-value",
	Severity: Hint,
	Summary:  "Another field that states its default",
	Explanation: "Leaving it out means the same. `Multi-Arch: no` and a test's `Depends: @` are not reported, " +
		"since they are often written to show that the choice was made.",
	Example: "Package: demo\nProtected: no\n",
	Roles:   control.Authored,
	Stanza:  checkOtherDefaults,
}

func checkOtherDefaults(p *Pass) {
	reportDefaults(p, "Protected", "Build-Essential", "Build-Driver", "X-DH-Build-For-Type", "Tests-Directory")
}
