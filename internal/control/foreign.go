package control

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/rich"
	"github.com/deps-lsp/deps-lsp/internal/logic"
	"github.com/deps-lsp/deps-lsp/version"
)

// Foreign returns what a clause of f means in another dialect, or nil if it is in none.
func (f *Field) Foreign(index int) *rich.Expr {
	clause := &f.Relations[index]
	text := f.RelationText[clause.Span.Start:clause.Span.End]
	if clause.Broken || strings.Contains(text, "profile") {
		if expr, found := rich.Detect(text); found {
			return expr
		}
	}
	return nil
}

// maxGiven bounds the work for each foreign clause. Leaving context out only makes a translation longer.
const maxGiven = 300

// Translate lowers the foreign clause at an index of f, against the rest of the stanza.
func (s *Stanza) Translate(f *Field, index int, expr *rich.Expr) (rich.Lowering, error) {
	var given, conflicts deps.List
	own := s.OwnNames()
	for i := range s.Fields {
		switch other := &s.Fields[i]; {
		case !other.IsRelation() || s.Broken() || len(other.Relations) > maxGiven:
		case StandingOf(other, f) == logic.Fully && f.Spec.Relation.Reading != logic.Exact:
			for j, clause := range other.Relations {
				if !clause.IsOpaque() && (other != f || j != index) {
					given = append(given, clause)
				}
			}
		case other.Is(f.Spec.Relation.Conflicts):
			conflicts = slices.DeleteFunc(slices.Clone(other.Relations), func(c deps.Clause) bool { return c.IsOpaque() || own[c.Alternatives[0].Name] })
		}
	}
	return f.Spec.Lower(expr, given, conflicts)
}

// Lower translates an expression for a relationship field. See [rich.Context] for the lists.
func (s *Spec) Lower(expr *rich.Expr, given, conflicts deps.List) (rich.Lowering, error) {
	context := rich.Context{Field: rich.Soft, Given: given, Conflicts: conflicts}
	if s.Relation.Reading != logic.Required {
		context.Field = rich.Union
	} else if s.Relation.Conflicts != "" {
		context.Field = rich.Hard
	}
	lowering, err := expr.Lower(context)
	if err == nil && s.Relation.Reading == logic.Exact && slices.ContainsFunc(lowering.Relations, hasRange) {
		err = &rich.Refusal{Reason: s.Name + " takes only exact versions", Workaround: "name one version with `=`, or none"}
	}
	return lowering, err
}

func hasRange(c deps.Clause) bool {
	return slices.ContainsFunc(c.Alternatives, func(r deps.Relation) bool { return r.Op != version.Any && r.Op != version.Equal })
}
