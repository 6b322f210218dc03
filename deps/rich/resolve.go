package rich

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
)

// An output is what one clause lowers to.
type output struct{ required, forbidden deps.List }

// resolveAll lowers each clause, using what the clauses lowered before it establish.
// Short clauses go first. A refused clause is retried as long as others make progress or narrow it.
func (l *lowerer) resolveAll(clauses []clause) (required, forbidden deps.List, refusal *Refusal) {
	pending := make([]int, len(clauses))
	for i := range pending {
		pending[i] = i
	}
	slices.SortStableFunc(pending, func(a, b int) int { return len(clauses[a].literals) - len(clauses[b].literals) })

	outputs, total := make([]output, len(clauses)), 0
	for len(pending) > 0 {
		var refused []int
		for _, i := range pending {
			out, why := l.resolve(clauses[i])
			if why != nil {
				if refused = append(refused, i); len(refused) == 1 {
					refusal = why
				}
				continue
			}
			outputs[i], total = out, total+len(out.required)+len(out.forbidden)
			limitClauses(total)
			if c, open := l.prune(clauses[i]); open && len(c.literals) == 1 {
				l.learn(c.literals[0])
			}
		}

		if len(refused) == len(pending) && !l.narrowAny(clauses, refused) {
			return nil, nil, refusal
		}
		pending = refused
	}

	for _, out := range outputs {
		required, forbidden = append(required, out.required...), append(forbidden, out.forbidden...)
	}
	return required, forbidden, nil
}

// narrowAny removes from one of the chosen clauses what another clause rules out, and
// reports whether it could. Next to "aa | bb", the clause "aa | !bb" is just "aa".
func (b *budget) narrowAny(clauses []clause, chosen []int) bool {
	for _, i := range chosen {
		for _, other := range clauses {
			if narrower, ok := b.narrowed(clauses[i], other); ok {
				clauses[i] = narrower
				return true
			}
		}
	}
	return false
}

// narrowed tries to narrow a literal of c. If other has a literal on the same subject, and
// the rest of other implies the rest of c, then c's literal matters only when both hold.
func (b *budget) narrowed(c, other clause) (clause, bool) {
	for i, ours := range c.literals {
		b.spend(len(other.literals))
		for j, theirs := range other.literals {
			if ours.subject != theirs.subject || ours.subsetOf(theirs.states) {
				continue
			}
			if b.implies(clause{without(other.literals, j), other.where}, clause{without(c.literals, i), c.where}) {
				c.literals = slices.Clone(c.literals)
				c.literals[i].states = ours.intersect(theirs.states)
				return c, true
			}
		}
	}
	return c, false
}

func without(literals []literal, i int) []literal { return slices.Concat(literals[:i], literals[i+1:]) }

func isNegative(l literal) bool { return l.absent }

// resolve lowers one clause. It splits the clause if it has different forms in different worlds.
func (l *lowerer) resolve(original clause) (output, *Refusal) {
	c, open := l.prune(original)
	if !open {
		return output{}, nil
	}

	// A negative literal cannot be written as an alternative, so first separate the worlds
	// in which it stands alone.
	if slices.ContainsFunc(c.literals, isNegative) {
		for _, lit := range c.literals {
			if halves := l.split(c, lit.where); halves != nil {
				return l.resolveEach(halves)
			}
		}
	}

	out, refusal := l.resolveWhole(c, original)
	if refusal != nil {
		if halves := l.splitByKnowledge(c); halves != nil {
			return l.resolveEach(halves)
		}
	}
	return out, refusal
}

func (l *lowerer) resolveEach(pieces []clause) (output, *Refusal) {
	var all output
	for _, piece := range pieces {
		out, refusal := l.resolve(piece)
		if refusal != nil {
			return output{}, refusal
		}
		all = output{append(all.required, out.required...), append(all.forbidden, out.forbidden...)}
		limitClauses(len(all.required) + len(all.forbidden))
	}
	return all, nil
}

// resolveWhole lowers a pruned clause without splitting it. original is for error messages.
func (l *lowerer) resolveWhole(c, original clause) (output, *Refusal) {
	unsatisfiable := c.where
	for _, lit := range c.literals {
		unsatisfiable = l.minus(unsatisfiable, lit.where)
	}
	if len(unsatisfiable) > 0 {
		return output{}, l.neverMet(original, unsatisfiable)
	}

	// A single negative literal becomes a conflict.
	if len(c.literals) == 1 && c.literals[0].absent && l.Field != Soft {
		forbidden, refusal := l.writeConflicts(c.literals[0])
		if refusal == nil || l.possible(c.literals[0]).absent {
			return output{forbidden: forbidden}, refusal
		}
	}

	// For a package that must be installed, "not these versions" means "the other versions".
	literals := slices.Clone(c.literals)
	for i, lit := range literals {
		literals[i].absent = lit.absent && l.possible(lit).absent
	}
	positive := slices.DeleteFunc(slices.Clone(literals), isNegative)
	if l.Field == Union || len(positive) == 0 {
		return output{}, l.inexpressible(literals)
	}

	// A negative literal that remains is harmless only if the context already meets the positive ones.
	required, refusal := l.writeChoice(positive)
	switch {
	case len(positive) == len(literals):
		return output{required: required}, refusal
	case refusal == nil && l.isGiven(required):
		return output{}, nil
	}
	return output{}, l.inexpressible(literals)
}

func (l *lowerer) isGiven(required deps.List) bool {
	l.spend(64 * len(l.Given))
	return l.Given.Implies(required) == deps.True
}
