package rules

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/version"
)

// renamedPackages gives the package that does all that an obsolete one did. Debian 12 has or provides each successor.
var renamedPackages = map[string]string{
	"apt-transport-https":  "apt",
	"btrfs-tools":          "btrfs-progs",
	"cdrecord":             "wodim",
	"dnsutils":             "bind9-dnsutils",
	"e2fslibs-dev":         "libext2fs-dev",
	"iproute":              "iproute2",
	"libcupsys2-dev":       "libcups2-dev",
	"libdigest-sha1-perl":  "libdigest-sha-perl",
	"libfontconfig1-dev":   "libfontconfig-dev",
	"libfreetype6-dev":     "libfreetype-dev",
	"libgd-gd2-noxpm-perl": "libgd-perl",
	"libgd-gd2-perl":       "libgd-perl",
	"libgl1-mesa-dev":      "libgl-dev",
	"libgl1-mesa-glx":      "libgl1",
	"libgles2-mesa-dev":    "libgles-dev",
	"libgsasl7-dev":        "libgsasl-dev",
	"libidn11-dev":         "libidn-dev",
	"libldap2-dev":         "libldap-dev",
	"liblircclient-dev":    "liblirc-dev",
	"liblz4-tool":          "lz4",
	"libncurses5-dev":      "libncurses-dev",
	"libncursesw5-dev":     "libncurses-dev",
	"libpng12-dev":         "libpng-dev",
	"libselinux1-dev":      "libselinux-dev",
	"libsensors4-dev":      "libsensors-dev",
	"libservlet3.1-java":   "libservlet-api-java",
	"libshout3-dev":        "libshout-dev",
	"libtiff4-dev":         "libtiff-dev",
	"libtiff5-dev":         "libtiff-dev",
	"libtinfo-dev":         "libncurses-dev",
	"libungif4-dev":        "libgif-dev",
	"libxcb-util0-dev":     "libxcb-util-dev",
	"mkisofs":              "genisoimage",
	"module-init-tools":    "kmod",
	"pkg-config":           "pkgconf",
	"transfig":             "fig2dev",
	"ttf-dejavu":           "fonts-dejavu",
	"ttf-dejavu-core":      "fonts-dejavu-core",
}

// retiredPackages gives advice on the obsolete packages that no one name replaces.
var retiredPackages = map[string]string{
	"bsdmainutils":           "use bsdextrautils or ncal, whichever has the program",
	"dh-buildinfo":           "dpkg records the build environment itself",
	"dh-systemd":             "it is a part of debhelper",
	"gnome-common":           "use autoconf-archive and plain autoreconf",
	"hardening-includes":     "dpkg-buildflags sets the hardening flags",
	"hardening-wrapper":      "dpkg-buildflags sets the hardening flags",
	"libavresample-dev":      "port the code to libswresample-dev",
	"libgdk-pixbuf2.0-0":     "use libgdk-pixbuf-2.0-0, and libgdk-pixbuf-xlib-2.0-0 if that is needed",
	"libgdk-pixbuf2.0-dev":   "use libgdk-pixbuf-2.0-dev, and libgdk-pixbuf-xlib-2.0-dev if that is needed",
	"libgirepository1.0-dev": "from Debian 13, use gobject-introspection and the gir1.2-*-dev packages",
	"libpango1.0-0":          "use libpango-1.0-0 and the other Pango libraries that are linked",
	"libpcre3-dev":           "port the code to libpcre2-dev",
	"lsb-base":               "its files are in sysvinit-utils, which is essential",
	"mime-support":           "use media-types or mailcap",
	"policykit-1":            "use polkitd, and pkexec if that is run",
	"python":                 python2Advice,
	"python-all":             python2Advice,
	"python-all-dev":         python2Advice,
	"python-central":         python2Advice,
	"python-dev":             python2Advice,
	"python-support":         python2Advice,
	"python2":                python2Advice,
	"python2-dev":            python2Advice,
	"python2.7":              python2Advice,
	"python3-pdm-pep517":     "use python3-pdm-backend",
	"python3-tz":             "from Debian 13, use python3-pytz",
	"qt5-default":            "use qtbase5-dev, and set QT_SELECT",
	"tetex-bin":              "use the texlive packages",
	"tetex-extra":            "use the texlive packages",
	"texi2html":              "use texi2any from texinfo",
	"xbase-clients":          "name the x11-* packages that have the programs",
	"xlibs-dev":              "name the -dev packages of the X libraries that are linked",
	"xutils":                 "name the x11-* packages that have the programs",
}

func isObsoletePackage(name string) bool {
	return renamedPackages[name] != "" || retiredPackages[name] != ""
}

const python2Advice = "Debian no longer has Python 2"

const obsoleteExplanation = "Debian has removed the package, or keeps it only for upgrades. The list is built in and needs no suite. " +
	"A later alternative is not reported, since it serves older releases. Nor is a package that this source builds or provides. " +
	"If the changelog names another distribution than Debian 12 or later, which may lack the successor, only the editor offers the fix."

// namesObsoleteBetter are the rules that know what the chosen suite has.
var namesObsoleteBetter = []*Rule{TransitionalPackage, UnknownPackage}

var BuildDependsOnObsoletePackage = &Rule{
	Code:        "build-depends-on-obsolete-package",
	Severity:    Hint,
	Summary:     "A build dependency on an obsolete package",
	Explanation: obsoleteExplanation,
	Example:     "Source: demo\nBuild-Depends: pkg-config\n",
	YieldsTo:    namesObsoleteBetter,
	Roles:       control.Source,
	Stanza:      checkObsoleteBuildDependencies,
}

func checkObsoleteBuildDependencies(p *Pass) { reportObsoletePackages(p, isBuildNeed) }

var DependsOnObsoletePackage = &Rule{
	Code:        "depends-on-obsolete-package",
	Severity:    Hint,
	Summary:     "A dependency on an obsolete package",
	Explanation: obsoleteExplanation,
	Example:     "Package: demo\nDepends: lsb-base\n",
	YieldsTo:    namesObsoleteBetter,
	Roles:       control.Binary,
	Stanza:      checkObsoleteDependencies,
}

func checkObsoleteDependencies(p *Pass) { reportObsoletePackages(p, isNeed) }

var TestsuiteDependsOnObsoletePackage = &Rule{
	Code:        "testsuite-depends-on-obsolete-package",
	Severity:    Hint,
	Summary:     "A test's dependency on an obsolete package",
	Explanation: obsoleteExplanation,
	Example:     "Tests: smoke\nDepends: @, pkg-config\n",
	ExamplePath: "debian/tests/control",
	YieldsTo:    namesObsoleteBetter,
	Roles:       control.Test,
	Source:      checkObsoleteTestDependencies,
}

func checkObsoleteTestDependencies(source *check.SourcePass) {
	if !source.Checks(check.TestsPath) {
		return
	}
	isOwn := func(string) bool { return false }
	if packages := source.Control(); packages != nil {
		isOwn = new(packages.Outline.View()).Offers
	}

	p := source.Tests()
	for i, s := range p.Stanzas() {
		report := func(span Span, format string, args ...any) *Finding { return p.Report(i, span, format, args...) }
		o := obsoleteCheck{stanza: s, folder: p.Folder(), isOwn: isOwn, report: report}
		for c := range parsedClauses(s) {
			if c.field.Is("Depends") && c.Verbatim == "" {
				o.check(c)
			}
		}
	}
}

func reportObsoletePackages(p *Pass, in func(*control.Field) bool) {
	o := obsoleteCheck{stanza: p.Stanza, folder: p.Folder(), isOwn: p.Outline().Offers, report: p.Report}
	for c := range clausesIn(p, in) {
		o.check(c)
	}
}

// An obsoleteCheck looks for obsolete packages in one stanza.
type obsoleteCheck struct {
	stanza *control.Stanza
	folder *packaging.Folder
	// isOwn reports whether this source builds or provides a package.
	isOwn  func(name string) bool
	report func(span Span, format string, args ...any) *Finding
	fixes  int
}

func (o *obsoleteCheck) check(c clauseAt) {
	if len(c.Alternatives) == 0 || !isObsoletePackage(c.Alternatives[0].Name) || o.isOwn(c.Alternatives[0].Name) {
		return
	}
	r := c.alternative(0)
	switch successor, advice := renamedPackages[r.Name], retiredPackages[r.Name]; {
	case advice != "":
		o.report(r.nameSpan(), "%s is obsolete; %s", r.Name, advice).Strike()
	case !o.isOwn(successor):
		finding := o.report(r.nameSpan(), "%s is obsolete; its successor is %s", r.Name, successor).Strike()
		if o.fixes++; o.fixes <= maxGuesses {
			o.offerSuccessor(finding, r, successor)
		}
	}
}

func (o *obsoleteCheck) offerSuccessor(finding *Finding, r relationAt, successor string) {
	// The clause already allows for both, and only their order is old, which few would change.
	if slices.ContainsFunc(r.clause.Alternatives, func(other deps.Relation) bool { return other.Name == successor }) {
		finding.Offer(Fix{Title: "Remove " + r.Name, Removals: []control.Removal{r.clause.removal(0)}, EditorOnly: true}).As(Off)
		return
	}

	// The successor may count its versions differently, or not allow for the qualifier.
	if r.Op != version.Any {
		unversioned := *r.Relation
		unversioned.Name, unversioned.Op, unversioned.Version = successor, version.Any, ""
		finding.EditorFix("Change to "+successor+", without the version", o.stanza.Replace(r.span(), unversioned.String()))
		return
	}
	keepForEditorIf(r.Qualifier != "" || !mayTargetCurrentDebian(o.folder), offerValue(finding, r.nameSpan(), successor))
}

// mayTargetCurrentDebian reports whether the changelog names Debian 12 or later, or no distribution at all.
func mayTargetCurrentDebian(folder *packaging.Folder) bool {
	release, _, _ := strings.Cut(folder.Changelog.TargetDistribution(), "-")
	return slices.Contains([]string{"", "unstable", "sid", "experimental", "testing", "stable", "bookworm", "trixie", "forky", "duke"}, release)
}
