package rules

import (
	"strconv"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/version"
)

var UselessAutoreconfBuildDepends = &Rule{
	Code:        "useless-autoreconf-build-depends",
	Severity:    Hint,
	Summary:     "A build dependency on dh-autoreconf or autotools-dev from compat level 10",
	Explanation: "debhelper depends on both, and from level 10 dh runs autoreconf unasked. A dependency with a version is not reported." + onlyForDebianNote,
	Example:     "Source: demo\nBuild-Depends: debhelper-compat (= 13), dh-autoreconf\n",
	Roles:       control.Source,
	Stanza:      checkAutoreconfDependencies,
}

func checkAutoreconfDependencies(p *Pass) {
	const firstCompatWithAutoreconf = 10
	if p.CompatLevel() < firstCompatWithAutoreconf {
		return
	}
	reportNeedless(p, isBuildNeed, func(name string) bool {
		return name == "dh-autoreconf" || name == "autotools-dev" && !p.Folder().Rules.Mentions("autotools")
	}, "debhelper brings in %s from compat level 10")
}

// debhelperDefaults gives the compat level from which dh uses an add-on or a tool unasked.
var debhelperDefaults = map[string]int{
	"dh-strip-nondeterminism":      10,
	"dh-sequence-installinitramfs": 12,
	"dh-sequence-installsysusers":  14,
}

var NeedlessDebhelperDependency = &Rule{
	Code:     "needless-debhelper-dependency",
	Severity: Hint,
	Summary:  "A build dependency that the compat level already implies",
	Explanation: "`debhelper-compat (= 13)` is provided only by debhelper 13 and later, so a bound on debhelper matters only if it is higher. " +
		"Likewise, each level turns on some add-ons that earlier ones had to ask for.",
	Example: "Source: demo\nBuild-Depends: debhelper-compat (= 13), debhelper (>= 11)\n",
	Roles:   control.Source,
	Stanza:  checkNeedlessDebhelper,
}

func checkNeedlessDebhelper(p *Pass) {
	level := p.CompatLevel()
	if level == 0 || p.Kind.IsTemplate() {
		return
	}

	// Only a level that is a dependency brings in debhelper, and a level that is not yet stable is provided early.
	provider := version.Set{}
	for c := range compatClauses(p) {
		if c.field.Is("Build-Depends") && !c.Alternatives[0].IsRestricted() && len(c.Alternatives) == 1 && level <= control.HighestStableCompat {
			provider = version.Matching(version.GreaterEqual, version.Version(strconv.Itoa(level)))
		}
	}

	for c := range clausesIn(p, isBuildNeed) {
		if len(c.Alternatives) != 1 || c.holdsPlaceholder(p) {
			continue
		}
		r := &c.Alternatives[0]
		isImplied := r.Name == "debhelper" && !provider.IsEmpty() && provider.SubsetOf(version.Matching(r.Op, r.Version))
		if from := debhelperDefaults[r.Name]; isImplied || from > 0 && level >= from && c.isBare() {
			p.Report(c.span(), "compat level %d already implies %s", level, c.String()).Fade().Offer(c.removeForReview())
		}
	}
}

var NoVersionedDebhelperPrerequisite = &Rule{
	Code:         "no-versioned-debhelper-prerequisite",
	Severity:     Off,
	Summary:      "A bound on debhelper below the level in `debian/compat`",
	Explanation:  "A debhelper that meets the bound may not have the level. `debhelper-compat (= N)` states both at once, in place of the file.",
	Example:      "Source: demo\nBuild-Depends: debhelper (>= 9)\n",
	ExampleFiles: map[string]string{"compat": "13\n"},
	Roles:        control.Source,
	Stanza:       checkDebhelperBound,
}

func checkDebhelperBound(p *Pass) {
	level := p.Folder().Compat
	if level == 0 || p.Kind.IsTemplate() || p.Outline().Debhelper().Compat != 0 {
		return
	}

	// The last releases before a major one already have its level, so only a whole release too low counts.
	tooOld := version.Version(strconv.Itoa(level - 1))
	var loose []clauseAt
	for c := range clausesIn(p, isBuildNeed) {
		if len(c.Alternatives) != 1 || c.Alternatives[0].Name != "debhelper" {
			continue
		}
		if r := &c.Alternatives[0]; c.holdsPlaceholder(p) || !version.Matching(r.Op, r.Version).Contains(tooOld) {
			return
		}
		loose = append(loose, c)
	}
	if len(loose) > 0 {
		p.Report(loose[0].span(), "this allows a debhelper that is too old for level %d in debian/compat", level)
	}
}

var UsesDebhelperCompatFile = &Rule{
	Code:         "uses-debhelper-compat-file",
	Severity:     Hint,
	Summary:      "Compat level 13 in `debian/compat`",
	Explanation:  "It is the last level that the file may hold. Replace the dependency on debhelper with `debhelper-compat (= 13)`, and delete the file. Earlier levels are reported as old.",
	Example:      "Source: demo\nBuild-Depends: debhelper (>= 13)\n",
	ExampleFiles: map[string]string{"compat": "13\n"},
	Roles:        control.Source,
	Stanza:       checkCompatFileIsLast,
}

func checkCompatFileIsLast(p *Pass) {
	const lastCompatInFile = 13
	if p.Folder().Compat != lastCompatInFile || p.Outline().Debhelper().Compat != 0 {
		return
	}
	for c := range clausesIn(p, isBuildNeed) {
		if len(c.Alternatives) == 1 && c.Alternatives[0].Name == "debhelper" {
			p.Report(c.span(), "debian/compat is being retired; declare the level as `debhelper-compat (= %d)`, and delete the file", lastCompatInFile)
			return
		}
	}
}
