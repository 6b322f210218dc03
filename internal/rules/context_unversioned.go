package rules

import (
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/version"
)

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

// isBare reports whether c is one name, with no qualifier or version.
func (c clauseAt) isBare() bool {
	return len(c.Alternatives) == 1 && c.Alternatives[0].Op == version.Any && c.Alternatives[0].Qualifier == ""
}

func reportNeedless(p *Pass, in func(*control.Field) bool, isThere func(name string) bool, format string) {
	for c := range clausesIn(p, in) {
		if c.isBare() && isThere(c.Alternatives[0].Name) && !buildsUdeb(p.Stanza) {
			p.Report(c.span(), format, c.Alternatives[0].Name).Fade().Offer(c.removeForReview())
		}
	}
}

const essentialMessage = "%s is essential, so it is always installed; name it only to ask for a version"

func checkDependsOnEssential(p *Pass) {
	// Among essential packages, dependencies set the order of a bootstrap.
	if p.Value("Essential") != "yes" {
		reportNeedless(p, isNeed, isEssentialPackage, essentialMessage)
	}
}

func checkBuildDependsOnEssential(p *Pass) {
	reportNeedless(p, isBuildNeed, isEssentialPackage, essentialMessage)
}

func checkBuildDependsOnBuildEssential(p *Pass) {
	reportNeedless(p, isBuildNeed, isBuildEssentialPackage, "%s is installed for every build; name it only to ask for a version")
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
