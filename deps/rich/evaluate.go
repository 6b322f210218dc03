package rich

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

// An Env is what an expression is evaluated against.
type Env struct {
	World deps.World
	// Facts say what is installed. If nil, that is unknown.
	Facts *deps.Facts
	// HasFeature answers a predicate such as {i386: sse2}, when the host is of that
	// architecture. If nil, features are unknown.
	HasFeature func(arch, feature string) bool
}

// Evaluate reports whether e, read as a dependency, is met. An expression that does not
// apply at all, because of its restrictions, is met.
func (e *Expr) Evaluate(env Env) deps.Truth { return e.root().evaluate(&env).truth() }

func (n *node) evaluate(env *Env) outcomes {
	operands := make([]outcomes, len(n.operands))
	for i, operand := range n.operands {
		operands[i] = operand.evaluate(env)
	}
	return n.apply(env, operands)
}

// outcomes is the set of values that a node may have. It holds several when something is unknown.
type outcomes uint8

const (
	unmet outcomes = 1 << iota
	met
	dropped
)

func (o outcomes) truth() deps.Truth {
	switch {
	case o == unmet:
		return deps.False
	case o&unmet == 0:
		return deps.True
	}
	return deps.Unknown
}

// when returns o if possible is true, and otherwise the empty set.
func (o outcomes) when(possible bool) outcomes {
	if possible {
		return o
	}
	return 0
}

func certainly(holds bool) outcomes { return met.when(holds) | unmet.when(!holds) }

func (o outcomes) not() outcomes { return o&dropped | met.when(o&unmet != 0) | unmet.when(o&met != 0) }

// and ignores an operand that is dropped.
func (o outcomes) and(other outcomes) outcomes {
	return (o|other)&unmet | o&other | o.when(other&dropped != 0) | other.when(o&dropped != 0)
}

func (o outcomes) or(other outcomes) outcomes { return o.not().and(other.not()).not() }

// choose returns then or otherwise, depending on condition. A dropped condition counts as met.
func choose(condition, then, otherwise outcomes) outcomes {
	return then.when(condition != unmet) | otherwise.when(condition&unmet != 0)
}

// apply returns the value of n, given those of its operands.
func (n *node) apply(env *Env, operands []outcomes) outcomes {
	switch n.kind {
	case notKind:
		return operands[0].not()
	case andKind:
		return fold(operands, outcomes.and)
	case orKind, unlessKind:
		return fold(operands, outcomes.or)
	case restrictKind:
		return choose(operands[1], operands[0], dropped)
	case ifKind:
		if len(operands) == 2 {
			return operands[0].or(operands[1].not())
		}
		return choose(operands[1], operands[0].required(), operands[2].required())
	}
	return n.test(env)
}

// required counts a dropped value as met.
func (o outcomes) required() outcomes { return o&unmet | met.when(o != unmet) }

func fold(operands []outcomes, combine func(a, b outcomes) outcomes) outcomes {
	result := dropped
	for _, operand := range operands {
		result = combine(result, operand)
	}
	return result
}

// test evaluates a leaf.
func (n *node) test(env *Env) outcomes {
	switch {
	case n.kind == packageKind:
		return n.pkg.test(env.Facts)
	case n.kind == archKind && !slices.ContainsFunc(n.terms, placeholder.In):
		return certainly(arch.List(n.terms).Contains(env.World.Arch))
	case n.kind == profileKind && !placeholder.In(n.name):
		return certainly(slices.Contains(env.World.Profiles, n.name))
	case n.kind == featureKind && env.HasFeature != nil:
		return certainly(arch.List(n.terms).Contains(env.World.Arch) && env.HasFeature(n.terms[0], n.name))
	}
	return met | unmet
}

func (a atom) test(facts *deps.Facts) outcomes {
	holds := func(r deps.Relation) outcomes {
		truth := r.Evaluate(facts)
		return met.when(truth != deps.False) | unmet.when(truth != deps.True)
	}
	if a.versions.IsAll() {
		return holds(a.relation(a.symbolic))
	}
	result := unmet
	for _, interval := range a.versions.Intervals() {
		inside := met
		for _, c := range interval.Constraints() {
			inside = inside.and(holds(a.relation(c)))
		}
		result = result.or(inside)
	}
	return result
}
