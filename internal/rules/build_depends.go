package rules

import "github.com/deps-lsp/deps-lsp/internal/control"

var BuildDependsIndepWithoutArchIndep = &Rule{
	Code:     "build-depends-indep-without-arch-indep",
	Severity: Warning,
	Summary:  "Build-Depends-Indep with no `Architecture: all` package",
	Explanation: "The autobuilders install this field only to build `Architecture: all` packages. " +
		"Its entries are either needless or missing from their builds. The fix moves them to Build-Depends.",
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
		"Its entries are either needless or missing from their builds. The fix moves them to Build-Depends.",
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
		finding.ReviewFix("Rename to Build-Depends", Edit{Span: f.NameSpan(), Text: "Build-Depends"})
	// Moving the clauses would separate them from their comments.
	case len(f.Errors) == 0 && len(general.Errors) == 0 && !f.HasComments:
		finding.ReviewFix("Move to Build-Depends", append(p.RemoveField(f), p.AppendClauses(general, clauseTexts(f.Relations)...))...)
	}
}
