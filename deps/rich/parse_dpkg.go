package rich

import (
	"fmt"

	"github.com/deps-lsp/deps-lsp/deps/arch"
)

// The dpkg-extended dialect:
//
//	list     = choice {"," choice}
//	choice   = operand {"|" operand}
//	operand  = "!" operand | arches | features
//	         | ("(" list ")" | name [bounds | "!=" version]) [arches] [profiles] [features]
//	features = "{" arch ":" terms {";" arch ":" terms} "}"

func (p *parser) dpkgChoice() *node { return anyOf(separated(p, "|", p.dpkgOperand)...) }

func (p *parser) dpkgOperand() *node {
	switch {
	case p.accept("("):
		p.foreign = true
		return p.dpkgRestricted(p.enclosed(")", func() *node { return allOf(separated(p, ",", p.dpkgChoice)...) }))
	case p.accept("!"):
		p.foreign = true
		return not(p.nested(p.dpkgOperand))
	case p.accept("["):
		p.foreign = true
		return p.archList()
	case p.accept("{"):
		return p.features()
	}
	name := p.word("a package name", nameBytes)
	if p.sees("!=") {
		s, _ := p.operator()
		p.foreign = true
		return p.dpkgRestricted(versioned(name, []bound{p.boundAfter(s)}))
	}
	return p.dpkgRestricted(versioned(name, p.bounds(true)))
}

func (p *parser) dpkgRestricted(n *node) *node {
	conditions := p.restrictions()
	if p.accept("{") {
		conditions = append(conditions, p.features())
	}
	return restricted(n, conditions...)
}

// features parses the rest of "{i386: sse2; amd64: avx}". That holds if the host is one of
// the named architectures and has the features listed for it.
func (p *parser) features() *node {
	p.foreign = true
	return p.enclosed("}", func() *node { return anyOf(separated(p, ";", p.archFeatures)...) })
}

func (p *parser) archFeatures() *node {
	arches := []string{p.word("an architecture", termBytes)}
	// In a control file, "{misc:Depends}" is a substitution variable that lost its "$".
	if p.detecting && !arch.IsKnown(arches[0]) || !p.accept(":") {
		p.expected("`:` and the features of the architecture")
	}
	features := separated(p, ",", func() *node {
		negated := p.accept("!")
		n := &node{kind: featureKind, terms: arches, name: p.word("a feature", termBytes)}
		n.refusal = &Refusal{
			fmt.Sprintf("no relation can test a CPU feature such as `%s`", n.name),
			"detect the feature at run time, or depend on a package from isa-support, such as `sse3-support`",
		}
		if negated {
			return not(n)
		}
		return n
	})
	return allOf(append([]*node{{kind: archKind, terms: arches}}, features...)...)
}
