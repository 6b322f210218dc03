package rules

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
)

var BuildDependsIndepWithoutArchIndep = &Rule{
	Code:     "build-depends-indep-without-arch-indep",
	Severity: Warning,
	Summary:  "Build-Depends-Indep with no `Architecture: all` package",
	Explanation: "The autobuilders install this field only to build `Architecture: all` packages. " +
		"Its entries are either needless or missing from their builds. Only the editor offers to move them to Build-Depends.",
	Example: "Source: demo\nBuild-Depends-Indep: doxygen\n\nPackage: demo\nArchitecture: any\n",
	Roles:   control.Source,
	Stanza:  checkBuildDependsIndep,
}

func checkBuildDependsIndep(p *Pass) {
	if f := p.Field("Build-Depends-Indep"); f != nil && len(f.Relations) > 0 && isFileComplete(p) && p.Outline().HasArch() && !p.Outline().HasIndep() {
		reportUnusedBuildField(p, f, "no binary package is `Architecture: all`, so the autobuilders never install these")
	}
}

var BuildDependsArchWithoutArchDependentBinary = &Rule{
	Code:     "build-depends-arch-without-arch-dependent-binary",
	Severity: Warning,
	Summary:  "Build-Depends-Arch with only `Architecture: all` packages",
	Explanation: "The autobuilders install this field only to build architecture-dependent packages. " +
		"Its entries are either needless or missing from their builds. Only the editor offers to move them to Build-Depends.",
	Example: "Source: demo\nBuild-Depends-Arch: libfoo-dev\n\nPackage: demo\nArchitecture: all\n",
	Roles:   control.Source,
	Stanza:  checkBuildDependsArch,
}

func checkBuildDependsArch(p *Pass) {
	if f := p.Field("Build-Depends-Arch"); f != nil && len(f.Relations) > 0 && isFileComplete(p) && p.Outline().HasIndep() && !p.Outline().HasArch() {
		reportUnusedBuildField(p, f, "every binary package is `Architecture: all`, so the autobuilders never install these")
	}
}

func reportUnusedBuildField(p *Pass, f *control.Field, message string) {
	finding := p.Report(f.NameSpan(), "%s", message)
	switch general := p.Field("Build-Depends"); {
	case general == nil:
		finding.EditorFix("Rename to Build-Depends", Edit{Span: f.NameSpan(), Text: "Build-Depends"})
	// Moving the clauses would separate them from their comments.
	case len(f.Errors) == 0 && len(general.Errors) == 0 && !f.HasComments:
		finding.EditorFix("Move to Build-Depends", append(p.RemoveField(f), p.AppendClauses(general, clauseTexts(f.Relations)...))...)
	}
}

var BuildRelationWithoutPackage = &Rule{
	Code:     "build-relation-without-package",
	Severity: Warning,
	Summary:  "An -Arch or -Indep build relation that applies only where no such package is built",
	Explanation: "Its restrictions contradict the `Architecture` or `Build-Profiles` of every package that the field is for, " +
		"so no build that makes one of them has it. Often a `!` is missing, or the relation belongs in another field.",
	Example: "Source: demo\nBuild-Depends-Indep: doxygen <nodoc>\n\nPackage: demo-doc\nArchitecture: all\nBuild-Profiles: <!nodoc>\n",
	Roles:   control.Source,
	Source:  checkBuildRelationsUsed,
}

func checkBuildRelationsUsed(p *SourcePass) {
	for _, unused := range siblingsOf(p).Unused {
		// A template may have more packages once it is filled in.
		if p.Control().Kind.IsTemplate() {
			return
		}
		r, kind := clauseOf(unused.Clause).alternative(unused.Alternative), "architecture-dependent"
		if strings.HasSuffix(unused.Field.Spec.Name, "-Indep") {
			kind = "`Architecture: all`"
		}
		p.Control().Report(unused.Stanza, r.span(), "%s applies only where no %s package is built%s", r.Relation, kind, inWorld(unused.World)).
			Fade().
			Offer(Fix{Title: "Remove " + r.String(), EditorOnly: true, Removals: []control.Removal{r.clause.removal(r.index)}})
	}
}
