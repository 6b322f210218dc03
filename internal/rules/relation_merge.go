package rules

import (
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/logic"
	"github.com/deps-lsp/deps-lsp/version"
)

// replaceWith returns the fix that leaves one relation in the place of the first of several.
func replaceWith(p *Pass, title string, result deps.Relation, replaced ...relationAt) Fix {
	fix := Fix{Title: title, Edits: []Edit{p.Replace(replaced[0].span(), result.String())}}
	for _, r := range replaced[1:] {
		fix.Removals = append(fix.Removals, r.clause.removal(r.index))
	}
	return fix
}

var MergeableRelations = &Rule{
	Code:     "mergeable-relations",
	Severity: Hint,
	Summary:  "Clauses or alternatives that one could replace",
	Explanation: "They differ only in their architectures, their profiles or their bounds. Merging is a matter of taste, " +
		"and turning two bounds into one `=` assumes that a single package provides the name.",
	Example: "Source: demo\nBuild-Depends: libfoo-dev [amd64], libfoo-dev [i386]\n",
	Roles:   control.AnyRole,
	Stanza:  checkMergeable,
}

func checkMergeable(p *Pass) {
	a := relationsOf(p)
	for _, s := range a.series() {
		for _, merge := range a.solve().Merges(s.clauses, s.reading) {
			// Moving an alternative past another would change what a resolver picks.
			if s.isChoice && merge.Indexes[len(merge.Indexes)-1]-merge.Indexes[0] >= len(merge.Indexes) {
				continue
			}
			reportMerge(p, s, merge)
		}
	}
}

func reportMerge(p *Pass, s *series, merge logic.Merge) {
	var merged []relationAt
	for _, index := range merge.Indexes {
		if mixesNegation(s.relations[index].Arches) {
			return
		}
		merged = append(merged, s.relations[index])
	}

	result := *merged[0].Relation
	result.Op, result.Version, result.Arches, result.Profiles = merge.Atom.Op, merge.Atom.Version, merge.Atom.Arches, merge.Atom.Profiles
	others, caveat := merged[1].String(), ""
	if len(merged) > 2 {
		others = "the others on " + result.Name
	}

	if merge.OneProvider {
		caveat = ", if only one package provides the name"
	}
	finding := p.Report(merged[0].span(), "this and %s can be written as %s%s", others, result, caveat)
	for _, r := range merged[1:min(len(merged), maxCited+1)] {
		finding.Relate(r.span(), r.String())
	}

	fix := replaceWith(p, "Merge into "+result.String(), result, merged...)
	fix.Simplifies = !merge.OneProvider
	finding.Offer(fix)
}

var CoversEveryVersion = &Rule{
	Code:     "covers-every-version",
	Severity: Warning,
	Summary:  "Two bounds that read as a range but match every version",
	Explanation: "The clauses of Conflicts and Breaks, like the alternatives of a dependency, count one by one, " +
		"so a lower and an upper bound do not make a range. Bounds that just meet, as in `(<< 2)` and `(>= 2)`, may be " +
		"meant to spare packages that provide the name without a version, and get a hint.",
	Example: "Package: demo\nConflicts: foo (>= 1.2.0), foo (<= 1.2.3)\n",
	Roles:   control.AnyRole,
	Stanza:  checkCoversEveryVersion,
}

func checkCoversEveryVersion(p *Pass) {
	a := relationsOf(p)
	for _, s := range a.series() {
		if s.reading != logic.Union {
			continue
		}
		for _, found := range a.solve().FalseRanges(s.clauses) {
			reportFalseRange(p, s, found)
		}
	}
}

func reportFalseRange(p *Pass, s *series, found logic.FalseRange) {
	first, second := s.relations[found.First], s.relations[found.Second]
	isRange := !version.Matching(first.Op, first.Version).Intersect(version.Matching(second.Op, second.Version)).IsEmpty()
	finding := p.Report(second.span(), "%s and %s count one by one, so together they match every version of %s%s",
		constraintOf(*first.Relation), constraintOf(*second.Relation), first.FullName(), inWorld(found.World))
	finding.Relate(first.span(), first.String())
	if !isRange {
		finding.As(Hint)
	}
	if !found.SameWorlds {
		return
	}
	if c := first.clause; isRange && len(c.Alternatives) == 2 {
		finding.ReviewFix("Require both bounds", p.ReplaceClause(c.field, c.index, first.String(), second.String()))
	}
	unversioned := *first.Relation
	unversioned.Op, unversioned.Version = version.Any, ""
	finding.Offer(replaceWith(p, "Replace both with "+unversioned.String(), unversioned, first, second))
}
