package control

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/logic"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

// Scope returns the worlds in which s exists, by its Architecture and Build-Profiles.
// A value that is not understood narrows nothing, and makes the scope approximate.
func (s *Stanza) Scope() logic.Scope {
	var scope logic.Scope
	if !s.Role.Is(Binary | Test) {
		return scope
	}

	scope.Approximate = s.Broken()
	if f := s.Field("Architecture"); f != nil && f.Value != "all" && f.Value != "any" {
		for word := range f.Words() {
			scope.Arches = append(scope.Arches, word.Text)
		}
		if !s.understands(f) || strings.ContainsFunc(f.Value, s.isForeignToArchitecture) || strings.Contains(" "+strings.Join(scope.Arches, " ")+" ", " all ") {
			scope.Arches, scope.Approximate = nil, true
		}
	}

	if f := s.Field("Build-Profiles"); f != nil {
		if formula, err := deps.ParseFormula(f.Value); err == nil && s.understands(f) {
			scope.Profiles = formula
		} else {
			scope.Approximate = true
		}
	}
	return scope
}

// ExistsIn reports whether s may be built, or run, in a world.
func (s *Stanza) ExistsIn(w deps.World) bool {
	scope := s.Scope()
	return deps.Relation{Arches: scope.Arches, Profiles: scope.Profiles}.AppliesIn(w)
}

func (s *Stanza) understands(f *Field) bool { return !s.Broken() && !placeholder.In(f.Value) }

func (s *Stanza) isForeignToArchitecture(r rune) bool {
	isPlain := r >= 'a' && r <= 'z' || r >= '0' && r <= '9' || strings.ContainsRune(Blanks+"-", r)
	return !isPlain && (r != '!' || s.Role != Test)
}

// Atom returns a relation in the form that the solver takes.
func Atom(r *deps.Relation) logic.Atom {
	return logic.Atom{Name: r.FullName(), Op: r.Op, Version: r.Version, Arches: r.Arches, Profiles: r.Profiles}
}

// StandingOf says how far the clauses of one relationship field count for those of another.
func StandingOf(by, of *Field) logic.Standing {
	switch a, b := by.Spec.Relation, of.Spec.Relation; {
	case by == of:
		return logic.Fully
	case a.Family == Alone || a.Family != b.Family || a.Rank >= b.Rank:
		return logic.Unrelated
	case a.Family == Clashes:
		// Whoever wrote both may have meant the Breaks, which is the one that Policy prefers.
		return logic.ForReview
	}
	return logic.Fully
}
