package control

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

// A substvarHelper is a packaging tool outside debhelper that sets the substvars with one prefix.
type substvarHelper struct {
	// prefix is what stands before the colon, and dependency the usual build dependency for the tool.
	prefix, dependency string
	// addOn is the one of [packaging.AddOns] that comes with the tool, or nil.
	addOn *packaging.AddOn
	// signs are parts of the names of other packages that may set the substvars.
	signs []string
}

var substvarHelpers = [...]substvarHelper{
	{"python3", "dh-sequence-python3", packaging.LookupAddOn("python3"), []string{"dh-python", "dh-virtualenv"}},
	{"sphinxdoc", "dh-sequence-sphinxdoc", packaging.LookupAddOn("sphinxdoc"), nil},
	{"ruby", "gem2deb", packaging.LookupAddOn("ruby"), nil},
	{"java", "javahelper", packaging.LookupAddOn("javahelper"), []string{"-debian-helper"}},
	{"maven", "maven-debian-helper", nil, []string{"maven", "-debian-helper", "dh-clojure"}},
	// Any -dev package may bring the add-on, but a source that uses it names one of these.
	{"gir", "dh-sequence-gir", nil, []string{"gobject-introspection", "girepository", "dh-sequence-gir"}},
	{"haskell", "haskell-devscripts", nil, []string{"haskell"}},
	{"ocaml", "dh-ocaml", packaging.LookupAddOn("ocaml"), nil},
	{"php", "dh-php", packaging.LookupAddOn("php"), []string{"dh-sequence-php"}},
	{"elpa", "dh-elpa", packaging.LookupAddOn("elpa"), []string{"elpa"}},
	{"cli", "cli-common-dev", packaging.LookupAddOn("cli"), nil},
}

func (h substvarHelper) mayComeWith(pkg string) bool {
	return h.addOn != nil && h.addOn.MayComeWith(pkg) || slices.ContainsFunc(h.signs, func(sign string) bool { return strings.Contains(pkg, sign) })
}

// BuildTools is what the build dependencies of a source say of how it is built. The zero value says nothing.
type BuildTools struct {
	// UsesLibraries says that it needs the headers of a shared library, and so links programs.
	UsesLibraries bool
	// LacksPythonSequence says that none of them makes dh run dh_python3.
	LacksPythonSequence bool
	// lacks has an entry for each of substvarHelpers.
	lacks [len(substvarHelpers)]bool
}

// BuildTools reads the build dependencies of a source stanza.
func (s *Stanza) BuildTools() BuildTools {
	var names []string
	for i := range s.Fields {
		f := &s.Fields[i]
		if !f.IsRelation() || f.Spec.Relation.Family != BuildNeeds {
			continue
		}
		if f.Broken || len(f.Errors) > 0 || placeholder.In(f.Value) {
			return BuildTools{}
		}
		for _, clause := range f.Relations {
			for _, r := range clause.Alternatives {
				names = append(names, r.Name)
			}
		}
	}

	tools := BuildTools{UsesLibraries: slices.ContainsFunc(names, isLibraryHeaders)}
	all := strings.Join(names, " ")
	tools.LacksPythonSequence = all != "" && !strings.Contains(all, "dh-sequence-py") && !strings.Contains(all, "debputy")
	for i, helper := range substvarHelpers {
		tools.lacks[i] = all != "" && !slices.ContainsFunc(names, helper.mayComeWith)
	}
	return tools
}

// isLibraryHeaders leaves out the -dev packages of languages that link statically.
func isLibraryHeaders(name string) bool {
	return strings.HasPrefix(name, "lib") && strings.HasSuffix(name, "-dev") &&
		!strings.HasPrefix(name, "librust-") && !strings.HasPrefix(name, "libghc-") && !strings.HasSuffix(name, "-ocaml-dev") && !strings.HasSuffix(name, "-cil-dev")
}

// helperOf returns the index of the helper that sets a well-known substvar, or -1.
func helperOf(substvar string) int {
	prefix, _, _ := strings.Cut(substvar, ":")
	i := slices.IndexFunc(substvarHelpers[:], func(h substvarHelper) bool { return h.prefix == prefix })
	if i < 0 || LookupSubstvar(substvar) == nil {
		return -1
	}
	return i
}

// NeedsHelper reports whether a substvar is set by a tool that debhelper does not bring in.
func NeedsHelper(substvar string) bool { return helperOf(substvar) >= 0 }

// HelperOf returns the usual build dependency for the tool that sets a substvar, and the tool's command.
// [NeedsHelper] must hold.
func HelperOf(substvar string) (dependency, command string) {
	return substvarHelpers[helperOf(substvar)].dependency, strings.TrimPrefix(LookupSubstvar(substvar).Link, manualNamed)
}

// Missing returns the build dependency that would set a substvar, if the source has none that does, or else "".
func (t BuildTools) Missing(substvar string) string {
	if i := helperOf(substvar); i >= 0 && t.lacks[i] {
		return substvarHelpers[i].dependency
	}
	return ""
}
