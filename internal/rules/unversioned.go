package rules

import "github.com/deps-lsp/deps-lsp/internal/control"

// isEssentialPackage leaves out dash and diffutils, whose roles other packages have held.
func isEssentialPackage(name string) bool {
	switch name {
	case "base-files", "base-passwd", "bash", "coreutils", "debianutils", "dpkg", "findutils", "grep", "gzip", "hostname",
		"init-system-helpers", "libc-bin", "ncurses-base", "ncurses-bin", "perl-base", "sed", "sysvinit-utils", "tar", "util-linux":
		return true
	}
	return false
}

func isBuildEssentialPackage(name string) bool {
	switch name {
	case "build-essential", "dpkg-dev", "g++", "gcc", "libc-dev", "libc6-dev", "make":
		return true
	}
	return false
}

func reportNeedless(p *Pass, in func(*control.Field) bool, isThere func(name string) bool, format string) {
	for c := range clausesIn(p, in) {
		if c.isBare() && isThere(c.Alternatives[0].Name) && !describesUdeb(p) && p.Outline().Binary(c.Alternatives[0].Name) == nil {
			onlyForDebian(p, p.Report(c.span(), format, c.Alternatives[0].Name)).Fade().Offer(c.removeForReview())
		}
	}
}

const essentialMessage = "%s is essential, so it is always installed; name it only to ask for a version"

var DependsOnEssentialPackageWithoutUsingVersion = &Rule{
	Code:     "depends-on-essential-package-without-using-version",
	Severity: Hint,
	Summary:  "A dependency on an essential package, with no version",
	Explanation: "Essential packages are always installed, and Policy 3.5 asks not to name them, since that can make cycles in upgrades. " +
		"The list is Debian's and another distribution's may differ, so removing the dependency is for review." + onlyForDebianNote,
	Example: "Package: demo\nDepends: coreutils\n",
	Roles:   control.Binary,
	Stanza:  checkDependsOnEssential,
}

func checkDependsOnEssential(p *Pass) {
	// Among essential packages, dependencies set the order of a bootstrap.
	if p.Value("Essential") != "yes" {
		reportNeedless(p, isNeed, isEssentialPackage, essentialMessage)
	}
}

var BuildDependsOnEssentialPackageWithoutUsingVersion = &Rule{
	Code:        "build-depends-on-essential-package-without-using-version",
	Severity:    Hint,
	Summary:     "A build dependency on an essential package, with no version",
	Explanation: "Essential packages are installed for every build (Policy 4.2). The fix removes the dependency." + onlyForDebianNote,
	Example:     "Source: demo\nBuild-Depends: sed\n",
	Roles:       control.Source,
	Stanza:      checkBuildDependsOnEssential,
}

func checkBuildDependsOnEssential(p *Pass) {
	reportNeedless(p, isBuildNeed, isEssentialPackage, essentialMessage)
}

var BuildDependsOnBuildEssentialPackageWithoutUsingVersion = &Rule{
	Code:     "build-depends-on-build-essential-package-without-using-version",
	Severity: Hint,
	Summary:  "A build dependency on build-essential or a part of it, with no version",
	Explanation: "The C and C++ compilers, the C library's headers, make and dpkg-dev are installed for every build (Policy 4.2). " +
		"Naming a compiler also gets in the way of cross builds. The fix removes the dependency." + onlyForDebianNote,
	Example: "Source: demo\nBuild-Depends: make\n",
	Roles:   control.Source,
	Stanza:  checkBuildDependsOnBuildEssential,
}

func checkBuildDependsOnBuildEssential(p *Pass) {
	reportNeedless(p, isBuildNeed, isBuildEssentialPackage, "%s is installed for every build; name it only to ask for a version")
}

var BreaksWithoutVersion = &Rule{
	Code:     "breaks-without-version",
	Severity: Hint,
	Summary:  "Breaks on every version of a package",
	Explanation: "Breaks tells the package manager to upgrade the other package first, so it normally has a `<<` bound (Policy 7.3). " +
		"A name that the package also replaces or provides is not reported. A virtual package needs no version.",
	Example: "Package: demo\nBreaks: foo\n",
	Roles:   packageRoles,
	Stanza:  checkBreaksWithoutVersion,
}

func checkBreaksWithoutVersion(p *Pass) {
	var takenOver map[string]bool
	for c := range clausesIn(p, func(f *control.Field) bool { return f.Is("Breaks") }) {
		if !c.isBare() || c.IsOpaque() {
			continue
		}
		if takenOver == nil {
			takenOver = namesTakenOver(p)
		}
		if name := c.Alternatives[0].Name; !takenOver[name] {
			p.Report(c.span(), "this breaks every version of %s; give the first that works with `<<`, or use Conflicts", name)
		}
	}
}

// namesTakenOver returns the names that a package has, replaces or provides.
func namesTakenOver(p *Pass) map[string]bool {
	names := map[string]bool{p.Value("Package"): true}
	for c := range clausesIn(p, func(f *control.Field) bool { return f.Is("Replaces") || f.Is("Provides") }) {
		for i := range c.Alternatives {
			names[c.Alternatives[i].Name] = true
		}
	}
	return names
}
