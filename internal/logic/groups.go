package logic

import "slices"

// groups partitions the clauses that have atoms so that clauses sharing a name are
// together, and leaves out those that share none. Small groups come first, so that
// one that exhausts the budget does not starve the rest.
func groups(clauses []Clause) [][]int {
	// Union-find: parents[i] leads to the first clause of the group that clause i is in.
	parents := make([]int, len(clauses))
	find := func(i int) int {
		for parents[i] != i {
			parents[i] = parents[parents[i]]
			i = parents[i]
		}
		return i
	}

	firstUse := make(map[string]int, len(clauses))
	for i, clause := range clauses {
		parents[i] = i
		for _, atom := range clause.Atoms {
			if earlier, seen := firstUse[atom.Name]; seen {
				a, b := find(i), find(earlier)
				parents[max(a, b)] = min(a, b)
			} else {
				firstUse[atom.Name] = i
			}
		}
	}

	members := make([][]int, len(clauses))
	for i := range clauses {
		members[find(i)] = append(members[find(i)], i)
	}
	members = slices.DeleteFunc(members, func(group []int) bool { return len(group) < 2 })
	slices.SortStableFunc(members, func(a, b []int) int { return len(a) - len(b) })
	return members
}

// byName lists, for each name in order of first use, the indexes of the clauses that use it.
func byName(clauses []Clause) (names []string, clausesOf map[string][]int) {
	clausesOf = make(map[string][]int, len(clauses))
	for i, clause := range clauses {
		for _, atom := range clause.Atoms {
			known := clausesOf[atom.Name]
			if known == nil {
				names = append(names, atom.Name)
			}
			if known == nil || known[len(known)-1] != i {
				clausesOf[atom.Name] = append(known, i)
			}
		}
	}
	return names, clausesOf
}
