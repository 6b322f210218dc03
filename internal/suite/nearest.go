package suite

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"math/bits"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/spelling"
)

// A Guess is the name that a typo may have been meant to be.
type Guess struct {
	Name string
	// IsLikely is false if the typo could as well be a package that the suite lacks.
	IsLikely bool
}

// Nearest looks for the name that was meant in a clause, in the suite and among the siblings.
// Of equally close names, a sibling wins, and then the one that most packages depend on.
func (j *Judge) Nearest(c *Clause, typo string) (guess Guess, found bool) {
	best := j.guesses.get(fmt.Sprint(c.IsForBuild(), typo), func() candidate { return j.nearestInSuite(typo, c.IsForBuild()) })
	if !c.IsForBuild() {
		spelled := spell(typo)
		for sibling := range j.siblings.Packages() {
			if spelled.mayBeWithin(maxEdits(typo), spell(sibling.Name)) {
				best = best.orCloser(candidate{sibling.Name, spelling.Distance(typo, sibling.Name), math.MaxInt32})
			}
		}
	}
	if best.distance > maxEdits(typo) || !c.IsForBuild() && best.name == j.stanza.Value("Package") {
		return Guess{}, false
	}
	return best.weigh(typo)
}

func maxEdits(typo string) int {
	if len(typo) > 6 {
		return 2
	}
	return 1
}

// A candidate is a name with its distance from a typo, and the number of packages that depend on it.
type candidate struct {
	name          string
	distance, use int
}

func (c candidate) orCloser(other candidate) candidate {
	if cmp.Or(other.distance-c.distance, c.use-other.use, cmp.Compare(other.name, c.name)) < 0 {
		return other
	}
	return c
}

func (t *Target) nearestInSuite(typo string, forBuild bool) candidate {
	limit, spelled := maxEdits(typo), spell(typo)
	best := candidate{distance: limit + 1}
	for length := len(typo) - limit; length <= len(typo)+limit; length++ {
		for _, known := range t.Suite.byLength()[length] {
			if !spelled.mayBeWithin(limit, known) {
				continue
			}
			if distance := spelling.Distance(typo, known.name); distance <= limit && len(t.OffersFor(t.Suite, known.name, forBuild)) > 0 {
				best = best.orCloser(candidate{known.name, distance, t.Suite.Archive.Dependents(known.name)})
			}
		}
	}
	return best
}

// weigh allows for the size of an archive, in which nearly every short name is close to some other.
func (c candidate) weigh(typo string) (guess Guess, isWorthSaying bool) {
	const wideUse, bytesPerEdit = 20, 5
	isSwap := c.distance == 1 && len(typo) == len(c.name) && bytesOf(typo) == bytesOf(c.name)
	isClose, isKnown := isSwap || len(typo) >= bytesPerEdit*c.distance, c.use >= wideUse

	// A name that differs in a number is not a typo, but another version of the software.
	isLikely := isClose && (c.distance == 1 || isKnown) && withoutNumbers(typo) != withoutNumbers(c.name)
	return Guess{c.name, isLikely}, isClose || isKnown
}

func withoutNumbers(name string) string {
	return strings.Join(strings.FieldsFunc(name, func(r rune) bool { return r >= '0' && r <= '9' || r == '.' }), "")
}

// A spelledName is a name with the set of its bytes.
type spelledName struct {
	name  string
	bytes uint64
}

func spell(name string) spelledName { return spelledName{name, bytesOf(name)} }

// mayBeWithin rules out nearly every name that is more than some edits away, since an edit
// adds at most one byte to the set and takes at most one.
func (n spelledName) mayBeWithin(edits int, other spelledName) bool {
	return max(len(n.name)-len(other.name), len(other.name)-len(n.name), bits.OnesCount64(n.bytes&^other.bytes), bits.OnesCount64(other.bytes&^n.bytes)) <= edits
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
		groups[len(name)] = append(groups[len(name)], spell(name))
	}
	return groups
}
