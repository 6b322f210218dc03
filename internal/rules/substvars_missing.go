package rules

import (
	"cmp"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
)

const shlibsDepends = "${shlibs:Depends}"

var MissingShlibsDepends = &Rule{
	Code:     "missing-shlibs-depends",
	Severity: Hint,
	Summary:  "A compiled package that lacks `${shlibs:Depends}`",
	Explanation: "Without it the package does not depend on the libraries that it links to, not even the C library. From compat level 14 it applies without being written. " +
		"A package counts as compiled if it depends on the architecture and is named like a shared library, or if its source needs the headers of a library " +
		"and it either has the source's name or lists a library by hand. A boot loader does not count. " +
		"A package that serves several releases may list its libraries by hand on purpose, so only the editor offers the fix.",
	Example: "Source: demo\nBuild-Depends: debhelper-compat (= 13), libfoo-dev\n\nPackage: demo\nArchitecture: any\nDepends: ${misc:Depends}\n",
	Roles:   control.Binary,
	Stanza:  checkShlibsDepends,
}

func checkShlibsDepends(p *Pass) {
	name, arch := p.Value("Package"), p.Value("Architecture")
	if name == "" || arch == "" || arch == "all" || mayHaveShlibs(p) || describesUdeb(p) || !isFileComplete(p) {
		return
	}
	if !looksCompiled(p, name) || isTransitional(p) || !p.Outline().Debhelper().NeedsSubstvars {
		return
	}

	const message = "without %s, the package does not depend on the libraries that it links to"
	if f := p.Field("Depends"); f != nil {
		p.Report(f.NameSpan(), message, shlibsDepends).EditorFix("Add "+shlibsDepends, p.AppendClauses(f, shlibsDepends))
	} else {
		p.Report(p.Field("Package").ValueSpan(), message, shlibsDepends).
			EditorFix("Add Depends: "+shlibsDepends, p.AddClause("Depends", shlibsDepends, control.ListStyleOf(p.Stanza)))
	}
}

// mayHaveShlibs counts any substvar that is not well known, since it may be a typo or hold the libraries.
func mayHaveShlibs(p *Pass) bool {
	for i := range p.Fields {
		f := &p.Fields[i]
		if !f.IsRelation() || !isNeed(f) {
			continue
		}
		if len(f.Errors) > 0 || strings.Contains(f.Value, "${shlibs:") {
			return true
		}
		for _, name := range substvarsIn(f) {
			if control.LookupSubstvar(name) == nil {
				return true
			}
		}
	}
	return false
}

func looksCompiled(p *Pass, name string) bool {
	// The C library links to no other.
	isLibrary := isRuntimeLibrary(name) && !strings.HasPrefix(name, "libc6") && !strings.HasPrefix(name, "libc0")
	if !isLibrary && !looksLikeProgram(p, name) {
		return false
	}

	// A package that pulls in others of its source may be an empty one.
	return !needsAny(p, func(other string) bool {
		sibling := p.Outline().Binary(other)
		return sibling != nil && sibling.Architecture != "all"
	})
}

func looksLikeProgram(p *Pass, name string) bool {
	if strings.HasPrefix(name, "lib") || strings.HasSuffix(name, "-dev") || strings.HasSuffix(name, "-dbg") || strings.HasPrefix(name, "gir1.2-") {
		return false
	}
	// A boot loader runs with no libraries, whatever the tools of its source link to.
	if synopsis := strings.ToLower(synopsisOf(p).Text); strings.Contains(synopsis, "boot loader") || strings.Contains(synopsis, "bootloader") {
		return false
	}
	isPython := func(other string) bool { return strings.Contains(other, "python") }
	isLikely := needsAny(p, isRuntimeLibrary) || name == p.Outline().Source().Name
	return isLikely && !needsAny(p, isPython) && p.Outline().Debhelper().Tools.UsesLibraries
}

// needsAny reports whether Depends or Pre-Depends has a name that matches.
func needsAny(p *Pass, matches func(name string) bool) bool {
	for c := range clausesIn(p, isHardNeed) {
		if slices.ContainsFunc(c.Alternatives, func(r deps.Relation) bool { return matches(r.Name) }) {
			return true
		}
	}
	return false
}

var SubstvarWithoutHelper = &Rule{
	Code:     "substvar-without-helper",
	Severity: Hint,
	Summary:  "A substvar whose helper the build does not use",
	Explanation: "`${python3:Depends}` is set by dh-python, `${ruby:Depends}` by gem2deb, and so on. Without the helper it is empty, and the dependencies go missing. " +
		"For Python, a plain `debian/rules` that never turns the helper on is reported too. A substvar that `debian/rules` names is left alone, and so is a source that has the helper itself.",
	Example: "Source: demo\nBuild-Depends: debhelper-compat (= 13), python3-all\n\nPackage: demo\nDepends: ${python3:Depends}\n",
	Roles:   control.Binary,
	Once:    true,
	Stanza:  checkSubstvarHelpers,
}

func checkSubstvarHelpers(p *Pass) {
	for i := range p.Fields {
		f := &p.Fields[i]
		for span, name := range substvarsIn(f) {
			if !control.NeedsHelper(name) || maySetInRules(p, name) || !isFileComplete(p) || buildsLanguageOf(p, name) || hasOwnHelper(p, name) {
				continue
			}
			if isAddOnInRules(&p.Folder().Rules, name) {
				continue
			}
			tools := p.Outline().Debhelper().Tools
			if helper := tools.Missing(name); helper != "" {
				p.Report(span, "${%s} is empty, since no build dependency brings in its helper; add %s", name, helper)
			} else if strings.HasPrefix(name, "python3:") && tools.LacksPythonSequence && leavesPythonOff(&p.Folder().Rules) {
				p.Report(span, "${%s} is empty, since debian/rules never runs dh_python3; add dh-sequence-python3 to the build dependencies", name)
			}
		}
	}
}

// buildsLanguageOf reports whether the source is the interpreter itself, such as php8.4, which sets such a substvar on its own.
func buildsLanguageOf(p *Pass, substvar string) bool {
	const digits = ".0123456789"
	prefix, _, _ := strings.Cut(substvar, ":")
	return strings.TrimRight(p.Outline().Source().Name, digits) == strings.TrimRight(prefix, digits)
}

// hasOwnHelper reports whether the source builds the helper that sets a substvar, or runs a copy from its own tree.
func hasOwnHelper(p *Pass, substvar string) bool {
	dependency, command := control.HelperOf(substvar)
	runsOwnCopy := func(c *packaging.Command) bool {
		return strings.HasSuffix(c.Name.Text, "/"+command) && !strings.HasPrefix(c.Name.Text, "/usr/")
	}
	return p.Outline().Offers(dependency) || slices.ContainsFunc(p.Folder().Rules.Commands(), runsOwnCopy)
}

// isAddOnInRules reports whether debian/rules loads the add-on that sets a substvar, or has a hook for its helper.
// The rules on add-ons and hooks then say what is missing.
func isAddOnInRules(rules *packaging.Rules, substvar string) bool {
	_, command := control.HelperOf(substvar)
	prefix, _, _ := strings.Cut(substvar, ":")
	addOn := cmp.Or(packaging.LookupAddOn(prefix), packaging.AddOnWith(command))
	if addOn == nil || rules.HasOwnMakefile {
		return false
	}
	isForHelper := func(h packaging.Hook) bool {
		return slices.Contains(addOn.Commands, h.Helper) && !h.Recipe.Conditional && len(h.Recipe.Commands) > 0
	}
	return slices.Contains(rules.AddOns, addOn.Name) || rules.ShowsAddOns && slices.ContainsFunc(rules.Hooks(), isForHelper)
}

func leavesPythonOff(rules *packaging.Rules) bool {
	mayRunIt := func(addOn string) bool { return strings.Contains(addOn, "py") }
	return rules.Plain && !slices.ContainsFunc(rules.AddOns, mayRunIt) && !rules.Mentions("dh_python3")
}

var PackageUsesOldPythonDependsSubstvar = &Rule{
	Code:        "package-uses-old-python-depends-substvar",
	Severity:    Hint,
	Summary:     "`${python:Depends}`, which was for Python 2",
	Explanation: "Debian no longer has dh_python2, so nothing sets it. dh_python3 sets `${python3:Depends}`.",
	Example:     "Package: python3-demo\nDepends: ${python:Depends}\n",
	Roles:       control.Binary,
	Once:        true,
	Stanza:      checkPython2Substvar,
}

func checkPython2Substvar(p *Pass) {
	if f := p.Field("Depends"); f != nil {
		for span, name := range substvarsIn(f) {
			if name == "python:Depends" && !maySetInRules(p, name) {
				p.Report(span, "${python:Depends} was for Python 2; dh_python3 sets ${python3:Depends}").Strike()
			}
		}
	}
}

var DependsOnMiscPreDepends = &Rule{
	Code:        "depends-on-misc-pre-depends",
	Severity:    Hint,
	Summary:     "`${misc:Pre-Depends}` in Depends",
	Explanation: "It holds what debhelper's snippets need before the package is unpacked, which only Pre-Depends ensures. The fix moves it there.",
	Example:     "Package: demo\nDepends: ${misc:Pre-Depends}\n",
	Roles:       control.Binary,
	Stanza:      checkMiscPreDepends,
}

func checkMiscPreDepends(p *Pass) {
	const substvar = "${misc:Pre-Depends}"
	for c := range clausesIn(p, func(f *control.Field) bool { return f.Is("Depends") }) {
		if len(c.Alternatives) == 1 && c.Alternatives[0].Name == substvar {
			offerMove(p, p.Report(c.span(), "%s belongs in Pre-Depends", substvar), c, "Pre-Depends")
		}
	}
}

// offerMove adds the fix that moves a clause to another field, or removes it if it is there too.
func offerMove(p *Pass, finding *Finding, c clauseAt, field string) {
	if target := p.Field(field); target != nil && (target.Broken || len(target.Errors) > 0) || p.Reported() > maxGuesses {
		return
	}
	fix := c.removeForReview()
	if !strings.Contains(p.Value(field), c.String()) {
		fix.Title, fix.AddsField = "Move to "+field, field
		fix.Edits = []Edit{p.AddClause(field, c.String(), control.ListStyleOf(p.Stanza))}
	}
	finding.Offer(fix)
}

var MisplacedSubstvar = &Rule{
	Code:     "misplaced-substvar",
	Severity: Warning,
	Summary:  "A well-known substvar in a field that means something else",
	Explanation: "With `${shlibs:Depends}` in Breaks, the package breaks what it needs, and with `${misc:Provides}` in Depends it needs what it should provide. " +
		"Moving a substvar to a stronger or weaker field, as from Depends to Recommends, is not reported.",
	Example: "Package: demo\nProvides: ${shlibs:Depends}\n",
	Roles:   control.Binary,
	Stanza:  checkSubstvarFields,
}

func checkSubstvarFields(p *Pass) {
	for c := range clausesIn(p, func(f *control.Field) bool { return belongs(f, p.Role) }) {
		if len(c.Alternatives) != 1 || !holdsClauses(c.Alternatives[0].Name) {
			continue
		}
		substvar := c.Alternatives[0].Name
		name := substvar[len("${") : len(substvar)-len("}")]
		known := control.LookupSubstvar(name)
		if known == nil || len(known.Fields) != 1 || maySetInRules(p, name) {
			continue
		}
		if home := control.Lookup(known.Fields[0], p.Role); (home.Relation.Family == control.Needs) != isNeed(c.field) && !c.field.Is("Enhances") {
			finding := p.Report(c.span(), "%s holds relations for %s, not %s", substvar, home.Name, c.field.Spec.Name)
			offerMove(p, finding, c, home.Name)
			// It may be the name of the substvar that is wrong, rather than its place.
			keepForEditor(finding)
		}
	}
}
