package rules

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
)

// specBehindPrefix returns the row for a field such as XS-Testsuite, or nil.
func specBehindPrefix(f *control.Field, role control.Role) *control.Spec {
	if prefix, rest := cutExtension(f.Name); f.Spec == nil && len(prefix) > len("X-") {
		if spec := control.Lookup(rest, role); spec != nil && role.Is(spec.Roles) {
			return spec
		}
	}
	return nil
}

var DeprecatedDebianControlField = &Rule{
	Code:        "deprecated-debian-control-field",
	Severity:    Hint,
	Summary:     "A field that is no longer used",
	Explanation: "The message says why. The fix removes the field, or renames it if it has a successor. Only the editor removes one that an older release's tools still read.",
	Example:     "Source: demo\nDM-Upload-Allowed: yes\n",
	Roles:       sourceTreeRoles,
	Stanza:      checkObsoleteFields,
}

func checkObsoleteFields(p *Pass) {
	for i := range p.Fields {
		f := &p.Fields[i]
		spec := f.Spec
		if spec == nil {
			spec = specBehindPrefix(f, p.Role)
		}
		if spec == nil || spec.Obsolete == "" {
			continue
		}
		finding := p.Report(f.NameSpan(), "`%s` is obsolete: %s", spec.Name, spec.Obsolete).Strike()
		if spec.ReplacedBy != "" && len(p.Fields) <= maxGuesses && p.Field(spec.ReplacedBy) == nil {
			offerRename(p, finding, f, spec.ReplacedBy)
		} else {
			offerRemoval(p, finding, f)
			// The helpers of older releases still read the others.
			keepForEditorIf(spec.Name != "DM-Upload-Allowed", finding)
		}
	}
}

var AdoptedExtendedField = &Rule{
	Code:        "adopted-extended-field",
	Severity:    Hint,
	Summary:     "An `XS-` or `XC-` prefix on a field that dpkg now knows",
	Explanation: "Fields such as `Vcs-Git`, `Testsuite` and `Package-Type` began as extensions. They no longer need the prefix.",
	Example:     "Source: demo\nXS-Testsuite: autopkgtest-pkg-perl\n",
	Roles:       sourceTreeRoles,
	Stanza:      checkAdoptedFields,
}

func checkAdoptedFields(p *Pass) {
	for i := range p.Fields {
		f := &p.Fields[i]
		spec := specBehindPrefix(f, p.Role)
		if spec == nil || spec.Obsolete != "" {
			continue
		}
		// Other prefixes send a field somewhere that dpkg would not.
		prefix, _ := cutExtension(f.Name)
		if spec.Name == "Package-Type" || p.Role == control.Source && strings.EqualFold(prefix, "XS-") && control.SourceEntry.Is(spec.Roles) {
			offerRename(p, p.Report(f.NameSpan(), "`%s` no longer needs a prefix", spec.Name), f, spec.Name)
		}
	}
}
