package hover

import (
	"cmp"
	"fmt"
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

// usesSeveralTargets reports whether the relations at the cursor have more than one target with a suite.
func (h *hover) usesSeveralTargets() bool {
	return len(withSuites(h.File.Targets)) > 1 && !view.NamesSources(h.Field)
}

func withSuites(targets []*suite.Target) []*suite.Target {
	return slices.DeleteFunc(slices.Clone(targets), func(t *suite.Target) bool { return t.Suite == nil })
}

// A targetRow is the architectures of one suite that have the same version and outcome.
type targetRow struct{ suite, version, outcome string }

// onEachTarget writes a table of the version of a relation and of how its clause fares, and then the causes of the failures.
func (h *hover) onEachTarget(r *deps.Relation, isSibling bool) {
	answers := slices.DeleteFunc(h.answers(), func(a suite.Answer) bool { return a.Target.Suite == nil })
	failures := slices.DeleteFunc(slices.Clone(answers), func(a suite.Answer) bool { return a.Failure == nil })
	if placeholder.In(r.Name) || isSibling && len(failures) == 0 {
		return
	}

	var rows []targetRow
	arches, archesOfSuite := map[targetRow][]string{}, map[string][]string{}
	for _, a := range answers {
		offers := a.Target.OffersFor(a.Target.Suite, r.Name, h.Field.Spec.Relation.Options.Build)
		row := targetRow{a.Target.Suite.Name, versionCell(offers, r), h.outcomeCell(a, r, offers)}
		if isSibling {
			row.version = "built here"
		}
		if arches[row] == nil {
			rows = append(rows, row)
		}
		arches[row] = append(arches[row], a.Target.World.Arch)
		archesOfSuite[row.suite] = append(archesOfSuite[row.suite], a.Target.World.Arch)
	}

	table := [][]string{{"", "Version", "Outcome"}}
	for _, row := range rows {
		table = append(table, []string{row.suite + ": " + archesAmong(slicesx.Unique(arches[row]), slicesx.Unique(archesOfSuite[row.suite])), row.version, row.outcome})
	}
	h.Rule()
	h.Table(table, nil)
	if !isSibling {
		h.inOldest(r)
	}
	h.causes(failures)
}

// archesAmong names some of the architectures of a suite, by the others if those are far fewer.
func archesAmong(arches, all []string) string {
	const maxNamedInRow = 4
	others := slices.DeleteFunc(slices.Clone(all), func(name string) bool { return slices.Contains(arches, name) })
	switch {
	case len(arches) <= maxNamedInRow || len(others) >= maxNamedInRow:
		return strings.Join(arches, " ")
	case len(others) == 0:
		return fmt.Sprintf("all %d architectures", len(all))
	}
	return "all but " + strings.Join(others, " ")
}

// unknownVersion stands for that of a neighbour with no changelog.
const unknownVersion = "unknown"

// versionCell returns the newest version that meets a relation or, if none does, the newest.
func versionCell(offers []suite.Offer, r *deps.Relation) string {
	if len(offers) == 0 {
		return "none"
	}
	switch offer := offers[max(0, slices.IndexFunc(offers, func(o suite.Offer) bool { return o.Meets(r) }))]; {
	case !offer.Provided:
		return cmp.Or(string(offer.Version), unknownVersion)
	case offer.Version != "":
		return string(offer.Version) + " (provided)"
	}
	return "virtual"
}

// outcomeCell says in a few words how the clause at the cursor fares, as seen from one of its alternatives.
func (h *hover) outcomeCell(a suite.Answer, r *deps.Relation, offers []suite.Offer) string {
	c, options := a.Clause, h.Field.Spec.Relation.Options
	switch {
	case !h.ExistsIn(a.Target.World):
		return "not built"
	case len(deps.List{*h.Clause}.Reduce(a.Target.World)) == 0:
		return "does not apply"
	case a.Failure != nil:
		return "not installable"
	case options.Exact || placeholder.In(string(r.Version)):
		return ""
	case options.Union && suite.AnyMeets(offers, r):
		return "matches"
	case options.Union:
		return "no match"
	case c == nil:
		return "not checked"
	case a.GaveUp:
		return "unknown"
	case c.IsUnmet() && len(c.Alternatives) > 1:
		return "no alternative"
	case c.IsUnmet():
		return shortfall(c.Alternatives[0])
	case a.Picked != nil && a.Picked.Name != r.Name:
		return "ok, by " + a.Picked.Name
	}
	if i := slices.IndexFunc(c.Alternatives, func(a suite.Alternative) bool { return !a.IsUnmet() }); c.Alternatives[i].Name != r.Name {
		return "ok, by " + c.Alternatives[i].Name
	}
	return "ok"
}

// shortfall says why nothing fits an alternative.
func shortfall(a suite.Alternative) string {
	switch {
	case a.Status == suite.Absent || len(a.Offers) == 0:
		return "missing"
	case a.Offers[0].Version == "":
		return "has no version"
	case a.Op == version.Greater || version.Compare(a.Offers[0].Version, a.Version) < 0:
		return "too old"
	}
	return "too new"
}

// causes explains each cause once, with the targets where it holds.
func (h *hover) causes(failures []suite.Answer) {
	const maxCauses = 4
	keys := slicesx.Unique(slicesx.Map(failures, func(a suite.Answer) string { return a.Failure.Key }))
	for _, key := range keys[:min(len(keys), maxCauses)] {
		same := slices.DeleteFunc(slices.Clone(failures), func(a suite.Answer) bool { return a.Failure.Key != key })
		var places []markup.Text
		for _, name := range slicesx.Unique(slicesx.Map(same, func(a suite.Answer) string { return a.Target.Suite.Name })) {
			var arches []string
			for _, a := range same {
				if a.Target.Suite.Name == name {
					arches = append(arches, a.Target.World.Arch)
				}
			}
			places = append(places, markup.Sprintf("on %s in %s", phrase.List(slicesx.Unique(arches), "and"), name))
		}
		h.failure(same[0].Failure, markup.Join(places, ", and "))
	}
}
