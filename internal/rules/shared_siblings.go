package rules

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/siblings"
)

// maxSiblingProblems bounds the work of one rule at each keystroke. Later problems show as these are fixed.
const maxSiblingProblems = 200

// siblingsOf checks the packages of debian/control against one another, once for all the rules. While
// a stanza is broken it finds nothing, since that stanza may hold what the others lack.
func siblingsOf(p *SourcePass) *siblings.Result {
	return check.Result(p, func(p *SourcePass) *siblings.Result {
		if !p.Checks(check.ControlPath) || p.Control().Outline.Broken {
			return &siblings.Result{}
		}

		file, folder := p.Control(), p.Folder()
		settings := siblings.Settings{Versions: siblings.Versions{MayDiffer: folder.Rules.SetsVersions}, SourceSection: file.Outline.Source.Section}
		// Rules that bring in other files may set versions there.
		if folder.Rules.Plain || !folder.Has("rules") {
			settings.Versions.Current = folder.Changelog.Version
		}
		stanzas := make([]*control.Stanza, file.Count())
		for i := range stanzas {
			stanzas[i] = file.Stanza(i)
		}
		return check.Memo[siblings.Checker](p).Check(p.Context, stanzas, settings)
	})
}

// eachProblem visits the problems of one kind, each with the clause where it starts.
// The finding that report returns is made no graver than the problem is certain.
func eachProblem(p *SourcePass, kind siblings.Kind, report func(*FilePass, siblings.Problem, *siblings.Package, clauseAt) *Finding) {
	result, count := siblingsOf(p), 0
	for _, problem := range result.Problems {
		if problem.Kind != kind || count == maxSiblingProblems {
			continue
		}
		count++

		switch finding := report(p.Control(), problem, problem.Steps[0].Owner, clauseOf(problem.Steps[0].Clause())); {
		case finding == nil:
		case problem.IsRare || result.HasUnknownNames && kind != siblings.BreaksItself:
			finding.As(Hint)
		case finding.Severity == Error && restsOnChangelog(problem):
			// The changelog is often brought up to date only for the upload.
			finding.As(Warning)
		}
	}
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
