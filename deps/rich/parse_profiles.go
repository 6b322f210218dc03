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
	oldSyntax := false

	for p.sees("[") || p.sees("<") {
		terms, isArches, isOldSyntax := p.block()
		if oldSyntax = oldSyntax || isOldSyntax; isArches {
			conditions = append(conditions, &node{kind: archKind, terms: terms})
		} else {
			blocks = append(blocks, terms)
		}
	}
	p.foreign = p.foreign || oldSyntax

	if p.detecting && !oldSyntax && blocks != nil {
		// This relation is valid today, so it keeps today's meaning.
		return restricted(n, append(conditions, formula(blocks))...)
	}
	for _, block := range blocks {
		conditions = append(conditions, likeArchList(block))
	}
	return restricted(n, conditions...)
}

// block returns the terms in one pair of brackets, without their namespace.
// oldSyntax is set for a profile list that cannot be written that way today.
func (p *parser) block() (terms []string, isArches, oldSyntax bool) {
	open := p.pos
	square := p.seesAdjacent("[")
	p.pos++
	closer, namespace := ">", "profile."
	if square {
		closer, namespace = "]", "profile:"
	}
	terms, commas := p.terms("a build profile or an architecture", nameBytes, closer)

	namespaced := 0
	for i, term := range terms {
		name := strings.TrimPrefix(term, "!")
		if bare, ok := strings.CutPrefix(name, namespace); ok && bare != "" {
			terms[i] = term[:len(term)-len(name)] + bare
			namespaced++
		} else if square && strings.Contains(name, ":") {
			p.failAt(open, "`%.40s` is not in the only namespace, `profile:`", name)
		}
	}
	if square && namespaced > 0 && namespaced < len(terms) {
		p.failAt(open, "one block cannot hold both architectures and profiles")
	}
	return terms, square && namespaced == 0, namespaced > 0 || commas && !square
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
