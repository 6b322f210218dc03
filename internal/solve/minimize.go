package solve

import "slices"

// A fact is a need of a package or, if need.candidates is nil, one of its conflicts.
type fact struct {
	owner    id
	need     need
	conflict conflict
}

func (f fact) isNeed() bool { return f.need.candidates != nil }

// factsOf returns the needs and the conflicts that a proof uses, each once.
func factsOf(proof *nogood, s *search) []fact {
	var facts []fact
	seenFacts, seenNogoods := map[fact]bool{}, map[*nogood]bool{}
	add := func(f fact) {
		if !seenFacts[f] {
			seenFacts[f] = true
			facts = append(facts, f)
		}
	}

	// The package to install is a given, even if the proof gets to it by another way.
	if len(s.request.needs) == 1 && s.request.needs[0].clause == noClause {
		add(fact{owner: requestID, need: s.request.needs[0]})
	}
	for pending := []*nogood{proof}; len(pending) > 0; pending = pending[1:] {
		current := pending[0]
		if current.need != requestNeed {
			add(fact{owner: current.owner, need: current.need})
		}
		for _, cause := range current.blocks {
			switch {
			case cause.nogood == nil:
				add(s.conflictFact(cause))
			case !seenNogoods[cause.nogood]:
				seenNogoods[cause.nogood] = true
				pending = append(pending, cause.nogood)
			}
		}
	}
	return facts
}

func (s *search) conflictFact(cause block) fact {
	declarer := s.request
	if cause.declarer != requestID {
		declarer = s.nodeOf(cause.declarer)
	}
	i := slices.IndexFunc(declarer.conflicts, func(c conflict) bool { return c.other == cause.target })
	if i < 0 {
		return fact{owner: min(cause.declarer, cause.target), conflict: conflict{max(cause.declarer, cause.target), sameName}}
	}
	return fact{owner: cause.declarer, conflict: declarer.conflicts[i]}
}

// minimize drops facts until the failure needs each of the rest, or the budget is spent.
func minimize(facts []fact, budget int) []fact {
	// Without a conflict, a choice or the system in it, a proof is one chain.
	if !slices.ContainsFunc(facts, func(f fact) bool { return !f.isNeed() || len(*f.need.candidates) > 1 || f.owner == systemID }) {
		return facts
	}

	small, ids := renumber(facts)
	nodes := make([]node, ids)
	s := newSearch(ids, func(n id) *node { return &nodes[n] })
	dropped := make([]bool, len(facts))
	for i := len(facts) - 1; i >= 0 && budget > 0; i-- {
		if facts[i].need.clause == noClause {
			continue
		}
		dropped[i] = true
		s.undo(0)
		for n := range nodes {
			nodes[n] = node{needs: nodes[n].needs[:0], conflicts: nodes[n].conflicts[:0]}
		}
		for j, f := range small {
			switch owner := &nodes[f.owner]; {
			case dropped[j]:
			case f.isNeed():
				owner.needs = append(owner.needs, f.need)
			default:
				owner.conflicts = append(owner.conflicts, f.conflict)
			}
		}

		verdict, _ := s.run(&nodes[requestID], budget)
		dropped[i], budget = verdict == Uninstallable, s.work-len(facts)
	}

	var kept []fact
	for i, f := range facts {
		if !dropped[i] {
			kept = append(kept, f)
		}
	}
	return kept
}

// renumber gives the packages in some facts small ids, and returns how many ids there are.
func renumber(facts []fact) ([]fact, int) {
	ids := map[id]id{systemID: systemID, requestID: requestID}
	small := func(n id) id {
		if _, found := ids[n]; !found {
			ids[n] = id(len(ids))
		}
		return ids[n]
	}

	result := make([]fact, len(facts))
	for i, f := range facts {
		result[i].owner = small(f.owner)
		if !f.isNeed() {
			result[i].conflict.other = small(f.conflict.other)
			continue
		}
		candidates := make([]id, len(*f.need.candidates))
		for j, c := range *f.need.candidates {
			candidates[j] = small(c)
		}
		result[i].need = newNeed(0, &candidates)
	}
	return result, len(ids)
}
