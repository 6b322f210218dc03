package rules

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/suite"
)

func isDocumentation(name string) bool {
	return strings.HasSuffix(name, "-doc") || strings.HasSuffix(name, "-docs")
}

// isRuntimeLibrary is [isSharedLibrary], without the other packages whose names end in a number.
func isRuntimeLibrary(name string) bool {
	holds := func(part string) bool { return strings.Contains(name, part) }
	return isSharedLibrary(name) && !slices.ContainsFunc([]string{"-dev", "-perl", "-java", "-alternatives", "-l10n", "-i18n", "librust-", "libjs-", "libreoffice", "libretro-", "-mod-"}, holds)
}

// isTransitional reports whether the synopsis says that a package only eases an upgrade.
func isTransitional(p *Pass) bool {
	return suite.IsTransitional(synopsisOf(p).Text, p.Value("Section"))
}

var DebianControlHasObsoleteDbgPackage = &Rule{
	Code:     "debian-control-has-obsolete-dbg-package",
	Severity: Hint,
	Summary:  "A `-dbg` package",
	Explanation: "debhelper builds a `-dbgsym` package for each binary package unasked, and `dh_strip --dbgsym-migration` retires the old one. " +
		"The debug builds of Python, the C library and the kernel are not reported." + onlyForDebianNote,
	Example: "Package: demo-dbg\n",
	Roles:   control.Binary,
	Once:    true,
	Stanza:  checkDbgPackage,
}

func checkDbgPackage(p *Pass) {
	name := p.Value("Package")
	if holdsDebugSymbols(name) && !isTransitional(p) {
		onlyForDebian(p, p.Report(p.Field("Package").ValueSpan(), "debhelper puts debug symbols in automatic -dbgsym packages, so this one is seldom needed"))
	}
}

// holdsDebugSymbols leaves out the -dbg packages that are special builds.
func holdsDebugSymbols(name string) bool {
	startsWith := func(prefix string) bool { return strings.HasPrefix(name, prefix) }
	return strings.HasSuffix(name, "-dbg") && !slices.ContainsFunc([]string{"python", "libpython", "libc6", "libc0", "linux-"}, startsWith)
}

var DebianControlHasDbgsymPackage = &Rule{
	Code:        "debian-control-has-dbgsym-package",
	Severity:    Hint,
	Summary:     "A stanza for a `-dbgsym` package",
	Explanation: "debhelper makes these packages itself, and Debian's archive refuses one that `debian/control` lists.",
	Example:     "Package: demo-dbgsym\n",
	Roles:       control.Binary,
	Stanza:      checkDbgsymPackage,
}

func checkDbgsymPackage(p *Pass) {
	if strings.HasSuffix(p.Value("Package"), "-dbgsym") {
		p.Report(p.Field("Package").ValueSpan(), "debhelper makes -dbgsym packages without a stanza")
	}
}

var DocumentationPackageNotArchitectureIndependent = &Rule{
	Code:        "documentation-package-not-architecture-independent",
	Severity:    Hint,
	Summary:     "A `-doc` package with `Architecture: any`",
	Explanation: "Documentation is seldom different between architectures, and `all` stores it once.",
	Example:     "Package: demo-doc\nArchitecture: any\n",
	Roles:       control.Binary,
	Stanza:      checkDocArchitecture,
}

func checkDocArchitecture(p *Pass) {
	if p.Value("Architecture") == "any" && isDocumentation(p.Value("Package")) {
		span := p.Field("Architecture").ValueSpan()
		p.Report(span, "documentation is usually the same everywhere, and so `all`").EditorFix("Change to all", Edit{Span: span, Text: "all"})
	}
}

var TransitionalPackageNotOldlibsOptional = &Rule{
	Code:        "transitional-package-not-oldlibs-optional",
	Severity:    Hint,
	Summary:     "A transitional package outside the section `oldlibs`",
	Explanation: "apt goes by that section: it marks the successor as installed by hand, so that the old package can be removed alone.",
	Example:     "Package: demo\nSection: utils\nDescription: transitional package\n",
	Roles:       control.Binary,
	Once:        true,
	Stanza:      checkTransitionalSection,
}

func checkTransitionalSection(p *Pass) {
	if isTransitional(p) && !describesUdeb(p) {
		expectSection(p, "oldlibs", "a transitional package belongs in the section `%s`, not `%s`")
	}
}

var ExcessivePriorityForLibraryPackage = &Rule{
	Code:        "excessive-priority-for-library-package",
	Severity:    Hint,
	Summary:     "A shared library with a priority above `optional`",
	Explanation: "A library is installed because something needs it. With a higher priority it stays after that is gone (Policy 2.5).",
	Example:     "Package: libdemo1\nPriority: important\n",
	Roles:       control.Binary,
	Stanza:      checkLibraryPriority,
}

func checkLibraryPriority(p *Pass) {
	switch priority := p.Value("Priority"); priority {
	case "required", "important", "standard":
		if span := p.Field("Priority").ValueSpan(); isRuntimeLibrary(p.Value("Package")) && !describesUdeb(p) {
			offerValue(p.Report(span, "a library is installed when it is needed, so its priority is `optional`"), span, "optional")
		}
	}
}

var DbgPackageMissingDepends = &Rule{
	Code:        "dbg-package-missing-depends",
	Severity:    Hint,
	Summary:     "A `-dbg` package that depends on no package of its source",
	Explanation: "Debug symbols fit only the very build that they come from, so the package needs that at `(= ${binary:Version})`.",
	Example:     "Source: demo\n\nPackage: demo\n\nPackage: demo-dbg\n",
	Roles:       control.Binary,
	Stanza:      checkDbgDepends,
}

func checkDbgDepends(p *Pass) {
	main := strings.TrimSuffix(p.Value("Package"), "-dbg")
	if !holdsDebugSymbols(p.Value("Package")) || isTransitional(p) || !isFileComplete(p) || p.Outline().Binary(main) == nil {
		return
	}
	for c := range parsedClauses(p.Stanza) {
		for _, r := range c.Alternatives {
			isOwnSubstvar := placeholder.In(r.Name) && r.Name != miscDepends && r.Name != shlibsDepends
			if isNeed(c.field) && (isOwnSubstvar || p.Outline().Binary(r.Name) != nil) {
				return
			}
		}
	}
	if f := p.Field("Depends"); f == nil || len(f.Errors) == 0 {
		p.Report(p.Field("Package").ValueSpan(), "the symbols fit only one build, so depend on %s (= ${binary:Version})", main)
	}
}

var FontPackageNotMultiArchForeign = &Rule{
	Code:        "font-package-not-multi-arch-foreign",
	Severity:    Hint,
	Summary:     "A `fonts-` package without `Multi-Arch: foreign`",
	Explanation: "Without it the package cannot meet the dependency of a program for another architecture.",
	Example:     "Package: fonts-demo\nArchitecture: all\n",
	Roles:       control.Binary,
	Stanza:      checkFontMultiArch,
}

func checkFontMultiArch(p *Pass) {
	if strings.HasPrefix(p.Value("Package"), "fonts-") && p.Value("Architecture") == "all" && !hasInSomeForm(p.Stanza, "Multi-Arch") && !describesUdeb(p) && isFileComplete(p) {
		p.Report(p.Field("Package").ValueSpan(), "fonts serve programs of every architecture, so mark the package `Multi-Arch: foreign`").
			ReviewFix("Add Multi-Arch: foreign", p.AddField(p.Field("Architecture"), "Multi-Arch", "foreign"))
	}
}
