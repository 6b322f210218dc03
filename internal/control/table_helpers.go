package control

// helperFields are read by debhelper and the packaging tools of single languages.
var helperFields = []*Spec{
	{
		Name: "X-DH-Compat", Roles: Source, Link: debhelperManual + "#COMPATIBILITY_LEVELS",
		Doc: "The debhelper compat level, for a package that does not build-depend on `debhelper-compat`.",
	},
	{
		Name: "X-DH-Build-For-Type", Roles: Binary, Default: "host", Link: debhelperManual,
		Doc: "In a cross compiler's source, which architecture the package's files are for.",
		Values: []Value{
			{Name: "host", Doc: "The one that the package is installed on."},
			{Name: "target", Doc: "The one that the compiler makes code for."},
		},
	},
	{
		Name: "X-Doc-Main-Package", Roles: Binary, Link: manualNamed + "dh_installdocs",
		Doc: "For a documentation package, the package of this source under whose folder in `/usr/share/doc` the files go.",
	},
	{
		Name: "Doc-Main-Package", Roles: Binary, Link: manualNamed + "dh_installdocs",
		Doc: "The same as `X-Doc-Main-Package`.",
	},
	{
		Name: "X-Time64-Compat", Roles: Binary, Link: manualNamed + "dh_makeshlibs",
		Doc: "The name that a library had before the change to 64-bit `time_t`, for `${t64:Provides}`. It is needed only if dropping `t64` does not give that name.",
	},
	{
		Name: "X-Style", Roles: Source, Link: manualNamed + "debputy",
		Doc:    "The layout that formatters keep the packaging in.",
		Values: []Value{{Name: "black", Doc: "Sorted lists with one item a line, a short indent and a trailing comma, much as `wrap-and-sort -ast` writes."}},
	},
	{
		Name: "X-Python3-Version", Roles: Source, Syntax: Text, Link: pythonPolicy + "#specifying-supported-versions",
		Doc: "The versions of Python 3 that the package works with, as in `>= 3.13`. Leave it out if it works with all that Debian supports.",
	},
	retiredForPython2("X-Python-Version", Source),
	retiredForPython2("XS-Python-Version", Source),
	retiredForPython2("XB-Python-Version", Binary),
	{
		Name: "Python-Depends", Roles: Binary, Syntax: Commas, Link: pythonPolicy,
		Doc: "The Python 2 modules that python-support turned into dependencies.", Obsolete: "Debian no longer has python-support",
	},
	{
		Name: "XS-Go-Import-Path", Roles: Source, Syntax: Commas, Link: "https://go-team.pages.debian.net/packaging.html",
		Doc: "The paths by which Go code imports this source. dh-golang builds under the first.",
	},
	{
		Name: "X-Cargo-Crate", Roles: Source, Link: "https://wiki.debian.org/Teams/RustPackaging/Policy",
		Doc: "The name of the Rust crate, which dh-cargo otherwise derives from the name of the source.",
	},
	{
		Name: "X-DhRuby-Root", Roles: Binary, Link: manualNamed + "dh_ruby",
		Doc: "In a source with several Ruby libraries, the folder that this package is built from.",
	},
	retiredForRuby("XS-Ruby-Versions", Source),
	retiredForRuby("XB-Ruby-Versions", Binary),
	{
		Name: "XB-Cnf-Visible-Pkgname", Roles: Binary, Link: policy + "ch-controlfields.html#user-defined-fields",
		Doc: "The package that command-not-found suggests for this one's commands.",
	},
}

func retiredForPython2(name string, role Role) *Spec {
	return &Spec{
		Name: name, Roles: role, Syntax: Text, Link: pythonPolicy + "#specifying-supported-versions",
		Doc: "The versions of Python 2 that the package works with.", Obsolete: "Debian no longer has Python 2",
	}
}

func retiredForRuby(name string, role Role) *Spec {
	return &Spec{
		Name: name, Roles: role, Syntax: Text, Link: manualNamed + "dh_ruby",
		Doc: "The versions of Ruby that the package works with.", Obsolete: "gem2deb builds for every supported Ruby without it",
	}
}
