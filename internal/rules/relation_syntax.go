package rules

import (
	"errors"
	"slices"
	"sort"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/rich"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
)

var RelationSyntax = &Rule{
	Code:     "relation-syntax",
	Severity: Error,
	Summary:  "A relation that dpkg cannot parse, or that its field forbids",
	Explanation: "The message names the cause. Common mistakes have a repair: a missing comma or bracket, `=>`, a version " +
		"without an operator, restrictions in the wrong order, an indented `#`, a non-breaking space. " +
		"The other clauses of the field are still checked.",
	Example: "Package: demo\nDepends: libfoo1 (=> 1.2) libbar1\n",
	Roles:   control.AnyRole,
	Stanza:  checkRelationSyntax,
}

func checkRelationSyntax(p *Pass) {
	for i := range p.Fields {
		switch f := &p.Fields[i]; {
		case f.Broken:
		case len(f.Errors) > 0:
			reportRelationErrors(p, f)
		case f.Spec != nil && f.Spec.Syntax == control.Formula && !isTemplated(p, f.Value) && !strings.Contains(f.Value, "${"):
			var found deps.SyntaxErrors
			if _, err := deps.ParseFormula(f.Value); errors.As(err, &found) {
				for _, e := range found {
					reportSyntaxError(p, e, func(span deps.Span) Span { return TextSpan(span).Within(f.ValueSpan()) })
				}
			}
		}
	}
	if p.Role.Is(control.Built | control.PackageEntry) {
		for _, r := range relationsOf(p).restricted {
			p.Report(r.span(), "a built package's relations take no restrictions; dpkg-gencontrol resolves them from debian/control")
		}
		for i := range p.Fields {
			if f := &p.Fields[i]; f.IsRelation() && !f.Broken && !f.HasComments && len(f.Errors) == 0 {
				reportExtraCommas(p, f)
			}
		}
	}
}

func reportExtraCommas(p *Pass, f *control.Field) {
	start := 0
	for i := 0; i <= len(f.Relations); i++ {
		gap, needed := f.RelationText[start:], 0
		if i < len(f.Relations) {
			gap, needed = f.RelationText[start:f.Relations[i].Span.Start], min(i, 1)
		}
		if strings.Count(gap, ",") > needed {
			spare := f.At(deps.Span{Start: start + strings.IndexByte(gap, ',') + needed, End: start + strings.LastIndexByte(gap, ',') + 1})
			finding := p.Report(spare, "dpkg-deb refuses an empty item in a built package's relations")
			if !strings.Contains(spare.Of(p.Text), "\n") && !strings.HasSuffix(strings.TrimRight(p.Text[:spare.Start], " \t"), "\n") {
				finding.SafeFix("Remove the extra comma", Edit{Span: spare})
			}
		}
		if i < len(f.Relations) {
			start = f.Relations[i].Span.End
		}
	}
}

func reportRelationErrors(p *Pass, f *control.Field) {
	last, excused := -1, false
	for _, e := range f.Errors {
		index := sort.Search(len(f.Relations), func(i int) bool { return f.Relations[i].Span.End >= e.Span.Start })
		inClause := index < len(f.Relations) && f.Relations[index].Span.Start <= e.Span.Start
		if inClause && index != last {
			last, excused = index, isTemplated(p, f.At(f.Relations[index].Span).Of(p.Text)) || f.Foreign(index) != nil
		}
		if !inClause || !excused {
			finding := reportSyntaxError(p, e, f.At)
			// In Breaks and its kin, a version without an operator is as likely an upper bound.
			keepForEditorIf(f.Spec.Relation.Options.Union && guessesOperator(e, f.RelationText), finding)
		}
	}
}

// guessesOperator reports whether the repair of an error in a text writes ">=" where there was no operator.
func guessesOperator(e deps.SyntaxError, text string) bool {
	return e.Repair != nil && strings.Contains(e.Repair.Text, ">= ") && !strings.ContainsAny(text[e.Repair.Span.Start:e.Repair.Span.End], "<>=")
}

func reportSyntaxError(p *Pass, e deps.SyntaxError, locate func(deps.Span) Span) *Finding {
	finding := p.Report(locate(e.Span), "%s", e.Message)
	if e.Repair == nil {
		return finding
	}
	// A repair that would swallow a comment line, or end the stanza, is not offered.
	edit := Edit{Span: locate(e.Repair.Span), Text: e.Repair.Text}
	if strings.Count(edit.Span.Of(p.Text), "\n#") <= strings.Count(edit.Text, "\n#") && !blanksItsLine(p.Text, edit) {
		finding.ReviewFix(e.Repair.Title, edit)
	}
	return finding
}

// maxTranslations bounds the work for one stanza. Later ones get their turn as these are fixed.
const maxTranslations = 100

var ForeignSyntax = &Rule{
	Code:     "foreign-syntax",
	Severity: Error,
	Summary:  "A dependency in another dialect",
	Explanation: "Ranges, negation and nesting, RPM's and Gentoo's dependencies, and early spellings of build profiles " +
		"are not Debian syntax. The fix writes the equivalent relations, with names and versions carried over as they are. " +
		"Where Debian has no equivalent there is no fix, and the message says why.",
	Example: "Package: demo\nDepends: libfoo1 (>= 1, << 2)\n",
	Roles:   control.AnyRole,
	Stanza:  checkForeignSyntax,
}

func checkForeignSyntax(p *Pass) {
	for i := range p.Fields {
		f := &p.Fields[i]
		if f.Broken || len(f.Errors) == 0 && !strings.Contains(f.RelationText, "profile") {
			continue
		}
		for index := range f.Relations {
			c := clauseAt{&f.Relations[index], f, index}
			// The parser lists only so many errors, and this rule stops where it did.
			if c.Broken && len(f.Errors) > 0 && c.Span.Start > f.Errors[len(f.Errors)-1].Span.End {
				break
			}
			switch expr := f.Foreign(index); {
			case expr == nil || isTemplated(p, c.Verbatim):
			case p.Reported() >= maxTranslations:
				p.Report(c.span(), "this is %s, which dpkg does not read", phrase.Dialect(expr.Dialect()))
			default:
				reportForeign(p, c, expr)
			}
		}
	}
}

func reportForeign(p *Pass, c clauseAt, expr *rich.Expr) {
	dialect := phrase.Dialect(expr.Dialect())
	lowering, err := p.Translate(c.field, c.index, expr)
	if err != nil {
		p.Report(c.span(), "this is %s, and Debian has no equivalent: %s", dialect, err)
		return
	}
	fix := Fix{Title: "Translate to Debian syntax"}
	var forms []string
	if len(lowering.Relations) > 0 {
		forms = append(forms, "`"+lowering.Relations.String()+"`")
		fix.Edits = append(fix.Edits, p.ReplaceClause(c.field, c.index, clauseTexts(lowering.Relations)...))
	} else {
		fix.Removals = append(fix.Removals, c.removal(control.WholeClause))
	}
	if name := c.field.Spec.Relation.Conflicts; len(lowering.Conflicts) > 0 {
		forms = append(forms, "`"+name+": "+lowering.Conflicts.String()+"`")
		if conflicts := p.Field(name); conflicts != nil {
			fix.Edits = append(fix.Edits, p.AppendClauses(conflicts, clauseTexts(lowering.Conflicts)...))
		} else {
			fix.Edits, fix.AddsField = append(fix.Edits, p.AddField(c.field, name, lowering.Conflicts.String())), name
		}
	}
	if forms == nil {
		fix.Title = "Remove the clause"
		p.Report(c.span(), "this is %s, and it adds nothing to the rest of the stanza", dialect).Offer(fix)
		return
	}
	p.Report(c.span(), "this is %s, which dpkg does not read; write %s", dialect, strings.Join(forms, " with ")).Offer(fix)
}

var ObsoleteOperator = &Rule{
	Code:     "obsolete-operator",
	Severity: Warning,
	Summary:  "The operator `<` or `>`",
	Explanation: "They mean `<=` and `>=`, which is seldom what a reader thinks, and Policy no longer allows them. autopkgtest refuses them, so in a test they are an error. " +
		"The safe fix keeps the meaning. The editor also offers the strict `<<` or `>>`. " +
		"For `< ${source:Version}` in Breaks or Conflicts, only the strict one is offered.",
	Example: "Package: demo\nBreaks: foo (< 2)\n",
	Roles:   control.AnyRole,
	Stanza:  checkObsoleteOperators,
}

func checkObsoleteOperators(p *Pass) {
	for c := range parsedClauses(p.Stanza) {
		if !slices.ContainsFunc(c.Alternatives, func(r deps.Relation) bool { return r.ObsoleteOp }) {
			continue
		}
		for i := range c.Alternatives {
			if r := c.alternative(i); r.ObsoleteOp {
				span := r.parts(deps.OperatorPart)[0]
				spelt := span.Of(p.Text)
				finding := p.Report(span, "`%s` is obsolete, and means `%s`, not `%s`", spelt, r.Op, spelt+spelt).Strike()
				if p.Role == control.Test {
					finding.As(Error)
				}
				// To write out a `<=` that shuts out this upload would hide the mistake.
				if !shutsOutThisVersion(r) {
					finding.SafeFix("Change to "+r.Op.String()+", which keeps the meaning", Edit{Span: span, Text: r.Op.String()})
				}
				finding.EditorFix("Change to the strict "+spelt+spelt, Edit{Span: span, Text: spelt + spelt})
			}
		}
	}
}
