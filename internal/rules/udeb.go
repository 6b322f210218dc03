package rules

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

// packageTypeOf returns the type that a binary stanza declares, or "".
func packageTypeOf(s *control.Stanza) string {
	for i := range s.Fields {
		if f := &s.Fields[i]; meansField(f, "Package-Type") {
			return f.Value
		}
	}
	return ""
}

func isUdeb(s *control.Stanza) bool { return packageTypeOf(s) == "udeb" }

// mayBeUdeb allows for old packages, in which only the section shows what debian/rules makes of them.
func mayBeUdeb(s *control.Stanza, source check.Summary) bool {
	section := s.Value("Section")
	if section == "" {
		section = source.Section
	}
	return isUdeb(s) || placeholder.In(packageTypeOf(s)) || strings.HasSuffix(section, "debian-installer")
}

// buildsUdeb reports whether the package is for the installer, which Policy does not bind.
func buildsUdeb(s *control.Stanza) bool {
	for i := range s.Fields {
		if f := &s.Fields[i]; f.Value == "udeb" && strings.HasSuffix(strings.ToLower(f.Name), "package-type") {
			return true
		}
	}
	return strings.HasSuffix(s.Value("Section"), "debian-installer")
}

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
	if f != nil && strings.HasSuffix(f.Value, "-udeb") && p.Kind == control.SourceFile && packageTypeOf(p.Stanza) == "" && !hasInSomeForm(p.Stanza, "Package-Type") && !p.Outline().Broken() {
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
	if isUdeb(p.Stanza) {
		expectSection(p, "debian-installer", "a udeb belongs in the section `%s`, not `%s`")
	}
}
