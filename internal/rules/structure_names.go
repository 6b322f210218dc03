package rules

import (
	"slices"
	"strings"
	"sync"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/spelling"
)

// mostGuesses bounds the fields or items that get a suggestion or a fix, each of which
// costs a search or a pass over the stanza.
const mostGuesses = 200

// usualName keeps messages the same whatever the case of a name.
func usualName(f *control.Field) string {
	if f.Spec != nil {
		return f.Spec.Name
	}
	return f.Name
}

// cutExtension splits a name after its X[SBC]*- prefix, which is empty if it has none.
func cutExtension(name string) (prefix, rest string) {
	if name[0] == 'X' || name[0] == 'x' {
		if rest, found := strings.CutPrefix(strings.TrimLeft(name[1:], "SBCsbc"), "-"); found {
			return name[:len(name)-len(rest)], rest
		}
	}
	return "", name
}

func isExtension(f *control.Field) bool {
	prefix, _ := cutExtension(f.Name)
	return prefix != ""
}

// meansField reports whether dpkg takes f for a field, as it takes XC-Package-Type for Package-Type.
func meansField(f *control.Field, name string) bool {
	prefix, rest := cutExtension(f.Name)
	return len(prefix) != len("X-") && strings.EqualFold(rest, name)
}

func belongs(f *control.Field, role control.Role) bool { return f.Spec != nil && role.Is(f.Spec.Roles) }

// offerRename adds no fix that would give the stanza a field twice.
func offerRename(p *Pass, finding *Finding, f *control.Field, name string) {
	if len(p.Fields) <= mostGuesses && p.Field(name) == nil {
		offerValue(finding, f.NameSpan(), name)
	}
}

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

func checkUnknownFields(p *Pass) {
	for i := range p.Fields {
		f := &p.Fields[i]
		if f.Spec != nil || isExtension(f) || placeholder.In(f.Name) || isTemplated(p, f.Name) {
			continue
		}
		if i > 0 && lacksIndent(p, &p.Fields[i-1], f) {
			p.Report(f.NameSpan(), "dpkg takes this line for a field `%s`; to continue the field above, it needs an indent", f.Name).
				As(Warning).ReviewFix("Indent the line", deb822.Insert(f.Start, " "))
			continue
		}
		var meant string
		if i < mostGuesses {
			meant = meantField(f, p.Role)
		}
		switch {
		case meant != "":
			offerRename(p, p.Report(f.NameSpan(), "`%s` is not a known field; did you mean `%s`?", f.Name, meant), f, meant)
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

func checkMisplacedFields(p *Pass) {
	// Without its name a stanza may be the rest of the one above, so its role is a guess.
	if p.Broken() || p.Role == control.Binary && p.Field("Package") == nil {
		return
	}
	for i := range p.Fields {
		f := &p.Fields[i]
		if f.Spec == nil || belongs(f, p.Role) || isExtension(f) {
			continue
		}
		if p.Role == control.Source && f.Is("Package") {
			reportLostBlankLine(p, f).As(Error)
			return
		}
		if meant := meantField(f, p.Role); meant != "" {
			offerRename(p, p.Report(f.NameSpan(), "here `%s` is spelt `%s`", f.Spec.Name, meant), f, meant)
		} else {
			p.Report(f.NameSpan(), "`%s` has no effect here: %s", f.Spec.Name, homeOf(f.Spec.Name, p.Role))
		}
	}
}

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

func checkFieldCase(p *Pass) {
	for i := range p.Fields {
		if f := &p.Fields[i]; f.Spec != nil && f.Name != f.Spec.Name {
			p.Report(f.NameSpan(), "`%s` is usually written `%s`", f.Name, f.Spec.Name).
				SafeFix("Change to "+f.Spec.Name, Edit{Span: f.NameSpan(), Text: f.Spec.Name})
		}
	}
}

// specBehindPrefix returns the row for a field such as XS-Testsuite, or nil.
func specBehindPrefix(f *control.Field, role control.Role) *control.Spec {
	if prefix, rest := cutExtension(f.Name); f.Spec == nil && len(prefix) > len("X-") {
		if spec := control.Lookup(rest, role); spec != nil && role.Is(spec.Roles) {
			return spec
		}
	}
	return nil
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
		if spec.ReplacedBy != "" && len(p.Fields) <= mostGuesses && p.Field(spec.ReplacedBy) == nil {
			offerRename(p, finding, f, spec.ReplacedBy)
		} else {
			offerRemoval(p, finding, f)
		}
	}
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
