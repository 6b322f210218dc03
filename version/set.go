package version

import "strings"

// A Set is an immutable set of versions: a union of intervals. The zero Set is empty.
//
// The order is taken to be dense and endless: there is always a version between
// two others, and none is first or last.
type Set struct {
	// Membership starts as fromBottom and flips at each cut, in ascending order.
	fromBottom bool
	cuts       []cut
}

// A cut is a boundary of a set, just below or just above a version.
type cut struct {
	version Version
	above   bool
}

func (c cut) compare(other cut) int {
	switch order := Compare(c.version, other.version); {
	case order != 0 || c.above == other.above:
		return order
	case c.above:
		return 1
	}
	return -1
}

// All returns the set of every version.
func All() Set { return Set{fromBottom: true} }

// Matching returns the versions v for which "v op bound" holds.
func Matching(op Op, bound Version) Set {
	below, above := cut{bound, false}, cut{bound, true}
	switch op {
	case GreaterEqual:
		return Set{false, []cut{below}}
	case Greater:
		return Set{false, []cut{above}}
	case Equal:
		return Set{false, []cut{below, above}}
	case Less:
		return Set{true, []cut{below}}
	case LessEqual:
		return Set{true, []cut{above}}
	default:
		return All()
	}
}

// IsEmpty reports whether s holds no version.
func (s Set) IsEmpty() bool { return !s.fromBottom && len(s.cuts) == 0 }

// IsAll reports whether s holds every version.
func (s Set) IsAll() bool { return s.fromBottom && len(s.cuts) == 0 }

// Contains reports whether v is in s.
func (s Set) Contains(v Version) bool {
	inside := s.fromBottom
	for _, c := range s.cuts {
		if c.compare(cut{v, false}) > 0 {
			break
		}
		inside = !inside
	}
	return inside
}

// Complement returns the versions that are not in s.
func (s Set) Complement() Set { return Set{!s.fromBottom, s.cuts} }

// Union returns the versions in s or in other.
func (s Set) Union(other Set) Set {
	return s.Complement().Intersect(other.Complement()).Complement()
}

// Intersect returns the versions in both s and other.
func (s Set) Intersect(other Set) Set {
	inA, inB := s.fromBottom, other.fromBottom
	result := Set{fromBottom: inA && inB}

	// Walk the cuts of both sets in order, and keep those where membership of the result changes.
	for a, b := s.cuts, other.cuts; len(a) > 0 || len(b) > 0; {
		order := -1
		if len(a) == 0 {
			order = 1
		} else if len(b) > 0 {
			order = a[0].compare(b[0])
		}

		wasInside := inA && inB
		var next cut
		if order >= 0 {
			next, b, inB = b[0], b[1:], !inB
		}
		if order <= 0 {
			next, a, inA = a[0], a[1:], !inA
		}
		if wasInside != (inA && inB) {
			result.cuts = append(result.cuts, next)
		}
	}
	return result
}

// SubsetOf reports whether every version in s is in other.
func (s Set) SubsetOf(other Set) bool { return s.Intersect(other.Complement()).IsEmpty() }

// Equal reports whether s and other hold the same versions.
func (s Set) Equal(other Set) bool { return s.SubsetOf(other) && other.SubsetOf(s) }

// An Interval is the versions that meet both of its constraints. The operator
// of an open end is [Any].
type Interval struct {
	Low, High Constraint
}

// Constraints returns the fewest constraints that together describe i: none for
// every version, one for an open-ended range or a single version, otherwise two.
func (i Interval) Constraints() []Constraint {
	switch {
	case i.Low.Op == Any && i.High.Op == Any:
		return nil
	case i.Low.Op == Any:
		return []Constraint{i.High}
	case i.High.Op == Any:
		return []Constraint{i.Low}
	case i.Low.Op == GreaterEqual && i.High.Op == LessEqual && Compare(i.Low.Version, i.High.Version) == 0:
		return []Constraint{{Equal, i.Low.Version}}
	}
	return []Constraint{i.Low, i.High}
}

// Intervals returns the disjoint intervals that make up s, in ascending order.
func (s Set) Intervals() []Interval {
	var intervals []Interval
	var low Constraint
	inside := s.fromBottom
	for _, c := range s.cuts {
		switch {
		case inside && c.above:
			intervals = append(intervals, Interval{low, Constraint{LessEqual, c.version}})
		case inside:
			intervals = append(intervals, Interval{low, Constraint{Less, c.version}})
		case c.above:
			low = Constraint{Greater, c.version}
		default:
			low = Constraint{GreaterEqual, c.version}
		}
		inside = !inside
	}
	if inside {
		intervals = append(intervals, Interval{Low: low})
	}
	return intervals
}

// String describes s for people, as in ">= 1, << 2 or = 3".
func (s Set) String() string {
	switch {
	case s.IsEmpty():
		return "no version"
	case s.IsAll():
		return "any version"
	}
	var ranges []string
	for _, interval := range s.Intervals() {
		var bounds []string
		for _, constraint := range interval.Constraints() {
			bounds = append(bounds, constraint.String())
		}
		ranges = append(ranges, strings.Join(bounds, ", "))
	}
	return strings.Join(ranges, " or ")
}
