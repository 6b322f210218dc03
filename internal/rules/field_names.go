package rules

import (
	"slices"
	"strings"
	"sync"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/spelling"
)

var fieldNamesByRole = sync.OnceValue(func() map[control.Role][]string {
	names := map[control.Role][]string{}
	for _, spec := range control.Specs() {
		for role := control.Source; role.Is(control.AnyRole); role <<= 1 {
			if role.Is(spec.Roles) && spec.Obsolete == "" {
				names[role] = append(names[role], spec.Name)
			}
		}
	}
	return names
})

// otherFieldNames are what other packaging systems, or a loose memory, call Debian's fields.
var otherFieldNames = map[string]string{
	"requires": "Depends", "dependencies": "Depends", "buildrequires": "Build-Depends", "build-requires": "Build-Depends",
	"build-dependencies": "Build-Depends", "build-deps": "Build-Depends", "build-indep-depends": "Build-Depends-Indep",
	"arch": "Architecture", "url": "Homepage", "website": "Homepage", "obsoletes": "Replaces",
}

// meantField returns the field of a role that f was meant to be, or "".
func meantField(f *control.Field, role control.Role) string {
	if isExtension(f) {
		return ""
	}
	names := fieldNamesByRole()[role]
	for _, name := range names {
		if _, bare := cutExtension(name); strings.EqualFold(bare, f.Name) {
			return name
		}
	}
	if f.Spec != nil {
		return ""
	}
	if name := otherFieldNames[strings.ToLower(f.Name)]; role != control.Built && slices.Contains(names, name) {
		return name
	}
	return spelling.Nearest(f.Name, names)
}

// lacksIndent recognises "perl:any" after a comma, and an address after a description.
func lacksIndent(p *Pass, above, f *control.Field) bool {
	isGlued := f.Value != "" && f.ValueStart == f.Colon+1 && f.Name == strings.ToLower(f.Name)
	return isGlued && p.Kind != control.TemplateFile &&
		(above.IsRelation() && strings.HasSuffix(above.Value, ",") || above.Is("Description") && strings.HasPrefix(f.Value, "//"))
}

var UnknownField = &Rule{
	Code:     "unknown-field",
	Severity: Warning,
	Summary:  "A field that no tool knows, often a misspelt one",
	Explanation: "dpkg leaves it out of the packages that it builds. The fix writes the nearest known name. A field of your own starts with " +
		"`X-`, or with `XS-`, `XB-` or `XC-` to be copied to the source package, the binary package or the `.changes` file. " +
		"`DEBIAN/control` and templates may hold any field, so there only likely misspellings are reported. " +
		"A misspelt field that is mandatory, or that holds debhelper's compat level, is an error. autopkgtest skips a test with any field that it does not know, whatever the prefix.",
	Example: "Package: demo\nSugests: aa\n",
	Roles:   control.Authored,
	Stanza:  checkUnknownFields,
}

func checkUnknownFields(p *Pass) {
	for i := range p.Fields {
		f := &p.Fields[i]
		// autopkgtest knows no prefix.
		isOwn := isExtension(f) && p.Role != control.Test
		if f.Spec != nil || isOwn || placeholder.In(f.Name) || isTemplated(p, f.Name) || whyForbidden(p, f) != "" {
			continue
		}
		if i > 0 && lacksIndent(p, &p.Fields[i-1], f) {
			p.Report(f.NameSpan(), "dpkg takes this line for a field `%s`; to continue the field above, it needs an indent", f.Name).
				As(Warning).ReviewFix("Indent the line", deb822.Insert(f.Start, " "))
			continue
		}
		var meant string
		if i < maxGuesses {
			meant = meantField(f, p.Role)
		}
		switch {
		case meant != "":
			reportMisspeltField(p, f, meant)
		case p.Role == control.Built || p.Kind == control.TemplateFile:
		case p.Role == control.Test:
			p.Report(f.NameSpan(), "`%s` is not a known field, so autopkgtest skips these tests", f.Name)
		case p.Role == control.Equivs:
			p.Report(f.NameSpan(), "`%s` is not a field that equivs knows", f.Name)
		default:
			p.Report(f.NameSpan(), "`%s` is not a known field; one of your own starts with `X-`, or with `XS-` or `XB-` to reach the package", f.Name)
		}
	}
}

// maySpellOtherField reports whether a name may be written as it is on purpose: a known one that is marked
// to turn it off or for a script, as in _Description and Depends2, or RPM's Obsoletes, which does more than Replaces.
func maySpellOtherField(name, meant string) bool {
	name, meant = strings.ToLower(name), strings.ToLower(meant)
	suffix, isLonger := strings.CutPrefix(name, meant)
	return name == "obsoletes" || strings.HasSuffix(name, meant) || isLonger && strings.Trim(suffix, "0123456789_-") == ""
}

func reportMisspeltField(p *Pass, f *control.Field, meant string) {
	var finding *Finding
	if compatFieldMeantBy(f) == meant && lacksOtherCompat(p) {
		finding = p.Report(f.NameSpan(), "`%s` is not a known field, so debhelper stops without a compat level; did you mean `%s`?", f.Name, meant).As(Error)
	} else {
		finding = p.Report(f.NameSpan(), "`%s` is not a known field; did you mean `%s`?", f.Name, meant)
	}
	offerRename(p, finding, f, meant)
	keepForEditorIf(maySpellOtherField(f.Name, meant), finding)
	if p.Role.Is(control.Lookup(meant, p.Role).Required) && meant != "Standards-Version" && p.Field(meant) == nil && !p.Kind.IsTemplate() {
		finding.As(Error)
	}
}

var MisplacedField = &Rule{
	Code:     "misplaced-field",
	Severity: Warning,
	Summary:  "A known field in a stanza where it has no effect",
	Explanation: "dpkg drops `Depends` from a source stanza and `Build-Depends` from a binary one with only a warning, " +
		"which is easily missed in a build log. The message says where the field belongs. A blank line that comes some fields too early is reported once.",
	Example:    "Source: demo\nDepends: aa\n",
	Roles:      control.Authored,
	Structural: true,
	Stanza:     checkMisplacedFields,
	File:       checkFieldsFromAbove,
}

func checkMisplacedFields(p *Pass) {
	// Without its name a stanza may be the rest of the one above, so its role is a guess.
	if p.Broken() || p.Role == control.Binary && p.Field("Package") == nil || check.FieldsOfStanzaAbove(p.Stanza, check.Repeats(p.Stanza)) != nil {
		return
	}
	for i := range p.Fields {
		f := &p.Fields[i]
		if prefix, name := cutExtension(f.Name); p.Role == control.Binary && strings.ContainsAny(prefix, "Bb") && isCheckedRelation(name) && p.Value(name) != "" && f.Value != "" {
			p.Report(f.NameSpan(), "`%s` has no effect: dpkg-gencontrol writes `%s` over it", f.Name, p.Field(name).Spec.Name)
		}
		if f.Spec == nil || belongs(f, p.Role) || isExtension(f) && p.Role != control.Test || whyForbidden(p, f) != "" {
			continue
		}
		if p.Role == control.Source && f.Is("Package") {
			reportLostBlankLine(p, f).As(Error)
			return
		}
		if meant := meantField(f, p.Role); meant != "" {
			offerRename(p, p.Report(f.NameSpan(), "here `%s` is spelt `%s`", f.Spec.Name, meant), f, meant)
		} else if p.Role == control.Test {
			p.Report(f.NameSpan(), "autopkgtest does not know `%s`, so it skips these tests: %s", f.Spec.Name, homeOf(f.Spec.Name, p.Role))
		} else {
			p.Report(f.NameSpan(), "`%s` has no effect here: %s", f.Spec.Name, homeOf(f.Spec.Name, p.Role))
		}
	}
}

func checkFieldsFromAbove(p *FilePass) { reportEarlyBlankLines(p, false) }

// homeOf says where a field belongs, to one who wrote it in a stanza of another role.
func homeOf(name string, role control.Role) string {
	fits := func(home control.Role) bool { return home.Is(control.Lookup(name, home).Roles) }
	switch {
	case role == control.Equivs:
		return "equivs does not pass it on"
	case name == "Version" && role.Is(sourceTreeRoles):
		return "the version comes from `debian/changelog`"
	case fits(control.Source) && role == control.Binary:
		return "it belongs in the source stanza"
	case fits(control.Binary) && role == control.Source:
		return "it belongs in the stanza of a binary package"
	case fits(control.Source), fits(control.Binary):
		return "it belongs in `debian/control`"
	case fits(control.Test):
		return "it belongs in `debian/tests/control`"
	case fits(control.Generated):
		return "dpkg or the archive writes it"
	}
	return "only equivs reads it"
}

var CuteField = &Rule{
	Code:        "cute-field",
	Severity:    Hint,
	Summary:     "A field name in unusual case",
	Explanation: "dpkg ignores the case of names, but readers and simple scripts expect the usual spelling.",
	Example:     "Package: demo\nMulti-arch: foreign\n",
	Roles:       control.Authored,
	Stanza:      checkFieldCase,
}

func checkFieldCase(p *Pass) {
	for i := range p.Fields {
		if f := &p.Fields[i]; f.Spec != nil && f.Name != f.Spec.Name {
			p.Report(f.NameSpan(), "`%s` is usually written `%s`", f.Name, f.Spec.Name).
				SafeFix("Change to "+f.Spec.Name, Edit{Span: f.NameSpan(), Text: f.Spec.Name})
		}
	}
}

var DuplicatePackageType = &Rule{
	Code:        "duplicate-package-type",
	Severity:    Error,
	Summary:     "`Package-Type` both with and without a prefix",
	Explanation: "debhelper takes `XC-Package-Type` and the like for `Package-Type`, and stops at the second, even if they agree.",
	Example:     "Package: demo\nPackage-Type: udeb\nXC-Package-Type: udeb\n",
	Roles:       control.Binary,
	Stanza:      checkPackageTypes,
}

func checkPackageTypes(p *Pass) {
	var first *control.Field
	for i := range p.Fields {
		f := &p.Fields[i]
		prefix, rest := cutExtension(f.Name)
		switch {
		case !strings.EqualFold(rest, "Package-Type") || strings.ContainsAny(prefix, "Ss") || p.Kind.IsTemplate():
		case first == nil:
			first = f
		case !first.Is(f.Name):
			finding := p.Report(f.NameSpan(), "debhelper refuses `%s` together with `%s`", usualName(f), usualName(first))
			offerRemoval(p, finding.Relate(first.NameSpan(), "the first one"), f)
			keepForEditorIf(f.Value != first.Value, finding)
		}
	}
}
