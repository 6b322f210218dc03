package rules

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/suite"
	"github.com/deps-lsp/deps-lsp/version"
)

// withEpoch returns a relation with the epoch that every version on offer has, if it has none.
func withEpoch(r *deps.Relation, offers []suite.Offer) (meant *deps.Relation, lacksEpoch bool) {
	if r.Op == version.Any || strings.Contains(string(r.Version), ":") || isZero(r.Version) {
		return r, false
	}

	shared := ""
	for _, offer := range offers {
		if offer.Version == "" {
			continue
		}
		epoch, _, _ := offer.Version.Split()
		if strings.Trim(epoch, "0") == "" || shared != "" && epoch != shared {
			return r, false
		}
		shared = epoch
	}
	if shared == "" {
		return r, false
	}

	meant = new(*r)
	meant.Version = version.Version(shared+":") + r.Version
	return meant, true
}

// isZero recognises a bound such as (>= 0~), whose purpose is to rule out virtual packages.
func isZero(v version.Version) bool { return strings.Trim(string(v), "0.~") == "" }

func addEpoch(r relationAt, meant *deps.Relation) Fix {
	return Fix{Title: "Change to " + string(meant.Version), Edits: []Edit{{Span: r.parts(deps.VersionPart)[0], Text: string(meant.Version)}}}
}

var MissingEpoch = &Rule{
	Code:     "missing-epoch",
	Severity: Hint,
	Summary:  "A bound without the epoch that the package has",
	Explanation: "Any version with an epoch is later than any without, so such a lower bound is always met, and such a Breaks never applies. " +
		"The fix adds the epoch. The bound may be older than the epoch, so only an editor offers a fix that would rule out the suite's version." + needsSuite,
	Example:      "Source: demo\nBuild-Depends: libbar-dev (>= 2.1)\n",
	ExampleSuite: exampleEntry("libbar-dev", "1:1.4-2"),
	YieldsTo:     append([]*Rule{UnavailableVersion, UnavailableFirstAlternative, ObsoleteVersionConstraint}, namesCauseWithoutSuite...),
	Roles:        control.AnyRole,
	Suite:        checkMissingEpochs,
}

func checkMissingEpochs(p *Pass) {
	j := p.Judge()
	for c := range clausesInSuite(p) {
		for _, a := range c.Alternatives {
			meant, lacksEpoch := withEpoch(a.Relation, a.Offers)
			if !lacksEpoch || j.IsBuiltHere(a.Name) || predatesEpoch(j, c, a) {
				continue
			}

			effect := "no version"
			if suite.AnyMeets(a.Offers, a.Relation) {
				effect = "every version"
			}
			r := placeOfAlternative(c, a)
			fix := addEpoch(r, meant)
			fix.EditorOnly = suite.AnyMeets(a.Offers, meant) != c.IsDependency()
			p.Report(r.parts(deps.VersionPart)[0], "%s has an epoch in %s, where it is %s, so %s matches this bound",
				a.Name, p.Target.Suite.Name, suite.Describe(a.Offers), effect).Offer(fix)
		}
	}
}

// predatesEpoch reports whether a bound still has a meaning, for a version from before the epoch.
func predatesEpoch(j *suite.Judge, c *suite.Clause, a suite.Alternative) bool {
	if old := j.Offers(j.Oldest, c, a.Relation); len(old) > 0 {
		if _, hadEpoch := withEpoch(a.Relation, old); !hadEpoch {
			return true
		}
	}

	// As in "foo (>= 1:1.0) | foo (<< 2020)", which deals with each side of the epoch.
	return slices.ContainsFunc(c.Alternatives, func(other suite.Alternative) bool {
		return other.Name == a.Name && strings.Contains(string(other.Version), ":")
	})
}

var ObsoleteVersionConstraint = &Rule{
	Code:     "obsolete-version-constraint",
	Severity: Hint,
	Summary:  "A bound that makes no difference since the oldest supported suite",
	Explanation: "The oldest suite already meets the lower bound, or is past the versions that a Breaks, Conflicts or Replaces names. " +
		"The fix drops the bound, or the relation if nothing of use is left, and an editor also offers to drop them all. " +
		"A bound stays if it rules out a provider, or is debhelper's for a level in debian/compat. " +
		"It needs `--oldest-suite`, or the setting `oldestSuite`: the oldest release to build on or to upgrade from.",
	Example:      "Source: demo\nBuild-Depends: libbar-dev (>= 1.2)\n",
	ExampleSuite: exampleEntry("libbar-dev", "1.4-2"),
	YieldsTo:     append([]*Rule{RedundantRelation}, namesCauseWithoutSuite...),
	FixAllTitle:  "Drop all %d obsolete bounds in this file",
	Roles:        control.Authored,
	Suite:        checkObsoleteConstraints,
}

func checkObsoleteConstraints(p *Pass) {
	if p.Target.Oldest == nil {
		return
	}

	var oldConflicts []*suite.Clause
	for _, c := range p.Judge().Clauses {
		for _, a := range c.Alternatives {
			switch {
			case c.IsDependency() && isAlwaysMet(p, c, a):
				reportObsoleteBound(p, c, a)
			case (c.IsConflict() || c.Field.Is("Replaces")) && len(c.Written().Alternatives) == 1 && isLongPast(p, c, a):
				oldConflicts = append(oldConflicts, c)
			}
		}
	}
	reportObsoleteConflicts(p, oldConflicts)
}

// isAlwaysMet reports whether a lower bound rules out nothing, in the oldest suite or the chosen one.
func isAlwaysMet(p *Pass, c *suite.Clause, a suite.Alternative) bool {
	if a.Op != version.GreaterEqual && a.Op != version.Greater || isZero(a.Version) {
		return false
	}
	// The level in debian/compat goes with a bound on debhelper, which lintian asks for.
	if a.Name == "debhelper" && c.IsForBuild() && p.Outline().Debhelper().Compat == 0 {
		return false
	}

	// A bound that is met only because it lacks the epoch is wrong, and not obsolete.
	old := p.Judge().Offers(p.Target.Oldest, c, a.Relation)
	meant, _ := withEpoch(a.Relation, old)
	return len(old) > 0 && !slices.ContainsFunc(slices.Concat(old, a.Offers), func(o suite.Offer) bool { return !o.Meets(meant) })
}

func reportObsoleteBound(p *Pass, c *suite.Clause, a suite.Alternative) {
	r := placeOfAlternative(c, a)
	fix := Fix{Title: "Drop the bound on " + a.Name, Edits: []Edit{r.dropConstraint(p)}}
	if isNeedlessWithoutBound(p, c, a) {
		fix = r.clause.removeForReview()
	}
	p.Report(r.parts(deps.ConstraintPart)[0], "%s already has %s %s, so this bound is always met",
		p.Target.Oldest.Name, a.Name, suite.Describe(p.Judge().Offers(p.Target.Oldest, c, a.Relation))).Fade().Offer(fix)
}

// isNeedlessWithoutBound reports whether a clause is there only for its lower bound: the package
// is always installed, or the field asks for it again with an upper bound.
func isNeedlessWithoutBound(p *Pass, c *suite.Clause, a suite.Alternative) bool {
	if len(c.Written().Alternatives) > 1 {
		return false
	}
	if isAlwaysInstalled(p, c, a.Name) {
		return true
	}

	return len(c.Field.Relations) <= maxGuesses && slices.ContainsFunc(c.Field.Relations, func(other deps.Clause) bool {
		if other.IsOpaque() || len(other.Alternatives) != 1 {
			return false
		}
		r := other.Alternatives[0]
		return r.FullName() == a.FullName() && !r.IsRestricted() && (r.Op == version.Less || r.Op == version.LessEqual)
	})
}

// isLongPast reports whether a relation names only versions older than the oldest suite's.
// A package that is not there may have come later, so a relation on it stays.
func isLongPast(p *Pass, c *suite.Clause, a suite.Alternative) bool {
	if a.Op != version.Less && a.Op != version.LessEqual && a.Op != version.Equal {
		return false
	}
	old := p.Judge().Offers(p.Target.Oldest, c, a.Relation)
	meant, _ := withEpoch(a.Relation, old)
	isRecent := func(o suite.Offer) bool {
		return o.Meets(meant) || o.Version != "" && version.Compare(o.Version, meant.Version) < 0
	}
	return slices.ContainsFunc(old, func(o suite.Offer) bool { return !o.Provided }) && !slices.ContainsFunc(slices.Concat(old, a.Offers), isRecent)
}

// reportObsoleteConflicts gives one finding for each name, since a Breaks and its Replaces go together.
func reportObsoleteConflicts(p *Pass, clauses []*suite.Clause) {
	byName := map[string][]*suite.Clause{}
	for _, c := range clauses {
		byName[c.Alternatives[0].Name] = append(byName[c.Alternatives[0].Name], c)
	}

	for _, c := range clauses {
		a := c.Alternatives[0]
		group := byName[a.Name]
		if group[0] != c {
			continue
		}

		var fields []string
		var removals []control.Removal
		for _, member := range group {
			fields = append(fields, member.Field.Spec.Name)
			removals = append(removals, placeOfClause(member).removal(control.WholeClause))
		}
		where := strings.Join(slices.Compact(fields), " and ")
		finding := p.Report(c.Span(), "%s already has %s %s, so no supported version matches this in %s",
			p.Target.Oldest.Name, a.Name, suite.Describe(p.Judge().Offers(p.Target.Oldest, c, a.Relation)), where)
		finding.Fade().Offer(Fix{Title: "Remove " + a.Name + " from " + where, Removals: removals})
		for _, other := range group[1:] {
			finding.Relate(other.Span(), "this is obsolete too")
		}
	}
}
