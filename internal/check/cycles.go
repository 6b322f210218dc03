package check

import (
	"slices"
	"sync"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
)

// A Step is a hard dependency of one binary package on another of the same file.
type Step struct {
	// Stanza is the index of the package that depends, and Span the place of the clause in it.
	Stanza int
	Span   Span
}

// A dependencyGraph remembers its last answer, since most edits change no edge.
type dependencyGraph struct {
	sync.Mutex
	stanzas []*control.Stanza
	// edges lists for each stanza the indexes of those that it depends on.
	edges  [][]int32
	cycles [][]int32
}

// Cycles returns a shortest cycle through the first of each group of packages that depend
// on one another, up to a number of cycles. stanzaAt gives the stanza of each summary.
func (o *Outline) Cycles(stanzaAt func(index int) *control.Stanza, limit int) [][]Step {
	g := &o.graph
	g.Lock()
	defer g.Unlock()
	if g.stanzas == nil {
		g.stanzas, g.edges = make([]*control.Stanza, len(o.summaries)), make([][]int32, len(o.summaries))
	}

	changed := false
	var targets []int32
	for i := range g.stanzas {
		s := stanzaAt(i)
		if s == g.stanzas[i] {
			continue
		}
		g.stanzas[i], targets = s, targets[:0]
		o.eachEdge(s, i, func(target int32, _ Span) { targets = append(targets, target) })
		if !slices.Equal(targets, g.edges[i]) {
			g.edges[i], changed = slices.Clone(targets), true
		}
	}

	if changed {
		g.cycles = shortestCycles(g.edges)
	}
	var cycles [][]Step
	for _, cycle := range g.cycles[:min(limit, len(g.cycles))] {
		steps := make([]Step, len(cycle))
		for i, from := range cycle {
			o.eachEdge(g.stanzas[from], int(from), func(target int32, span Span) {
				if target == cycle[(i+1)%len(cycle)] && steps[i].Span.End == 0 {
					steps[i] = Step{int(from), span}
				}
			})
		}
		cycles = append(cycles, steps)
	}
	return cycles
}

// eachEdge visits the dependencies that always hold: one with an alternative or a
// restriction may never close a cycle.
func (o *Outline) eachEdge(s *control.Stanza, index int, visit func(target int32, span Span)) {
	if s.Role != control.Binary || o.summaries[index].Broken {
		return
	}
	for i := range s.Fields {
		f := &s.Fields[i]
		if !f.IsRelation() || f.Spec.Relation.Family != control.Needs || !f.Spec.Relation.Hard {
			continue
		}
		for j := range f.Relations {
			if c := &f.Relations[j]; alwaysHolds(c) {
				if target, found := o.binaries[c.Alternatives[0].Name]; found && int(target) != index {
					visit(target, f.At(c.Span))
				}
			}
		}
	}
}

func alwaysHolds(c *deps.Clause) bool {
	return len(c.Alternatives) == 1 && c.Verbatim == "" && !c.Alternatives[0].IsRestricted()
}

// shortestCycles searches each component breadth first, from its first node.
func shortestCycles(edges [][]int32) (cycles [][]int32) {
	component := components(edges)
	searched, reached := make([]bool, len(edges)+1), make([]bool, len(edges))
	previous := make([]int32, len(edges))
	var queue []int32
	for start := range int32(len(edges)) {
		if searched[component[start]] {
			continue
		}
		searched[component[start]], queue = true, append(queue[:0], start)
		for i := 0; i < len(queue); i++ {
			node := queue[i]
			if slices.Contains(edges[node], start) {
				cycles = append(cycles, pathTo(node, start, previous))
				break
			}
			for _, next := range edges[node] {
				if component[next] == component[start] && !reached[next] {
					reached[next], previous[next], queue = true, node, append(queue, next)
				}
			}
		}
	}
	return cycles
}

func pathTo(node, start int32, previous []int32) []int32 {
	path := []int32{node}
	for node != start {
		node = previous[node]
		path = append(path, node)
	}
	slices.Reverse(path)
	return path
}

// components numbers the strongly connected components from 1, by Tarjan's algorithm.
func components(edges [][]int32) []int32 {
	component, order := make([]int32, len(edges)), make([]int32, len(edges))
	var open []int32
	var visited int32
	var visit func(node int32) int32
	visit = func(node int32) (lowest int32) {
		visited++
		order[node], lowest = visited, visited
		first := len(open)
		open = append(open, node)
		for _, next := range edges[node] {
			if order[next] == 0 {
				lowest = min(lowest, visit(next))
			} else if component[next] == 0 {
				lowest = min(lowest, order[next])
			}
		}
		if lowest == order[node] {
			for _, member := range open[first:] {
				component[member] = lowest
			}
			open = open[:first]
		}
		return lowest
	}

	for node := range int32(len(edges)) {
		if order[node] == 0 {
			visit(node)
		}
	}
	return component
}
