package rich

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
)

// An output is what one clause lowers to.
type output struct{ required, forbidden deps.List }

// resolveAll lowers each clause with the help of those lowered before it. Short ones go
// first, and one that is refused is tried again for as long as others make progress or narrow it.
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

// narrowAny takes from one of the chosen clauses what another rules out, and reports
// whether it could. Beside "aa | bb", the clause "aa | !bb" is just "aa".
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

// narrowed looks for a literal of c that matters only where one of other must hold too.
func (b *budget) narrowed(c, other clause) (clause, bool) {
	for i, mine := range c.literals {
		b.spend(len(other.literals))
		for j, theirs := range other.literals {
			if mine.subject != theirs.subject || mine.subsetOf(theirs.states) {
				continue
			}
			if b.implies(clause{without(other.literals, j), other.where}, clause{without(c.literals, i), c.where}) {
				c.literals = slices.Clone(c.literals)
				c.literals[i].states = mine.intersect(theirs.states)
				return c, true
			}
		}
	}
	return c, false
}

func without(literals []literal, i int) []literal { return slices.Concat(literals[:i], literals[i+1:]) }

func isNegative(l literal) bool { return l.absent }

// resolve lowers one clause, in pieces if it reads differently from world to world.
func (l *lowerer) resolve(original clause) (output, *Refusal) {
	c, open := l.prune(original)
	if !open {
		return output{}, nil
	}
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

func (l *lowerer) resolveWhole(c, original clause) (output, *Refusal) {
	hopeless := c.where
	for _, lit := range c.literals {
		hopeless = l.minus(hopeless, lit.where)
	}
	if len(hopeless) > 0 {
		return output{}, l.neverMet(original, hopeless)
	}
	if len(c.literals) == 1 && c.literals[0].absent && l.Field != Soft {
		forbidden, refusal := l.spellConflicts(c.literals[0])
		if refusal == nil || l.possible(c.literals[0]).absent {
			return output{forbidden: forbidden}, refusal
		}
	}
	// Of a package that has to be installed, "not these versions" is "the other versions".
	literals := slices.Clone(c.literals)
	for i, lit := range literals {
		literals[i].absent = lit.absent && l.possible(lit).absent
	}
	positive := slices.DeleteFunc(slices.Clone(literals), isNegative)
	if l.Field == Union || len(positive) == 0 {
		return output{}, l.inexpressible(literals)
	}
	required, refusal := l.spellChoice(positive)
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
