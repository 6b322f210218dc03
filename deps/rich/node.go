package rich

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/version"
)

type kind uint8

const (
	packageKind kind = iota // a package is installed
	archKind                // the architecture list admits the host
	profileKind             // a build profile is set
	featureKind             // an architecture has a CPU feature
	opaqueKind              // something that Debian has no notion of

	notKind
	andKind
	orKind
	// restrictKind is its first operand in the worlds where its second holds. Elsewhere it
	// is dropped from its parent, as a restricted alternative is dropped from its clause.
	restrictKind
	ifKind     // the first operand if the second holds, else the third, if any
	unlessKind // the first operand is required unless the second holds
)

// A node is an operator with its operands, or a leaf.
type node struct {
	kind     kind
	operands []*node

	pkg atom
	// category is the part of a Gentoo name that Debian has no place for.
	category string
	// terms is an architecture list, or the one architecture of a feature.
	terms []string
	// name is the name of a profile or a feature, or the description of an opaque leaf.
	name string
	// refusal says why a leaf cannot be lowered.
	refusal *Refusal
}

// An atom requires a package with a version in a given set.
type atom struct {
	name     string
	versions version.Set
	// symbolic is set for a bound that contains a placeholder. versions is then the full set.
	symbolic version.Constraint
}

// relation returns the relation that asks for a's package under one constraint.
func (a atom) relation(c version.Constraint) deps.Relation {
	r := deps.Relation{Name: a.name, Op: c.Op, Version: c.Version}
	if colon := strings.LastIndexByte(a.name, ':'); colon > 0 && !strings.ContainsAny(a.name[colon:], "})@") {
		r.Name, r.Qualifier = a.name[:colon], a.name[colon+1:]
	}
	return r
}

func (a atom) isSymbolic() bool { return a.symbolic.Op != version.Any }

func packageIn(name string, versions version.Set) *node {
	return &node{kind: packageKind, pkg: atom{name: name, versions: versions}}
}

// A bound is a version constraint. "!=" is stored as "=" with excluded set.
type bound struct {
	version.Constraint
	excluded bool
}

func (b bound) versions() version.Set {
	if b.excluded {
		return version.Matching(b.Op, b.Version).Complement()
	}
	return version.Matching(b.Op, b.Version)
}

// packageWithin asks for a package that meets all the bounds.
func packageWithin(name string, bounds []bound) *node {
	symbolic := func(op version.Op, v version.Version) *node {
		return &node{kind: packageKind, pkg: atom{name, version.All(), version.Constraint{Op: op, Version: v}}}
	}

	// Plain bounds intersect into one atom. A placeholder cannot be compared, so it gets its own.
	var parts []*node
	var plain *node
	for _, b := range bounds {
		switch {
		case !placeholder.In(string(b.Version)):
			if plain == nil {
				plain = packageIn(name, version.All())
				parts = append(parts, plain)
			}
			plain.pkg.versions = plain.pkg.versions.Intersect(b.versions())
		case b.excluded:
			parts = append(parts, anyOf(symbolic(version.Less, b.Version), symbolic(version.Greater, b.Version)))
		default:
			parts = append(parts, symbolic(b.Op, b.Version))
		}
	}
	if parts == nil {
		return packageIn(name, version.All())
	}
	return allOf(parts...)
}

func opaque(words, reason, workaround string) *node {
	return &node{kind: opaqueKind, name: words, refusal: &Refusal{reason, workaround}}
}

func operator(k kind, operands ...*node) *node { return &node{kind: k, operands: operands} }

func not(n *node) *node             { return operator(notKind, n) }
func allOf(operands ...*node) *node { return joined(andKind, operands) }
func anyOf(operands ...*node) *node { return joined(orKind, operands) }

func joined(k kind, operands []*node) *node {
	if len(operands) == 1 {
		return operands[0]
	}
	return operator(k, operands...)
}

// restricted returns n, dropped from the worlds where any of the conditions fails.
func restricted(n *node, conditions ...*node) *node {
	if len(conditions) == 0 {
		return n
	}
	return operator(restrictKind, n, allOf(conditions...))
}

// asChoices rewrites nodes for use as alternatives. As an alternative, RPM's "aa unless bb"
// means "aa and not bb", whereas as a requirement it means "aa or bb".
func asChoices(nodes []*node) []*node {
	choices := slices.Clone(nodes)
	for i, n := range nodes {
		switch {
		case n.kind == unlessKind:
			choices[i] = allOf(asChoices(n.operands[:1])[0], not(n.operands[1]))
		case n.kind == ifKind && len(n.operands) == 3:
			branches := asChoices([]*node{n.operands[0], n.operands[2]})
			choices[i] = operator(ifKind, branches[0], n.operands[1], branches[1])
		}
	}
	return choices
}

// walk visits every node under n, operands first.
func (n *node) walk(visit func(*node)) {
	for _, operand := range n.operands {
		operand.walk(visit)
	}
	visit(n)
}
