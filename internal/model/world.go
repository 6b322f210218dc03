// Package model is a brute-force implementation of what relations mean, for tests to
// check the real engine against. It tries every world, every value of the
// placeholders and every set of providers, so it suits only short lists.
//
// It shares only the parser, the order of versions and the table of architectures
// with the engine.
package model

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
)

// A Scope is the Architecture and Build-Profiles of a stanza. The zero Scope is every world.
type Scope struct {
	Arches   []string
	Profiles deps.Formula
}

// Worlds returns one world from each class of worlds in s that the lists can distinguish.
func (s Scope) Worlds(lists ...deps.List) []deps.World {
	own := deps.Relation{Arches: s.Arches, Profiles: s.Profiles}
	var archTerms, profiles []string
	for _, r := range append(relations(lists), own) {
		archTerms = append(archTerms, r.Arches...)
		profiles = append(profiles, slices.Concat(r.Profiles...)...)
	}

	subsets := [][]string{nil}
	for _, profile := range distinctNames(profiles) {
		for _, subset := range subsets {
			subsets = append(subsets, append(slices.Clone(subset), profile))
		}
	}

	var worlds []deps.World
	for _, name := range distinctArches(distinctNames(archTerms)) {
		for _, subset := range subsets {
			if w := (deps.World{Arch: name, Profiles: subset}); Applies(own, w) {
				worlds = append(worlds, w)
			}
		}
	}
	return worlds
}

func relations(lists []deps.List) []deps.Relation {
	var all []deps.Relation
	for _, c := range slices.Concat(lists...) {
		all = append(all, alternatives(c)...)
	}
	return all
}

// alternatives returns the alternatives of c. An opaque clause becomes one relation on a unique name.
func alternatives(c deps.Clause) []deps.Relation {
	if c.IsOpaque() {
		return []deps.Relation{{Name: "opaque " + c.String()}}
	}
	return c.Alternatives
}

func distinctNames(terms []string) []string {
	names := make([]string, len(terms))
	for i, term := range terms {
		names[i] = strings.TrimPrefix(term, "!")
	}
	slices.Sort(names)
	return slices.Compact(names)
}

var knownNames, tuples = func() ([]string, map[string][]string) {
	var names []string
	byName := map[string][]string{}
	for _, a := range arch.Known() {
		names, byName[a.Name] = append(names, a.Name), []string{a.ABI, a.Libc, a.OS, a.CPU}
	}
	return names, byName
}()

// distinctArches returns one architecture for each distinct subset of terms that can match.
func distinctArches(terms []string) []string {
	candidates := append(slices.Clone(knownNames), "nameless")
	for _, term := range terms {
		if !strings.Contains(term, "any") {
			candidates = append(candidates, term)
		}
	}
	var names []string
	seen := map[string]bool{}
	outcome := make([]byte, len(terms))
	for _, name := range candidates {
		for i, term := range terms {
			if outcome[i] = 0; matches(term, name) {
				outcome[i] = 1
			}
		}
		if !seen[string(outcome)] {
			seen[string(outcome)], names = true, append(names, name)
		}
	}
	return names
}

func matches(term, name string) bool {
	if term == name || term == "any" {
		return true
	}
	tuple := tuples[name]
	if tuple == nil || !strings.Contains(term, "any") {
		return false
	}
	place := len(tuple) - 1 - strings.Count(term, "-")
	for part := range strings.SplitSeq(term, "-") {
		if place < 0 || part != "any" && part != tuple[place] {
			return false
		}
		place++
	}
	return true
}

// Applies reports whether the restrictions of r hold in w.
func Applies(r deps.Relation, w deps.World) bool {
	return archesHold(r.Arches, w.Arch) && profilesHold(r.Profiles, w.Profiles)
}

func archesHold(terms []string, name string) bool {
	otherwise := len(terms) == 0
	for _, term := range terms {
		bare, negated := strings.CutPrefix(term, "!")
		if matches(bare, name) {
			return !negated
		}
		otherwise = otherwise || negated
	}
	return otherwise
}

func profilesHold(formula deps.Formula, set []string) bool {
	for _, group := range formula {
		holding := 0
		for _, term := range group {
			if bare, negated := strings.CutPrefix(term, "!"); slices.Contains(set, bare) != negated {
				holding++
			}
		}
		if holding == len(group) {
			return true
		}
	}
	return len(formula) == 0
}

// Applying returns the alternatives of c that apply in w.
func Applying(c deps.Clause, w deps.World) []deps.Relation {
	return slices.DeleteFunc(slices.Clone(alternatives(c)), func(r deps.Relation) bool { return !Applies(r, w) })
}
