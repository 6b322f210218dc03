package rules

import "github.com/deps-lsp/deps-lsp/internal/control"

var relationRules = []*Rule{
	{
		Code: "relation-syntax", Severity: Error,
		Summary: "A relation that dpkg cannot parse, or that its field forbids",
		Explanation: "The message names the cause. Common slips have a repair: a missing comma or bracket, `=>`, a version " +
			"without an operator, restrictions in the wrong order, an indented `#`, a non-breaking space. " +
			"The other clauses of the field are still checked.",
		Example: "Package: demo\nDepends: libfoo1 (=> 1.2) libbar1\n",
		Stanza:  checkRelationSyntax, Roles: control.AnyRole,
	},
	{
		Code: "foreign-syntax", Severity: Error,
		Summary: "A dependency in another dialect",
		Explanation: "Ranges, negation and nesting, RPM's and Gentoo's dependencies, and early spellings of build profiles " +
			"are not Debian syntax. The fix writes the equivalent relations, with names and versions carried over as they are. " +
			"Where Debian has no equivalent there is no fix, and the message says why.",
		Example: "Package: demo\nDepends: libfoo1 (>= 1, << 2)\n",
		Stanza:  checkForeignSyntax, Roles: control.AnyRole,
	},
	{
		Code: "obsolete-operator", Severity: Warning,
		Summary: "The operator `<` or `>`",
		Explanation: "They mean `<=` and `>=`, which is seldom what a reader thinks, and Policy no longer allows them. " +
			"The safe fix keeps the meaning. A second fix writes the strict `<<` or `>>`.",
		Example: "Package: demo\nBreaks: foo (< 2)\n",
		Stanza:  checkObsoleteOperators, Roles: control.AnyRole,
	},
	{
		Code: "unknown-architecture", Severity: Warning,
		Summary: "An architecture or wildcard that dpkg does not know",
		Explanation: "dpkg accepts any name, and a misspelt one silently matches nothing. The fix writes the nearest known name. " +
			"Architectures that dpkg has retired, such as kfreebsd-amd64, count as known.",
		Example: "Source: demo\nBuild-Depends: libfoo-dev [amd46]\n",
		Stanza:  checkUnknownArchitectures, Roles: control.AnyRole,
	},
	{
		Code: "unknown-profile", Severity: Warning,
		Summary: "A build profile that is not registered",
		Explanation: "Nobody sets a misspelt profile, so its restriction never changes anything. " +
			"A profile of the package's own is spelt `pkg.SOURCE.NAME`. The fix writes the nearest registered name.",
		Example: "Source: demo\nBuild-Depends: check <!nochek>\n",
		Stanza:  checkUnknownProfiles, Roles: control.AnyRole,
	},
	{
		Code: "mixed-negation", Severity: Error,
		Summary:     "An architecture list with both plain and negated terms",
		Explanation: "Policy 7.1 allows `!` on all the terms of a list or on none. With both, dpkg's result depends on their order.",
		Example:     "Source: demo\nBuild-Depends: libfoo-dev [linux-any !i386]\n",
		Stanza:      checkMixedNegation, Roles: control.AnyRole,
	},
	{
		Code: "arch-restriction-in-arch-all", Severity: Error,
		Summary: "An architecture list in an `Architecture: all` package",
		Explanation: "Such a package is built once for every architecture, so dpkg-gencontrol refuses the list. " +
			"Make the package `Architecture: any`, or drop the list.",
		Example: "Package: demo\nArchitecture: all\nDepends: foo [amd64]\n",
		Stanza:  checkArchAll, Roles: control.Binary,
	},
	{
		Code: "never-applies", Severity: Warning,
		Summary: "A relation whose restrictions hold nowhere",
		Explanation: "Its restrictions contradict each other, or the `Architecture` or `Build-Profiles` of its stanza. " +
			"Removing it keeps the meaning, but a restriction is often what is wrong, so the fix is for review.",
		Example: "Package: demo\nArchitecture: amd64\nDepends: foo [i386]\n",
		Stanza:  checkNeverApplies, Roles: control.AnyRole,
	},
	{
		Code: "redundant-alternative", Severity: Warning,
		Summary: "An alternative that others in its clause cover",
		Explanation: "Removing it is safe when those before it do the covering. " +
			"Otherwise it may state a preference, since resolvers try alternatives in order.",
		Example: "Package: demo\nDepends: foo | foo (>= 2)\n",
		Stanza:  checkRedundantAlternatives, Roles: control.AnyRole,
	},
	{
		Code: "redundant-relation", Severity: Warning,
		Summary: "A clause that others imply",
		Explanation: "On every architecture and with every set of profiles where the clause applies, another clause says as much. " +
			"Stronger fields count for weaker ones, and in Conflicts, Breaks, Replaces and Enhances the wider range wins. " +
			"Removing it is safe unless a resolver might then pick another alternative, or a Breaks gives way to a Conflicts.",
		Example: "Source: demo\nBuild-Depends: libfoo-dev (>= 1.0), libfoo-dev (>= 2.0)\n",
		Stanza:  checkRedundantRelations, Roles: control.AnyRole,
	},
	{
		Code: "unsatisfiable-relations", Severity: Error,
		Summary: "Dependencies that cannot all be met",
		Explanation: "No version lies within all their bounds, or Conflicts or Breaks rules out every one that does. " +
			"If that is so only in some builds, the message names one. For Recommends and Suggests this is a warning.",
		Example: "Source: demo\nBuild-Depends: libbar-dev (>= 2), libbar-dev (<< 1) [i386]\n",
		Stanza:  checkUnsatisfiable, Roles: control.AnyRole,
	},
	{
		Code: "covers-every-version", Severity: Warning,
		Summary: "Two bounds that read as a range but match every version",
		Explanation: "The clauses of Conflicts and Breaks, like the alternatives of a dependency, count one by one, " +
			"so a lower and an upper bound do not make a range. Bounds that just meet, as in `(<< 2)` and `(>= 2)`, may be " +
			"meant to spare packages that provide the name without a version, and get a hint.",
		Example: "Package: demo\nConflicts: foo (>= 1.2.0), foo (<= 1.2.3)\n",
		Stanza:  checkCoversEveryVersion, Roles: control.AnyRole,
	},
	{
		Code: "mergeable-relations", Severity: Hint,
		Summary: "Clauses or alternatives that one could replace",
		Explanation: "They differ only in their architectures, their profiles or their bounds. Merging is a matter of taste, " +
			"and turning two bounds into one `=` assumes that a single package provides the name.",
		Example: "Source: demo\nBuild-Depends: libfoo-dev [amd64], libfoo-dev [i386]\n",
		Stanza:  checkMergeable, Roles: control.AnyRole,
	},
	{
		Code: "redundant-restriction", Severity: Hint,
		Summary: "A restriction term that changes nothing",
		Explanation: "The other terms, or the `Architecture` or `Build-Profiles` of the stanza, already decide it. " +
			"It may be there for the day when those change, so the fix is for review.",
		Example: "Source: demo\nBuild-Depends: libfoo-dev [linux-any amd64]\n",
		Stanza:  checkRedundantRestrictions, Roles: control.AnyRole,
	},
}
