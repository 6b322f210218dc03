package logic

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps/arch"
)

// worlds is a set of worlds: a node of a reduced decision diagram that branches
// on profiles and has sets of architectures as leaves. Equal sets are ==.
type worlds int32

const (
	nowhere worlds = iota
	everywhere
)

// A node branches on a profile; later profiles are nearer the root. A leaf has
// profile 0, and off is the index of its architectures.
type node struct {
	profile int32
	off, on worlds
}

type leaf struct {
	arches arch.Set
	// weight is the cost in steps of an operation on arches, which grows with its unknown names.
	weight int
}

type operator uint8

const (
	opAnd operator = iota
	opOr
	opMinus
)

type operation struct {
	op   operator
	a, b worlds
}

// A diagram stores the nodes of every set of worlds that a Solver has built.
// It allocates nothing until the first restriction is seen.
type diagram struct {
	nodes      []node
	leaves     []leaf
	profiles   []string
	nodeIDs    map[node]worlds
	leafIDs    map[arch.Set]worlds
	profileIDs map[string]int32
	results    map[operation]worlds
	steps      int
}

func (d *diagram) prepare() {
	if d.nodes != nil {
		return
	}
	d.nodes = append(make([]node, 0, 8), node{off: 0}, node{off: 1})
	d.leaves = append(make([]leaf, 0, 4), leaf{arch.Set{}, 1}, leaf{arch.All(), 1})
	d.profiles = []string{""}
	d.nodeIDs, d.profileIDs, d.results = map[node]worlds{}, map[string]int32{}, map[operation]worlds{}
	d.leafIDs = map[arch.Set]worlds{{}: nowhere, arch.All(): everywhere}
}

func (d *diagram) leaf(arches arch.Set) worlds {
	d.prepare()
	id, ok := d.leafIDs[arches]
	if !ok {
		id = worlds(len(d.nodes))
		d.nodes = append(d.nodes, node{off: worlds(len(d.leaves))})
		d.leaves = append(d.leaves, leaf{arches, 2 + 2*len(arches.Unknown())})
		d.leafIDs[arches] = id
	}
	return id
}

func (d *diagram) branch(n node) worlds {
	if n.off == n.on {
		return n.off
	}
	id, ok := d.nodeIDs[n]
	if !ok {
		id = worlds(len(d.nodes))
		d.nodes = append(d.nodes, n)
		d.nodeIDs[n] = id
	}
	return id
}

func (d *diagram) term(term string) worlds {
	d.prepare()
	name, negated := strings.CutPrefix(term, "!")
	id, ok := d.profileIDs[name]
	if !ok {
		id = int32(len(d.profiles))
		d.profiles = append(d.profiles, name)
		d.profileIDs[name] = id
	}
	if negated {
		return d.branch(node{id, everywhere, nowhere})
	}
	return d.branch(node{id, nowhere, everywhere})
}

func (d *diagram) formula(groups [][]string) worlds {
	if len(groups) == 0 {
		return everywhere
	}
	result := nowhere
	for _, group := range groups {
		all := everywhere
		for _, term := range group {
			d.spend(1)
			all = d.and(all, d.term(term))
		}
		result = d.or(result, all)
	}
	return result
}

func (d *diagram) and(a, b worlds) worlds   { return d.apply(opAnd, a, b) }
func (d *diagram) or(a, b worlds) worlds    { return d.apply(opOr, a, b) }
func (d *diagram) minus(a, b worlds) worlds { return d.apply(opMinus, a, b) }
func (d *diagram) within(a, b worlds) bool  { return d.minus(a, b) == nowhere }

// apply combines two sets. It answers the trivial cases directly and caches the rest.
func (d *diagram) apply(op operator, a, b worlds) worlds {
	if op != opMinus && a > b {
		a, b = b, a
	}
	switch {
	case op == opAnd && (a == nowhere || a == b), op == opOr && (a == everywhere || a == b), op == opMinus && b == nowhere:
		return a
	case op == opAnd && a == everywhere, op == opOr && a == nowhere:
		return b
	case op == opMinus && (a == nowhere || b == everywhere || a == b):
		return nowhere
	}

	d.spend(1)
	result, ok := d.results[operation{op, a, b}]
	if !ok {
		result = d.combine(op, a, b)
		d.results[operation{op, a, b}] = result
	}
	return result
}

// combine does the work of apply: it splits on the topmost profile until both sides are leaves.
func (d *diagram) combine(op operator, a, b worlds) worlds {
	x, y := d.nodes[a], d.nodes[b]
	if top := max(x.profile, y.profile); top > 0 {
		d.spend(2)
		if x.profile < top {
			x.off, x.on = a, a
		}
		if y.profile < top {
			y.off, y.on = b, b
		}
		return d.branch(node{top, d.apply(op, x.off, y.off), d.apply(op, x.on, y.on)})
	}

	left, right := d.leaves[x.off], d.leaves[y.off]
	d.spend(left.weight + right.weight)
	switch op {
	case opAnd:
		return d.leaf(left.arches.Intersect(right.arches))
	case opOr:
		return d.leaf(left.arches.Union(right.arches))
	default:
		return d.leaf(left.arches.Minus(right.arches))
	}
}

// archesUnder returns the architectures that w holds when exactly these profiles are set.
func (d *diagram) archesUnder(w worlds, profiles []string) arch.Set {
	d.prepare()
	n := d.nodes[w]
	for n.profile > 0 {
		d.spend(1 + len(profiles)/8)
		if slices.Contains(profiles, d.profiles[n.profile]) {
			n = d.nodes[n.on]
		} else {
			n = d.nodes[n.off]
		}
	}
	return d.leaves[n.off].arches
}
