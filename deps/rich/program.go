package rich

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
)

// A Program is an expression in postfix order, to be run on a stack.
// The zero Program is always met.
type Program struct{ steps []step }

// A step pops its operands and pushes the result of applying its node to them.
type step struct {
	node *node
	pops int
}

// Compile returns the postfix form of e.
func (e *Expr) Compile() Program {
	var p Program
	p.compile(e.root())
	return p
}

// compile appends the steps for n. It makes "and" and "or" binary, so that the printed
// program needs no operand counts.
func (p *Program) compile(n *node) {
	chains := n.kind == andKind || n.kind == orKind
	for i, operand := range n.operands {
		if p.compile(operand); chains && i > 0 {
			p.steps = append(p.steps, step{n, 2})
		}
	}
	if !chains {
		p.steps = append(p.steps, step{n, len(n.operands)})
	}
}

// Evaluate runs p. It gives the same answer as [Expr.Evaluate].
func (p Program) Evaluate(env Env) deps.Truth {
	stack := append(make([]outcomes, 0, 16), met)
	for _, s := range p.steps {
		base := len(stack) - s.pops
		stack = append(stack[:base], s.node.apply(&env, stack[base:]))
	}
	return stack[len(stack)-1].truth()
}

// String lists the steps of p for people, as in "aa bb AND cc(>= 2) OR".
func (p Program) String() string {
	words := make([]string, len(p.steps))
	for i, s := range p.steps {
		words[i] = s.String()
	}
	return strings.Join(words, " ")
}

var mnemonics = map[kind]string{
	notKind: "NOT", andKind: "AND", orKind: "OR", restrictKind: "RESTRICT", ifKind: "IF", unlessKind: "UNLESS",
}

func (s step) String() string {
	switch n := s.node; {
	case n.kind == packageKind && n.pkg.isSymbolic():
		return n.pkg.name + "(" + n.pkg.symbolic.String() + ")"
	case n.kind == packageKind && n.pkg.versions.IsAll():
		return n.pkg.name
	case n.kind == packageKind:
		return n.pkg.name + "(" + n.pkg.versions.String() + ")"
	case n.kind == archKind:
		return "[" + strings.Join(n.terms, " ") + "]"
	case n.kind == profileKind:
		return "<" + n.name + ">"
	case n.kind == featureKind:
		return "{" + n.terms[0] + ": " + n.name + "}"
	case n.kind == opaqueKind:
		return "UNKNOWN"
	case s.pops == 3:
		return "IF-ELSE"
	default:
		return mnemonics[n.kind]
	}
}
