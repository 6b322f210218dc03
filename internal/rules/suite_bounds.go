package rules

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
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

var MissingEpoch = &Rule{
	Code:     "missing-epoch",
	Severity: Hint,
	Summary:  "A bound without the epoch that the package has",
	Explanation: "Any version with an epoch is later than any without, so such a lower bound is always met, and such a Breaks never applies. " +
		"The fix adds the epoch. The bound may be older than the epoch, so only an editor offers a fix that would rule out the suite's version." + needsSuite,
	Example:      "Source: demo\nBuild-Depends: libbar-dev (>= 2.1)\n",
	ExampleSuite: exampleEntry("libbar-dev", "1:1.4-2"),
	YieldsTo:     append([]*Rule{UnavailableVersion, UnavailableFirstAlternative, ObsoleteVersionConstraint}, namesCauseWithoutSuite...),
	Source:       checkMissingEpochs,
}

func checkMissingEpochs(p *SourcePass) {
	for f := range comparedFiles(p) {
		for _, c := range f.clauses {
			for i, r := range c.Alternatives {
				if r.Op != version.Any && !strings.Contains(string(r.Version), ":") && !f.IsBuiltHere(r.Name) {
					checkMissingEpoch(f, c, c.alternative(i))
				}
			}
		}
	}
}

// checkMissingEpoch reports a bound only if it lacks the same epoch on every target that has the package.
func checkMissingEpoch(f *comparedFile, c *comparedClause, r relationAt) {
	var meant *deps.Relation
	var offers []suite.Offer
	var targets []int
	changesVerdict := false
	for on, a := range c.alternativeOn(r.index) {
		if len(a.Offers) == 0 {
			continue
		}
		here, lacksEpoch := withEpoch(r.Relation, a.Offers)
		if !lacksEpoch || predatesEpoch(on, a) || meant != nil && meant.Version != here.Version {
			return
		}
		if meant == nil {
			meant, offers = here, a.Offers
		}
		targets, changesVerdict = append(targets, on.TargetIndex), changesVerdict || suite.AnyMeets(a.Offers, meant) != on.IsDependency()
	}
	if meant == nil {
		return
	}

	effect := "no version"
	if suite.AnyMeets(offers, r.Relation) {
		effect = "every version"
	}
	span := r.parts(deps.VersionPart)[0]
	f.Report(c.stanza, span, "%s has an epoch in %s, where it is %s, so %s matches this bound", r.Name, f.Targets[targets[0]].Suite.Name, suite.Describe(offers), effect).
		On(targets...).Offer(Fix{Title: "Change to " + string(meant.Version), Edits: []Edit{{Span: span, Text: string(meant.Version)}}, EditorOnly: changesVerdict})
}

// predatesEpoch reports whether a bound still has a meaning, for a version from before the epoch.
func predatesEpoch(c *suite.Clause, a suite.Alternative) bool {
	if old := c.OffersIn(c.Target.Oldest, a.Name); len(old) > 0 {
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
	Source:       checkObsoleteConstraints,
}

func checkObsoleteConstraints(p *SourcePass) {
	for f := range comparedFiles(p) {
		if !slices.ContainsFunc(f.Targets, func(t *suite.Target) bool { return t.Oldest != nil }) {
			return
		}
		var oldConflicts []*comparedClause
		for _, c := range f.clauses {
			first := c.on[0]
			if !first.Stanza.Role.Is(control.Authored) || first.HasPlaceholder {
				continue
			}
			for i := range c.Alternatives {
				switch {
				case first.IsDependency() && holdsOnEveryTarget(c, i, isAlwaysMet) && !isForCompatFile(f, c, i):
					reportObsoleteBound(f, c, c.alternative(i))
				case (first.IsConflict() || c.field.Is("Replaces")) && len(c.Alternatives) == 1 && holdsOnEveryTarget(c, i, isLongPast):
					oldConflicts = append(oldConflicts, c)
				}
			}
		}
		reportObsoleteConflicts(f, oldConflicts)
	}
}

// holdsOnEveryTarget tests an alternative with what the oldest suite has for it. A target that
// the oldest suite has no list for is held to the offers on another.
func holdsOnEveryTarget(c *comparedClause, alternative int, holds func(a suite.Alternative, old []suite.Offer) bool) bool {
	_, fallback := oldestOffers(c, alternative)
	for on, a := range c.alternativeOn(alternative) {
		old := on.OffersIn(on.Target.Oldest, a.Name)
		if len(old) == 0 {
			old = fallback
		}
		if !holds(a, old) {
			return false
		}
	}
	return len(fallback) > 0
}

// oldestOffers returns what the oldest suite has for an alternative, on the first target where it has anything.
func oldestOffers(c *comparedClause, alternative int) (suiteName string, offers []suite.Offer) {
	for on, a := range c.alternativeOn(alternative) {
		if offers := on.OffersIn(on.Target.Oldest, a.Name); len(offers) > 0 {
			return on.Target.Oldest.Name, offers
		}
	}
	return "", nil
}

func (c *comparedClause) targets() []int {
	return slicesx.Map(c.on, func(on *suite.Clause) int { return on.TargetIndex })
}

// isForCompatFile recognises the bound on debhelper that goes with a level in debian/compat, which lintian asks for.
func isForCompatFile(f *comparedFile, c *comparedClause, alternative int) bool {
	return c.Alternatives[alternative].Name == "debhelper" && c.on[0].IsForBuild() && f.Outline.Source.Compat == 0
}

// isAlwaysMet reports whether a lower bound rules out nothing, in the oldest suite or the chosen one.
func isAlwaysMet(a suite.Alternative, old []suite.Offer) bool {
	if !isLowerBound(a.Relation) || isZero(a.Version) {
		return false
	}
	// A bound that is met only because it lacks the epoch is wrong, and not obsolete.
	meant, _ := withEpoch(a.Relation, old)
	return !slices.ContainsFunc(slices.Concat(old, a.Offers), func(o suite.Offer) bool { return !o.Meets(meant) })
}

func reportObsoleteBound(f *comparedFile, c *comparedClause, r relationAt) {
	fix := Fix{Title: "Drop the bound on " + r.Name, Edits: []Edit{r.dropConstraint(c.on[0].Stanza)}}
	if isNeedlessWithoutBound(c.on[0], r) {
		fix = r.clause.removeForReview()
	}
	oldest, offers := oldestOffers(c, r.index)
	f.Report(c.stanza, r.parts(deps.ConstraintPart)[0], "%s already has %s %s, so this bound is always met", oldest, r.Name, suite.Describe(offers)).
		On(c.targets()...).Fade().Offer(fix)
}

// isNeedlessWithoutBound reports whether a clause is there only for its lower bound: the package
// is always installed, or the field asks for it again with an upper bound.
func isNeedlessWithoutBound(c *suite.Clause, a relationAt) bool {
	if len(c.Written().Alternatives) > 1 {
		return false
	}
	if isAlwaysInstalled(c, a.Name) {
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
func isLongPast(a suite.Alternative, old []suite.Offer) bool {
	if a.Op != version.Less && a.Op != version.LessEqual && a.Op != version.Equal {
		return false
	}
	meant, _ := withEpoch(a.Relation, old)
	isRecent := func(o suite.Offer) bool {
		return o.Meets(meant) || o.Version != "" && version.Compare(o.Version, meant.Version) < 0
	}
	return suite.HasRealPackage(old) && !slices.ContainsFunc(slices.Concat(old, a.Offers), isRecent)
}

// reportObsoleteConflicts gives one finding for each name in a stanza, since a Breaks and its Replaces go together.
func reportObsoleteConflicts(f *comparedFile, clauses []*comparedClause) {
	type nameInStanza struct {
		name   string
		stanza int
	}
	groups := map[nameInStanza][]*comparedClause{}
	for _, c := range clauses {
		key := nameInStanza{c.Alternatives[0].Name, c.stanza}
		groups[key] = append(groups[key], c)
	}

	for _, c := range clauses {
		name := c.Alternatives[0].Name
		group := groups[nameInStanza{name, c.stanza}]
		if group[0] != c {
			continue
		}

		var fields []string
		var removals []control.Removal
		for _, member := range group {
			fields, removals = append(fields, member.field.Spec.Name), append(removals, member.removal(control.WholeClause))
		}
		where := phrase.List(slices.Compact(fields), "and")
		oldest, offers := oldestOffers(c, 0)
		finding := f.Report(c.stanza, c.span(), "%s already has %s %s, so no supported version matches this in %s", oldest, name, suite.Describe(offers), where)
		finding.On(c.targets()...).Fade().Offer(Fix{Title: "Remove " + name + " from " + where, Removals: removals})
		for _, other := range group[1:] {
			finding.Relate(other.span(), "this is obsolete too")
		}
	}
}
