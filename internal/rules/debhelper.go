package rules

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/version"
)

func compatLevel(text string) (level int, ok bool) {
	number, err := strconv.ParseUint(text, 10, 16)
	return int(number), err == nil
}

func compatClauses(p *Pass) iter.Seq[clauseAt] {
	return func(yield func(clauseAt) bool) {
		for c := range clausesIn(p, isBuildNeed) {
			if len(c.Alternatives) > 0 && c.Alternatives[0].Name == "debhelper-compat" && !yield(c) {
				return
			}
		}
	}
}

// compatLevels yields each level that the stanza declares, or else the one in debian/compat, with its place.
func compatLevels(p *Pass) iter.Seq2[int, Span] {
	if level, applies := compatFileLevel(p); applies {
		return func(yield func(int, Span) bool) { yield(level, placeOfCompatFile(p)) }
	}
	return declaredCompatLevels(p)
}

// describeCompat names a level, and says where it is if that is not in the stanza.
func describeCompat(p *Pass, level int) string {
	if _, isInFile := compatFileLevel(p); isInFile {
		return "compat level " + strconv.Itoa(level) + ", in debian/compat,"
	}
	return "compat level " + strconv.Itoa(level)
}

func declaredCompatLevels(p *Pass) iter.Seq2[int, Span] {
	return func(yield func(int, Span) bool) {
		if level, ok := compatLevel(p.Value("X-DH-Compat")); ok && !yield(level, p.Field("X-DH-Compat").ValueSpan()) {
			return
		}
		for c := range compatClauses(p) {
			r := &c.Alternatives[0]
			if level, ok := compatLevel(string(r.Version)); ok && r.Op == version.Equal && !yield(level, c.span()) {
				return
			}
		}
	}
}

var PackageUsesDeprecatedDebhelperCompatVersion = &Rule{
	Code:     "package-uses-deprecated-debhelper-compat-version",
	Severity: Hint,
	Summary:  "A debhelper compat level below 10",
	Explanation: "debhelper warns of these levels, and drops them one by one. There is no fix, since each level changes the build: " +
		"debhelper-compat-upgrade-checklist(7) says how. A level in `debian/compat` is reported at the dependency on debhelper.",
	Example: "Source: demo\nBuild-Depends: debhelper-compat (= 9)\n",
	Roles:   control.Source,
	Stanza:  checkDeprecatedCompat,
}

func checkDeprecatedCompat(p *Pass) {
	for level, span := range compatLevels(p) {
		if level >= control.LowestCompat && level < control.LowestUndeprecatedCompat {
			p.Report(span, "%s is deprecated; the newest stable level is %d", describeCompat(p, level), control.HighestStableCompat).Strike()
		}
	}
}

var PackageUsesOldDebhelperCompatVersion = &Rule{
	Code:        "package-uses-old-debhelper-compat-version",
	Severity:    Hint,
	Summary:     "A debhelper compat level from 10 to 12",
	Explanation: "These levels work, but 13 and 14 have better defaults. debhelper-compat-upgrade-checklist(7) lists what changes." + onlyForDebianNote,
	Example:     "Source: demo\nBuild-Depends: debhelper-compat (= 11)\n",
	Roles:       control.Source,
	Stanza:      checkOldCompat,
}

func checkOldCompat(p *Pass) {
	for level, span := range compatLevels(p) {
		if level >= control.LowestUndeprecatedCompat && level < control.LowestCurrentCompat {
			onlyForDebian(p, p.Report(span, "%s is old; the newest stable level is %d", describeCompat(p, level), control.HighestStableCompat))
		}
	}
}

var PackageUsesExperimentalDebhelperCompatVersion = &Rule{
	Code:        "package-uses-experimental-debhelper-compat-version",
	Severity:    Hint,
	Summary:     "A debhelper compat level above 14",
	Explanation: "The level is not yet stable, so a new debhelper may change how the package builds.",
	Example:     "Source: demo\nX-DH-Compat: 15\n",
	Roles:       control.Source,
	Stanza:      checkExperimentalCompat,
}

func checkExperimentalCompat(p *Pass) {
	for level, span := range declaredCompatLevels(p) {
		if level > control.HighestStableCompat && level <= control.HighestCompat {
			p.Report(span, "compat level %d may still change; the newest stable level is %d", level, control.HighestStableCompat)
		}
	}
}

var InvalidDebhelperCompat = &Rule{
	Code:     "invalid-debhelper-compat",
	Severity: Error,
	Summary:  "A compat level that debhelper cannot read",
	Explanation: "The level is declared once: as `debhelper-compat (= N)` in Build-Depends, with no alternative or restriction, " +
		"or as `X-DH-Compat: N`. debhelper 14 has the levels from 7 to 15, and takes those up to 13 from `debian/compat` too. Anything else stops the build.",
	Example: "Source: demo\nBuild-Depends: debhelper-compat (>= 13)\n",
	Roles:   control.Source,
	Stanza:  checkCompatDeclaration,
}

func checkCompatDeclaration(p *Pass) {
	if p.Broken() {
		return
	}

	var declared *Span
	if f := p.Field("X-DH-Compat"); f != nil && !isTemplated(p, f.Value) {
		declared = new(f.ValueSpan())
		if level, ok := compatLevel(f.Value); ok {
			checkCompatRange(p, level, *declared)
		} else {
			p.Report(*declared, "a compat level is a whole number, such as %d", control.HighestStableCompat)
		}
	}

	for c := range compatClauses(p) {
		switch text := c.span().Of(p.Text); {
		case placeholder.In(text) || isTemplated(p, text):
		case declared != nil && p.Kind != control.TemplateFile:
			p.Report(c.span(), "the compat level is already declared on line %d", check.LineOf(*declared)).Relate(*declared, "the other declaration")
		default:
			declared = new(c.span())
			checkCompatClause(p, c)
		}
	}
	checkUnreadCompat(p, declared == nil && needsDeclaredCompat(p))
	checkCompatFile(p)
}

func checkCompatRange(p *Pass, level int, span Span) {
	if level < control.LowestCompat || level > control.HighestCompat {
		p.Report(span, "debhelper has no compat level %d, only %d to %d", level, control.LowestCompat, control.HighestCompat)
	}
}

// checkUnreadCompat finds clauses that look like a declaration of the level, but are none.
// An alternative does no harm unless the level is needed from it.
func checkUnreadCompat(p *Pass, isNeeded bool) {
	const name = "debhelper-compat"
	for c := range parsedClauses(p.Stanza) {
		if !isBuildNeed(c.field) || len(c.Alternatives) == 0 || isTemplated(p, c.span().Of(p.Text)) {
			continue
		}
		if first := c.alternative(0); first.Name != name && strings.HasPrefix(first.Name, name) {
			span := first.parts(deps.NamePart)[0]
			offerValue(p.Report(span, "debhelper takes `%s` for a malformed `%s`, and stops", first.Name, name), span, name)
			continue
		}
		for i := 1; i < len(c.Alternatives) && isNeeded; i++ {
			if r := c.alternative(i); r.Name == name && r.Op == version.Equal {
				exact := name + " (= " + string(r.Version) + ")"
				p.Report(r.span(), "debhelper does not read the compat level from an alternative").
					ReviewFix("Keep only "+exact, p.Replace(c.span(), exact))
			}
		}
	}
}

func checkCompatClause(p *Pass, c clauseAt) {
	r := &c.Alternatives[0]
	written := string(r.Version)
	digits := written[:len(written)-len(strings.TrimLeft(written, "0123456789"))]
	level, hasLevel := compatLevel(digits)
	switch {
	case !hasLevel || digits != written || r.Op != version.Equal || r.Qualifier != "" || r.IsRestricted() || len(c.Alternatives) > 1:
		finding := p.Report(c.span(), "debhelper reads only the form `debhelper-compat (= N)`, with a whole number and nothing else")
		if exact := "debhelper-compat (= " + digits + ")"; hasLevel {
			finding.ReviewFix("Change to "+exact, p.Replace(c.span(), exact))
		}
	case level < control.LowestVirtualCompat:
		p.Report(c.span(), "debhelper provides debhelper-compat only from level %d", control.LowestVirtualCompat)
	case !c.field.Is("Build-Depends"):
		p.Report(c.span(), "debhelper reads the compat level only from Build-Depends")
	default:
		checkCompatRange(p, level, c.span())
	}
}

var DuplicateDhSequence = &Rule{
	Code:     "duplicate-dh-sequence",
	Severity: Error,
	Summary:  "A `dh-sequence-` package that is a build dependency twice",
	Explanation: "dh takes each add-on once from Build-Depends, Build-Depends-Arch and Build-Depends-Indep together, whatever the versions and restrictions. " +
		"Put one that both builds need in Build-Depends, and give a second bound on the real package.",
	Example: "Source: demo\nBuild-Depends-Arch: dh-sequence-dwz\nBuild-Depends-Indep: dh-sequence-dwz\n",
	Roles:   control.Source,
	Stanza:  checkDhSequences,
}

func checkDhSequences(p *Pass) {
	if p.Broken() {
		return
	}
	first := map[string]Span{}
	for c := range clausesIn(p, isBuildNeed) {
		// dh passes over any other form.
		if len(c.Alternatives) != 1 || !strings.HasPrefix(c.Alternatives[0].Name, "dh-sequence-") || c.Alternatives[0].Qualifier != "" {
			continue
		}
		name := c.Alternatives[0].Name
		if earlier, seen := first[name]; seen {
			p.Report(c.span(), "dh stops because `%s` is already a build dependency, on line %d", name, check.LineOf(earlier)).Relate(earlier, "the first one")
		} else {
			first[name] = c.span()
		}
	}
}

const miscDepends = "${misc:Depends}"

var DebhelperButNoMiscDepends = &Rule{
	Code:     "debhelper-but-no-misc-depends",
	Severity: Warning,
	Summary:  "A package built with debhelper that lacks `${misc:Depends}`",
	Explanation: "debhelper puts there what its maintainer script snippets need, such as debconf, so Recommends is too weak for it. " +
		"From compat level 14, and with debputy, the substvar applies without being written. It is reported once in a file, and the fix adds it to each package.",
	Example: "Source: demo\nBuild-Depends: debhelper-compat (= 13)\n\nPackage: demo\nDepends: foo\n",
	Roles:   control.Binary,
	Once:    true,
	Stanza:  checkMiscDepends,
}

func checkMiscDepends(p *Pass) {
	var weak *control.Field
	for i := range p.Fields {
		switch f := &p.Fields[i]; {
		case !f.IsRelation() || !isNeed(f):
		case len(f.Errors) > 0 || isHardNeed(f) && namesMiscDepends(f):
			return
		case namesMiscDepends(f):
			weak = f
		}
	}
	if p.Value("Package") == "" || describesUdeb(p) || !isFileComplete(p) || !p.Outline().Debhelper().NeedsSubstvars {
		return
	}
	if weak != nil {
		p.Report(weak.NameSpan(), "with %s only in %s, the package can be installed without what debhelper's scripts need", miscDepends, weak.Spec.Name).
			EditorFix("Add "+miscDepends+" to Depends", p.AddClause("Depends", miscDepends, control.ListStyleOf(p.Stanza)))
		return
	}

	const message = "without %s, the dependencies that debhelper adds are lost below compat level 14"
	if f := p.Field("Depends"); f != nil {
		p.Report(f.NameSpan(), message, miscDepends).ReviewFix("Add "+miscDepends, p.AppendClauses(f, miscDepends))
		return
	}
	after := len(p.Fields) - 1
	if i := slices.IndexFunc(p.Fields, followsDepends); i > 0 {
		after = i - 1
	}
	p.Report(p.Field("Package").ValueSpan(), message, miscDepends).
		ReviewFix("Add Depends: "+miscDepends, p.AddField(&p.Fields[after], "Depends", miscDepends))
}

func followsDepends(f control.Field) bool {
	return f.Is("Description") || f.IsRelation() && !f.Is("Pre-Depends")
}

// namesMiscDepends counts a misspelling too, since that has its own finding.
func namesMiscDepends(f *control.Field) bool {
	if strings.Contains(f.Value, miscDepends) {
		return true
	}
	for _, name := range substvarsIn(f) {
		if intendedSubstvar(name) == "misc:Depends" {
			return true
		}
	}
	return false
}
