package rich

import (
	"fmt"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/version"
)

// This file parses the pieces of a Debian relation, which most dialects build on.

type spelling struct {
	text string
	op   version.Op
}

// operators lists longer spellings before their prefixes, so that the longest match wins.
var operators = []spelling{
	{"<<", version.Less}, {"<=", version.LessEqual}, {"<", version.Less},
	{">>", version.Greater}, {">=", version.GreaterEqual}, {">", version.Greater},
	{"!=", version.Equal}, {"=", version.Equal},
}

func (p *parser) operator() (spelling, bool) {
	for _, s := range operators {
		if p.accept(s.text) {
			return s, true
		}
	}
	return spelling{}, false
}

func (p *parser) boundAfter(s spelling) bound {
	v := version.Version(p.word("a version", versionBytes))
	return bound{version.Constraint{Op: s.op, Version: v}, s.text == "!="}
}

// versioned is packageWithin for bounds from the input, whose versions may be invalid.
func versioned(name string, bounds []bound) *node {
	n := packageWithin(name, bounds)
	for _, b := range bounds {
		n.refuseBadVersion(b.Version)
	}
	return n
}

const useDebianVersion = "write the version that the Debian package has"

func (n *node) refuseBadVersion(v version.Version) {
	if _, err := version.Parse(string(v)); err != nil && n.refusal == nil && !placeholder.In(string(v)) {
		n.refusal = &Refusal{
			fmt.Sprintf("`%s` is not a Debian version: %v", v, err),
			useDebianVersion,
		}
	}
}

// bounds parses "(>= 1, << 2)" if it comes next. Unless strict is set, a single bound
// with "<" or ">" means "<=" or ">=", as in dpkg.
func (p *parser) bounds(strict bool) []bound {
	if !p.accept("(") {
		return nil
	}
	open := p.pos - 1
	obsolete := false
	bounds := separated(p, ",", func() bound {
		s, ok := p.operator()
		if !ok {
			p.expected("a version operator such as `>=`")
		}
		obsolete = obsolete || s.text == "<" || s.text == ">"
		return p.boundAfter(s)
	})
	if p.limitTerms(len(bounds)); p.err != nil {
		return nil
	}

	switch {
	case !obsolete:
	case strict || len(bounds) > 1:
		p.note("`<` and `>` are read as strict, like `<<` and `>>`.")
	case bounds[0].Op == version.Less:
		bounds[0].Op = version.LessEqual
	default:
		bounds[0].Op = version.GreaterEqual
	}

	p.close(open, ")")
	p.foreign = p.foreign || len(bounds) > 1 || bounds[0].excluded
	return bounds
}

// terms parses the rest of a bracketed list of words, each of which may be negated.
func (p *parser) terms(what, others, closer string) (terms []string, commas bool) {
	open := p.pos - 1
	for {
		sign := ""
		if p.accept("!") {
			sign = "!"
		}
		terms = append(terms, sign+p.word(what, others))
		p.limitTerms(len(terms))
		if p.accept(",") {
			commas = true
		} else if p.atEnd() || p.sees(closer) {
			p.close(open, closer)
			return terms, commas
		}
	}
}

func isNegated(term string) bool { return strings.HasPrefix(term, "!") }

// archList parses the rest of "[amd64 i386]", or of "[!amd64, i386]", which negates both.
func (p *parser) archList() *node {
	terms, commas := p.terms("an architecture", termBytes, "]")
	if commas && isNegated(terms[0]) && !slices.ContainsFunc(terms[1:], isNegated) {
		for i := 1; i < len(terms); i++ {
			terms[i] = "!" + terms[i]
		}
	}
	return &node{kind: archKind, terms: terms}
}

// leafForTerm returns the leaf that a term names, negated if the term is.
func leafForTerm(term string, leaf func(name string) *node) *node {
	if isNegated(term) {
		return not(leaf(term[1:]))
	}
	return leaf(term)
}

func profile(name string) *node { return &node{kind: profileKind, name: name} }

func profileTerms(terms []string) []*node {
	nodes := make([]*node, len(terms))
	for i, term := range terms {
		nodes[i] = leafForTerm(term, profile)
	}
	return nodes
}

// formula converts profile groups with their current meaning: all the terms of any one group must hold.
func formula(groups [][]string) *node {
	choices := make([]*node, len(groups))
	for i, group := range groups {
		choices[i] = allOf(profileTerms(group)...)
	}
	return anyOf(choices...)
}

// restrictions parses an architecture list and a profile formula as they are written today.
func (p *parser) restrictions() []*node {
	var conditions []*node
	if p.accept("[") {
		conditions = append(conditions, p.archList())
	}
	var groups [][]string
	for !p.sees("<-") && p.accept("<") {
		open := p.pos - 1
		terms, commas := p.terms("a build profile", termBytes, ">")
		if commas {
			p.failAt(open, "the terms of a profile list are separated by spaces, not commas")
		}
		groups = append(groups, terms)
	}
	if groups != nil {
		conditions = append(conditions, formula(groups))
	}
	return conditions
}
