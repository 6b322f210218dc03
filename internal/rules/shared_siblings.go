package rules

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/siblings"
)

// maxSiblingProblems bounds the work of one rule at each keystroke. Later problems show as these are fixed.
const maxSiblingProblems = 200

// eachProblem visits the problems of one kind, each with the clause where it starts.
// The finding that report returns is made no graver than the problem is certain.
func eachProblem(p *FilePass, kind siblings.Kind, report func(siblings.Problem, *siblings.Package, clauseAt) *Finding) {
	p.Siblings(func(result *siblings.Result) {
		count := 0
		for _, problem := range result.Problems {
			if problem.Kind != kind || count == maxSiblingProblems {
				continue
			}
			count++

			switch finding := report(problem, problem.Steps[0].Owner, clauseOf(problem.Steps[0].Clause())); {
			case finding == nil:
			case problem.IsRare || result.HasUnknownNames && kind != siblings.BreaksItself:
				finding.As(Hint)
			case finding.Severity == Error && restsOnChangelog(problem):
				// The changelog is often brought up to date only for the upload.
				finding.As(Warning)
			}
		}
	})
}

func clauseOf(c siblings.Clause) clauseAt { return clauseAt{c.Parsed(), c.Field, c.Index} }

func restsOnChangelog(problem siblings.Problem) bool {
	return slices.ContainsFunc(problem.Steps, func(s siblings.Step) bool {
		return slices.ContainsFunc(s.Offers, func(o siblings.Offer) bool { return o.ByChangelog && s.Clause().IsConflict() })
	})
}

// relateField points from the stanza of one package at a field of another, if it has that field.
func relateField(p *FilePass, finding *Finding, from, to *siblings.Package, name string) {
	if f := to.Stanza.Field(name); f != nil {
		finding.Relate(p.Rebase(f.ValueSpan(), to.Index, from.Index), "the "+name+" of "+to.Name)
	}
}

// maxOffersShown bounds the packages that one message lists.
const maxOffersShown = 4

// offerNames lists the packages of some offers, as in "aa, bb or cc".
func offerNames(offers []siblings.Offer) string {
	var names []string
	for _, o := range offers {
		if slices.Contains(names, o.Name) {
			continue
		}
		if len(names) == maxOffersShown {
			names = append(names, "others")
			break
		}
		names = append(names, o.Name)
	}

	return phrase.List(names, "or")
}

// replaceIn returns an edit to the stanza of one package, for a finding in that of another.
func replaceIn(p *FilePass, from, to *siblings.Package, span Span, text string) Edit {
	edit := to.Stanza.Replace(span, text)
	edit.Span = p.Rebase(edit.Span, to.Index, from.Index)
	return edit
}
