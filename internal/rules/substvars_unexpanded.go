package rules

import (
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

var UnexpandedSubstvar = &Rule{
	Code:     "unexpanded-substvar",
	Severity: Error,
	Summary:  "A substvar where nothing expands it",
	Explanation: "The tools read build dependencies, package names, `Architecture` and `Build-Profiles` as they are written, and so all of " +
		"`debian/tests/control` and `DEBIAN/control`. Write the value out. Templates such as `control.in` are not reported.",
	Example: "Source: demo\nBuild-Depends: ${misc:Depends}\n",
	Roles:   control.AnyRole,
	Stanza:  checkUnexpandedSubstvars,
}

func checkUnexpandedSubstvars(p *Pass) {
	if p.Kind.IsTemplate() {
		return
	}
	for i := range p.Fields {
		f := &p.Fields[i]
		for span, name := range substvarsIn(f) {
			switch {
			case !belongs(f, p.Role) || !isParsed(f):
			case p.Role == control.Test && !f.IsRelation():
				p.Report(span, "${%s} is not expanded here, so the test is skipped", name).As(Warning)
			case !p.Role.Is(expandedRoles):
				p.Report(span, "${%s} is not expanded here: dpkg-gencontrol does that only from debian/control", name)
			case isExpanded(f):
			case f.IsRelation():
				p.Report(span, "${%s} stops the build, since dpkg-checkbuilddeps reads %s without expanding it", name, f.Spec.Name)
			default:
				p.Report(span, "${%s} stops the build, since `%s` is read before substvars are expanded", name, f.Spec.Name)
			}
		}
	}
}

// expandedRoles are the stanzas that go through dpkg-gencontrol.
const expandedRoles = sourceTreeRoles | control.Equivs

// isParsed reports whether some tool stops at a "${" that is left in a known field.
func isParsed(f *control.Field) bool {
	switch f.Spec.Name {
	case "Package", "Version", "Architecture", "Build-Profiles", "X-DH-Build-For-Type", "Multi-Arch", "Essential", "Protected":
		return true
	case "Source":
		return !control.Built.Is(f.Spec.Roles)
	}
	return f.IsRelation()
}

// isExpanded reports whether a known field is parsed only after dpkg-gencontrol has expanded its substvars.
func isExpanded(f *control.Field) bool {
	return f.IsRelation() && !control.Source.Is(f.Spec.Roles) || f.Is("Multi-Arch") || f.Is("Essential") || f.Is("Protected")
}

var InvalidSubstvarName = &Rule{
	Code:     "invalid-substvar-name",
	Severity: Error,
	Summary:  "A `${...}` that dpkg does not take for a substvar",
	Explanation: "A name has only letters, digits, `-` and `:`. dpkg leaves anything else in the field, which then does not parse. " +
		"Rename the variable where it is set too.",
	Example: "Package: demo\nDepends: ${my_pkg:Depends}\n",
	Roles:   control.Binary | control.Equivs,
	Stanza:  checkSubstvarNames,
}

func checkSubstvarNames(p *Pass) {
	if p.Kind.IsTemplate() {
		return
	}
	for i := range p.Fields {
		f := &p.Fields[i]
		for span, name := range substvarsIn(f) {
			if !belongs(f, p.Role) || !isExpanded(f) || isSubstvarName(name) || isTemplated(p, name) {
				continue
			}
			finding := p.Report(span, "dpkg does not expand ${%s}: a substvar's name is made of letters, digits, `-` and `:`", name)
			if intended := intendedSubstvar(name); intended != "" {
				offerSubstvar(finding, intended)
			}
		}
	}
}

// isSubstvarName allows other substvars within a name, since dpkg expands those first.
func isSubstvarName(name string) bool {
	for i := 0; i < len(name); i++ {
		switch c := name[i]; {
		case c == '$':
			n := placeholder.Len(name[i:])
			if n == 0 || !isSubstvarName(name[i+2:i+n-1]) {
				return false
			}
			i += n - 1
		case c != '-' && c != ':' && (c < '0' || c > '9') && (c|0x20 < 'a' || c|0x20 > 'z'):
			return false
		}
	}
	return name != ""
}
