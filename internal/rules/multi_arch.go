package rules

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

var MultiArchSameNeedsForeignSibling = &Rule{
	Code:     "multi-arch-same-needs-foreign-sibling",
	Severity: Hint,
	Summary:  "An `Architecture: all` package without `Multi-Arch: foreign` that a `Multi-Arch: same` one needs",
	Explanation: "Such a package counts as being of the machine's own architecture, so the one that needs it cannot be installed for another. " +
		"The fix marks it `foreign`. If it has dependencies or maintainer scripts, which may tie it to one architecture, only the editor offers that. " +
		"It is not reported if it says `Multi-Arch: no`, is a module of a language, or needs a compiled package of this source that is not `foreign`.",
	Example: "Package: libdemo1\nArchitecture: any\nMulti-Arch: same\nDepends: demo-common\n\nPackage: demo-common\nArchitecture: all\n",
	Roles:   control.Binary,
	Source:  checkSameNeedsForeign,
}

func checkSameNeedsForeign(source *check.SourcePass) {
	if !source.Checks(check.ControlPath) {
		return
	}
	p := source.Control()
	if p.Outline.Broken {
		return
	}

	// unmarked gives the stanzas of the packages that lack the field and are yet to be reported.
	summaries, unmarked := p.Outline.Summaries(), map[string]int{}
	for i, s := range summaries {
		if s.Role == control.Binary && s.Architecture == "all" && s.MultiArch == "" {
			unmarked[s.Name] = i
		}
	}

	for i, s := range summaries {
		if len(unmarked) == 0 || s.MultiArch != "same" || s.Architecture == "all" {
			continue
		}
		for c := range parsedClauses(p.Stanza(i)) {
			if !isHardNeed(c.field) || len(c.Alternatives) != 1 || c.Alternatives[0].Qualifier != "" {
				continue
			}
			if needed, found := unmarked[c.Alternatives[0].Name]; found {
				delete(unmarked, c.Alternatives[0].Name)
				reportNotForeign(p, needed, i, c)
			}
		}
	}
}

// reportNotForeign reports the package in one stanza, which a clause of another needs.
func reportNotForeign(p *FilePass, needed, dependent int, c clauseAt) {
	s := p.Stanza(needed)
	if hasInSomeForm(s, "Multi-Arch") || s.IsUdeb(p.Outline.Source.Section) {
		return
	}

	isSure := !hasMaintainerScripts(p, s.Name())
	for own := range parsedClauses(s) {
		if !isHardNeed(own.field) || own.String() == miscDepends {
			continue
		}
		if slices.ContainsFunc(own.Alternatives, func(r deps.Relation) bool { return tiesToArchitecture(p, r) }) {
			return
		}
		isSure = false
	}

	name := p.Stanza(dependent).Name()
	finding := p.Report(needed, s.Field("Package").ValueSpan(), "%s needs this package, and so cannot be installed for another architecture; add `Multi-Arch: foreign`", name).
		Relate(p.Rebase(c.span(), dependent, needed), "the dependency of "+name).
		ReviewFix("Add Multi-Arch: foreign", s.AddField(s.Field("Architecture"), "Multi-Arch", "foreign"))
	keepForEditorIf(!isSure, finding)
}

// tiesToArchitecture reports whether a package with a dependency may hand on something compiled to those that need it.
func tiesToArchitecture(p *FilePass, r deps.Relation) bool {
	if placeholder.In(r.Name) {
		tool, _, _ := strings.Cut(strings.TrimPrefix(r.Name, "${"), ":")
		return slices.Contains([]string{"python", "python3", "perl", "ruby", "gir"}, tool)
	}
	sibling := p.Outline.Binary(r.Name)
	return sibling != nil && sibling.Architecture != "all" && sibling.MultiArch != "foreign" && r.Qualifier == ""
}

// hasMaintainerScripts counts the scripts without a package's name too, which are for the first package.
func hasMaintainerScripts(p *FilePass, name string) bool {
	return slices.ContainsFunc([]string{"preinst", "postinst", "prerm", "postrm"}, func(script string) bool {
		return p.Folder().Has(name+"."+script) || p.Folder().Has(name+"."+script+".in") || p.Folder().Has(script)
	})
}
