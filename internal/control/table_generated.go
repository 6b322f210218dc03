package control

const dpkgQueryManual = manuals + "dpkg/dpkg-query.1.en.html"

func generated(name string, roles Role, syntax Syntax, link, doc string) *Spec {
	return &Spec{Name: name, Roles: roles, Syntax: syntax, Doc: doc, Link: link}
}

// generatedFields are written by dpkg and the archive.
var generatedFields = []*Spec{
	generated("Installed-Size", builtRoles, Simple, policyField+"installed-size", "Roughly how much disk space the package takes once installed, in KiB."),
	generated("Built-For-Profiles", Binary|builtRoles, Words, debControl+"#Built-For-Profiles:", "The build profiles that were set when the package was built."),
	generated("Auto-Built-Package", builtRoles, Words, debControl+"#Auto-Built-Package:", "Why a package with no stanza in `debian/control` was made, such as `debug-symbols`."),
	generated("Build-Ids", builtRoles, Words, debControl+"#Build-Ids:", "The ELF build IDs of the files whose debug symbols the package holds."),
	generated("Original-Maintainer", builtRoles|SourceEntry, Text, "https://wiki.ubuntu.com/DebianMaintainerField", "In a derivative, who maintains the package in Debian."),
	generated("Important", builtRoles, Simple, debControl+"#Protected:", "With `yes`, makes apt reluctant to remove the package. `Protected` is the newer form."),

	generated("Format", SourceEntry, Simple, policyField+"format", "The format of the source package, such as `3.0 (quilt)`. It comes from `debian/source/format`."),
	generated("Binary", SourceEntry, Commas, policyField+"binary", "The binary packages that the source can build."),
	generated("Package-List", SourceEntry, Text, policyField+"package-list", "A line for each binary package: its name, type, section and priority, then properties such as `arch=any`."),
	generated("Dgit", SourceEntry, Text, policyField+"dgit", "The Git commit that matches this upload."),
	generated("Git-Tag-Tagger", SourceEntry, Text, policyField+"git-tag-tagger", "Who made the Git tag that this upload was generated from."),
	generated("Git-Tag-Info", SourceEntry, Text, policyField+"git-tag-info", "The Git tag that this upload was generated from, and the key that signed it."),
	generated("Checksums-Sha1", SourceEntry, Text, policyField+"checksums", "A line for each file of the source: its SHA-1 sum, size and name."),
	generated("Checksums-Sha256", SourceEntry, Text, policyField+"checksums", "A line for each file of the source: its SHA-256 sum, size and name."),
	generated("Checksums-Sha512", SourceEntry, Text, repositorySpec, "A line for each file of the source: its SHA-512 sum, size and name."),
	generated("Files", SourceEntry, Text, policyField+"files", "A line for each file of the source: its MD5 sum, size and name."),
	generated("Directory", SourceEntry, Simple, repositorySpec, "The folder of the source's files, relative to the top of the archive."),
	generated("Extra-Source-Only", SourceEntry, Simple, repositorySpec, "With `yes`, the archive keeps this version only because a `Built-Using` names it."),
	generated("Go-Import-Path", SourceEntry|builtRoles, Commas, "https://go-team.pages.debian.net/packaging.html", "The paths by which Go code imports the package."),
	generated("Autobuild", SourceEntry, Simple, repositorySpec, "With `yes`, Debian's build machines may build this non-free source."),

	generated("Filename", PackageEntry, Simple, repositorySpec, "The path of the `.deb`, relative to the top of the archive."),
	generated("Size", PackageEntry, Simple, repositorySpec, "The size of the `.deb`, in bytes."),
	generated("MD5sum", PackageEntry, Simple, repositorySpec, "The MD5 sum of the `.deb`."),
	generated("SHA1", PackageEntry, Simple, repositorySpec, "The SHA-1 sum of the `.deb`."),
	generated("SHA256", PackageEntry, Simple, repositorySpec, "The SHA-256 sum of the `.deb`."),
	generated("SHA512", PackageEntry, Simple, repositorySpec, "The SHA-512 sum of the `.deb`."),
	generated("Description-md5", PackageEntry, Simple, repositorySpec, "The MD5 sum of the full English description, by which apt finds it in the Translation files."),
	generated("Phased-Update-Percentage", PackageEntry, Simple, repositorySpec, "The share of machines that take this update so far."),

	generated("Status", PackageEntry, Words, dpkgQueryManual, "In dpkg's database: what is wanted of the package, whether it is damaged, and its state."),
	generated("Config-Version", PackageEntry, Simple, dpkgQueryManual, "In dpkg's database: the last version that was configured."),
	generated("Conffiles", PackageEntry, Text, dpkgQueryManual, "In dpkg's database: the configuration files, each with its MD5 sum as shipped."),
	generated("Triggers-Awaited", PackageEntry, Words, dpkgQueryManual, "In dpkg's database: the packages whose triggers this one waits for."),
	generated("Triggers-Pending", PackageEntry, Words, dpkgQueryManual, "In dpkg's database: the triggers that this package has yet to handle."),
}
