package arch

import (
	"math/bits"
	"slices"
	"strings"
)

// A Set is an immutable set of architectures. The zero Set is empty, and equal
// sets are ==.
type Set struct {
	known bitset
	// There are infinitely many unknown names, so a set holds either all or none of them,
	// apart from the exceptions. Those are sorted and joined by spaces, to keep Set comparable.
	unknown    bool
	exceptions string
}

// A bitset has a bit for each row of the table.
type bitset [10]uint64

func (b *bitset) add(i int)      { b[i/64] |= 1 << (i % 64) }
func (b *bitset) has(i int) bool { return b[i/64]>>(i%64)&1 != 0 }

// All returns the set of every architecture, known or not.
func All() Set { return Set{known: table().all, unknown: true} }

// Match returns the architectures that a name or a wildcard stands for.
// A wildcard that matches no known architecture counts as an unknown name.
func Match(term string) Set {
	if i, ok := table().index[canonical(term)]; ok {
		var set Set
		set.known.add(i)
		return set
	}
	if !IsWildcard(term) {
		return Set{exceptions: term}
	}
	if term == "any" {
		return All()
	}

	// A wildcard with fewer than four parts matches the last parts of the tuple.
	parts := strings.SplitN(term, "-", tupleLen)
	matched := table().all
	for i, part := range parts {
		if part != "any" {
			rowsWith := table().rowsWith[tupleLen-len(parts)+i][part]
			for w := range matched {
				matched[w] &= rowsWith[w]
			}
		}
	}
	if matched == (bitset{}) {
		return Set{exceptions: term}
	}
	return Set{known: matched}
}

// List returns the architectures that a restriction list admits, such as
// {"amd64", "i386"} or {"!hurd-any"}. An empty list admits all.
//
// Policy forbids mixing plain and negated terms. If they are mixed, the first
// term that matches decides, as in dpkg.
func List(terms []string) Set {
	if len(terms) == 0 {
		return All()
	}

	var admitted, decided Set
	// Unknown names are collected in a map, because a Set operation for each would be quadratic.
	unknownNames := map[string]bool{}
	anyNegated := false
	for _, term := range terms {
		name, negated := strings.CutPrefix(term, "!")
		anyNegated = anyNegated || negated
		matched := Match(strings.ToLower(name))
		if matched.exceptions != "" {
			if _, seen := unknownNames[matched.exceptions]; !seen && !decided.unknown {
				unknownNames[matched.exceptions] = !negated
			}
			continue
		}

		// This runs many times a keystroke, so it changes the sets in place.
		for w, word := range matched.known {
			if !negated {
				admitted.known[w] |= word &^ decided.known[w]
			}
			decided.known[w] |= word
		}
		if matched.unknown && !decided.unknown {
			admitted.unknown, decided.unknown = !negated, true
		}
	}

	// A negated list admits every architecture that it does not mention.
	if anyNegated {
		admitted = admitted.Union(decided.Complement())
	}

	var exceptions []string
	for name, isAdmitted := range unknownNames {
		if isAdmitted != admitted.unknown {
			exceptions = append(exceptions, name)
		}
	}
	slices.Sort(exceptions)
	admitted.exceptions = strings.Join(exceptions, " ")
	return admitted
}

// IsEmpty reports whether s holds no architecture.
func (s Set) IsEmpty() bool { return s == Set{} }

// IsAll reports whether s holds every architecture.
func (s Set) IsAll() bool { return s == All() }

// Contains reports whether the named architecture is in s.
func (s Set) Contains(name string) bool {
	if i, ok := table().index[canonical(name)]; ok {
		return s.known.has(i)
	}
	return s.unknown != slices.Contains(strings.Fields(s.exceptions), name)
}

// Complement returns the architectures that are not in s.
func (s Set) Complement() Set {
	all := &table().all
	for w := range s.known {
		s.known[w] ^= all[w]
	}
	s.unknown = !s.unknown
	return s
}

// Intersect returns the architectures in both s and other.
func (s Set) Intersect(other Set) Set {
	result := Set{unknown: s.unknown && other.unknown}
	for w := range result.known {
		result.known[w] = s.known[w] & other.known[w]
	}
	if s.exceptions == "" && other.exceptions == "" {
		return result
	}

	// An unknown name stays an exception if its membership differs from that of the other unknown names.
	ours, theirs := strings.Fields(s.exceptions), strings.Fields(other.exceptions)
	names := slices.Concat(ours, theirs)
	slices.Sort(names)
	result.exceptions = strings.Join(slices.DeleteFunc(slices.Compact(names), func(name string) bool {
		_, inOurs := slices.BinarySearch(ours, name)
		_, inTheirs := slices.BinarySearch(theirs, name)
		return (s.unknown != inOurs && other.unknown != inTheirs) == result.unknown
	}), " ")
	return result
}

// Union returns the architectures in s or in other.
func (s Set) Union(other Set) Set { return s.Complement().Minus(other).Complement() }

// Minus returns the architectures in s but not in other.
func (s Set) Minus(other Set) Set { return s.Intersect(other.Complement()) }

// SubsetOf reports whether every architecture in s is in other.
func (s Set) SubsetOf(other Set) bool { return s.Minus(other).IsEmpty() }

// Names lists the members of s that have a name: first the known ones, best supported
// first, then the unknown ones that were added to s by name.
func (s Set) Names() []string {
	var names []string
	for w, word := range s.known {
		for ; word != 0; word &= word - 1 {
			names = append(names, table().arches[w*64+bits.TrailingZeros64(word)].Name)
		}
	}
	if !s.unknown {
		names = append(names, strings.Fields(s.exceptions)...)
	}
	return names
}

// Unknown lists the unknown names that are exceptions in s: those that were added
// to it, or removed from it, by name.
func (s Set) Unknown() []string { return strings.Fields(s.exceptions) }
