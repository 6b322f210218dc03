package rules

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/logic"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

// checkableRestrictions returns the restricted relations whose restrictions have no other problem and no unknown.
func (a *relationAnalysis) checkableRestrictions() []relationAt {
	if len(a.restricted) > maxReasonedAbout {
		return nil
	}
	narrowed := a.stanza.Role.Is(control.Binary | control.Test)
	return slices.DeleteFunc(slices.Clone(a.restricted), func(r relationAt) bool {
		// One profile term alone, the commonest restriction by far, always makes a difference.
		if !narrowed && len(r.Arches) == 0 && len(r.Profiles) == 1 && len(r.Profiles[0]) == 1 {
			return true
		}
		return r.clause.Verbatim != "" || mixesNegation(r.Arches) || slices.ContainsFunc(r.Arches, isUnknownArch) ||
			slices.ContainsFunc(slices.Concat(r.Profiles...), placeholder.In)
	})
}

var NeverApplies = &Rule{
	Code:     "never-applies",
	Severity: Warning,
	Summary:  "A relation whose restrictions hold nowhere",
	Explanation: "Its restrictions contradict each other, or the `Architecture` or `Build-Profiles` of its stanza. " +
		"Removing it keeps the meaning, but a restriction is often what is wrong, so the fix is for review.",
	Example: "Package: demo\nArchitecture: amd64\nDepends: foo [i386]\n",
	Roles:   control.AnyRole,
	Stanza:  checkNeverApplies,
}

func checkNeverApplies(p *Pass) {
	a := relationsOf(p)
	for _, r := range a.checkableRestrictions() {
		if !a.solve().NeverApplies(control.Atom(r.Relation)) {
			continue
		}
		finding := reportNeverApplies(p, r).Fade()
		// A test without Depends gets a default, and a placeholder may stand for several clauses.
		if (p.Role != control.Test || len(r.clause.field.Relations) > 1) && !r.clause.IsOpaque() {
			finding.Offer(Fix{Title: "Remove " + r.String(), Simplifies: true, Removals: []control.Removal{r.clause.removal(r.index)}})
		}
	}
}

func reportNeverApplies(p *Pass, r relationAt) *Finding {
	atom, scope := control.Atom(r.Relation), relationsOf(p).scope
	switch {
	case logic.NewSolver(logic.Scope{}).NeverApplies(atom):
		return p.Report(r.span(), "%s never applies: its restrictions can never hold", r.Relation)
	case logic.NewSolver(logic.Scope{Arches: scope.Arches}).NeverApplies(atom):
		f := p.Field("Architecture")
		const maxQuoted = 8
		reason, args := "this stanza is only for %s", []any{r.Relation, f.Value}
		if len(scope.Arches) > maxQuoted {
			reason, args = "it holds on none of the architectures on line %d", []any{r.Relation, check.LineOf(f.ValueSpan())}
		}
		return p.Report(r.span(), "%s never applies: "+reason, args...).Relate(f.ValueSpan(), "the architectures of the stanza")
	}
	f := p.Field("Build-Profiles")
	if f == nil {
		return p.Report(r.span(), "%s never applies", r.Relation)
	}
	return p.Report(r.span(), "%s never applies: this package is built only with %s", r.Relation, f.Value).
		Relate(f.ValueSpan(), "the profiles of the package")
}

var RedundantRestriction = &Rule{
	Code:     "redundant-restriction",
	Severity: Hint,
	Summary:  "A restriction term that changes nothing",
	Explanation: "The other terms, or the `Architecture` or `Build-Profiles` of the stanza, already decide it. " +
		"It may be there for the day when those change, so the fix is for review.",
	Example: "Source: demo\nBuild-Depends: libfoo-dev [linux-any amd64]\n",
	Roles:   control.AnyRole,
	Stanza:  checkRedundantRestrictions,
}

func checkRedundantRestrictions(p *Pass) {
	a := relationsOf(p)
	for _, r := range a.checkableRestrictions() {
		if !a.matters(r.clause) && !r.clause.IsOpaque() {
			continue
		}
		atom := control.Atom(r.Relation)
		redundant, left := a.solve().RedundantTerms(atom)
		if len(redundant) == 0 {
			continue
		}
		spans := redundantSpans(r, redundant)
		texts := make([]string, len(spans))
		for i, span := range spans {
			texts[i] = span.Of(p.Text)
		}
		shorter := *r.Relation
		shorter.Arches, shorter.Profiles = left.Arches, left.Profiles
		reason := "the rest of the restriction decides"
		if alone, _ := logic.NewSolver(logic.Scope{}).RedundantTerms(atom); len(alone) < len(redundant) {
			reason = "the stanza's " + scopeField(p, redundant) + " decides"
		}
		verb := "changes"
		if len(spans) > 1 {
			verb = "change"
		}
		finding := p.Report(spans[0], "`%s` %s nothing: %s", strings.Join(texts, "`, `"), verb, reason).Fade()
		finding.Offer(Fix{Title: "Shorten to " + shorter.String(), Simplifies: true, Edits: cutSpans(p, r, spans, shorter)})
	}
}

func scopeField(p *Pass, redundant []logic.RedundantTerm) string {
	if redundant[0].Profile && p.Field("Build-Profiles") != nil {
		return "Build-Profiles"
	}
	return "Architecture"
}

// redundantSpans locates redundant terms, in text order.
func redundantSpans(r relationAt, redundant []logic.RedundantTerm) []Span {
	arches, groups, terms := r.parts(deps.ArchPart), r.parts(deps.ProfileGroupPart), r.parts(deps.ProfilePart)
	var spans []Span
	for _, term := range redundant {
		switch {
		case !term.Profile && term.Term == logic.Whole:
			spans = append(spans, r.parts(deps.ArchListPart)[0])
		case !term.Profile:
			spans = append(spans, arches[term.Term])
		case term.Group == logic.Whole:
			spans = append(spans, Span{Start: groups[0].Start, End: groups[len(groups)-1].End})
		case term.Term == logic.Whole:
			spans = append(spans, groups[term.Group])
		default:
			spans = append(spans, terms[len(slices.Concat(r.Profiles[:term.Group]...))+term.Term])
		}
	}
	slices.SortFunc(spans, func(a, b Span) int { return a.Start - b.Start })
	return spans
}

// cutSpans removes pieces of a relation, each with the space on one side of it.
func cutSpans(p *Pass, r relationAt, spans []Span, result deps.Relation) []Edit {
	if strings.Contains(r.span().Of(p.Text), "\n#") {
		return []Edit{p.Replace(r.span(), result.String())}
	}
	const spaces = " \t\r\n"
	var edits []Edit
	done, opensList := 0, false
	for _, span := range spans {
		start := max(done, len(strings.TrimRight(p.Text[:span.Start], spaces)))
		opensList = opensList && start == done || p.Text[start-1] == '[' || p.Text[start-1] == '<'
		if opensList {
			span.End = len(p.Text) - len(strings.TrimLeft(p.Text[span.End:], spaces))
		}
		edits, done = append(edits, Edit{Span: Span{Start: start, End: span.End}}), span.End
	}
	return edits
}
