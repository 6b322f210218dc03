package logic

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/version"
)

// A Counterexample is an installation that meets one list but not a clause of another.
type Counterexample struct {
	Unmet     int
	World     World
	Installed []Installed
}

// Installed is a provider of a name.
type Installed struct {
	Name string
	// Versions is where its version may lie, unless a placeholder decides that: then
	// Symbolic is the constraint that it meets. With neither, it has no version.
	Versions version.Set
	Symbolic version.Constraint
}

// Implies reports whether, in every world, whatever meets p meets q. If not it gives
// a counter-example, unless the budget ran out or the answer hangs on a placeholder.
func (s *Solver) Implies(p, q []Clause) (holds bool, counter *Counterexample) {
	_, users := byName(p)
	opaque := map[string]bool{}
	for _, clause := range p {
		opaque[clause.Opaque] = true
	}
	unproved := false
	finished := s.try(len(p)+len(q), func() {
		for index, clause := range q {
			if clause.Opaque != "" && opaque[clause.Opaque] {
				continue
			}
			c := s.choice(q, index)
			open := c.when
			if clause.Opaque != "" {
				open = s.scope
			}
			for _, o := range c.options {
				// Starting at the same place is quickest when q is an edited copy of p.
				start, _ := slices.BinarySearch(users[o.name], index)
				for n := 0; n < len(users[o.name]) && open != nowhere; n++ {
					open = s.minus(open, s.implies(s.choice(p, users[o.name][(start+n)%len(users[o.name])]), c))
				}
			}
			if open == nowhere {
				continue
			}
			unproved = true
			world := s.example(open)
			if installed := s.installAround(p, c, world); s.allEscape(installed, c, world) {
				counter = &Counterexample{index, world, installed}
				return
			}
		}
	})
	return finished && !unproved, counter
}

// allEscape reports whether providers that each can escape c can do so together. Two may
// need a placeholder to have different values, as "aa (= 1), bb (= 1)" do to escape
// "aa (>= ${v}) | bb (<< ${v})".
func (s *Solver) allEscape(installed []Installed, c *choice, world World) bool {
	tied := 0
	for _, provider := range installed {
		s.spend(len(c.options))
		if slices.ContainsFunc(c.options, func(o option) bool {
			placed := provider.Symbolic.Op != version.Any || o.axis != "" && !provider.Versions.IsEmpty()
			return o.name == provider.Name && placed && s.holds(o.when, world)
		}) {
			tied++
		}
	}
	return tied < 2
}

// installAround meets each clause of p without meeting avoid, with as few providers as it easily can.
func (s *Solver) installAround(p []Clause, avoid *choice, world World) []Installed {
	var installed []Installed
	latest := map[string]int{}
	for index := range p {
		for _, o := range s.choice(p, index).options {
			if !s.holds(o.when, world) || s.holds(s.covered(&o, avoid.options), world) {
				continue
			}
			next := s.providerAround(&o, avoid, world)
			i, seen := latest[o.name]
			switch {
			case seen && o.op == version.Any:
			case seen && !installed[i].Versions.Intersect(next.Versions).IsEmpty():
				installed[i].Versions = installed[i].Versions.Intersect(next.Versions)
			default:
				latest[o.name], installed = len(installed), append(installed, next)
			}
			break
		}
	}
	return installed
}

func (s *Solver) providerAround(o *option, avoid *choice, world World) Installed {
	versions := version.Matching(o.op, o.version)
	for _, other := range avoid.options {
		switch {
		case other.name != o.name || !s.holds(other.when, world):
		case other.axis == o.axis:
			s.spend(len(avoid.options))
			versions = versions.Intersect(version.Matching(other.op, other.version).Complement())
		case o.op == version.Any:
			// Only a provider with no version is sure to escape a placeholder.
			return Installed{Name: o.name}
		}
	}
	if o.axis != "" {
		return Installed{Name: o.name, Symbolic: versions.Intervals()[0].Constraints()[0]}
	}
	return Installed{Name: o.name, Versions: versions}
}

// Refutes reports whether, in every world, p leaves no way to meet some clause of q
// with one version of each package.
func (s *Solver) Refutes(p, q []Clause) bool {
	_, users := byName(p)
	refuted := nowhere
	s.try(len(p)+len(q), func() {
		for index := range q {
			c := s.choice(q, index)
			impossible := c.when
			for i, o := range c.options {
				lost := nowhere
				if o.op != version.Any {
					alone := &choice{options: c.options[i : i+1], when: o.when}
					lost = s.narrow(o.name, o.axis, append([]*choice{alone}, s.choices(p, users[o.name])...), nil)
				}
				impossible = s.minus(impossible, s.minus(o.when, lost))
			}
			refuted = s.or(refuted, impossible)
		}
	})
	return refuted == s.scope
}
