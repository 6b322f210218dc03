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

func checkInapplicableFields(p *Pass) {
	if p.Kind != control.SourceFile || p.Broken() {
		return
	}
	for i := range p.Fields[:min(len(p.Fields), mostGuesses)] {
		f := &p.Fields[i]
		if reason := whyInapplicable(p, f); reason != "" {
			offerRemoval(p, p.Report(f.NameSpan(), "`%s` has no effect %s", usualName(f), reason), f)
		}
	}
}

func whyInapplicable(p *Pass, f *control.Field) string {
	switch {
	case p.Role == control.Source:
		if f.Is("Rules-Requires-Root") && p.Value("Build-Driver") == "debputy" {
			return "with `Build-Driver: debputy`, which runs no `debian/rules`"
		}
	case f.Is("Multi-Arch") && isUdeb(p.Stanza):
		return "in a udeb"
	case (f.Is("X-Time64-Compat") || f.Is("X-DH-Build-For-Type")) && p.Value("Architecture") == "all":
		return "in an `Architecture: all` package"
	case meansField(f, "Installer-Menu-Item"), meansField(f, "Kernel-Version"), meansField(f, "Subarchitecture"):
		if !isUdeb(p.Stanza) && !mayBeUdeb(p.Stanza, p.Outline().Source()) {
			return "without `Package-Type: udeb`"
		}
	}
	return ""
}

func checkUdebsDeclareType(p *Pass) {
	f := p.Field("Package")
	if f != nil && strings.HasSuffix(f.Value, "-udeb") && p.Kind == control.SourceFile && packageTypeOf(p.Stanza) == "" && !hasStandIn(p.Stanza, "Package-Type") && !p.Outline().Broken() {
		p.Report(f.ValueSpan(), "the name is that of a udeb, but the stanza has no `Package-Type: udeb`").
			ReviewFix("Add Package-Type: udeb", p.AddField(f, "Package-Type", "udeb"))
	}
}
