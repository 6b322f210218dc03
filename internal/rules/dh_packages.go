package rules

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
)

var UnknownPackageInRules = &Rule{
	Code:     "unknown-package-in-rules",
	Severity: Warning,
	Summary:  "A package in an option of debhelper that `debian/control` lacks",
	Explanation: "The helper stops, typically after a package was renamed or dropped. The options are `-p`, `-N`, `--dbg-package`, `--link-doc` and `--doc-main-package`. " +
		"Nothing is reported under a condition, or where the control file is generated.",
	Example:      exampleDhBuild,
	ExampleFiles: map[string]string{"rules": exampleDhRules + "\noverride_dh_strip:\n\tdh_strip --dbg-package=demo-dbg\n"},
	Source:       checkPackagesInRules,
}

func checkPackagesInRules(p *SourcePass) {
	b := dhBuildOf(p)
	if b == nil || !b.hasAllPackages {
		return
	}
	var unknown []*unknownPackage
	byName := map[string]*unknownPackage{}
	for _, c := range b.commands {
		if !packaging.IsOwnCommand(c.Name.Text) {
			continue
		}
		for _, o := range c.Options() {
			name := o.Value.Text
			if !o.NamesPackage() || b.has(name) || name == "" || strings.ContainsAny(name, "$`\"'\\*@") || !isReadBy(o, c) {
				continue
			}
			if byName[name] == nil {
				byName[name] = &unknownPackage{user: c.Name.Text}
				if c.Name.Text == "dh" || o.Name == "--link-doc" {
					byName[name].user = o.Name
				}
				unknown = append(unknown, byName[name])
			}
			byName[name].words = append(byName[name].words, o.Value)
		}
	}
	for _, u := range unknown[:min(len(unknown), maxGuesses)] {
		p.StopIfCancelled()
		u.report(p, b)
	}
}

// An unknownPackage is the places where options name one package. user is the command or option that fails first.
type unknownPackage struct {
	user  string
	words []packaging.Word
}

func (u *unknownPackage) report(p *SourcePass, b *dhBuild) {
	first, others := u.words[0], u.words[1:]
	meant := b.meantPackage(first.Text)
	finding := reportInRules(p, first, "debian/control has no package `%s`, so %s fails%s", first.Text, u.user, phrase.If(meant != "", "; did you mean `"+meant+"`?"))
	for _, word := range others[:min(len(others), maxPlacesShown)] {
		relateInRules(finding, word, "also named here")
	}
	if meant != "" {
		finding.EditorFix("Change to "+meant, slicesx.Map(u.words, func(w packaging.Word) Edit {
			return Edit{Span: Span{Start: w.Start, End: w.Span().End}, Text: meant}
		})...)
		b.relatePackage(p, finding, meant, "Package", "the package")
	}
}

// isReadBy reports whether a command looks at the package of an option. Every helper accepts --dbg-package, and most
// ignore it. dh hands its options on in a way that lets an unknown -p or -N pass.
func isReadBy(o packaging.Option, c *packaging.Command) bool {
	if c.Name.Text == "dh" {
		return o.Name == "--dbg-package" || o.Name == "--link-doc"
	}
	return o.Name != "--dbg-package" || c.Name.Text == "dh_strip"
}

var LinkDocBetweenArchAndIndep = &Rule{
	Code:     "link-doc-between-arch-and-indep",
	Severity: Warning,
	Summary:  "`--link-doc` between an `Architecture: all` package and another",
	Explanation: "The link needs both packages at exactly one version, which a binNMU breaks. From compat level 10 dh_installdocs stops. " +
		"Link only packages of one sort, with `-p`, or with `override_dh_installdocs-arch` and `-indep`.",
	Example:      exampleDhBuild + "\nPackage: demo-data\nArchitecture: all\n",
	ExampleFiles: map[string]string{"rules": exampleDhRules + "\noverride_dh_installdocs:\n\tdh_installdocs --link-doc=demo-data\n"},
	Source:       checkLinkDoc,
}

func checkLinkDoc(p *SourcePass) {
	b, count := dhBuildOf(p), 0
	// DH_OPTIONS may pick the packages.
	if b == nil || p.Control().Kind.IsTemplate() || p.Folder().Rules.Mentions("DH_OPTIONS") {
		return
	}
	outline := p.Control().Outline
	isIndep := func(pkg string) bool { return outline.Binary(pkg).Architecture == "all" }

	for _, c := range b.commands {
		// dh hands its options on, but an override may leave them out for some packages.
		if c.Name.Text != "dh_installdocs" && (c.Name.Text != "dh" || p.Folder().Rules.Mentions("override_dh_installdocs")) {
			continue
		}
		options := c.Options()
		i := slices.IndexFunc(options, func(o packaging.Option) bool { return o.Name == "--link-doc" && b.has(o.Value.Text) })
		if i < 0 {
			continue
		}
		if count++; count > maxGuesses {
			return
		}

		target, actsOn := options[i].Value, selectionOf(&p.Folder().Rules, c)
		for _, pkg := range b.packages {
			stanza := p.Control().Stanza(b.stanzaOf[pkg])
			if isIndep(pkg) == isIndep(target.Text) || !actsOn(pkg, isIndep(pkg)) || stanza.IsUdeb(outline.Source.Section) {
				continue
			}
			effect, indep := "dh_installdocs stops", target.Text
			if b.compat < 10 {
				effect = "a binNMU makes them uninstallable"
			}
			if isIndep(pkg) {
				indep = pkg
			}
			finding := reportInRules(p, target, "this links the documents of %s to %s, and only %s is `Architecture: all`, so %s", pkg, target.Text, indep, effect)
			b.relatePackage(p, finding, pkg, "Architecture", "the Architecture of "+pkg)
			break
		}
	}
}

// selectionOf returns a test for the packages that a helper surely acts on.
func selectionOf(rules *packaging.Rules, c *packaging.Command) func(pkg string, isIndep bool) bool {
	named, excluded, given := map[string]bool{}, map[string]bool{}, map[string]bool{}
	for _, o := range c.Options() {
		given[o.Name] = true
		named[o.Value.Text] = named[o.Value.Text] || o.Name == "--package"
		excluded[o.Value.Text] = excluded[o.Value.Text] || o.Name == "--no-package"
		if o.MayHideOptions() || o.Name == "--remaining-packages" || o.Name == "--no-package" && o.Value.HasVariable() {
			return func(string, bool) bool { return false }
		}
	}

	// A target that is no hook may be a prerequisite of one for either sort.
	hook, isHook := packaging.ParseHook(c.Recipe.Targets[0])
	isKnown := isHook || !rules.RunsDh || c.Name.Text == "dh" && c.Recipe.Targets[0].Text == "%"
	takesArch, takesIndep := isKnown && hook.Suffix != "-indep", isKnown && hook.Suffix != "-arch"
	isForAll := !given["--package"] && !given["--arch"] && !given["--indep"]
	return func(pkg string, isIndep bool) bool {
		if isIndep {
			return takesIndep && !excluded[pkg] && (isForAll || named[pkg] || given["--indep"])
		}
		return takesArch && !excluded[pkg] && (isForAll || named[pkg] || given["--arch"])
	}
}
