package solve

import "slices"

// The search installs packages one need at a time: first the needs that leave no choice, and
// then the others, each with its best candidate that nothing blocks.
//
// When every candidate of a need is blocked, the package that has the need cannot be installed
// together with the packages that block them. That set is a nogood. The search remembers it,
// and goes back to just before it installed the set's latest member, which the nogood now blocks.
// No nogood is found twice, so the search ends: with every need met, or with a nogood that
// holds the system alone. Each nogood keeps its causes, and so the last one is a proof.

// A nogood is a set of packages that cannot all be installed.
type nogood struct {
	members []id
	// owner has the need that could not be met, and blocks says why, for each candidate.
	owner  id
	need   need
	blocks []block
}

// A block is why a package cannot be added: a nogood, or else a conflict between two packages.
type block struct {
	nogood           *nogood
	declarer, target id
}

// A needRef is one of the needs of an installed package.
type needRef struct{ step, need int32 }

// A cursor is how far the search has got. Going back restores an earlier one.
type cursor struct {
	// next is the first need that has not been looked at.
	next needRef
	// choices is the length of search.choices, and chosen is how many of them are met.
	choices, chosen int32
}

// A step is an installed package.
type step struct {
	id     id
	node   *node
	before cursor
	// earlierNamesake is the package of the same name that was installed last before this one, or systemID.
	earlierNamesake id
}

type search struct {
	// graph is where nodeOf looks, or nil.
	graph   *graph
	nodeOf  func(id) *node
	request *node

	cursor
	trail []step
	// choices are the needs with several candidates, which wait until no other is left.
	choices []needRef

	// These are indexed by id. installed[systemID] stays false, for the sake of [need.first].
	installed []bool
	packages  []packageState
	// nogoods lists those that each package is a member of.
	nogoods map[id][]*nogood

	// base is the cursor once the system is installed, and baseSteps the length of the trail there.
	// The next request starts from there, unless baseSteps is 0.
	base      cursor
	baseSteps int

	// work is what is left of the budget.
	work int
}

type packageState struct {
	// step is the place in the trail, if the package is installed.
	step int32
	// forbiddenBy is the first installed package that declares a conflict with this one, or systemID.
	forbiddenBy id
	// lastNamesake is the last installed package whose [node.namesake] is this one, or systemID.
	lastNamesake id
}

func newSearch(ids int, nodeOf func(id) *node) *search {
	return &search{nodeOf: nodeOf, installed: make([]bool, ids), packages: make([]packageState, ids), nogoods: map[id][]*nogood{}}
}

// requestNeed is the last need of the system.
var requestNeed = newNeed(noClause, &[]id{requestID})

// run looks for an installation of the system and a request. It leaves one in s.trail, or returns
// a proof that there is none. The result never depends on an earlier run.
func (s *search) run(request *node, budget int) (Verdict, *nogood) {
	s.request, s.work = request, budget
	if len(s.nogoods) > 0 {
		s.nogoods = map[id][]*nogood{}
	}
	s.undo(s.baseSteps)
	if s.cursor = s.base; s.baseSteps == 0 {
		s.cursor = cursor{}
		s.trail = append(s.trail, step{id: systemID, node: s.nodeOf(systemID)})
	}
	s.choices = s.choices[:s.cursor.choices]

	for s.work > 0 {
		owner, n := s.nextNeed()
		if n == nil {
			return Installable, nil
		}
		if failed := s.meet(owner, n); failed != nil {
			if len(failed.members) == 0 {
				return Uninstallable, failed
			}
			s.learn(failed)
		}
	}
	return Unknown, nil
}

// nextNeed moves the cursor to the next need that is not met, and returns it with its package.
func (s *search) nextNeed() (id, *need) {
	for ; int(s.next.step) < len(s.trail); s.next = (needRef{step: s.next.step + 1}) {
		current := &s.trail[s.next.step]
		needs, installed := current.node.needs, s.installed
		for i := int(s.next.need); i < len(needs); i++ {
			n := &needs[i]
			if installed[n.first] {
				continue
			}
			s.next.need = int32(i)
			if len(*n.candidates) <= 1 {
				return current.id, n
			}
			s.choices = append(s.choices, s.next)
			s.cursor.choices++
		}
		s.work -= len(needs) / 8
	}

	for ; s.chosen < s.cursor.choices; s.chosen++ {
		ref := s.choices[s.chosen]
		owner := &s.trail[ref.step]
		if n := &owner.node.needs[ref.need]; s.firstInstalled(*n.candidates) == systemID {
			return owner.id, n
		}
	}

	if s.installed[requestID] {
		return systemID, nil
	}
	// What a request has taught the search must not shape the base of the next.
	if len(s.nogoods) == 0 {
		s.base, s.baseSteps = s.cursor, len(s.trail)
	}
	return systemID, &requestNeed
}

// firstInstalled returns systemID if none is.
func (s *search) firstInstalled(candidates []id) id {
	for _, c := range candidates {
		if s.installed[c] {
			return c
		}
	}
	return systemID
}

// meet installs the best candidate of a need. If all are blocked it returns a nogood.
// The system is always installed, so it is left out of the members.
func (s *search) meet(owner id, n *need) *nogood {
	var blocks []block
	for _, c := range *n.candidates {
		candidate := s.request
		if c != requestID {
			candidate = s.nodeOf(c)
		}
		cause, isBlocked := s.blockOf(c, candidate)
		if !isBlocked {
			s.install(c, candidate)
			return nil
		}
		blocks = append(blocks, cause)
	}

	members := []id{owner}
	for _, cause := range blocks {
		if cause.nogood != nil {
			members = append(members, cause.nogood.members...)
		} else {
			members = append(members, cause.declarer, cause.target)
		}
	}
	s.work -= len(members)
	slices.Sort(members)
	members = slices.DeleteFunc(slices.Compact(members), func(m id) bool { return !s.installed[m] })
	return &nogood{members, owner, *n, blocks}
}

func (s *search) blockOf(c id, candidate *node) (cause block, isBlocked bool) {
	s.work -= 1 + len(candidate.conflicts)/8
	if declarer := s.packages[c].forbiddenBy; declarer != systemID {
		return block{declarer: declarer, target: c}, true
	}
	for other := s.packages[candidate.namesake].lastNamesake; other != systemID; other = s.trail[s.packages[other].step].earlierNamesake {
		if !s.graph.canCoexist(other, c) {
			return block{declarer: other, target: c}, true
		}
	}
	for _, conflict := range candidate.conflicts {
		if s.installed[conflict.other] {
			return block{declarer: c, target: conflict.other}, true
		}
	}
	if len(s.nogoods) == 0 {
		return block{}, false
	}

	for _, known := range slices.Backward(s.nogoods[c]) {
		s.work--
		if !slices.ContainsFunc(known.members, func(m id) bool { return m != c && !s.installed[m] }) {
			return block{nogood: known}, true
		}
	}
	return block{}, false
}

func (s *search) install(c id, candidate *node) {
	s.installed[c], s.packages[c].step = true, int32(len(s.trail))
	s.trail = append(s.trail, step{c, candidate, s.cursor, s.packages[candidate.namesake].lastNamesake})
	if candidate.namesake != systemID {
		s.packages[candidate.namesake].lastNamesake = c
	}
	for _, conflict := range candidate.conflicts {
		if other := &s.packages[conflict.other]; other.forbiddenBy == systemID {
			other.forbiddenBy = c
		}
	}
}

// learn remembers a nogood, and goes back to the need that its latest member was installed for.
func (s *search) learn(failed *nogood) {
	latest := 0
	for _, m := range failed.members {
		s.nogoods[m] = append(s.nogoods[m], failed)
		latest = max(latest, int(s.packages[m].step))
	}
	s.cursor = s.trail[latest].before
	s.choices = s.choices[:s.cursor.choices]
	s.undo(latest)
}

// undo shortens the trail.
func (s *search) undo(steps int) {
	for i := len(s.trail) - 1; i >= steps; i-- {
		undone := &s.trail[i]
		s.installed[undone.id] = false
		s.packages[undone.node.namesake].lastNamesake = undone.earlierNamesake
		for _, conflict := range undone.node.conflicts {
			if other := &s.packages[conflict.other]; other.forbiddenBy == undone.id {
				other.forbiddenBy = systemID
			}
		}
	}
	s.trail = s.trail[:steps]
	if steps < s.baseSteps {
		s.baseSteps = 0
	}
}
