package control

const nameSyntax = "It has two or more of `a-z`, `0-9`, `+`, `-` and `.`, and starts with a letter or digit."

var nameFields = []*Spec{
	{
		Name: "Source", Roles: builderRoles, Required: Source, Link: policyField + "source",
		Doc: "The name of the source package, the same as in `debian/changelog`. " + nameSyntax,
	},
	{
		Name: "Package", Roles: packageRoles | SourceEntry, Required: packageRoles &^ Equivs, Link: policyField + "package",
		Doc: "The name under which the package is installed. " + nameSyntax,
	},
	{
		Name: "Source", Roles: builtRoles | Equivs, Link: policyField + "source",
		Doc: "The source package that this one was built from, with its version in parentheses if that differs. " +
			"It may be left out when both the name and the version are the same.",
	},
	{
		Name: "Version", Roles: builtRoles | Equivs | SourceEntry, Required: Built | Generated, Link: policyField + "version",
		Doc: "The version, as `[epoch:]upstream[-revision]`. A source tree takes it from `debian/changelog`.",
	},
}

var architectureAll = Value{Name: "all", Doc: "One package serves every architecture, as with scripts, data and documentation."}

var packageFields = []*Spec{
	{
		Name: "Package-Type", Roles: Binary | builtRoles, Default: "deb", Link: policyField + "package-type",
		Doc: "The sort of package to build.",
		Values: []Value{
			{Name: "deb", Doc: "An ordinary package."},
			{Name: "udeb", Doc: "A stripped-down package that only the Debian installer loads."},
			{Name: "ddeb", Doc: "A package of debug symbols, in Ubuntu."},
		},
	},
	{
		Name: "Architecture", Roles: Binary, Required: Binary, Syntax: Words, Link: policyField + "architecture",
		Doc:    "Where the package is built: `any` or `all` alone, or architectures and wildcards such as `linux-any`, separated by spaces.",
		Values: []Value{{Name: "any", Doc: "Each architecture gets a build of its own, as compiled code needs."}, architectureAll},
	},
	{
		Name: "Architecture", Roles: builtRoles | Equivs, Required: Built, Syntax: Words, Link: policyField + "architecture",
		Doc:    "The one architecture that the package was built for, or `all`.",
		Values: []Value{architectureAll},
	},
	{
		Name: "Architecture", Roles: SourceEntry, Syntax: Words, Link: policyField + "architecture",
		Doc: "The architectures of all the binary packages, gathered by dpkg-source.",
	},
	{
		Name: "Multi-Arch", Roles: packageRoles, Default: "no", Link: policyField + "multi-arch",
		Doc: "How the package behaves on a system with packages of several architectures, as in a cross build.",
		Values: []Value{
			{Name: "same", Doc: "Its builds for several architectures can be installed side by side, so files that they share must be identical. Usual for libraries."},
			{Name: "foreign", Doc: "It meets the dependencies of packages of any architecture. Usual for data, and for tools that behave the same everywhere."},
			{Name: "allowed", Doc: "It meets a dependency from another architecture only if that is written `name:any`. Meant for interpreters that also load compiled modules."},
			{Name: "no", Doc: "It is installed for one architecture at a time, and meets only the dependencies of that architecture."},
		},
	},
	{
		Name: "Build-Profiles", Roles: Binary, Syntax: Formula, Link: policy + "ch-controlfields.html#build-profiles",
		Doc: "The package is built only when this formula holds, as in `<!nodoc>`. All the terms within one `<>` must hold, and one `<>` is enough.",
	},
}

var archiveFields = []*Spec{
	{
		Name: "Section", Roles: AnyRole &^ Test, Inherited: true, Values: sections, Link: policy + "ch-archive.html#s-subsections",
		Doc: "The subject under which the archive lists the package. Outside main, the area comes first, as in `non-free/doc`.",
	},
	{
		Name: "Priority", Roles: AnyRole &^ Test, Inherited: true, Default: "optional", Link: policy + "ch-archive.html#s-priorities",
		Doc: "Decides which packages a new system starts with. Nearly all are `optional`.",
		Values: []Value{
			{Name: "optional", Doc: "Installed only when a user or another package asks for it."},
			{Name: "standard", Doc: "Part of the default text-mode system."},
			{Name: "important", Doc: "Part of the base system: what one expects on any Unix."},
			{Name: "required", Doc: "Without it the system, even dpkg, may stop working."},
			{Name: "extra", Doc: "Once ranked below `optional`.", Obsolete: "Policy 4.0.1 merged it into `optional`", ReplacedBy: "optional"},
		},
	},
	{
		Name: "Essential", Roles: packageRoles, Default: "no", Link: policyField + "essential",
		Doc:    "Marks a package that every system has, so that others use it without a dependency. A new one needs agreement on debian-devel.",
		Values: yesOrNo("dpkg refuses to remove it, and it must work even while not configured.", "An ordinary package."),
	},
	{
		Name: "Protected", Roles: packageRoles &^ Equivs, Default: "no", Link: debControl + "#Protected:",
		Doc:    "Marks a package that a system needs in order to boot. Unlike an essential one, it need not be installed, and others must declare their dependency on it.",
		Values: yesOrNo("Once installed, it is removed only by force.", "An ordinary package."),
	},
	{
		Name: "XB-Important", Roles: Binary, Link: debControl + "#Protected:",
		Doc:      "Makes apt, but not dpkg, reluctant to remove the package.",
		Obsolete: "both dpkg and apt honour `Protected`", ReplacedBy: "Protected",
	},
	{
		Name: "Build-Essential", Roles: Binary | builtRoles, Default: "no", Link: debControl + "#Build-Essential:",
		Doc:    "Marks a package that every build may take for granted. The archive usually sets it.",
		Values: yesOrNo("Every build environment has it.", "An ordinary package."),
	},
}

var peopleFields = []*Spec{
	{
		Name: "Maintainer", Roles: AnyRole &^ (Binary | Test), Required: Source | Built, Syntax: Text, Link: policyField + "maintainer",
		Doc: "The one person or team that answers for the package and gets its bug reports, as `Name <address>`.",
	},
	{
		Name: "XSBC-Original-Maintainer", Roles: Source, Syntax: Text, Link: "https://wiki.ubuntu.com/DebianMaintainerField",
		Doc: "In a derivative such as Ubuntu, who maintains the package in Debian.",
	},
	{
		Name: "Uploaders", Roles: builderRoles, Syntax: Commas, Link: policyField + "uploaders",
		Doc: "The co-maintainers, each as `Name <address>`, separated by commas. If the maintainer is a team, at least one person must be listed here.",
	},
}

var installerFields = []*Spec{
	{
		Name: "Installer-Menu-Item", Roles: Binary | builtRoles, Link: debSrcControl + "#Installer-Menu-Item:",
		Doc: "For a udeb, a number that gives its place in the installer's main menu.",
	},
	{
		Name: "Kernel-Version", Roles: Binary | builtRoles, Link: debSrcControl + "#Kernel-Version:",
		Doc: "For a udeb of kernel modules, the kernel that they fit.",
	},
	{
		Name: "Subarchitecture", Roles: Binary | builtRoles, Syntax: Words, Link: debSrcControl + "#Subarchitecture:",
		Doc: "For a udeb, the families of machine on which the installer uses it.",
	},
}

var descriptionFields = []*Spec{
	{
		Name: "Tag", Roles: Binary | builtRoles, Syntax: Commas, Link: debControl + "#Tag:",
		Doc: "Debtags that classify the package, such as `role::program`. The archive usually adds them.",
	},
	{
		Name: "Task", Roles: Binary | builtRoles, Syntax: Commas, Link: repositorySpec,
		Doc: "The tasks of tasksel that install the package. The archive usually adds them.",
	},
	{
		Name: "Description", Roles: packageRoles, Required: Binary | Built, Syntax: Text, Link: policyField + "description",
		Doc: "A one-line synopsis, then a longer text on indented lines. A line of ` .` separates paragraphs, and a line with two spaces of indent is shown as it is.",
	},
	{
		Name: "Description", Roles: builderRoles, Syntax: Text, Link: debSrcControl + "#Description",
		Doc: "Describes the source package. Binary stanzas can reuse it as `${source:Synopsis}` and `${source:Extended-Description}`.",
	},
}
