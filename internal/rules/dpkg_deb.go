package rules

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
)

// databaseFields are those that dpkg keeps to its own database.
var databaseFields = []string{"status", "config-version", "triggers-pending", "triggers-awaited"}

var ForbiddenBinaryField = &Rule{
	Code:     "forbidden-binary-field",
	Severity: Error,
	Summary:  "A field that dpkg-deb refuses in a package",
	Explanation: "`Status`, `Config-Version`, `Triggers-Pending` and `Triggers-Awaited` belong to dpkg's database, and configuration files " +
		"are listed in `DEBIAN/conffiles`. No name may be a single character. In `debian/control` this holds for `XB-` fields, which reach the package.",
	Example:     "Package: demo\nStatus: install ok installed\n",
	ExamplePath: "DEBIAN/control",
	Roles:       control.Built | sourceTreeRoles,
	Stanza:      checkForbiddenFields,
}

func checkForbiddenFields(p *Pass) {
	for i := range p.Fields {
		f := &p.Fields[i]
		if reason := whyForbidden(p, f); reason != "" {
			offerRemoval(p, p.Report(f.NameSpan(), "dpkg-deb refuses `%s`: %s", usualName(f), reason), f)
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
	}
	return ""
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
