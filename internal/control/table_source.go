package control

var sourceFields = []*Spec{
	{
		Name: "Standards-Version", Roles: builderRoles | Equivs, Required: Source, Link: policyField + "standards-version",
		Doc:    "The latest version of Debian Policy that the package is known to follow. Go through Policy's upgrading checklist before you raise it.",
		Values: []Value{{Name: StandardsVersion, Doc: "The current version of Policy."}},
	},
	{
		Name: "Rules-Requires-Root", Roles: Source | Equivs, Syntax: Words, Default: "no", Link: policyField + "rules-requires-root",
		Doc: "Whether `debian/rules` needs root or fakeroot: `no`, `binary-targets`, or keywords of the form `tool/case`. " +
			"Before dpkg 1.22.13 the default was `binary-targets`.",
		Values: []Value{
			{Name: "no", Doc: "The whole build runs as an ordinary user."},
			{Name: "binary-targets", Doc: "The `binary` targets run under root or fakeroot."},
			{Name: "dpkg/target-subcommand", Doc: "`debian/rules` gains root for single commands, through `DEB_GAIN_ROOT_CMD`."},
			{Name: "debhelper/upstream-make-install", Doc: "dh_auto_install runs upstream's install step under root or fakeroot."},
			{Name: "debputy/deb-assembly", Doc: "debputy may gain root to put the packages together."},
		},
	},
	{
		Name: "Build-Driver", Roles: Source, Default: "debian-rules", Link: debSrcControl + "#Build-Driver:",
		Doc: "What dpkg-buildpackage calls to build the package. It is experimental, and needs dpkg 1.22.7.",
		Values: []Value{
			{Name: "debian-rules", Doc: "The targets of `debian/rules`."},
			{Name: "debputy", Doc: "debputy, with no `debian/rules`."},
		},
	},
	{
		Name: "Testsuite", Roles: builderRoles, Syntax: Commas, Link: policyField + "testsuite",
		Doc: "The tests to run on the installed packages. Name a ready-made suite here: dpkg-source adds `autopkgtest` itself when `debian/tests/control` exists.",
		Values: []Value{
			{Name: "autopkgtest-pkg-dkms", Doc: "Builds the package's kernel modules with DKMS."},
			{Name: "autopkgtest-pkg-elpa", Doc: "Runs the tests of an Emacs add-on."},
			{Name: "autopkgtest-pkg-go", Doc: "Runs the tests of a Go library."},
			{Name: "autopkgtest-pkg-nodejs", Doc: "Loads a Node.js module and runs its tests."},
			{Name: "autopkgtest-pkg-octave", Doc: "Runs the tests of an Octave add-on."},
			{Name: "autopkgtest-pkg-perl", Doc: "Loads a Perl module and runs its tests."},
			{Name: "autopkgtest-pkg-pybuild", Doc: "Runs the tests that pybuild runs during the build."},
			{Name: "autopkgtest-pkg-python", Doc: "Checks that a Python module can be imported."},
			{Name: "autopkgtest-pkg-r", Doc: "Checks that an R package can be loaded."},
			{Name: "autopkgtest-pkg-ruby", Doc: "Runs the tests of a Ruby library."},
			{Name: "autopkgtest", Doc: "The tests in `debian/tests/control`."},
		},
	},
	{
		Name: "Testsuite-Triggers", Roles: builderRoles, Syntax: Commas, Link: debSrcControl + "#Testsuite-Triggers:",
		Doc: "The packages whose uploads make this one's tests run again. dpkg-source derives it from `debian/tests/control`.",
	},
	{
		Name: "Homepage", Roles: AnyRole &^ Test, Inherited: true, Link: policyField + "homepage",
		Doc: "The URL of the upstream project's web site, with nothing around it.",
	},
	{
		Name: "Bugs", Roles: Source | builtRoles, Link: debSrcControl + "#Bugs:",
		Doc: "Where reportbug sends reports, as in `debbugs://bugs.example.org`. Packages in Debian leave it out.",
	},
	{
		Name: "Origin", Roles: builderRoles | builtRoles, Syntax: Text, Link: debSrcControl + "#Origin:",
		Doc: "The distribution that the package comes from. Packages in Debian leave it out.",
	},
	{
		Name: "XS-Autobuild", Roles: Source, Link: "https://www.debian.org/doc/manuals/developers-reference/pkgs.html#non-free-buildd",
		Doc:    "For a non-free package, says whether its licence lets Debian's build machines build it.",
		Values: yesOrNo("It may be built automatically.", "It must be built by hand."),
	},
	{
		Name: "DM-Upload-Allowed", Roles: builderRoles, Link: policyField + "dm-upload-allowed",
		Doc:      "Once let Debian Maintainers upload the package.",
		Obsolete: "the archive now keeps upload rights itself",
	},
}

func vcsField(name, doc string) *Spec {
	return &Spec{Name: name, Roles: builderRoles, Doc: doc, Link: policyField + "vcs-fields"}
}

var vcsFields = []*Spec{
	vcsField("Vcs-Browser", "The URL of a web page that shows the packaging's repository."),
	vcsField("Vcs-Git", "The Git repository of the packaging, as `URL [-b BRANCH] [[FOLDER]]`. Give a URL that anyone can clone."),
	vcsField("Vcs-Hg", "The Mercurial repository of the packaging, as `URL [-b BRANCH]`."),
	vcsField("Vcs-Svn", "The Subversion repository of the packaging."),
	vcsField("Vcs-Bzr", "The Bazaar branch of the packaging."),
	vcsField("Vcs-Darcs", "The Darcs repository of the packaging."),
	vcsField("Vcs-Cvs", "The CVS root of the packaging, and then its module."),
	vcsField("Vcs-Mtn", "The Monotone server of the packaging, and then its branch."),
	vcsField("Vcs-Arch", "The GNU Arch archive of the packaging."),
}
