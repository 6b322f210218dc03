package rules

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/suite"
	"github.com/deps-lsp/deps-lsp/version"
)

var TransitionalPackage = &Rule{
	Code:     "transitional-package",
	Severity: Hint,
	Summary:  "A dependency on a transitional package",
	Explanation: "Such a package is empty, only pulls in its successor, and is soon removed. Its synopsis tells it from others. " +
		"If it depends on one package, the fix names that in its place, unless that is essential. " +
		"A later alternative is not reported, and neither is a package whose successor the oldest supported suite lacks." + needsSuite,
	Example: "Source: demo\nBuild-Depends: libbar1-dev\n",
	ExampleSuite: exampleEntry("libbar1-dev", "1.4-2", "Depends: libbar-dev", "Description: transitional package") + "\n" +
		exampleEntry("libbar-dev", "1.4-2"),
	YieldsTo: append([]*Rule{RedundantRelation}, namesCauseWithoutSuite...),
	Roles:    control.Authored,
	Suite:    checkTransitional,
}

func checkTransitional(p *Pass) {
	j := p.Judge()
	for c := range clausesInSuite(p) {
		a := c.Alternatives[0]
		if !c.IsDependency() || a.Status != suite.Available || j.IsBuiltHere(a.Name) {
			continue
		}
		transition, found := suite.TransitionOf(a.Offers)
		if !found {
			continue
		}

		r := placeOfAlternative(c, a)
		successor := transition.Successor
		switch {
		case successor == "":
			p.Report(r.nameSpan(), "%s is a transitional package in %s%s", a.Name, j.Suite.Name, listAfter(", where it depends on ", transition.Depends)).Strike()
		case successor == p.Value("Package") || j.Oldest != nil && len(j.Offers(j.Oldest, c, &deps.Relation{Name: successor})) == 0:
		default:
			p.Report(r.nameSpan(), "%s is a transitional package in %s; its successor is %s", a.Name, j.Suite.Name, successor).
				Strike().Offer(useSuccessor(p, c, successor))
		}
	}
}

func listAfter(lead string, list deps.List) string {
	if len(list) == 0 {
		return ""
	}
	return lead + list.String()
}

// useSuccessor returns the fix that takes a transitional package out of the first alternative of a clause.
func useSuccessor(p *Pass, c *suite.Clause, successor string) Fix {
	a := c.Alternatives[0]
	r := placeOfAlternative(c, a)
	if len(c.Alternatives) > 1 && c.Alternatives[1].Name == successor && !c.Alternatives[1].IsRestricted() && c.Alternatives[1].Status == suite.Available {
		return Fix{Title: "Remove " + a.Name, Removals: []control.Removal{r.clause.removal(a.Index)}}
	}

	if len(c.Written().Alternatives) == 1 && isAlwaysInstalled(p, c, successor) {
		return r.clause.removeForReview()
	}

	// The successor's Multi-Arch may not allow for the qualifier.
	fix := Fix{Title: "Change to " + successor, Edits: []Edit{{Span: r.nameSpan(), Text: successor}}, EditorOnly: a.Qualifier != ""}
	sharesVersion := slices.ContainsFunc(p.Judge().Offers(p.Target.Suite, c, &deps.Relation{Name: successor}), func(o suite.Offer) bool {
		return o.Version == a.Offers[0].Version
	})
	if a.Op != version.Any && !sharesVersion {
		fix.Title, fix.EditorOnly = fix.Title+", without the version", true
		fix.Edits = append(fix.Edits, r.dropConstraint(p))
	}
	return fix
}
