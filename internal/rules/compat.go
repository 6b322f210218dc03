package rules

import (
	"slices"
	"strconv"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/spelling"
	"github.com/deps-lsp/deps-lsp/version"
)

var DeclaresPossiblyConflictingDebhelperCompatVersions = &Rule{
	Code:     "declares-possibly-conflicting-debhelper-compat-versions",
	Severity: Error,
	Summary:  "A compat level in both `debian/control` and `debian/compat`",
	Explanation: "debhelper stops, even if the levels are the same. Delete `debian/compat`: " +
		"there is no fix, since fixes change only the control file.",
	Example:      "Source: demo\nBuild-Depends: debhelper-compat (= 13)\n",
	ExampleFiles: map[string]string{"compat": "9\n"},
	Roles:        control.Source,
	Stanza:       checkCompatTwice,
}

func checkCompatTwice(p *Pass) {
	// The rules may delete the file before debhelper sees it.
	if folder := p.Folder(); !folder.Has("compat") || folder.Rules.Mentions("debian/compat") || p.Kind.IsTemplate() {
		return
	}
	for _, span := range declaredCompatLevels(p) {
		p.Report(span, "debhelper stops because debian/compat gives the compat level too; delete that file")
		return
	}
}

var DebhelperBaseCompatLevelIsMissing = &Rule{
	Code:     "debhelper-base-compat-level-is-missing",
	Severity: Error,
	Summary:  "A package built with debhelper that has no compat level",
	Explanation: "debhelper stops unless `debhelper-compat`, `X-DH-Compat` or `debian/compat` gives the level. " +
		"It does not see one in a field such as `XS-Build-Depends`, or in capitals. Without such an attempt, it is reported only if `debian/rules` runs debhelper and does nothing about the level itself. " +
		"Each level changes the build, so only an editor offers to declare one.",
	Example:      "Source: demo\nBuild-Depends: debhelper (>= 13)\n",
	ExampleFiles: map[string]string{"rules": "%:\n\tdh $@\n"},
	Roles:        control.Source,
	Stanza:       checkCompatMissing,
}

func checkCompatMissing(p *Pass) {
	if mayDeclareCompat(p) || reportHiddenCompat(p) || !needsDeclaredCompat(p) || !isFileComplete(p) {
		return
	}

	const message = "debhelper stops without a compat level, and there is no debhelper-compat here and no debian/compat"
	declaration := compatDeclaration(control.LowestCurrentCompat)
	finding := p.Report(placeOfCompatFile(p), message)
	if c, found := debhelperClause(p); found && c.field.Is("Build-Depends") && asksNoMoreThan(c, control.LowestCurrentCompat) {
		finding.EditorFix("Change to "+declaration, p.Replace(c.span(), declaration))
	} else if f := p.Field("Build-Depends"); f != nil && len(f.Errors) == 0 {
		finding.EditorFix("Add "+declaration, p.AppendClauses(f, declaration))
	}
}

// mayDeclareCompat reports whether debhelper finds a level in the source stanza, or something that has a finding of its own.
func mayDeclareCompat(p *Pass) bool {
	return slices.ContainsFunc(p.Fields, func(f control.Field) bool {
		if !f.IsRelation() || !isBuildNeed(&f) {
			return f.Is("X-DH-Compat")
		}
		return strings.Contains(f.Value, "debhelper-compat") || placeholder.In(f.Value) || len(f.Errors) > 0 && strings.Contains(f.Value, "compat")
	})
}

// reportHiddenCompat reports a declaration of the level that debhelper does not see, and returns whether there is one.
func reportHiddenCompat(p *Pass) bool {
	const name = "debhelper-compat"
	for c := range clausesIn(p, isBuildNeed) {
		if r := c.alternative(0); strings.EqualFold(r.Name, name) && lacksOtherCompat(p) {
			offerValue(p.Report(r.nameSpan(), "debhelper stops without a compat level, since it knows `%s` only in lower case", name), r.nameSpan(), name)
			return true
		}
	}

	for i := range p.Fields[:min(len(p.Fields), maxGuesses)] {
		f := &p.Fields[i]
		home := compatFieldMeantBy(f)
		if home == "" || !lacksOtherCompat(p) {
			continue
		}
		// unknown-field reports a misspelt name, as an error.
		if meantField(f, p.Role) != home {
			finding := p.Report(f.NameSpan(), "debhelper stops without a compat level, since it reads this one only from `%s`", home)
			offerRename(p, finding, f, home)
			keepForEditor(finding)
		}
		return true
	}
	return false
}

// compatFieldMeantBy returns the field in which debhelper would read the level that an unknown field declares, or "".
func compatFieldMeantBy(f *control.Field) string {
	const levelField = "X-DH-Compat"
	switch _, rest := cutExtension(f.Name); {
	case f.Spec != nil:
		return ""
	case strings.EqualFold(rest, levelField), strings.EqualFold("X-"+rest, levelField), spelling.Nearest(f.Name, []string{levelField}) != "":
		return levelField
	case strings.Contains(strings.ToLower(f.Value), "debhelper-compat ("), strings.Contains(strings.ToLower(f.Value), "debhelper-compat("):
		return "Build-Depends"
	}
	return ""
}

// lacksOtherCompat reports whether a source stanza that means to declare the level has it nowhere else.
// The attempt shows that debhelper is used, so this holds even if debian/rules is not at hand.
func lacksOtherCompat(p *Pass) bool {
	folder := p.Folder()
	if p.Role != control.Source || p.Kind.IsTemplate() || p.Broken() || mayDeclareCompat(p) {
		return false
	}
	return needsDeclaredCompat(p) || !folder.Has("rules") && !folder.Has("compat") && p.Field("Build-Driver") == nil
}

func compatDeclaration(level int) string { return "debhelper-compat (= " + strconv.Itoa(level) + ")" }

// asksNoMoreThan reports whether any debhelper that has a level meets a clause on debhelper.
func asksNoMoreThan(c clauseAt, level int) bool {
	r := &c.Alternatives[0]
	isMet := r.Op == version.Any || r.Op == version.GreaterEqual && version.Compare(r.Version, version.Version(strconv.Itoa(level))) <= 0
	return isMet && len(c.Alternatives) == 1 && !r.IsRestricted()
}

// needsDeclaredCompat reports whether debhelper is sure to run, with no level but that of debian/control.
func needsDeclaredCompat(p *Pass) bool {
	folder := p.Folder()
	rules := &folder.Rules
	buildsWithDebhelper := rules.RunsDh || rules.RunsDebhelper && rules.Mentions("dh_builddeb") || rules.Mentions("cdbs/1/rules/debhelper.mk")
	if !buildsWithDebhelper || !folder.Lacks("compat") || p.Field("Build-Driver") != nil {
		return false
	}

	// The file may be made from a template such as compat.in, or by a makefile of the package's own.
	isTemplate := func(name string) bool { return strings.HasPrefix(name, "compat") }
	return !rules.Mentions("DH_COMPAT") && !rules.Mentions("compat") && !rules.HasOwnCode && !slices.ContainsFunc(folder.Names("."), isTemplate)
}

// compatFileLevel returns the level in debian/compat, if that is the one at which the package is built.
func compatFileLevel(p *Pass) (level int, applies bool) {
	folder := p.Folder()
	if level = folder.CompatLevel(0); level == 0 || p.Broken() || p.Kind.IsTemplate() || folder.Rules.Mentions("debian/compat") {
		return 0, false
	}
	for range declaredCompatLevels(p) {
		return 0, false
	}
	_, usesDebhelper := debhelperClause(p)
	return level, usesDebhelper || folder.Rules.RunsDh
}

func debhelperClause(p *Pass) (clause clauseAt, found bool) {
	for c := range clausesIn(p, isBuildNeed) {
		if len(c.Alternatives) > 0 && c.Alternatives[0].Name == "debhelper" {
			return c, true
		}
	}
	return clauseAt{}, false
}

// placeOfCompatFile returns where to report on debian/compat, which gets no findings of its own.
func placeOfCompatFile(p *Pass) Span {
	if c, found := debhelperClause(p); found {
		return c.span()
	}
	if f := p.Field("Build-Depends"); f != nil {
		return f.NameSpan()
	}
	return headOf(p.Stanza)
}

func checkCompatFile(p *Pass) {
	switch level, applies := compatFileLevel(p); {
	case !applies:
	case level < control.LowestCompat:
		p.Report(placeOfCompatFile(p), "debian/compat has level %d, and debhelper has dropped those below %d", level, control.LowestCompat)
	case level > control.HighestCompatInFile:
		p.Report(placeOfCompatFile(p), "debhelper does not take level %d from debian/compat; declare it with debhelper-compat", level)
	}
}
