package rules

import (
	"fmt"
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/siblings"
	"github.com/deps-lsp/deps-lsp/version"
)

var SiblingNotBuilt = &Rule{
	Code:     "sibling-not-built",
	Severity: Warning,
	Summary:  "A dependency on a package of this source that some builds leave out",
	Explanation: "On that architecture, or with that profile, the package is built but cannot be installed. " +
		"The editor offers to restrict the dependency to where it can be met. If the package is useless without it, narrow its own `Architecture` or `Build-Profiles` instead. " +
		"It is a hint if only ports are affected, or only `stage` and `pkg.` profiles. " +
		"An `Architecture: all` package may depend on one that is built on only some architectures.",
	Example: "Package: demo\nArchitecture: any\nDepends: demo-jit\n\nPackage: demo-jit\nArchitecture: amd64 arm64\n",
	Roles:   control.Binary,
	Source:  checkSiblingsBuilt,
}

func checkSiblingsBuilt(p *SourcePass) {
	eachProblem(p, siblings.NotBuilt, func(p *FilePass, problem siblings.Problem, owner *siblings.Package, c clauseAt) *Finding {
		offers, world := problem.Steps[0].Offers, problem.World
		there := "in that case"
		if world.Everywhere {
			there = "where " + owner.Name + " is"
		} else if len(world.On) == 0 && world.ArchMatters {
			there = "there"
		}

		reason := fmt.Sprintf("it depends on %s, which is not built %s", offers[0].Name, there)
		if len(offers) > 1 || offers[0].Provided != nil {
			reason = fmt.Sprintf("this needs %s, and nothing that is built %s meets it", offerNames(offers), there)
		}
		finding := p.Report(owner.Index, c.span(), "%s cannot be installed%s: %s", owner.Name, inWorld(world), reason)

		for _, o := range offers[:min(len(offers), maxOffersShown)] {
			switch {
			case !(deps.Relation{Arches: o.Scope.Arches}).ConcernsArch(world.Arch):
				relateField(p, finding, owner, o.Package, "Architecture")
			case !deps.Formula(o.Scope.Profiles).Holds(world.On):
				relateField(p, finding, owner, o.Package, "Build-Profiles")
			default:
				relateField(p, finding, owner, o.Package, "Provides")
			}
		}
		if problem.Restricted != "" {
			finding.EditorFix("Restrict to "+problem.Restricted, owner.Stanza.Replace(c.span(), problem.Restricted))
		}
		return finding
	})
}

var SiblingVersionMismatch = &Rule{
	Code:     "sibling-version-mismatch",
	Severity: Warning,
	Summary:  "A dependency on a package of this source, at a version that it does not have",
	Explanation: "All packages of a source have the changelog's version, unless `debian/rules` sets another. " +
		"A Provides without a version meets no versioned dependency (Policy 7.5). The fix gives it one. " +
		"Ignore the finding if a real package of that name comes from another source.",
	Example: "Package: demo\nDepends: demo-backend (= ${binary:Version})\n\nPackage: demo-gtk\nProvides: demo-backend\n",
	Roles:   control.Binary,
	Source:  checkSiblingVersions,
}

func checkSiblingVersions(p *SourcePass) {
	eachProblem(p, siblings.WrongVersion, func(p *FilePass, problem siblings.Problem, owner *siblings.Package, c clauseAt) *Finding {
		if p.HasFinding(MissingOwnEpoch, owner.Index, c.span()) {
			return nil
		}

		offers := problem.Steps[0].Offers
		offer := offers[max(0, slices.IndexFunc(offers, func(o siblings.Offer) bool { return o.Provided == nil }))]
		report := func(reason string) *Finding {
			return p.Report(owner.Index, c.span(), "nothing that this source builds meets %s%s: %s", c.Clause, inWorld(problem.World), reason)
		}

		switch {
		case offer.Provided == nil && offer.ByChangelog:
			return report("by the changelog, " + offer.Name + " has version " + string(p.Folder().Changelog.Version))
		case offer.Provided == nil:
			return report(offer.Name + " has the same version as " + owner.Name)
		case offer.Provided.Version != "":
			finding := report(offer.Name + " provides " + offer.Provided.String())
			relateField(p, finding, owner, offer.Package, "Provides")
			return finding
		}

		finding := report(offer.Name + " provides " + offer.Provided.Name + " without a version")
		relateField(p, finding, owner, offer.Package, "Provides")
		offerVersionedProvides(p, finding, owner, offer)
		return finding
	})
}

func offerVersionedProvides(p *FilePass, finding *Finding, owner *siblings.Package, offer siblings.Offer) {
	for c := range parsedClauses(offer.Stanza) {
		if r := c.alternative(0); c.field.Is("Provides") && r.Name == offer.Provided.Name && r.Op == version.Any {
			versioned := *r.Relation
			versioned.Op, versioned.Version = version.Equal, binaryVersion
			finding.EditorFix("Provide "+versioned.String(), replaceIn(p, owner, offer.Package, r.span(), versioned.String()))
			return
		}
	}
}
