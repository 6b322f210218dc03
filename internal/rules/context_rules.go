package rules

import "github.com/deps-lsp/deps-lsp/internal/control"

// packageStanzas are those in which people describe a binary package.
const packageStanzas = control.Binary | control.Built | control.Equivs

var contextRules = []*Rule{
	{
		Code: "package-relation-with-self", Severity: Warning,
		Summary: "A package that depends on, enhances or breaks itself",
		Explanation: "The relation does nothing, or makes the package uninstallable, and is usually left from copying another stanza. " +
			"Conflicts, Replaces and Provides are not reported, since there the name stands for other packages that provide it. " +
			"Breaks can be meant so too, and gets a hint.",
		Example: "Package: demo\nDepends: demo\n",
		Stanza:  checkRelationWithSelf, Roles: packageStanzas,
	},
	{
		Code: "not-binnmuable-any-depends-any", Severity: Warning,
		Summary: "`= ${source:Version}` between two architecture-dependent packages",
		Explanation: "A binNMU rebuilds the architecture-dependent packages with `+b1` added to their version, while `${source:Version}` " +
			"stays as it was. The package is then uninstallable. The fix writes `${binary:Version}`.",
		Example: "Package: demo\nArchitecture: any\nDepends: libdemo1 (= ${source:Version})\n\nPackage: libdemo1\nArchitecture: any\n",
		Stanza:  checkAnyDependsAny, Roles: control.Binary,
	},
	{
		Code: "not-binnmuable-any-depends-all", Severity: Warning,
		Summary: "`${binary:Version}` on an `Architecture: all` package of the same source",
		Explanation: "A binNMU adds `+b1` to `${binary:Version}`, but does not rebuild `Architecture: all` packages, " +
			"so that version of them never exists. The fix writes `${source:Version}`.",
		Example: "Package: demo\nArchitecture: any\nDepends: demo-data (= ${binary:Version})\n\nPackage: demo-data\nArchitecture: all\n",
		Stanza:  checkAnyDependsAll, Roles: control.Binary,
	},
	{
		Code: "not-binnmuable-all-depends-any", Severity: Warning,
		Summary: "An `Architecture: all` package that needs the exact version of an architecture-dependent one",
		Explanation: "A binNMU changes the version of the other package and leaves this one as it is. " +
			"The fix writes the range from `${source:Version}` to below `${source:Version}.1~`, which takes in every binNMU.",
		Example: "Package: demo-plugins\nArchitecture: all\nDepends: demo (= ${source:Version})\n\nPackage: demo\nArchitecture: any\n",
		Stanza:  checkAllDependsAny, Roles: control.Binary,
	},
	{
		Code: "version-substvar-for-external-package", Severity: Warning,
		Summary: "This source's version in a dependency on a package that it does not build",
		Explanation: "`${source:Version}` and `${binary:Version}` say nothing of another source's versions. Often the package was renamed or dropped. " +
			"A name that some stanza provides counts as built here, and nothing is reported if a substvar might provide it, or an alternative is built here.",
		Example: "Package: demo\nDepends: libother1 (= ${binary:Version})\n",
		Stanza:  checkExternalVersions, Roles: control.Binary,
	},
	{
		Code: "weak-library-dev-dependency", Severity: Warning,
		Summary: "A `-dev` package that accepts other versions of its library",
		Explanation: "Its headers and its `.so` link are for one build of the library, so Policy 8.5 asks for an exact version. " +
			"The fix writes `(= ${binary:Version})`. An upper bound, or a version in a substvar of the package's own, is taken as deliberate.",
		Example: "Package: libdemo-dev\nArchitecture: any\nDepends: libdemo1\n\nPackage: libdemo1\nArchitecture: any\n",
		Stanza:  checkWeakDevDependencies, Roles: control.Binary,
	},
	{
		Code: "intra-source-package-circular-dependency", Severity: Warning,
		Summary: "Packages of one source that depend on one another in a cycle",
		Explanation: "dpkg has to break the cycle somewhere, so one package is configured before what it depends on (Policy 7.2). " +
			"Usually one of the dependencies, such as that of a data package on its program, can be a Recommends. " +
			"Only Depends and Pre-Depends without alternatives or restrictions count. Each group of packages is reported once, with a shortest cycle.",
		Example: "Package: demo\nDepends: demo-data\n\nPackage: demo-data\nDepends: demo\n",
		File:    checkCycles,
	},
	{
		Code: "breaks-without-version", Severity: Hint,
		Summary: "Breaks on every version of a package",
		Explanation: "Breaks tells the package manager to upgrade the other package first, so it normally has a `<<` bound (Policy 7.3). " +
			"A name that the package also replaces or provides is not reported. A virtual package needs no version.",
		Example: "Package: demo\nBreaks: foo\n",
		Stanza:  checkBreaksWithoutVersion, Roles: packageStanzas,
	},
	{
		Code: "depends-on-essential-package-without-using-version", Severity: Hint,
		Summary: "A dependency on an essential package, with no version",
		Explanation: "Essential packages are always installed, and Policy 3.5 asks not to name them, since that can make cycles in upgrades. " +
			"The list is Debian's and another distribution's may differ, so removing the dependency is for review.",
		Example: "Package: demo\nDepends: coreutils\n",
		Stanza:  checkDependsOnEssential, Roles: control.Binary,
	},
	{
		Code: "build-depends-on-essential-package-without-using-version", Severity: Hint,
		Summary:     "A build dependency on an essential package, with no version",
		Explanation: "Essential packages are installed for every build (Policy 4.2). The fix removes the dependency.",
		Example:     "Source: demo\nBuild-Depends: sed\n",
		Stanza:      checkBuildDependsOnEssential, Roles: control.Source,
	},
	{
		Code: "build-depends-on-build-essential-package-without-using-version", Severity: Hint,
		Summary: "A build dependency on build-essential or a part of it, with no version",
		Explanation: "The C and C++ compilers, the C library's headers, make and dpkg-dev are installed for every build (Policy 4.2). " +
			"Naming a compiler also gets in the way of cross builds. The fix removes the dependency.",
		Example: "Source: demo\nBuild-Depends: make\n",
		Stanza:  checkBuildDependsOnBuildEssential, Roles: control.Source,
	},
	{
		Code: "build-depends-indep-without-arch-indep", Severity: Warning,
		Summary: "Build-Depends-Indep with no `Architecture: all` package",
		Explanation: "The autobuilders install this field only to build `Architecture: all` packages. " +
			"Its entries are either needless or missing from their builds. The fix moves them to Build-Depends.",
		Example: "Source: demo\nBuild-Depends-Indep: doxygen\n\nPackage: demo\nArchitecture: any\n",
		Stanza:  checkBuildDependsIndep, Roles: control.Source,
	},
	{
		Code: "build-depends-arch-without-arch-dependent-binary", Severity: Warning,
		Summary: "Build-Depends-Arch with only `Architecture: all` packages",
		Explanation: "The autobuilders install this field only to build architecture-dependent packages. " +
			"Its entries are either needless or missing from their builds. The fix moves them to Build-Depends.",
		Example: "Source: demo\nBuild-Depends-Arch: libfoo-dev\n\nPackage: demo\nArchitecture: all\n",
		Stanza:  checkBuildDependsArch, Roles: control.Source,
	},
	{
		Code: "invalid-debhelper-compat", Severity: Error,
		Summary: "A compat level that debhelper cannot read",
		Explanation: "The level is declared once: as `debhelper-compat (= N)` in Build-Depends, with no alternative or restriction, " +
			"or as `X-DH-Compat: N`. Anything else stops the build.",
		Example: "Source: demo\nBuild-Depends: debhelper-compat (>= 13)\n",
		Stanza:  checkCompatDeclaration, Roles: control.Source,
	},
	{
		Code: "package-uses-deprecated-debhelper-compat-version", Severity: Hint,
		Summary: "A debhelper compat level below 10",
		Explanation: "debhelper warns of these levels, and drops them one by one. There is no fix, since each level changes the build: " +
			"debhelper-compat-upgrade-checklist(7) says how. A level in `debian/compat` is not read.",
		Example: "Source: demo\nBuild-Depends: debhelper-compat (= 9)\n",
		Stanza:  checkDeprecatedCompat, Roles: control.Source,
	},
	{
		Code: "package-uses-old-debhelper-compat-version", Severity: Hint,
		Summary:     "A debhelper compat level from 10 to 12",
		Explanation: "These levels work, but 13 and 14 have better defaults. debhelper-compat-upgrade-checklist(7) lists what changes.",
		Example:     "Source: demo\nBuild-Depends: debhelper-compat (= 11)\n",
		Stanza:      checkOldCompat, Roles: control.Source,
	},
	{
		Code: "package-uses-experimental-debhelper-compat-version", Severity: Hint,
		Summary:     "A debhelper compat level above 14",
		Explanation: "The level is not yet stable, so a new debhelper may change how the package builds.",
		Example:     "Source: demo\nX-DH-Compat: 15\n",
		Stanza:      checkExperimentalCompat, Roles: control.Source,
	},
	{
		Code: "debhelper-but-no-misc-depends", Severity: Warning,
		Summary: "A package built with debhelper that lacks `${misc:Depends}`",
		Explanation: "debhelper puts there what its maintainer script snippets need, such as debconf. " +
			"From compat level 14, and with debputy, the substvar applies without being written. The fix adds it.",
		Example: "Source: demo\nBuild-Depends: debhelper-compat (= 13)\n\nPackage: demo\nDepends: foo\n",
		Stanza:  checkMiscDepends, Roles: control.Binary,
	},
	{
		Code: "misspelt-substvar", Severity: Warning,
		Summary: "A substvar that is a slip away from a well-known one",
		Explanation: "Names are case-sensitive, and dpkg-gencontrol replaces an unknown one with nothing, so dependencies go missing. " +
			"A package may define any name, so only near misses are reported.",
		Example: "Package: demo\nDepends: ${shlib:Depends}\n",
		Stanza:  checkMisspeltSubstvars, Roles: control.Source | control.Binary | control.Equivs,
	},
	{
		Code: "substvar-source-version-is-deprecated", Severity: Warning,
		Summary: "`${Source-Version}`, which dpkg has removed",
		Explanation: "Despite its name it stood for the version of the binary package, so the fix writes `${binary:Version}`. " +
			"For an `Architecture: all` package of the same source, use `${source:Version}`.",
		Example: "Package: libdemo-dev\nDepends: libdemo1 (= ${Source-Version})\n",
		Stanza:  checkObsoleteSubstvars, Roles: control.Source | control.Binary | control.Equivs,
	},
	{
		Code: "unexpanded-substvar", Severity: Error,
		Summary: "A substvar where nothing expands it",
		Explanation: "dpkg-checkbuilddeps reads build dependencies as they are written, and so does dpkg-deb with `DEBIAN/control`. " +
			"Write the value out. Templates such as `control.in` are not reported.",
		Example: "Source: demo\nBuild-Depends: ${misc:Depends}\n",
		Stanza:  checkUnexpandedSubstvars, Roles: control.Source | control.Built | control.Generated,
	},
	{
		Code: "missing-separator-between-items", Severity: Warning,
		Summary: "No comma next to a substvar that holds relations",
		Explanation: "The field parses for as long as the substvar is empty, and the build fails on the day it is not. " +
			"Only substvars named after a field, such as `${misc:Depends}`, are reported, since another may hold a version.",
		Example: "Package: demo\nDepends: ${shlibs:Depends} ${misc:Depends}\n",
		Stanza:  checkMissingSeparators, Roles: control.Binary | control.Equivs,
	},
}
