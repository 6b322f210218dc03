package suite

import (
	"cmp"
	"iter"
	"math/bits"

	"github.com/deps-lsp/deps-lsp/internal/spelling"
)

// Nearest returns the name in the suite or among the siblings that a typo in a clause was most
// likely meant to be, or "". Of equally close names, a sibling wins, and then the most needed.
func (j *Judge) Nearest(c *Clause, typo string) string {
	limit := 1
	if len(typo) > 6 {
		limit = 2
	}

	best, bestDistance, bestUse := "", limit+1, 0
	consider := func(name string, use func() int) {
		distance := spelling.Distance(typo, name)
		if distance > min(limit, bestDistance) || name == j.stanza.Value("Package") && !c.IsForBuild() {
			return
		}
		if n := use(); n >= 0 && cmp.Or(distance-bestDistance, bestUse-n, cmp.Compare(name, best)) < 0 {
			best, bestDistance, bestUse = name, distance, n
		}
	}

	if !c.IsForBuild() {
		for sibling := range j.siblings.Packages() {
			if max(len(typo)-len(sibling.Name), len(sibling.Name)-len(typo)) <= limit {
				consider(sibling.Name, func() int { return 1 << 30 })
			}
		}
	}

	// An edit adds at most one byte to the set and takes at most one, which rules out nearly every name.
	typoBytes := bytesOf(typo)
	for length := len(typo) - limit; length <= len(typo)+limit; length++ {
		for _, known := range j.Suite.byLength()[length] {
			if bits.OnesCount64(known.bytes&^typoBytes) <= limit && bits.OnesCount64(typoBytes&^known.bytes) <= limit {
				consider(known.name, func() int { return j.useOf(c, known.name) })
			}
		}
	}
	return best
}

// useOf counts the packages that depend on a name, or returns -1 if the target does not have it.
func (j *Judge) useOf(c *Clause, name string) int {
	if len(j.OffersFor(j.Suite, name, c.IsForBuild())) == 0 {
		return -1
	}
	return j.Suite.Archive.Dependents(name)
}

// A spelledName is a name with the set of its bytes.
type spelledName struct {
	name  string
	bytes uint64
}

func bytesOf(name string) (set uint64) {
	for i := range len(name) {
		// The letters land below 32, and the digits and marks above.
		set |= 1 << ((name[i] ^ name[i]>>1&32) % 64)
	}
	return set
}

func groupByLength(names iter.Seq[string]) map[int][]spelledName {
	groups := map[int][]spelledName{}
	for name := range names {
		groups[len(name)] = append(groups[len(name)], spelledName{name, bytesOf(name)})
	}
	return groups
}
