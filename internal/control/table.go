package control

// StandardsVersion is the version of Debian Policy that the table follows.
const StandardsVersion = "4.7.4"

// fieldTable is in the order in which fields are usually written, whatever the role.
var fieldTable = [][]*Spec{
	nameFields, testNameFields, packageFields, archiveFields, peopleFields, relationFields, testFields,
	sourceFields, vcsFields, installerFields, helperFields, equivsFields, descriptionFields, generatedFields,
}

const (
	packageRoles = Binary | Built | Equivs | PackageEntry
	builderRoles = Source | SourceEntry
	// builtRoles describe a package as dpkg-deb made it.
	builtRoles = Built | PackageEntry
)

// The specifications. A section of Policy is named by appending its anchor.
const (
	policy          = "https://www.debian.org/doc/debian-policy/"
	policyField     = policy + "ch-controlfields.html#s-f-"
	policyRelations = policy + "ch-relationships.html#s-"
	manualNamed     = "https://manpages.debian.org/"
	manuals         = manualNamed + "unstable/"
	debSrcControl   = manuals + "dpkg-dev/deb-src-control.5.en.html"
	debControl      = manuals + "dpkg-dev/deb-control.5.en.html"
	debSubstvars    = manuals + "dpkg-dev/deb-substvars.5.en.html"
	debhelperManual = manuals + "debhelper/debhelper.7.en.html"
	equivsManual    = manuals + "equivs/equivs-build.1.en.html"
	autopkgtestSpec = "https://salsa.debian.org/ci-team/autopkgtest/-/blob/master/doc/README.package-tests.rst"
	repositorySpec  = "https://wiki.debian.org/DebianRepository/Format"
	pythonPolicy    = "https://www.debian.org/doc/packaging-manuals/python-policy/"
)

func yesOrNo(yes, no string) []Value { return []Value{{Name: "yes", Doc: yes}, {Name: "no", Doc: no}} }
