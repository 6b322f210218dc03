package logic

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/version"
)

// A place is a version, or the spot just below (-1) or just above (+1) it.
// Constraints cannot tell apart the versions between two neighbouring bounds, so
// the places around their bounds stand for all versions.
type place struct {
	version version.Version
	side    int
}

func (o *option) places() [3]place {
	return [3]place{{o.version, -1}, {o.version, 0}, {o.version, 1}}
}

// admits reports whether o allows a place on its own axis.
func (o *option) admits(at place) bool {
	order := version.Compare(at.version, o.version)
	if order == 0 {
		order = at.side
	}
	switch o.op {
	case version.GreaterEqual:
		return order >= 0
	case version.Greater:
		return order > 0
	case version.Equal:
		return order == 0
	case version.Less:
		return order < 0
	case version.LessEqual:
		return order <= 0
	default:
		return true
	}
}

func (o *option) sameRange(other *option) bool {
	return o.op == other.op && o.axis == other.axis && version.Compare(o.version, other.version) == 0
}

// covered returns the worlds in which every provider that matches o matches one of others.
func (s *Solver) covered(o *option, others []option) worlds {
	s.spend(len(others))
	result := nowhere
	axes := make([]version.Version, 0, 2)
	for i := range others {
		switch other := &others[i]; {
		case other.name != o.name:
		case other.op == version.Any:
			result = s.or(result, other.when)
		case o.op != version.Any && !slices.Contains(axes, other.axis):
			s.spend(len(others))
			axes = append(axes, other.axis)
		}
	}

	// Versions on different axes cannot be compared, so the bounds on one axis must cover o alone.
	for _, axis := range axes {
		result = s.or(result, s.coveredOn(axis, o, others))
	}
	return result
}

// coveredOn is covered for the bounds on one axis. It checks the places around the bound
// of o (index -1) and around each of the others.
func (s *Solver) coveredOn(axis version.Version, o *option, others []option) worlds {
	result := everywhere
	for i := -1; i < len(others) && result != nowhere; i++ {
		bound := o
		if i >= 0 {
			bound = &others[i]
		}
		if !bound.boundsOn(o.name, axis) {
			continue
		}
		for _, at := range bound.places() {
			if result != nowhere && (o.axis != axis || o.admits(at)) {
				result = s.and(result, s.admitting(o.name, axis, at, others))
			}
		}
	}
	return result
}

// boundsOn reports whether o constrains the version of name on axis.
func (o *option) boundsOn(name string, axis version.Version) bool {
	return o.op != version.Any && o.axis == axis && o.name == name
}

// admitting returns the worlds in which one of options has a bound that allows a place.
func (s *Solver) admitting(name string, axis version.Version, at place, options []option) worlds {
	s.spend(len(options))
	result := nowhere
	for i := range options {
		if o := &options[i]; o.boundsOn(name, axis) && o.admits(at) {
			result = s.or(result, o.when)
		}
	}
	return result
}

// implies returns the worlds in which d applies and whatever meets it meets c.
func (s *Solver) implies(d, c *choice) worlds {
	result := s.and(d.when, c.when)
	for i := 0; i < len(d.options) && result != nowhere; i++ {
		o := &d.options[i]
		result = s.minus(result, s.minus(o.when, s.covered(o, c.options)))
	}
	return result
}

// impliesFirst returns the worlds in which the first applicable alternative of d implies
// the first applicable alternative of c. Resolvers and autobuilders pick the first.
func (s *Solver) impliesFirst(d, c *choice) worlds {
	result, openD := nowhere, d.when
	for i := 0; i < len(d.options) && openD != nowhere; i++ {
		open := s.and(openD, d.options[i].when)
		openD = s.minus(openD, open)
		for j := 0; j < len(c.options) && open != nowhere; j++ {
			result = s.or(result, s.and(open, s.covered(&d.options[i], c.options[j:j+1])))
			open = s.minus(open, c.options[j].when)
		}
	}
	return result
}
