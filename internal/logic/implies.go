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

// Installed is one provider of a name in a Counterexample.
type Installed struct {
	Name string
	// Versions holds the versions that it may have. If its version depends on a placeholder,
	// Symbolic is the constraint that it meets instead. If both are zero, it has no version.
	Versions version.Set
	Symbolic version.Constraint
}

// Implies reports whether, in every world, whatever meets p meets q. If not, it returns
// a counterexample, unless the budget ran out or the answer depends on a placeholder.
func (s *Solver) Implies(p, q []Clause) (holds bool, counter *Counterexample) {
	_, clausesOf := byName(p)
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

			// open is the worlds in which this clause applies and is not yet known to be implied.
			c := s.choice(q, index)
			open := c.when
			if clause.Opaque != "" {
				open = s.scope
			}
			for _, o := range c.options {
				// Starting at the same place is quickest when q is an edited copy of p.
				start, _ := slices.BinarySearch(clausesOf[o.name], index)
				for n := 0; n < len(clausesOf[o.name]) && open != nowhere; n++ {
					open = s.minus(open, s.implies(s.choice(p, clausesOf[o.name][(start+n)%len(clausesOf[o.name])]), c))
				}
			}
			if open == nowhere {
				continue
			}

			unproved = true
			world := s.example(open)
			if installed := s.installAvoiding(p, c, world); s.canAllAvoid(installed, c, world) {
				counter = &Counterexample{index, world, installed}
				return
			}
		}
	})
	return finished && !unproved, counter
}

// canAllAvoid reports whether the providers, each of which can leave c unmet, can all do
// so at once. Two of them may need different values for one placeholder, as
// "aa (= 1), bb (= 1)" do to avoid "aa (>= ${v}) | bb (<< ${v})".
func (s *Solver) canAllAvoid(installed []Installed, c *choice, world World) bool {
	dependOnPlaceholder := 0
	for _, provider := range installed {
		s.spend(len(c.options))
		if slices.ContainsFunc(c.options, func(o option) bool {
			constrained := provider.Symbolic.Op != version.Any || o.axis != "" && !provider.Versions.IsEmpty()
			return o.name == provider.Name && constrained && s.holds(o.when, world)
		}) {
			dependOnPlaceholder++
		}
	}
	return dependOnPlaceholder < 2
}

// installAvoiding returns providers that meet each clause of p but do not meet avoid.
// It reuses a provider where that is easy, so the list is short but not always minimal.
func (s *Solver) installAvoiding(p []Clause, avoid *choice, world World) []Installed {
	var installed []Installed
	latest := map[string]int{}
	for index := range p {
		for _, o := range s.choice(p, index).options {
			if !s.holds(o.when, world) || s.holds(s.covered(&o, avoid.options), world) {
				continue
			}
			next := s.providerAvoiding(&o, avoid, world)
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

// providerAvoiding returns a provider that meets o but not avoid.
func (s *Solver) providerAvoiding(o *option, avoid *choice, world World) Installed {
	versions := version.Matching(o.op, o.version)
	for _, other := range avoid.options {
		switch {
		case other.name != o.name || !s.holds(other.when, world):
		case other.axis == o.axis:
			s.spend(len(avoid.options))
			versions = versions.Intersect(version.Matching(other.op, other.version).Complement())
		case o.op == version.Any:
			// Only a provider with no version is sure not to match a placeholder.
			return Installed{Name: o.name}
		}
	}
	if o.axis != "" {
		return Installed{Name: o.name, Symbolic: versions.Intervals()[0].Constraints()[0]}
	}
	return Installed{Name: o.name, Versions: versions}
}

// Refutes reports whether, in every world, some clause of q cannot be met together with p
// when only one version of each package is installed.
func (s *Solver) Refutes(p, q []Clause) bool {
	_, clausesOf := byName(p)
	refuted := nowhere
	s.try(len(p)+len(q), func() {
		for index := range q {
			c := s.choice(q, index)
			impossible := c.when
			for i, o := range c.options {
				lost := nowhere
				if o.op != version.Any {
					alone := &choice{options: c.options[i : i+1], when: o.when}
					lost = s.narrow(o.name, o.axis, append([]*choice{alone}, s.choices(p, clausesOf[o.name])...), nil)
				}
				impossible = s.minus(impossible, s.minus(o.when, lost))
			}
			refuted = s.or(refuted, impossible)
		}
	})
	return refuted == s.scope
}
