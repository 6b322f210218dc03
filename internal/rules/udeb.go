package rules

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
)

func describesUdeb(p *Pass) bool { return p.IsUdeb(p.Outline().Source().Section) }

var UdebWithoutPackageType = &Rule{
	Code:        "udeb-without-package-type",
	Severity:    Hint,
	Summary:     "A package named `*-udeb` without `Package-Type`",
	Explanation: "dpkg and debhelper go by the field, not by the name.",
	Example:     "Package: demo-udeb\n",
	Roles:       control.Binary,
	Stanza:      checkUdebsDeclareType,
}

func checkUdebsDeclareType(p *Pass) {
	f := p.Field("Package")
	if f != nil && strings.HasSuffix(f.Value, "-udeb") && p.Kind == control.SourceFile && p.PackageType() == "" && !hasInSomeForm(p.Stanza, "Package-Type") && !p.Outline().Broken() {
		p.Report(f.ValueSpan(), "the name is that of a udeb, but the stanza has no `Package-Type: udeb`").
			ReviewFix("Add Package-Type: udeb", p.AddField(f, "Package-Type", "udeb"))
	}
}

var WrongSectionForUdeb = &Rule{
	Code:        "wrong-section-for-udeb",
	Severity:    Hint,
	Summary:     "A udeb outside the section `debian-installer`",
	Explanation: "The archive keeps the installer's packages apart, in that section.",
	Example:     "Package: demo-udeb\nPackage-Type: udeb\nSection: utils\n",
	Roles:       control.Binary,
	Stanza:      checkSectionOfUdeb,
}

func checkSectionOfUdeb(p *Pass) {
	if p.PackageType() == "udeb" {
		expectSection(p, "debian-installer", "a udeb belongs in the section `%s`, not `%s`")
	}
}
