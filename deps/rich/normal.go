package rich

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/version"
)

// This file converts a tree to conjunctive normal form.

// states is a set of possible states of a package: absent, or installed at some version.
type states struct {
	absent   bool
	versions version.Set
}

func anyState() states { return states{true, version.All()} }

func (s states) complement() states { return states{!s.absent, s.versions.Complement()} }
func (s states) isEmpty() bool      { return !s.absent && s.versions.IsEmpty() }

func (s states) intersect(other states) states {
	return states{s.absent && other.absent, s.versions.Intersect(other.versions)}
}

func (s states) union(other states) states {
	return s.complement().intersect(other.complement()).complement()
}

func (s states) subsetOf(other states) bool { return s.intersect(other.complement()).isEmpty() }

// A subject is what a literal is about: a package, or a package under a bound that
// contains a placeholder. Such a bound is only ever compared with itself.
type subject struct {
	name     string
	symbolic version.Constraint
}

// A literal holds in the worlds of where, if its subject is in one of its states.
// It is negative if those include absence.
type literal struct {
	subject
	states
	where worlds
}

// A clause requires one of its literals in the worlds of where, and nothing elsewhere.
type clause struct {
	literals []literal
	where    worlds
}

// A form is a node converted to clauses. Outside the worlds of present, the node is
// dropped and the clauses are false.
type form struct {
	clauses []clause
	present worlds
}

// requirements returns clauses that hold exactly when n, or its negation, is met or dropped.
func (b *budget) requirements(n *node, negated bool, scope worlds) []clause {
	var clauses []clause
	switch {
	case n.kind == notKind:
		return b.requirements(n.operands[0], !negated, scope)
	case n.kind == restrictKind:
		return b.requirements(n.operands[0], negated, b.intersect(scope, b.worldsOf(n.operands[1])))
	case n.kind == andKind && !negated, n.kind == orKind && negated:
		for _, operand := range n.operands {
			clauses = b.conjoin(clauses, b.requirements(operand, negated, scope))
		}
		return clauses
	}
	f := b.form(n, negated, scope)
	return b.conjoin(nil, b.confine(f.clauses, f.present))
}

// form converts n, or its negation, within the worlds of scope. Elsewhere it is dropped.
func (b *budget) form(n *node, negated bool, scope worlds) form {
	b.spend(16)
	switch n.kind {
	case packageKind:
		l := literal{subject{n.pkg.name, n.pkg.symbolic}, states{versions: n.pkg.versions}, scope}
		if negated {
			l.states = l.complement()
		}
		return form{[]clause{{[]literal{l}, everywhere()}}, scope}
	case archKind:
		arches := arch.List(n.terms)
		if negated {
			arches = arches.Complement()
		}
		return form{[]clause{{nil, b.minus(everywhere(), b.intersect(scope, onArches(arches)))}}, scope}
	case notKind:
		return b.form(n.operands[0], !negated, scope)
	case restrictKind:
		return b.form(n.operands[0], negated, b.intersect(scope, b.worldsOf(n.operands[1])))
	case ifKind:
		return b.form(expandIf(n.operands), negated, scope)
	}

	// What remains is "and" and "or", which swap under negation.
	combine := b.either
	if (n.kind == andKind) != negated {
		combine = b.both
	}
	result := b.form(n.operands[0], negated, scope)
	for _, operand := range n.operands[1:] {
		result = combine(result, b.form(operand, negated, scope))
	}
	return result
}

// expandIf rewrites a conditional in terms of "and", "or" and "not".
func expandIf(operands []*node) *node {
	if len(operands) == 2 {
		return anyOf(operands[0], not(operands[1]))
	}
	// An empty architecture list always holds, so joining it to a dropped operand makes that count as met.
	required := func(n *node) *node { return allOf(n, &node{kind: archKind}) }
	condition := required(operands[1])
	return allOf(anyOf(required(operands[0]), not(condition)), anyOf(condition, required(operands[2])))
}

// both returns the conjunction of two forms.
func (b *budget) both(x, y form) form {
	// A side is not required where it is dropped and the other is present.
	demands := func(f, other form) []clause {
		return b.confine(f.clauses, b.minus(everywhere(), b.minus(other.present, f.present)))
	}
	return form{b.conjoin(b.conjoin(nil, demands(x, y)), demands(y, x)), b.unite(x.present, y.present)}
}

// either returns the disjunction of two forms, by joining each pair of their clauses.
func (b *budget) either(x, y form) form {
	var clauses []clause
	for _, c := range x.clauses {
		for _, d := range y.clauses {
			joint := clause{b.mergeLiterals(c.literals, d.literals), b.intersect(c.where, d.where)}
			clauses = b.conjoin(clauses, []clause{joint})
		}
	}
	return form{clauses, b.unite(x.present, y.present)}
}

// confine limits clauses to the worlds of scope.
func (b *budget) confine(clauses []clause, scope worlds) []clause {
	confined := make([]clause, len(clauses))
	for i, c := range clauses {
		confined[i] = clause{c.literals, b.intersect(c.where, scope)}
	}
	return confined
}

// mergeLiterals returns the disjunction of two lists, merging literals with the same subject and worlds.
func (b *budget) mergeLiterals(first, second []literal) []literal {
	merged := slices.Clone(first)
	for _, l := range second {
		b.spend(len(merged))
		if i := slices.IndexFunc(merged, func(m literal) bool { return b.alike(l, m) }); i >= 0 {
			b.spend(8 * len(merged[i].versions.Intervals()))
			merged[i].states = merged[i].union(l.states)
		} else {
			merged = append(merged, l)
		}
	}
	return merged
}

func (b *budget) alike(l, m literal) bool { return l.subject == m.subject && b.same(l.where, m.where) }

// conjoin appends the clauses of more that are not already implied. It may modify clauses.
func (b *budget) conjoin(clauses, more []clause) []clause {
	for _, c := range more {
		if !b.isTrivial(c) && !b.absorb(clauses, c) {
			clauses = append(slices.DeleteFunc(clauses, func(old clause) bool { return b.implies(c, old) }), c)
			limitClauses(len(clauses))
		}
	}
	return clauses
}

func (b *budget) isTrivial(c clause) bool {
	return len(c.where) == 0 || slices.ContainsFunc(c.literals, func(l literal) bool {
		return l.complement().isEmpty() && b.within(c.where, l.where)
	})
}

// absorb reports whether c need not be added: one of clauses implies it, or could be
// narrowed in place so that it does.
func (b *budget) absorb(clauses []clause, c clause) bool {
	for i, old := range clauses {
		if b.implies(old, c) {
			return true
		}
		if len(c.literals) == 1 && len(old.literals) == 1 && b.alike(c.literals[0], old.literals[0]) && b.same(c.where, old.where) {
			narrowed := old.literals[0]
			b.spend(8 * len(narrowed.versions.Intervals()))
			narrowed.states = narrowed.intersect(c.literals[0].states)
			clauses[i].literals = []literal{narrowed}
			return true
		}
	}
	return false
}

func (b *budget) implies(c, d clause) bool {
	for _, l := range c.literals {
		b.spend(1 + len(d.literals)/8)
		covers := func(m literal) bool {
			return l.subject == m.subject && l.subsetOf(m.states) && b.within(l.where, m.where)
		}
		if !slices.ContainsFunc(d.literals, covers) {
			return false
		}
	}
	return b.within(d.where, c.where)
}
