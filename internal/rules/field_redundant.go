package rules

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
)

var DebianControlHasEmptyField = &Rule{
	Code:        "debian-control-has-empty-field",
	Severity:    Hint,
	Summary:     "A field without a value",
	Explanation: "It is legal, and dpkg drops it. One that is followed by a comment is taken to be kept on purpose.",
	Example:     "Package: demo\nSuggests:\n",
	Roles:       sourceTreeRoles,
	Stanza:      checkEmptyFields,
}

func checkEmptyFields(p *Pass) {
	if p.Kind.IsTemplate() {
		return
	}
	for i := range p.Fields {
		f := &p.Fields[i]
		isRequired := f.Spec != nil && p.Role.Is(f.Spec.Required)
		if f.Value == "" && !f.Broken && !isRequired && !mustHaveValue(f) && !strings.HasPrefix(p.Text[f.End:], "#") && !blocksInheritance(p, f) {
			reportNeedlessField(p, f, "`%s` is empty, so dpkg drops it", usualName(f))
		}
	}
}

// mustHaveValue reports whether a tool refuses f when it is empty, which other rules report.
func mustHaveValue(f *control.Field) bool {
	return f.Is("Section") || f.Is("Priority") || f.Is("X-DH-Compat") || f.Is("X-DH-Build-For-Type")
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

var InstallableFieldMirrorsSource = &Rule{
	Code:        "installable-field-mirrors-source",
	Severity:    Off,
	Summary:     "A field that repeats what the source stanza says",
	Explanation: "A binary package inherits `Section`, `Priority` and `Homepage`. A copy is one more place to keep up to date.",
	Example:     "Source: demo\nSection: utils\n\nPackage: demo\nSection: utils\n",
	Roles:       control.Binary,
	Stanza:      checkMirroredFields,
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
