// Package siblings checks the binary packages of one source against one another, in every world.
// Packages from elsewhere are assumed to exist.
//
// Each relation is first linked to the siblings that match it. A dependency that none of them meets
// is found by comparing sets of worlds. Where a package's dependencies reach both sides of a conflict,
// the solver decides. A [Checker] keeps all of this, and redoes only what an edit can have changed.
package siblings

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/logic"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

// A Package is a binary stanza. It stays the same value while only its dependencies, conflicts or text change.
type Package struct {
	Stanza *control.Stanza
	// Index is the place of the stanza in the file.
	Index int
	identity

	// clauses are its hard dependencies and its conflicts, as far as they are understood.
	clauses          []Clause
	needs, conflicts []link
	unmet            []Problem
	gaveUpOnUnmet    bool
	// search is nil until it is needed, and again once a link changes that it may rest on.
	search  *search
	outcome outcome
	// hasConflicts says that a conflict matches another package.
	hasConflicts bool
	// visit is the last walk that reached the package, and place its position in that walk.
	visit, place int
}

// An identity is all that the links of other packages depend on.
type identity struct {
	Name string
	// Scope is approximate if it is not understood. Nothing is then concluded of the package.
	Scope                   logic.Scope
	isIndep, isSame, isUdeb bool
	provides                []*deps.Relation
	// hasUnknownNames says that a placeholder may give it any name.
	hasUnknownNames bool
}

// A scopeCache spares the parsing of an Architecture and a Build-Profiles that many stanzas share.
type scopeCache map[[2]string]logic.Scope

func (cache scopeCache) scopeOf(s *control.Stanza) logic.Scope {
	if s.Broken() {
		return logic.Scope{Approximate: true}
	}

	// An empty field is not the same as none.
	var key [2]string
	for i, name := range [...]string{"Architecture", "Build-Profiles"} {
		if f := s.Field(name); f != nil {
			key[i] = cmp.Or(f.Value, " ")
		}
	}
	scope, found := cache[key]
	if !found {
		scope = s.Scope()
		// A misspelt architecture has its own finding, and must not cause others.
		scope.Approximate = scope.Approximate || !areKnown(scope.Arches)
		cache[key] = scope
	}
	return scope
}

func identityOf(s *control.Stanza, scope logic.Scope, sourceSection string) identity {
	id := identity{
		Name: s.Name(), Scope: scope, hasUnknownNames: placeholder.In(s.Name()),
		isIndep: s.Value("Architecture") == "all", isSame: s.Value("Multi-Arch") == "same", isUdeb: s.IsUdeb(sourceSection),
	}
	id.Scope.Approximate = scope.Approximate || id.Name == ""

	if f := s.Field("Provides"); f != nil {
		for i := range f.Relations {
			if c := &f.Relations[i]; id.understands(c) {
				id.provides = append(id.provides, &c.Alternatives[0])
			} else if !isHelperSubstvar(c) {
				id.hasUnknownNames = true
			}
		}
	}
	return id
}

// isHelperSubstvar reports whether a clause is one like ${gir:Provides}, which names no real package of the source.
// That cannot be said of ${misc:Provides}, which debian/rules often sets.
func isHelperSubstvar(c *deps.Clause) bool {
	name := strings.TrimSuffix(strings.TrimPrefix(c.String(), "${"), "}")
	return control.LookupSubstvar(name) != nil && name != "misc:Provides"
}

func (id *identity) equal(other *identity) bool {
	return id.Name == other.Name && id.isIndep == other.isIndep && id.isSame == other.isSame && id.isUdeb == other.isUdeb &&
		id.hasUnknownNames == other.hasUnknownNames && id.Scope.Approximate == other.Scope.Approximate &&
		slices.Equal(id.Scope.Arches, other.Scope.Arches) && sameFormula(id.Scope.Profiles, other.Scope.Profiles) &&
		slices.EqualFunc(id.provides, other.provides, sameRelation)
}

// names yields the package's own name, and those that it provides.
func (id *identity) names() iter.Seq[string] {
	return func(yield func(string) bool) {
		more := yield(id.Name)
		for _, r := range id.provides {
			more = more && yield(r.Name)
		}
	}
}

// understands reports whether it is certain where a clause of the package applies, and what it names.
func (id *identity) understands(c *deps.Clause) bool {
	return !c.IsOpaque() && len(c.Alternatives) > 0 && !slices.ContainsFunc(c.Alternatives, func(r deps.Relation) bool {
		return len(r.Arches) > 0 && (id.isIndep || !areKnown(r.Arches))
	})
}

// areKnown reports whether an architecture list has only known terms, all negated or none.
func areKnown(terms []string) bool {
	return !slices.ContainsFunc(terms, func(term string) bool {
		name, isNegated := strings.CutPrefix(term, "!")
		return !arch.IsKnown(name) || isNegated != strings.HasPrefix(terms[0], "!")
	})
}

func sameFormula(a, b [][]string) bool { return slices.EqualFunc(a, b, slices.Equal) }

func sameRelation(a, b *deps.Relation) bool {
	return a == b || a != nil && b != nil && a.Name == b.Name && a.Qualifier == b.Qualifier && a.Op == b.Op && a.Version == b.Version &&
		slices.Equal(a.Arches, b.Arches) && sameFormula(a.Profiles, b.Profiles)
}

// A Clause is a clause of a stanza, by its place.
type Clause struct {
	Field *control.Field
	Index int
}

// Parsed returns the clause itself.
func (c Clause) Parsed() *deps.Clause { return &c.Field.Relations[c.Index] }

// IsConflict reports whether the clause is in Conflicts or Breaks.
func (c Clause) IsConflict() bool { return c.Field.Spec.Relation.Family == control.Clashes }

func (p *Package) setStanza(s *control.Stanza) {
	p.Stanza, p.clauses = s, nil
	for i := range s.Fields {
		f := &s.Fields[i]
		if len(f.Relations) == 0 || f.Broken {
			continue
		}
		// The installer ignores conflicts.
		kind := f.Spec.Relation
		counts := kind.Family == control.Needs && kind.Hard || kind.Family == control.Clashes && !p.isUdeb
		for j := 0; counts && j < len(f.Relations); j++ {
			if p.understands(&f.Relations[j]) {
				p.clauses = append(p.clauses, Clause{f, j})
			}
		}
	}
}
