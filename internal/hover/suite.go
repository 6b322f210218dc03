package hover

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/markup"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/suite"
	"github.com/deps-lsp/deps-lsp/internal/view"
	"github.com/deps-lsp/deps-lsp/version"
)

// usesSuite reports whether a suite tells about the relations at the cursor.
func (h *hover) usesSuite() bool { return h.File.Suite() != nil && !view.NamesSources(h.Field) }

// offersIn returns what a suite, which may be nil, has for a relation of the field at the cursor.
func (h *hover) offersIn(s *suite.Suite, r *deps.Relation) []suite.Offer {
	return h.File.Target.OffersFor(s, r.Name, h.Field.Spec.Relation.Options.Build)
}

// inSuite says what the suite has for a relation.
func (h *hover) inSuite(r *deps.Relation) {
	if placeholder.In(r.Name) {
		return
	}
	h.Rule()
	t := h.File.Target
	if offers := h.offersIn(t.Suite, r); len(offers) == 0 {
		h.Say("%s has no %s for %s.", t.Suite.Name, r.Name, h.File.World.Arch)
	} else {
		h.offers(t.Suite.Name, r, offers)
	}
	h.inOldest(r)
}

func (h *hover) inOldest(r *deps.Relation) {
	t := h.File.Target
	isShown := func(other *suite.Target) bool { return other.Suite != nil && other.Suite.Name == t.Oldest.Name }
	if old := h.offersIn(t.Oldest, r); len(old) > 0 && !slices.ContainsFunc(h.File.Targets, isShown) {
		h.SayBelow("In %s: %s.", t.Oldest.Name, suite.Describe(old))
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
func (h *hover) outcome() {
	answer := h.answers()[0]
	switch c, picked := answer.Clause, answer.Picked; {
	case c == nil:
	case c.IsDependency() && c.IsUnmet():
		if len(c.Alternatives) > 1 {
			h.Say("%s is available.", markup.Bold("No alternative"))
		}
	case answer.Failure != nil:
		h.failure(answer.Failure, markup.Sprintf("in %s", answer.Target.Suite.Name))
	case answer.GaveUp:
		h.Say("It is unknown whether this can be installed: the search took too long.")
	case picked == nil || c.Alternatives[0].Status == suite.BuiltHere:
	case len(c.Alternatives) > 1 || picked.Name != c.Alternatives[0].Name:
		h.Say("Installable: %s%s would be picked.", markup.Bold(picked.Name), phrase.If(picked.Version != "", " "+string(picked.Version)))
	default:
		h.Say("Installable, together with the other dependencies that the suite meets.")
	}
}

// answers runs the solver, and returns how the clause at the cursor fares on each target.
func (h *hover) answers() []suite.Answer {
	return h.File.Compare(h.Index).Answers(h.Stanza, h.Field, h.ClauseIndex)
}

// maxChainLines bounds the lines of one failure.
const maxChainLines = 20

// failure gives the chain that leads to a failure, unless the editor shows that already.
func (h *hover) failure(f *suite.Failure, where markup.Text) {
	// A finding cuts a long line short, so only the starts are compared.
	const comparedLen = 200
	isNew := func(line string) bool { return !strings.Contains(h.shown, line[:min(len(line), comparedLen)]) }
	if len(f.Chain) > 0 && !slices.ContainsFunc(f.Chain[:min(len(f.Chain), maxChainLines)], isNew) {
		h.Say("%s %s.", markup.Bold("Not installable"), where)
		return
	}

	h.Say("%s %s:", markup.Bold("Not installable"), where)
	for _, line := range phrase.AtMost(maxChainLines, strings.Split(f.Text(), "\n")) {
		// Each step has its own bound on length, so that the end of the line is not lost.
		h.SayBelow("%s", markup.Join(slicesx.Map(strings.SplitN(line, ", ", maxListed), markup.Plain), ", "))
	}
}
