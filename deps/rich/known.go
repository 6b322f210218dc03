package rich

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/version"
)

// learnContext records what the rest of the stanza says about the named packages.
func (l *lowerer) learnContext(names map[string]bool) {
	relevant := func(c deps.Clause) bool {
		return len(c.Alternatives) > 0 && names[c.Alternatives[0].FullName()] && !c.IsOpaque()
	}

	for _, c := range l.Given {
		if !relevant(c) {
			continue
		}
		var literals []literal
		for _, r := range c.Alternatives {
			literals = l.mergeLiterals(literals, []literal{l.literalOf(r)})
		}
		if len(literals) == 1 {
			l.learn(literals[0])
		}
	}

	for _, c := range l.Conflicts {
		if relevant(c) && len(c.Alternatives) == 1 {
			fact := l.literalOf(c.Alternatives[0])
			fact.states = fact.complement()
			l.learn(fact)
		}
	}
}

func (l *lowerer) literalOf(r deps.Relation) literal {
	result := literal{subject{name: r.FullName()}, states{versions: version.Matching(r.Op, r.Version)}, onArches(arch.List(r.Arches))}
	if placeholder.In(string(r.Version)) {
		result.symbolic, result.versions = version.Constraint{Op: r.Op, Version: r.Version}, version.All()
	}
	if len(r.Profiles) > 0 {
		result.where = l.intersect(result.where, l.worldsOf(formula(r.Profiles)))
	}
	return result
}

// learn records that a literal holds throughout its worlds.
func (l *lowerer) learn(fact literal) {
	l.known[fact.subject] = append(l.known[fact.subject], fact)
	if fact.symbolic.Op != version.Any && !fact.absent {
		l.learn(literal{subject{name: fact.name}, states{versions: version.All()}, fact.where})
	}
}

// possible returns the states that a literal's subject can be in, given the facts
// that hold in all of the literal's worlds.
func (l *lowerer) possible(of literal) states {
	result := anyState()
	for _, fact := range l.known[of.subject] {
		if l.spend(16); l.within(of.where, fact.where) {
			result = result.intersect(fact.states)
		}
	}
	return result
}

// prune limits each literal of c to the worlds of c, and drops those that cannot hold.
// It returns false if c is always met.
func (l *lowerer) prune(c clause) (clause, bool) {
	var kept []literal
	for _, lit := range c.literals {
		lit.where = l.intersect(lit.where, c.where)
		kept = l.mergeLiterals(kept, []literal{lit})
	}
	if slices.ContainsFunc(kept, func(lit literal) bool { return l.possible(lit).subsetOf(lit.states) && l.within(c.where, lit.where) }) {
		return clause{}, false
	}
	kept = slices.DeleteFunc(kept, func(lit literal) bool { return len(lit.where) == 0 || l.possible(lit).intersect(lit.states).isEmpty() })
	return clause{kept, c.where}, true
}

// splitByKnowledge splits c into the worlds where some known fact holds and the rest.
// It returns nil if no fact divides them.
func (l *lowerer) splitByKnowledge(c clause) []clause {
	for _, lit := range c.literals {
		for _, fact := range l.known[lit.subject] {
			if halves := l.split(c, fact.where); halves != nil {
				return halves
			}
		}
	}
	return nil
}

// split returns the parts of c inside and outside some worlds, or nil if either part is empty.
func (b *budget) split(c clause, by worlds) []clause {
	inside, outside := b.intersect(c.where, by), b.minus(c.where, by)
	if len(inside) == 0 || len(outside) == 0 {
		return nil
	}
	return []clause{{c.literals, inside}, {c.literals, outside}}
}
