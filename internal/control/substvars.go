package control

import "sync"

// A Substvar is a well-known substitution variable.
type Substvar struct {
	// Name is without the dollar and braces.
	Name, Doc, Link string
	// Fields are where it usually goes.
	Fields []string
	// IsVersion says that it stands for a version, rather than for relations or text.
	IsVersion bool
	// Obsolete says why it is no longer used. ReplacedBy names its successor, if any.
	Obsolete, ReplacedBy string
}

// LookupSubstvar finds a well-known variable by its exact name, or returns nil.
func LookupSubstvar(name string) *Substvar { return substvarsByName()[name] }

var substvarsByName = sync.OnceValue(func() map[string]*Substvar {
	byName := make(map[string]*Substvar, len(Substvars))
	for i := range Substvars {
		byName[Substvars[i].Name] = &Substvars[i]
	}
	return byName
})

// forField describes ${tool:Field}, which holds relations for that field.
func forField(tool, field, manual, doc string) Substvar {
	return Substvar{Name: tool + ":" + field, Fields: []string{field}, Doc: doc, Link: manualNamed + manual}
}

func ofDpkg(name, doc string, fields ...string) Substvar {
	return Substvar{Name: name, Doc: doc, Fields: fields, Link: debSubstvars}
}

func versionOfDpkg(name, doc string) Substvar {
	return Substvar{Name: name, Doc: doc, IsVersion: true, Link: debSubstvars}
}

// Substvars are the well-known variables, the most used first. A package may define any other.
var Substvars = []Substvar{
	forField("misc", "Depends", "debhelper", "What the snippets and files added by debhelper need. From compat 14 it is applied without being written."),
	forField("shlibs", "Depends", "dpkg-shlibdeps", "The shared libraries that the package's programs link to, with the versions that they need."),
	forField("misc", "Pre-Depends", "debhelper", "What debhelper's snippets need before the package is unpacked."),
	forField("misc", "Recommends", "debhelper", "What debhelper and its add-ons recommend for the package."),
	forField("misc", "Suggests", "debhelper", "What debhelper and its add-ons suggest for the package."),
	forField("misc", "Breaks", "debhelper", "The packages that break on what debhelper and its add-ons put in the package."),
	forField("misc", "Conflicts", "debhelper", "The packages that conflict with what debhelper and its add-ons put in the package."),
	forField("misc", "Replaces", "debhelper", "The packages that debhelper and its add-ons found this one to replace."),
	forField("misc", "Provides", "debhelper", "The virtual packages that debhelper and its add-ons found this one to provide."),
	forField("misc", "Built-Using", "dh_golang", "The sources built into the package, as found by an add-on such as dh-golang."),
	forField("misc", "Static-Built-Using", "dh_golang", "The sources linked statically into the package, as found by an add-on such as dh-golang."),
	forField("shlibs", "Pre-Depends", "dpkg-shlibdeps", "The shared libraries of the programs given to dpkg-shlibdeps after `-dPre-Depends`."),
	forField("shlibs", "Recommends", "dpkg-shlibdeps", "The shared libraries of the programs given to dpkg-shlibdeps after `-dRecommends`."),
	forField("shlibs", "Suggests", "dpkg-shlibdeps", "The shared libraries of the programs given to dpkg-shlibdeps after `-dSuggests`."),

	versionOfDpkg("binary:Version", "The version of the binary package, with the `+b1` of a rebuild. Use it for an architecture-dependent package of the same source."),
	versionOfDpkg("source:Version", "The version of the source, without the `+b1` of a rebuild. Use it for an `Architecture: all` package of the same source."),
	versionOfDpkg("source:Upstream-Version", "The version of the source with its epoch, but without the Debian revision."),
	versionOfDpkg("dpkg:Version", "The version of the dpkg that builds the package."),
	versionOfDpkg("dpkg:Upstream-Version", "The version of the dpkg that builds the package, without a Debian revision."),

	forField("python3", "Depends", "dh_python3", "The Python interpreter and modules that the package needs."),
	forField("python3", "Recommends", "dh_python3", "The Python modules that dh_python3 was told to recommend."),
	forField("python3", "Suggests", "dh_python3", "The Python modules that dh_python3 was told to suggest."),
	forField("python3", "Provides", "dh_python3", "The package's names for single versions of Python."),
	forField("perl", "Depends", "dh_perl", "The Perl interpreter, and for a compiled module the ABI that it was built for."),
	forField("ruby", "Depends", "dh_ruby", "The Ruby interpreter and the gems that the gemspec asks for."),
	forField("java", "Depends", "jh_depends", "The packages with the jars on the class path, and a Java runtime for a program."),
	forField("java", "Recommends", "jh_installjavadoc", "The documentation packages that the Javadoc links to."),
	forField("maven", "Depends", "mh_resolve_dependencies", "The packages with the Maven artifacts that the POM needs."),
	forField("gir", "Depends", "dh_girepository", "The typelibs and libraries that the package's introspection data needs."),
	forField("gir", "Provides", "dh_girepository", "A virtual package for each piece of introspection data."),
	forField("sphinxdoc", "Depends", "dh_sphinxdoc", "The scripts and themes that the Sphinx documentation links to."),
	forField("sphinxdoc", "Built-Using", "dh_sphinxdoc", "The sources of the Sphinx files copied into the documentation."),
	forField("haskell", "Depends", "dh_haskell_depends_cabal", "The Haskell libraries that the package needs, by their ABI."),
	forField("haskell", "Provides", "dh_haskell_provides_ghc", "The virtual package that names the ABI of a Haskell library."),
	forField("ocaml", "Depends", "dh_ocaml", "The OCaml runtime and libraries that the package needs, by their ABI."),
	forField("ocaml", "Provides", "dh_ocaml", "The virtual package that names the ABI of an OCaml library."),
	forField("php", "Depends", "dh_php", "The PHP ABI that an extension was built for."),
	forField("elpa", "Depends", "dh_elpa", "The Emacs add-ons that the package needs."),
	forField("cli", "Depends", "dh_clideps", "The runtime and assemblies that the package's .NET code needs."),
	forField("t64", "Provides", "dh_makeshlibs", "The library's former name, on architectures where 64-bit `time_t` left its ABI as it was."),

	ofDpkg("source:Synopsis", "The first line of the source stanza's `Description`.", "Description"),
	ofDpkg("source:Extended-Description", "The source stanza's `Description`, after its first line.", "Description"),
	ofDpkg("vendor:Name", "The name of the distribution that builds the package, such as `Debian`.", "Description"),
	ofDpkg("vendor:Id", "The name of the distribution that builds the package, in lower case.", "Description"),
	ofDpkg("Newline", "A line break.", "Description"),
	ofDpkg("Space", "A space.", "Description"),
	ofDpkg("Tab", "A tab.", "Description"),
	ofDpkg("Arch", "The architecture that the package is built for."),
	ofDpkg("Installed-Size", "The size of the package's files in KiB. Setting it overrides what dpkg-gencontrol measures."),
	ofDpkg("Extra-Size", "KiB to add to the installed size, for files that the package creates later."),
	ofDpkg("Format", "The version of the `.changes` format."),

	{
		Name: "Source-Version", IsVersion: true, Link: debSubstvars,
		Doc:      "Stood for the version of the binary package, despite its name.",
		Obsolete: "dpkg has removed it, and stops with an error", ReplacedBy: "binary:Version",
	},
}
