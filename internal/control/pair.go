package control

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/version"
)

// CompletePair returns the edit that gives a clause of Breaks its Replaces, or a clause of
// Replaces its Breaks, with a title for it. Replaces with no version gets Conflicts, as in
// Policy 7.6.2. It returns false if the other field already names the package.
func (s *Stanza) CompletePair(f *Field, clause *deps.Clause, style ListStyle) (title string, edit Edit, found bool) {
	if len(clause.Alternatives) != 1 || clause.IsOpaque() {
		return "", Edit{}, false
	}

	r, missing := &clause.Alternatives[0], ""
	switch {
	case f.Is("Breaks") && !s.names("Replaces", r.Name):
		missing = "Replaces"
	case !f.Is("Replaces") || s.names("Breaks", r.Name) || s.names("Conflicts", r.Name):
		return "", Edit{}, false
	case r.Op == version.Any:
		missing = "Conflicts"
	default:
		missing = "Breaks"
	}
	return "Add " + missing + ": " + clause.String(), s.AddClause(missing, clause.String(), style), true
}

// names reports whether a field has a relation on a package, or is too damaged to tell.
func (s *Stanza) names(field, name string) bool {
	f := s.Field(field)
	return f != nil && (f.Broken || slices.ContainsFunc(f.Relations, func(c deps.Clause) bool {
		return c.Broken || slices.ContainsFunc(c.Alternatives, func(r deps.Relation) bool { return r.Name == name })
	}))
}
