package control

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

// A SubstvarHelper is a packaging tool outside debhelper that sets the substvars with one prefix.
type SubstvarHelper struct {
	// Prefix is what stands before the colon, and Package the usual build dependency for the tool.
	Prefix, Package string
	// signs are parts of the names of the packages that hold the tool or depend on it.
	signs []string
}

var substvarHelpers = [...]SubstvarHelper{
	{"python3", "dh-sequence-python3", []string{"dh-python", "dh-sequence-py", "pybuild", "stdeb", "dh-virtualenv"}},
	{"sphinxdoc", "dh-sequence-sphinxdoc", []string{"sphinx", "furo", "breathe", "myst", "theme", "numpydoc"}},
	{"ruby", "gem2deb", []string{"gem2deb", "dh-sequence-ruby"}},
	{"java", "javahelper", []string{"javahelper", "-debian-helper"}},
	{"maven", "maven-debian-helper", []string{"maven", "-debian-helper", "dh-clojure"}},
	{"gir", "dh-sequence-gir", []string{"gobject-introspection", "girepository", "dh-sequence-gir"}},
	{"haskell", "haskell-devscripts", []string{"haskell"}},
	{"ocaml", "dh-ocaml", []string{"dh-ocaml", "dh-sequence-ocaml", "dh-coq"}},
	{"php", "dh-php", []string{"dh-php", "dh-sequence-php"}},
	{"elpa", "dh-elpa", []string{"elpa"}},
	{"cli", "cli-common-dev", []string{"cli-common", "dh-sequence-cli"}},
}

// BuildTools is what the build dependencies of a source say of how it is built. The zero value says nothing.
type BuildTools struct {
	// UsesLibraries says that it needs the headers of a shared library, and so links programs.
	UsesLibraries bool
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
	for i, helper := range substvarHelpers {
		tools.lacks[i] = all != "" && !slices.ContainsFunc(helper.signs, func(sign string) bool { return strings.Contains(all, sign) })
	}
	return tools
}

// isLibraryHeaders leaves out the -dev packages of languages that link statically.
func isLibraryHeaders(name string) bool {
	return strings.HasPrefix(name, "lib") && strings.HasSuffix(name, "-dev") &&
		!strings.HasPrefix(name, "librust-") && !strings.HasPrefix(name, "libghc-") && !strings.HasSuffix(name, "-ocaml-dev") && !strings.HasSuffix(name, "-cil-dev")
}

// Missing returns the helper that sets a substvar, if no build dependency brings it in, or else nil.
func (t BuildTools) Missing(substvar string) *SubstvarHelper {
	prefix, _, _ := strings.Cut(substvar, ":")
	for i := range substvarHelpers {
		if t.lacks[i] && substvarHelpers[i].Prefix == prefix {
			return &substvarHelpers[i]
		}
	}
	return nil
}
