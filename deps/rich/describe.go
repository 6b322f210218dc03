package rich

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/version"
)

// Describe returns the meaning of e in plain words, as a phrase with no markup:
// "aa (1 or later, but earlier than 2) or bb".
func (e *Expr) Describe() string { return describe(e.root(), false) }

// describe returns the meaning of n. If n is an operand of another node and has
// several parts, the phrase is put in parentheses.
func describe(n *node, isOperand bool) string {
	if len(n.operands) == 0 {
		return describeLeaf(n)
	}
	if n.kind == notKind {
		return describeNegation(n.operands[0])
	}

	parts := make([]string, len(n.operands))
	besideStatements := (n.kind == andKind || n.kind == orKind) && slices.ContainsFunc(n.operands, isStatement)
	for i, operand := range n.operands {
		needsNoBrackets := operand.kind == n.kind && (n.kind == andKind || n.kind == orKind) || n.kind == restrictKind && i == 1
		parts[i] = describe(operand, !needsNoBrackets)
		if besideStatements && isPackage(operand) {
			parts[i] = "there is " + parts[i]
		}
	}

	var phrase string
	switch n.kind {
	case andKind:
		phrase = strings.Join(parts, " and ")
	case orKind:
		phrase = strings.Join(parts, " or ")
	case restrictKind:
		phrase = parts[0] + ", only when " + parts[1]
	case unlessKind:
		phrase = parts[0] + " unless there is " + parts[1]
	default:
		phrase = parts[0] + " if there is " + strings.Join(parts[1:], ", otherwise ")
	}
	if isOperand {
		return "(" + phrase + ")"
	}
	return phrase
}

// withoutNegations returns n with any leading negations removed.
func (n *node) withoutNegations() *node {
	for n.kind == notKind {
		n = n.operands[0]
	}
	return n
}

func isPackage(n *node) bool { return n.withoutNegations().kind == packageKind }

// isStatement reports whether n is described by a sentence, such as "the CPU has sse2".
// A package next to one is described as "there is aa", so that it does not read as part of it.
func isStatement(n *node) bool { return len(n.withoutNegations().operands) == 0 && !isPackage(n) }

func describeNegation(n *node) string {
	switch n.kind {
	case notKind:
		return describe(n.operands[0], true)
	case archKind:
		if !slices.ContainsFunc(n.terms, isNegated) {
			return describeArches(opposites(n.terms))
		}
	case packageKind:
		return "no " + describeLeaf(n)
	case profileKind:
		return "the profile " + n.name + " is not set"
	case featureKind:
		return "the CPU lacks " + n.name
	}
	return "not (" + describe(n, false) + ")"
}

func describeLeaf(n *node) string {
	switch n.kind {
	case packageKind:
		return describeAtom(n.pkg)
	case archKind:
		return describeArches(n.terms)
	case profileKind:
		return "the profile " + n.name + " is set"
	case featureKind:
		return "the CPU has " + n.name
	default:
		return n.name
	}
}

func describeArches(terms []string) string {
	list := strings.Join(terms, " ")
	names := strings.ReplaceAll(list, "!", "")
	switch negated := strings.Count(list, "!"); {
	case len(terms) == 1:
		return "the architecture is " + strings.Replace(list, "!", "not ", 1)
	case negated == 0:
		return "the architecture is one of [" + names + "]"
	case negated == len(terms):
		return "the architecture is none of [" + names + "]"
	}
	return "the architecture matches [" + list + "]"
}

func describeAtom(a atom) string {
	switch {
	case a.isSymbolic():
		return a.name + " (" + describeBound(a.symbolic) + ")"
	case a.versions.IsAll():
		return a.name
	case a.versions.IsEmpty():
		return a.name + " (no version fits)"
	}
	if gaps := a.versions.Complement().Intervals(); len(gaps) == 1 && isPoint(gaps[0]) {
		return a.name + " (any version but " + string(gaps[0].Low.Version) + ")"
	}

	var ranges []string
	for _, interval := range a.versions.Intervals() {
		var bounds []string
		for _, c := range interval.Constraints() {
			bounds = append(bounds, describeBound(c))
		}
		ranges = append(ranges, strings.Join(bounds, ", but "))
	}
	return a.name + " (" + strings.Join(ranges, "; or ") + ")"
}

func describeBound(c version.Constraint) string {
	switch v := string(c.Version); c.Op {
	case version.GreaterEqual:
		return v + " or later"
	case version.Greater:
		return "later than " + v
	case version.Less:
		return "earlier than " + v
	case version.LessEqual:
		return "no later than " + v
	default:
		return "exactly " + v
	}
}
