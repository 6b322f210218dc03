package rules

import (
	"iter"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/version"
)

// A clauseAt is a clause and its place in a stanza.
type clauseAt struct {
	*deps.Clause
	field *control.Field
	index int
}

func (c clauseAt) span() Span { return c.field.At(c.Span) }

func (c clauseAt) removal(alternative int) control.Removal {
	return control.Removal{Field: c.field, Clause: c.index, Alternative: alternative}
}

// A relationAt is one alternative of a clause.
type relationAt struct {
	*deps.Relation
	clause clauseAt
	index  int
}

func (c clauseAt) alternative(index int) relationAt {
	return relationAt{&c.Alternatives[index], c, index}
}

func (r relationAt) span() Span { return r.clause.field.At(r.Span) }

// parts returns the places of one kind of part.
func (r relationAt) parts(kind deps.PartKind) []Span {
	var spans []Span
	for _, part := range r.Parts(r.clause.field.RelationText) {
		if part.Kind == kind {
			spans = append(spans, r.clause.field.At(part.Span))
		}
	}
	return spans
}

// parsedClauses yields the clauses that parsed, from the fields that are not broken.
func parsedClauses(s *control.Stanza) iter.Seq[clauseAt] {
	return func(yield func(clauseAt) bool) {
		for i := range s.Fields {
			f := &s.Fields[i]
			for j := range f.Relations {
				if !f.Broken && !f.Relations[j].Broken && !yield(clauseAt{&f.Relations[j], f, j}) {
					return
				}
			}
		}
	}
}

// clausesIn is [parsedClauses] for some fields, and without placeholders side by side.
func clausesIn(p *Pass, wanted func(*control.Field) bool) iter.Seq[clauseAt] {
	return func(yield func(clauseAt) bool) {
		for i := range p.Fields {
			f := &p.Fields[i]
			if len(f.Relations) == 0 || f.Broken || !wanted(f) {
				continue
			}
			for j := range f.Relations {
				if c := &f.Relations[j]; !c.Broken && c.Verbatim == "" && !yield(clauseAt{c, f, j}) {
					return
				}
			}
		}
	}
}

func isNeed(f *control.Field) bool { return f.Spec.Relation.Family == control.Needs }

func isHardNeed(f *control.Field) bool { return isNeed(f) && f.Spec.Relation.Hard }

func isBuildNeed(f *control.Field) bool { return f.Spec.Relation.Family == control.BuildNeeds }

func (c clauseAt) removeForReview() Fix {
	return Fix{Title: "Remove " + c.String(), Removals: []control.Removal{c.removal(control.WholeClause)}}
}

// isBare reports whether c is one name, with no qualifier or version.
func (c clauseAt) isBare() bool {
	return len(c.Alternatives) == 1 && c.Alternatives[0].Op == version.Any && c.Alternatives[0].Qualifier == ""
}

func clauseTexts(list deps.List) []string {
	texts := make([]string, len(list))
	for i, clause := range list {
		texts[i] = clause.String()
	}
	return texts
}
