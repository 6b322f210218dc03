package rules

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
)

func offerRemoval(p *Pass, finding *Finding, f *control.Field) {
	// Without its only field a stanza would be gone, and a stray line would join the field above.
	if len(p.Fields) > 1 && len(p.Fields) <= mostGuesses && !p.Broken() {
		finding.ReviewFix("Remove "+usualName(f), p.RemoveField(f)...)
	}
}

func reportNeedlessField(p *Pass, f *control.Field, format string, args ...any) {
	offerRemoval(p, p.Report(Span{Start: f.Start, End: max(f.Colon+1, f.ValueSpan().End)}, format, args...).Fade(), f)
}

func checkEmptyFields(p *Pass) {
	if p.Kind == control.TemplateFile {
		return
	}
	for i := range p.Fields {
		f := &p.Fields[i]
		isRequired := f.Spec != nil && p.Role.Is(f.Spec.Required)
		if f.Value == "" && !f.Broken && !isRequired && !strings.HasPrefix(p.Text[f.End:], "#") && !blocksInheritance(p, f) {
			reportNeedlessField(p, f, "`%s` is empty, so dpkg drops it", usualName(f))
		}
	}
}

func blocksInheritance(p *Pass, f *control.Field) bool {
	return p.Role == control.Binary && f.Spec != nil && f.Spec.Inherited && inheritedValue(p, f.Spec.Name) != ""
}

// inheritedValue returns what the source stanza says in a field that binary stanzas inherit.
func inheritedValue(p *Pass, name string) string {
	switch source := p.Outline().Source(); name {
	case "Section":
		return source.Section
	case "Priority":
		return source.Priority
	default:
		return source.Homepage
	}
}

func checkMirroredFields(p *Pass) {
	if p.Field("Package") == nil {
		return
	}
	for i := range p.Fields {
		f := &p.Fields[i]
		if f.Spec != nil && f.Spec.Inherited && isLiteral(p, f) && f.Value == inheritedValue(p, f.Spec.Name) {
			reportNeedlessField(p, f, "the package inherits this `%s` from the source stanza", f.Spec.Name)
		}
	}
}

func reportDefault(p *Pass, f *control.Field) {
	format := "`%s: %s` is the default"
	if f.Is("Priority") || f.Is("Rules-Requires-Root") {
		format += " from dpkg 1.22.13; keep it for builds on Debian 12"
	}
	reportNeedlessField(p, f, format, f.Spec.Name, f.Value)
}

func checkDefaultOf(names ...string) func(*Pass) {
	return func(p *Pass) {
		for _, name := range names {
			if f := literalField(p, name); f != nil && f.Value == f.Spec.Default {
				reportDefault(p, f)
			}
		}
	}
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
