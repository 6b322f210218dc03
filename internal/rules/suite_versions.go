package rules

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/suite"
	"github.com/deps-lsp/deps-lsp/version"
)

var UnavailableVersion = &Rule{
	Code:     "unavailable-version",
	Severity: Warning,
	Summary:  "A version that the suite does not have",
	Explanation: "The suite has the package, but at no version within the bound. The message lists those that it has. " +
		"A virtual package meets a bound only if it is provided with a version. " +
		"The fix adds the package's epoch, or the `~` that lets a backport meet the bound. Only an editor offers to lower the bound." + needsSuite,
	Example:      "Source: demo\nBuild-Depends: libbar-dev (>= 2)\n",
	ExampleSuite: exampleEntry("libbar-dev", "1.4-2"),
	YieldsTo:     append([]*Rule{InvalidDebhelperCompat}, namesCauseWithoutSuite...),
	Source:       checkUnavailableVersions,
}

func checkUnavailableVersions(p *SourcePass) {
	for f := range comparedFiles(p) {
		list, sources := newCauseList(f), map[string]string{}
		for _, c := range f.clauses {
			clear(sources)
			for _, on := range c.on {
				a, isUnmet := unmetNeed(on)
				if !isUnmet || a.Status != suite.OtherVersion {
					continue
				}
				// The packages of one source are too old together.
				if sources[a.Name] == "" && isLowerBound(a.Relation) && suite.HasRealPackage(a.Offers) {
					sources[a.Name] = a.Offers[0].Package.Source
				}
				o := occurrenceIn(c, a.Index, c.alternative(a.Index).span())
				o.name = a.Name
				list.add(cmp.Or(sources[a.Name], a.Name)+" "+boundOf(a.Relation), o, on.Reading)
			}
		}
		for _, c := range list.shown() {
			reportUnavailableVersion(c)
		}
	}
}

func boundOf(r *deps.Relation) string { return fmt.Sprintf("%s %s", r.Op, r.Version) }

func isLowerBound(r *deps.Relation) bool {
	return r.Op == version.GreaterEqual || r.Op == version.Greater
}

func reportUnavailableVersion(c *cause) {
	r, offers := c.first().relation().Relation, offersWhereFailing(c)
	isCure := func(bound *deps.Relation) bool {
		return !slices.ContainsFunc(c.occurrences, func(o *occurrence) bool {
			for on, a := range o.clause.alternativeOn(o.alternative) {
				if !suite.AnyMeets(a.Offers, bound) && (a.Status == suite.Available || slices.Contains(o.failing, on.Reading)) {
					return true
				}
			}
			return false
		})
	}

	withTilde := &deps.Relation{Op: version.GreaterEqual, Version: r.Version + "~"}
	needsTilde := r.Op == version.GreaterEqual && isCure(withTilde)
	others := slicesx.Unique(slicesx.Map(c.occurrences, func(o *occurrence) string { return o.name }))[1:]
	finding := c.report("also here", "%s%s%s%s", lackOfVersion(c), noteOnAlternatives(c),
		phrase.If(len(others) > 0, "; the same goes for "+phrase.List(phrase.AtMost(minAbsentNames, others), "and")), phrase.If(needsTilde, "; write ("+boundOf(withTilde)+")"))
	offerBound := func(verb string, bound *deps.Relation, isGuess bool) {
		c.offer(finding, Fix{Title: verb + " to (" + boundOf(bound) + ")", EditorOnly: isGuess}, func(o *occurrence) []Edit {
			edits := []Edit{{Span: o.relation().parts(deps.VersionPart)[0], Text: string(bound.Version)}}
			if bound.Op != r.Op {
				edits = append(edits, Edit{Span: o.relation().parts(deps.OperatorPart)[0], Text: bound.Op.String()})
			}
			return edits
		})
	}

	switch meant, lacksEpoch := withEpoch(r, offers[0]); {
	case lacksEpoch && isCure(meant):
		offerBound("Change", meant, false)
	case needsTilde:
		// After a bare upstream version, the "~" would let in a release candidate too.
		isBackport := strings.Contains(string(r.Version), "-") || strings.Contains(string(newestOf(offers[0])), "~bpo")
		offerBound("Change", withTilde, !isBackport)
	case isLowerBound(r):
		if lowered := boundMetBy(offers); lowered != nil && isCure(lowered) {
			offerBound("Lower", lowered, true)
		}
	}
	offerRestriction(c, finding, false)
}

// offersWhereFailing returns what the name of a cause has on each of its targets.
func offersWhereFailing(c *cause) [][]suite.Offer {
	offers := make([][]suite.Offer, len(c.targets))
	for _, o := range c.occurrences {
		for on, a := range o.clause.alternativeOn(o.alternative) {
			if i := slices.Index(c.targets, on.TargetIndex); slices.Contains(o.failing, on.Reading) && offers[i] == nil {
				offers[i] = a.Offers
			}
		}
	}
	return offers
}

func newestOf(offers []suite.Offer) (newest version.Version) {
	for _, o := range offers {
		if o.Version != "" && (newest == "" || version.Compare(o.Version, newest) > 0) {
			newest = o.Version
		}
	}
	return newest
}

// boundMetBy returns the highest lower bound on an upstream version that each set of offers meets, or nil.
func boundMetBy(offers [][]suite.Offer) *deps.Relation {
	var lowest version.Version
	for _, onTarget := range offers {
		newest := newestOf(onTarget)
		if newest == "" {
			return nil
		}
		if lowest == "" || version.Compare(newest, lowest) < 0 {
			lowest = newest
		}
	}
	if i := strings.LastIndexByte(string(lowest), '-'); i > 0 {
		lowest = lowest[:i]
	}
	return &deps.Relation{Op: version.GreaterEqual, Version: lowest}
}

// lackOfVersion says what the targets of a cause have, as in "libfoo-dev is 1.0 on arm64 in trixie, not >= 2".
func lackOfVersion(c *cause) string {
	r := c.first().relation()
	var described []string
	targetsWith := map[string][]int{}
	for i, offers := range offersWhereFailing(c) {
		if plain := withoutRebuilds(offers); len(c.targets) > 1 && !suite.AnyMeets(plain, r.Relation) {
			offers = plain
		}
		versions := suite.Describe(offers)
		if targetsWith[versions] == nil {
			described = append(described, versions)
		}
		targetsWith[versions] = append(targetsWith[versions], c.targets[i])
	}
	for i, versions := range described {
		described[i] = versions + " " + c.file.where(targetsWith[versions])
	}
	return fmt.Sprintf("%s is %s, not %s", r.FullName(), strings.Join(described, ", and "), boundOf(r.Relation))
}

// withoutRebuilds drops the "+b1" of a binNMU, which would set each architecture apart.
func withoutRebuilds(offers []suite.Offer) []suite.Offer {
	offers = slices.Clone(offers)
	for i, o := range offers {
		if v, isRebuilt := strings.CutSuffix(strings.TrimRight(string(o.Version), "0123456789"), "+b"); isRebuilt {
			offers[i].Version = version.Version(v)
		}
	}
	return offers
}
