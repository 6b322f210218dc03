package archive

import (
	"slices"
	"strings"
)

// gaps are the dependencies that name nothing in their own list. They are found when the index is
// made, so that a suite can be told from half a suite at no cost.
type gaps struct {
	unmet []countedClause
	// dependencyCount has one element, the number of dependencies in the list.
	dependencyCount []uint32
	// lastNeeded are the needed clauses whose names come last in the alphabet, in that order.
	lastNeeded []uint32
}

type countedClause struct{ clause, count uint32 }

const lastNeededCount = 20

func (g *gaps) sections() []section {
	return []section{sectionOf(&g.unmet), sectionOf(&g.dependencyCount), sectionOf(&g.lastNeeded)}
}

func (x *Index) findGaps() {
	counts, total := make([]uint32, len(x.clauses)), uint32(0)
	for i := range x.records {
		for _, n := range x.clausesOf(&x.records[i], PreDepends, Depends) {
			counts[n]++
			total++
		}
	}
	x.dependencyCount = []uint32{total}

	byName := func(n uint32, name string) int { return strings.Compare(x.firstName(n), name) }
	for i, count := range counts {
		if count == 0 {
			continue
		}
		n := uint32(i)
		if !slices.ContainsFunc(x.clause(n), func(r relation) bool { return x.offerCount(r.name) > 0 }) {
			x.unmet = append(x.unmet, countedClause{n, count})
		}
		if len(x.lastNeeded) == lastNeededCount && byName(x.lastNeeded[0], x.firstName(n)) >= 0 {
			continue
		}
		if place, found := slices.BinarySearchFunc(x.lastNeeded, x.firstName(n), byName); !found {
			x.lastNeeded = slices.Insert(x.lastNeeded, place, n)
			x.lastNeeded = x.lastNeeded[max(0, len(x.lastNeeded)-lastNeededCount):]
		}
	}
}

func (x *Index) firstName(clause uint32) string { return x.names.at(x.clause(clause)[0].name) }

// lacks reports whether s has no name of a clause of one of its indexes.
func (s *Set) lacks(x *Index, clause uint32) bool {
	return !slices.ContainsFunc(x.clause(clause), func(r relation) bool { return s.hasInLists(x.names.at(r.name)) })
}

// MissingShare estimates the share of its packages' dependencies that name nothing in s.
// It is 0 if there are too few to judge by.
func (s *Set) MissingShare() float64 {
	const minDependencies, samplesPerList = 50, 500
	total, missing := 0, 0.0
	for _, x := range s.indexes {
		total += int(x.dependencyCount[0])
		stride := 1 + len(x.unmet)/samplesPerList
		var all, sampled, lacking float64
		for i, unmet := range x.unmet {
			if all += float64(unmet.count); i%stride == 0 {
				if sampled += float64(unmet.count); s.lacks(x, unmet.clause) {
					lacking += float64(unmet.count)
				}
			}
		}
		missing += all * lacking / max(sampled, 1)
	}
	if total < minDependencies {
		return 0
	}
	return missing / float64(total)
}

// missingEnding returns the needed names that come last in the alphabet, if s lacks nearly all of them.
// Lists are sorted, so that is what a cut between two stanzas leaves. The gaps of a port are spread evenly.
func (s *Set) missingEnding(x *Index) (missing []string) {
	const minPackages, fewGaps = 200, 0.05
	if len(x.records) < minPackages {
		return nil
	}
	missingAmong := func(last int) (names []string) {
		for _, clause := range x.lastNeeded[max(0, len(x.lastNeeded)-last):] {
			if s.lacks(x, clause) {
				names = append(names, x.firstName(clause))
			}
		}
		return names
	}

	if missing = missingAmong(lastNeededCount); len(missing) >= 16 {
		return missing
	}
	// Where gaps are rare, a few in a row are no chance.
	if missing = missingAmong(5); len(missing) >= 4 && s.MissingShare() < fewGaps {
		return missing
	}
	return nil
}

// Notes says what is amiss in the lists of s, though they could be read.
func (s *Set) Notes() (notes []string) {
	for _, x := range s.indexes {
		notes = append(notes, x.Notes()...)
		if missing := s.missingEnding(x); missing != nil {
			notes = append(notes, x.name+": the list looks truncated: its packages depend on "+strings.Join(missing[len(missing)-3:], ", ")+
				" and others that the suite lacks. If it is, fetch it again; if it only adds to another suite, choose that too")
		}
	}
	return notes
}
