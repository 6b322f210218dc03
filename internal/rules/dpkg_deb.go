package rules

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/version"
)

// databaseFields are those that dpkg keeps to its own database.
var databaseFields = []string{"status", "config-version", "triggers-pending", "triggers-awaited"}

var ForbiddenBinaryField = &Rule{
	Code:     "forbidden-binary-field",
	Severity: Error,
	Summary:  "A field that dpkg-deb refuses in a package",
	Explanation: "`Status`, `Config-Version`, `Triggers-Pending` and `Triggers-Awaited` belong to dpkg's database, and configuration files " +
		"are listed in `DEBIAN/conffiles`. No name may be a single character. In `debian/control` this holds for `XB-` fields, which reach the package, " +
		"and such a field must have a value that is valid there: dpkg-gencontrol does not resolve the restrictions in `XB-Depends`.",
	Example:     "Package: demo\nStatus: install ok installed\n",
	ExamplePath: "DEBIAN/control",
	Roles:       control.Built | sourceTreeRoles,
	Stanza:      checkForbiddenFields,
	File:        checkInheritedRelations,
}

func checkForbiddenFields(p *Pass) {
	for i := range p.Fields {
		f := &p.Fields[i]
		reason := whyForbidden(p, f)
		if reason == "" {
			continue
		}
		finding := p.Report(f.NameSpan(), "dpkg-deb refuses `%s`: %s", usualName(f), reason)
		// These come with a stanza copied from "dpkg -s". Any other field says something that its author meant.
		if slices.ContainsFunc(databaseFields, f.Is) {
			offerRemoval(p, finding, f)
		}
	}
}

// whyForbidden returns the reason why dpkg-deb refuses a field, or "".
func whyForbidden(p *Pass, f *control.Field) string {
	name := f.Name
	if p.Role != control.Built {
		var prefix string
		if prefix, name = cutExtension(name); !strings.ContainsAny(prefix, "Bb") || f.Value == "" || !p.Role.Is(sourceTreeRoles) {
			return ""
		}
	}
	switch {
	case len(name) == 1:
		return "a field name needs two characters or more"
	case slices.ContainsFunc(databaseFields, func(field string) bool { return strings.EqualFold(field, name) }):
		return "only dpkg's database has this field"
	case strings.EqualFold(name, "Conffiles") && f.Value != "" && !isConffileList(p, f):
		return "list configuration files in `DEBIAN/conffiles`"
	case p.Role == control.Built || mayHoldToken(p, f):
	case isCheckedRelation(name):
		// dpkg-gencontrol writes the real field over it. In the source stanza that depends on each package.
		if p.Role == control.Binary && p.Value(name) == "" {
			return whyInvalidRelations(p.Stanza, f, name)
		}
	case !placeholder.In(f.Value) && !isValidInPackage(name, f.Value):
		return "it reaches the package as `" + name + "`, which cannot have this value"
	}
	return ""
}

// checkInheritedRelations is for a field such as XB-Depends in the source stanza, which reaches each package that lacks the real one.
func checkInheritedRelations(p *FilePass) {
	i := sourceStanzaOf(p)
	if i < 0 {
		return
	}
	source := p.Stanza(i)
	for j := range source.Fields {
		f := &source.Fields[j]
		prefix, name := cutExtension(f.Name)
		if !strings.ContainsAny(prefix, "Bb") || f.Value == "" || source.HasStrayTokens || !isCheckedRelation(name) {
			continue
		}
		inherits := func(s *control.Stanza) bool { return s.Role == control.Binary && s.Value(name) == "" }
		if reason := whyInvalidRelations(source, f, name); reason != "" && p.Find(inherits) >= 0 {
			p.Report(i, f.NameSpan(), "dpkg-deb refuses `%s`: %s", f.Name, reason)
		}
	}
}

// isCheckedRelation reports whether dpkg-deb parses the field of a name as relations.
func isCheckedRelation(name string) bool {
	spec := control.Lookup(name, control.Built)
	return spec != nil && control.Built.Is(spec.Roles) && spec.Relation != nil && !strings.HasSuffix(spec.Name, "Built-Using")
}

// whyInvalidRelations is for a field with a prefix, whose relations dpkg-gencontrol copies as they are written.
func whyInvalidRelations(s *control.Stanza, f *control.Field, name string) string {
	list, err := deps.Parse(f.Value, control.Lookup(name, control.Built).Relation.Options)
	isRestricted := func(c deps.Clause) bool { return slices.ContainsFunc(c.Alternatives, deps.Relation.IsRestricted) }
	start := "it reaches the package as `" + name + "`, "
	switch {
	case slices.ContainsFunc(list, isRestricted):
		return start + "with its restrictions still in it; drop the prefix"
	case placeholder.In(f.Value):
		// dpkg-gencontrol tidies the commas of a field in which it expands a substvar.
	case err != nil:
		return start + "which cannot have this value"
	case strings.Count(f.Value, ",") >= len(list) || strings.Contains(s.Text[f.Colon:f.ValueStart], "\n"):
		return start + "where it must start beside the name and have no empty item; drop the prefix"
	}
	return ""
}

// isValidInPackage reports whether dpkg-deb takes the value of a field that dpkg-gencontrol copies unchecked.
func isValidInPackage(name, value string) bool {
	spec := control.Lookup(name, control.Built)
	if spec == nil || !control.Built.Is(spec.Roles) {
		return true
	}
	switch spec.Name {
	case "Architecture":
		return !strings.ContainsAny(value, control.Blanks)
	case "Multi-Arch", "Essential", "Protected":
		return spec.Value(strings.ToLower(value)) != nil
	case "Version":
		_, err := version.Parse(value)
		return err == nil
	}
	return true
}

// isConffileList reports whether f is as in dpkg's database, with a path and a sum on each further line.
func isConffileList(p *Pass, f *control.Field) bool {
	for line := range f.Lines() {
		if len(strings.Fields(line.Text)) < 2 {
			return false
		}
	}
	return startsBelowName(p, f)
}
