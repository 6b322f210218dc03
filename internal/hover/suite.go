package hover

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/markup"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/suite"
	"github.com/deps-lsp/deps-lsp/internal/view"
	"github.com/deps-lsp/deps-lsp/version"
)

// judge compares the stanza at the cursor with the suite. It returns nil if none is in use.
// It does not use the document's findings, so that a hover never waits for other stanzas.
func (h *hover) judge() *suite.Judge {
	target := h.File.Target
	if target == nil || target.Suite == nil || view.NamesSources(h.Field) {
		return nil
	}
	view := h.File.Source.Outline.View()
	return h.File.Stanzas[h.Index].Judge(target, &view)
}

// inSuite says what the suite has for a relation.
func (h *hover) inSuite(j *suite.Judge, r *deps.Relation) {
	if placeholder.In(r.Name) {
		return
	}
	h.Rule()
	place := &suite.Clause{Field: h.Field, Index: h.ClauseIndex}
	offers := j.Offers(j.Suite, place, r)
	if len(offers) == 0 {
		h.Say("%s has no %s for %s.", j.Suite.Name, r.Name, h.File.World.Arch)
	} else {
		h.offers(j.Suite.Name, r, offers)
	}
	if old := j.Offers(j.Oldest, place, r); len(old) > 0 && j.Oldest.Name != j.Suite.Name {
		h.SayBelow("In %s: %s.", j.Oldest.Name, suite.Describe(old))
	}
}

func (h *hover) offers(suiteName string, r *deps.Relation, offers []suite.Offer) {
	h.SayBelow("In %s: %s.", suiteName, suite.Describe(offers))

	if r.Op == version.Any || placeholder.In(string(r.Version)) || h.Field.Spec.Relation.Options.Exact {
		return
	}
	switch matches, isUnion := suite.AnyMeets(offers, r), h.Field.Spec.Relation.Options.Union; {
	case isUnion && matches:
		h.SayBelow("The constraint matches a version there.")
	case isUnion:
		h.SayBelow("The constraint matches no version there.")
	case matches:
		h.SayBelow("The constraint %s there.", markup.Bold("is met"))
	default:
		h.SayBelow("The constraint %s there.", markup.Bold("is not met"))
	}
}

// outcome says what would be installed for the clause at the cursor, or why nothing can be.
func (h *hover) outcome(j *suite.Judge) {
	i := slices.IndexFunc(j.Clauses, func(c *suite.Clause) bool { return c.Written() == h.Clause })
	if i < 0 {
		return
	}
	c := j.Clauses[i]
	if c.IsDependency() && c.IsUnmet() {
		if len(c.Alternatives) > 1 {
			h.Say("%s is available.", markup.Bold("No alternative"))
		}
		return
	}
	if !c.IsConflict() && !c.Field.Spec.Relation.Hard {
		return
	}

	outcome := j.Solve(c.IsForBuild())
	for _, failure := range outcome.Failures {
		if len(failure.Clauses) == 0 || slices.Contains(failure.Clauses, c) {
			h.Say("%s in %s:", markup.Bold("Not installable"), j.Suite.Name)
			for _, line := range failure.Reasons {
				h.SayBelow("%s", line)
			}
			return
		}
	}

	switch picked, found := outcome.Picked[c]; {
	case outcome.GaveUpAt != nil:
		h.Say("It is unknown whether this can be installed: the search took too long.")
	case found && (len(c.Alternatives) > 1 || picked.Name != c.Alternatives[0].Name):
		h.Say("Installable: %s %s would be picked.", markup.Bold(picked.Name), picked.Version)
	case found:
		h.Say("Installable, together with the other dependencies that the suite meets.")
	}
}
