package rules

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/version"
)

func (c clauseAt) holdsPlaceholder(p *Pass) bool { return placeholder.In(c.span().Of(p.Text)) }

var PackageDependsOnHardcodedLibc = &Rule{
	Code:        "package-depends-on-hardcoded-libc",
	Severity:    Hint,
	Summary:     "A dependency on the C library that is written out",
	Explanation: "Its name differs between architectures, and the version that is needed is known only after the build. `${shlibs:Depends}` gives both.",
	Example:     "Package: demo\nDepends: libc6 (>= 2.17)\n",
	Roles:       control.Binary,
	Stanza:      checkHardcodedLibc,
}

func checkHardcodedLibc(p *Pass) {
	for c := range clausesIn(p, isNeed) {
		if len(c.Alternatives) != 1 || !slices.Contains([]string{"libc6", "libc6.1", "libc0.1", "libc0.3"}, c.Alternatives[0].Name) {
			continue
		}
		if r := &c.Alternatives[0]; r.Qualifier == "" && !c.holdsPlaceholder(p) && !p.Outline().Offers(r.Name) {
			p.Report(c.span(), "leave the dependency on %s to ${shlibs:Depends}, which knows the name and the version", r.Name)
		}
	}
}

// usualProviders gives a real package for the virtual ones that many provide.
var usualProviders = map[string]string{
	"c-compiler": "gcc", "httpd": "apache2", "java-runtime": "default-jre", "java-runtime-headless": "default-jre-headless",
	"mail-transport-agent": "default-mta", "netcat": "netcat-openbsd", "pdf-viewer": "evince", "system-log-daemon": "rsyslog",
	"www-browser": "firefox-esr", "x-terminal-emulator": "xterm", "logind": "default-logind", "dbus-session-bus": "default-dbus-session-bus",
}

var VirtualPackageDependsWithoutRealPackageDepends = &Rule{
	Code:        "virtual-package-depends-without-real-package-depends",
	Severity:    Hint,
	Summary:     "A dependency that starts with a well-known virtual package",
	Explanation: "The package manager then installs any one provider. Name the preferred one first (Policy 7.5).",
	Example:     "Package: demo\nDepends: mail-transport-agent\n",
	Roles:       sourceTreeRoles,
	Stanza:      checkVirtualComesSecond,
}

func checkVirtualComesSecond(p *Pass) {
	for c := range clausesIn(p, func(f *control.Field) bool { return isHardNeed(f) || isBuildNeed(f) }) {
		if len(c.Alternatives) == 0 {
			continue
		}
		r := c.alternative(0)
		if provider := usualProviders[r.Name]; provider != "" && !p.Outline().Offers(r.Name) {
			p.Report(r.nameSpan(), "%s is virtual, so any provider may be chosen; name one first, such as %s", r.Name, provider)
		}
	}
}

var PackageRelationWithPerlModules = &Rule{
	Code:        "package-relation-with-perl-modules",
	Severity:    Hint,
	Summary:     "A dependency on perl-modules",
	Explanation: "How Perl is split into packages is its own affair, and the name changes with each release. Depend on `perl`.",
	Example:     "Package: demo\nDepends: perl-modules\n",
	Roles:       sourceTreeRoles,
	Stanza:      checkPerlModules,
}

func checkPerlModules(p *Pass) {
	reportInternalPackages(p, "perl", func(name string) bool { return strings.HasPrefix(name, "perl-modules") })
}

var DependsOnPythonMinimal = &Rule{
	Code:        "depends-on-python-minimal",
	Severity:    Hint,
	Summary:     "A dependency on python3-minimal",
	Explanation: "It lacks much of the standard library, and is meant only for Python's own packages. Depend on `python3`.",
	Example:     "Package: demo\nDepends: python3-minimal\n",
	Roles:       control.Binary,
	Stanza:      checkPythonMinimal,
}

func checkPythonMinimal(p *Pass) {
	reportInternalPackages(p, "python3", func(name string) bool {
		release, isMinimal := strings.CutSuffix(name, "-minimal")
		return isMinimal && strings.TrimRight(release, ".0123456789") == "python"
	})
}

// reportInternalPackages reports dependencies on the parts of an interpreter, unless this source builds one.
func reportInternalPackages(p *Pass, whole string, isPart func(name string) bool) {
	for c := range clausesIn(p, func(f *control.Field) bool { return isNeed(f) || isBuildNeed(f) }) {
		if len(c.Alternatives) == 0 || !isPart(c.Alternatives[0].Name) {
			continue
		}
		if r := c.alternative(0); !p.Outline().MayOffer(r.Name) && !p.Outline().Offers(whole) && !isPart(p.Name()) {
			p.Report(r.nameSpan(), "%s is an internal part of the interpreter; depend on %s", r.Name, whole)
		}
	}
}

var BuildDependsOn1Revision = &Rule{
	Code:        "build-depends-on-1-revision",
	Severity:    Hint,
	Summary:     "A build dependency on at least revision 1",
	Explanation: "A backport such as `1.2-1~bpo13+1` is lower than `1.2-1`, and so is shut out. The upstream version alone is usually what is meant.",
	Example:     "Source: demo\nBuild-Depends: libfoo-dev (>= 1.2-1)\n",
	YieldsTo:    []*Rule{UnavailableVersion},
	Roles:       control.Source,
	Stanza:      checkFirstRevisions,
}

func checkFirstRevisions(p *Pass) {
	for c := range clausesIn(p, isBuildNeed) {
		for i := range c.Alternatives {
			r := c.alternative(i)
			if r.Op != version.GreaterEqual || !strings.HasSuffix(string(r.Version), "-1") || c.holdsPlaceholder(p) {
				continue
			}
			span := r.parts(deps.VersionPart)[0]
			p.Report(span, "this shuts out the backports of %s", r.Version).ReviewFix("Allow backports with ~", deb822.Insert(span.End, "~"))
		}
	}
}

var DocPackageDependsOnMainPackage = &Rule{
	Code:        "doc-package-depends-on-main-package",
	Severity:    Hint,
	Summary:     "A `-doc` package that depends on what it documents",
	Explanation: "People read documentation without installing the program. Recommends or Suggests is enough (Policy 12.3).",
	Example:     "Package: demo-doc\nDepends: demo\n",
	Roles:       control.Binary,
	Stanza:      checkDocDependsOnMain,
}

func checkDocDependsOnMain(p *Pass) {
	main, isDoc := strings.CutSuffix(p.Value("Package"), "-doc")
	if !isDoc || isTransitional(p) {
		return
	}
	for c := range clausesIn(p, isHardNeed) {
		// An exact version is what dh_installdocs --link-doc needs.
		if len(c.Alternatives) == 1 && c.Alternatives[0].Name == main && c.Alternatives[0].Op != version.Equal {
			p.Report(c.span(), "the documentation can be read without %s; Suggests is enough", main)
		}
	}
}

var LibRecommendsDocumentation = &Rule{
	Code:        "lib-recommends-documentation",
	Severity:    Hint,
	Summary:     "A shared library that recommends documentation",
	Explanation: "Recommended packages are installed by default, and most who have a library never asked for it. Use Suggests.",
	Example:     "Package: libdemo1\nRecommends: libdemo-doc\n",
	Roles:       control.Binary,
	Stanza:      checkLibraryRecommends,
}

func checkLibraryRecommends(p *Pass) {
	for c := range clausesIn(p, func(f *control.Field) bool { return f.Is("Recommends") }) {
		if len(c.Alternatives) == 1 && isDocumentation(c.Alternatives[0].Name) && isRuntimeLibrary(p.Value("Package")) {
			p.Report(c.span(), "this installs the documentation with every program that uses the library; Suggests is enough")
		}
	}
}
