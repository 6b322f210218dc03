package rich

import (
	"slices"
	"strings"
)

// The profiles-2013 dialect is Debian's, with any number of blocks after a relation:
//
//	<!embedded !stage1>   <cross, stage1>   [!profile:stage1]   <!profile.stage1>
//
// Every block must hold, and each reads like an architecture list.

func (p *parser) profilesClause() *node { return anyOf(separated(p, "|", p.profilesRelation)...) }

func (p *parser) profilesRelation() *node {
	name := p.word("a package name", nameBytes)
	n := versioned(name, p.bounds(false))
	var conditions []*node
	var blocks [][]string
	dated := false
	for p.sees("[") || p.sees("<") {
		terms, isArches, isDated := p.block()
		if dated = dated || isDated; isArches {
			conditions = append(conditions, &node{kind: archKind, terms: terms})
		} else {
			blocks = append(blocks, terms)
		}
	}
	p.foreign = p.foreign || dated
	if p.detecting && !dated && blocks != nil {
		// This relation is valid today, so it keeps today's meaning.
		return restricted(n, append(conditions, formula(blocks))...)
	}
	for _, block := range blocks {
		conditions = append(conditions, likeArchList(block))
	}
	return restricted(n, conditions...)
}

// block returns the terms in one pair of brackets, without their namespace.
// It is dated if today's syntax has no such profile list.
func (p *parser) block() (terms []string, isArches, dated bool) {
	open := p.pos
	square := p.touches("[")
	p.pos++
	closer, namespace := ">", "profile."
	if square {
		closer, namespace = "]", "profile:"
	}
	terms, commas := p.terms("a build profile or an architecture", nameBytes, closer)
	scoped := 0
	for i, term := range terms {
		name := strings.TrimPrefix(term, "!")
		if bare, ok := strings.CutPrefix(name, namespace); ok && bare != "" {
			terms[i] = term[:len(term)-len(name)] + bare
			scoped++
		} else if square && strings.Contains(name, ":") {
			p.failAt(open, "`%.40s` is not in the only namespace, `profile:`", name)
		}
	}
	if square && scoped > 0 && scoped < len(terms) {
		p.failAt(open, "one block cannot hold both architectures and profiles")
	}
	return terms, square && scoped == 0, scoped > 0 || commas && !square
}

// likeArchList holds if any plain term does, or if every negated one does.
func likeArchList(terms []string) *node {
	switch negated := isNegated(terms[0]); {
	case slices.ContainsFunc(terms, func(term string) bool { return isNegated(term) != negated }):
		list := strings.Join(terms, " ")
		return opaque("the profiles match "+list,
			"`"+list+"` reads like an architecture list, which cannot mix plain and negated terms",
			"write it in today's syntax, where the terms of one `<>` must all hold")
	case negated:
		return allOf(profileTerms(terms)...)
	}
	return anyOf(profileTerms(terms)...)
}
