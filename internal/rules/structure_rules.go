package rules

import "github.com/deps-lsp/deps-lsp/internal/control"

// sourceTreeRoles are those of debian/control.
const sourceTreeRoles = control.Source | control.Binary

var structureRules = []*Rule{
	{
		Code: "missing-stanza", Severity: Error,
		Summary:     "A `debian/control` without a source stanza or without a binary one",
		Explanation: "The file starts with a stanza for the source package. After a blank line comes one for each binary package.",
		Example:     "Package: demo\nArchitecture: any\n",
		File:        checkMissingStanzas,
	},
	{
		Code: "misplaced-stanza", Severity: Error,
		Summary: "A source stanza that is not the first, or a second stanza where only one may be",
		Explanation: "dpkg takes the first stanza of `debian/control` for the source and all the others for binary packages. " +
			"`DEBIAN/control` and a `.dsc` hold one stanza.",
		Example: "Package: demo\n\nSource: demo\n",
		Stanza:  checkMisplacedStanza, Roles: control.Source | control.Built | control.SourceEntry,
	},
	{
		Code: "required-field", Severity: Error,
		Summary: "A mandatory field that is absent or empty",
		Explanation: "Policy 5.2 to 5.4 list them. dpkg builds without `Standards-Version`, so that is a warning, and a source " +
			"with only udebs needs none. Nothing is reported in a template, or while the file has a line that is not understood.",
		Example: "Source: demo\n\nPackage: demo\n",
		Stanza:  checkRequiredFields, Roles: control.AnyRole, File: checkStandardsVersionIsThere,
	},
	{
		Code: "recommended-field", Severity: Hint,
		Summary:     "A package without a `Section`",
		Explanation: "Without one the package is filed under `unknown`. A `Section` in the source stanza serves every binary package that has none.",
		Example:     "Source: demo\n\nPackage: demo\n",
		File:        checkSectionIsThere,
	},
	{
		Code: "duplicate-field", Severity: Error,
		Summary: "A field that occurs twice in a stanza",
		Explanation: "dpkg refuses the file. An exact repeat is safe to remove, and two lists of relations can be merged. " +
			"A second `Package` usually means that the blank line between two stanzas is lost.",
		Example: "Package: demo\nDepends: aa\nDepends: bb\n",
		Stanza:  checkDuplicateFields, Roles: control.AnyRole,
	},
	{
		Code: "misplaced-field", Severity: Warning,
		Summary: "A known field in a stanza where it has no effect",
		Explanation: "dpkg drops `Depends` from a source stanza and `Build-Depends` from a binary one with only a warning, " +
			"which is easily missed in a build log. The message says where the field belongs.",
		Example: "Source: demo\nDepends: aa\n",
		Stanza:  checkMisplacedFields, Roles: control.Authored,
	},
	{
		Code: "unknown-field", Severity: Warning,
		Summary: "A field that no tool knows, often a misspelt one",
		Explanation: "dpkg leaves it out of the packages that it builds. The fix writes the nearest known name. A field of your own starts with " +
			"`X-`, or with `XS-`, `XB-` or `XC-` to be copied to the source package, the binary package or the `.changes` file. " +
			"`DEBIAN/control` and templates may hold any field, so there only likely misspellings are reported.",
		Example: "Package: demo\nSugests: aa\n",
		Stanza:  checkUnknownFields, Roles: control.Authored,
	},
	{
		Code: "cute-field", Severity: Hint,
		Summary:     "A field name in unusual case",
		Explanation: "dpkg ignores the case of names, but readers and simple scripts expect the usual spelling.",
		Example:     "Package: demo\nMulti-arch: foreign\n",
		Stanza:      checkFieldCase, Roles: control.Authored,
	},
	{
		Code: "deprecated-debian-control-field", Severity: Hint,
		Summary:     "A field that is no longer used",
		Explanation: "The message says why. The fix removes the field, or renames it if it has a successor.",
		Example:     "Source: demo\nDM-Upload-Allowed: yes\n",
		Stanza:      checkObsoleteFields, Roles: sourceTreeRoles,
	},
	{
		Code: "adopted-extended-field", Severity: Hint,
		Summary:     "An `XS-` or `XC-` prefix on a field that dpkg now knows",
		Explanation: "Fields such as `Vcs-Git`, `Testsuite` and `Package-Type` began as extensions. They no longer need the prefix.",
		Example:     "Source: demo\nXS-Testsuite: autopkgtest-pkg-perl\n",
		Stanza:      checkAdoptedFields, Roles: sourceTreeRoles,
	},
	{
		Code: "inapplicable-field", Severity: Hint,
		Summary: "A field that the rest of its stanza makes idle",
		Explanation: "`Installer-Menu-Item`, `Kernel-Version` and `Subarchitecture` are only for udebs, and `Multi-Arch` is not for those. " +
			"`X-Time64-Compat` and `X-DH-Build-For-Type` are for compiled code, and `Rules-Requires-Root` for a build through `debian/rules`.",
		Example: "Package: demo\nInstaller-Menu-Item: 1200\n",
		Stanza:  checkInapplicableFields, Roles: sourceTreeRoles,
	},
	{
		Code: "udeb-without-package-type", Severity: Hint,
		Summary:     "A package named `*-udeb` without `Package-Type`",
		Explanation: "dpkg and debhelper go by the field, not by the name.",
		Example:     "Package: demo-udeb\n",
		Stanza:      checkUdebsDeclareType, Roles: control.Binary,
	},
	{
		Code: "comment-in-binary-control", Severity: Error,
		Summary: "A comment in `DEBIAN/control`",
		Explanation: "Only the control files of a source tree may have comments, and dpkg-deb refuses this one. " +
			"It takes `#Name: value` for a field with an odd name and puts that in the package, which is a warning.",
		Example: "# Made by hand.\nPackage: demo\n", ExamplePath: "DEBIAN/control",
		Stanza: checkCommentsInBinaryControl,
	},
	{
		Code: "multiline-field", Severity: Error,
		Summary: "A one-line field that runs on to another line",
		Explanation: "An indented line continues the field above it, even if it looks like a field or a comment. " +
			"The fix takes away the indent of such a line.",
		Example: "Source: demo\nSection: utils\n Priority: optional\n",
		Stanza:  checkMultilineFields, Roles: control.Authored,
	},
	{
		Code: "debian-control-repeats-field-name-in-value", Severity: Warning,
		Summary:     "A value that starts with the name of its field",
		Explanation: "This comes from pasting a whole line after the name. The fix removes the second name.",
		Example:     "Source: demo\nHomepage: Homepage: https://example.org\n",
		Stanza:      checkRepeatedNames, Roles: control.Authored,
	},
	{
		Code: "debian-control-has-empty-field", Severity: Hint,
		Summary:     "A field without a value",
		Explanation: "It is legal, and dpkg drops it. One that is followed by a comment is taken to be kept on purpose.",
		Example:     "Package: demo\nSuggests:\n",
		Stanza:      checkEmptyFields, Roles: sourceTreeRoles,
	},
	{
		Code: "installable-field-mirrors-source", Severity: Hint,
		Summary:     "A field that repeats what the source stanza says",
		Explanation: "A binary package inherits `Section`, `Priority` and `Homepage`. A copy is one more place to keep up to date.",
		Example:     "Source: demo\nSection: utils\n\nPackage: demo\nSection: utils\n",
		Stanza:      checkMirroredFields, Roles: control.Binary,
	},
	{
		Code: "redundant-priority-optional-field", Severity: Hint,
		Summary:     "`Priority: optional`, which is the default",
		Explanation: "It has been the default since dpkg 1.22.13. Keep it if the package is also built with an older dpkg.",
		Example:     "Source: demo\nPriority: optional\n",
		Stanza:      checkDefaultPriority, Roles: sourceTreeRoles,
	},
	{
		Code: "redundant-rules-requires-root-no-field", Severity: Hint,
		Summary:     "`Rules-Requires-Root: no`, which is the default",
		Explanation: "It has been the default since dpkg 1.22.13. Keep it if the package is also built with an older dpkg.",
		Example:     "Source: demo\nRules-Requires-Root: no\n",
		Stanza:      checkDefaultOf("Rules-Requires-Root"), Roles: control.Source,
	},
	{
		Code: "essential-no-not-needed", Severity: Hint,
		Summary:     "`Essential: no`, which is the default",
		Explanation: "A package without the field is not essential either.",
		Example:     "Package: demo\nEssential: no\n",
		Stanza:      checkDefaultOf("Essential"), Roles: control.Authored,
	},
	{
		Code: "explicit-default-in-package-type", Severity: Hint,
		Summary:     "`Package-Type: deb`, which is the default",
		Explanation: "Policy 5.6.28 asks for the field to be left out of an ordinary package.",
		Example:     "Package: demo\nPackage-Type: deb\n",
		Stanza:      checkDefaultOf("Package-Type"), Roles: control.Authored,
	},
	{
		Code: "redundant-default-value", Severity: Hint,
		Summary: "Another field that states its default",
		Explanation: "Leaving it out means the same. `Multi-Arch: no` and a test's `Depends: @` are not reported, " +
			"since they are often written to show that the choice was made.",
		Example: "Package: demo\nProtected: no\n",
		Stanza:  checkDefaultOf("Protected", "Build-Essential", "Build-Driver", "X-DH-Build-For-Type", "Tests-Directory"), Roles: control.Authored,
	},
	{
		Code: "bad-package-name", Severity: Error,
		Summary:     "A source or binary package name that Policy forbids",
		Explanation: "A name has two or more of `a-z`, `0-9`, `+`, `-` and `.`, and starts with a letter or digit. The fix writes it in lower case, with `-` for `_` and spaces.",
		Example:     "Package: My_Demo\n",
		Stanza:      checkPackageNames, Roles: control.AnyRole,
	},
	{
		Code: "duplicate-package", Severity: Error,
		Summary:     "Two stanzas for one binary package",
		Explanation: "debhelper refuses the file, and dpkg reads only one of the two. Templates are not checked, since they may keep one stanza of several.",
		Example:     "Source: demo\n\nPackage: demo\n\nPackage: demo\n",
		File:        checkDuplicatePackages, Roles: control.Binary,
	},
}
