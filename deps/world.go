package deps

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps/arch"
)

// A World is a host architecture and a set of active build profiles. Together they
// decide which restrictions hold.
type World struct {
	Arch     string
	Profiles []string
}

// Holds reports whether f is true when exactly the given profiles are set.
func (f Formula) Holds(profiles []string) bool {
	fails := func(term string) bool {
		name, negated := strings.CutPrefix(term, "!")
		return slices.Contains(profiles, name) == negated
	}
	return len(f) == 0 || slices.ContainsFunc(f, func(group []string) bool { return !slices.ContainsFunc(group, fails) })
}

// AppliesIn reports whether the restrictions of r hold in w. A restriction that contains
// a placeholder might hold, so it is treated as holding.
func (r Relation) AppliesIn(w World) bool {
	return r.ConcernsArch(w.Arch) && r.concernsProfiles(w.Profiles)
}

// ConcernsArch reports whether the architecture list of r admits the named architecture.
func (r Relation) ConcernsArch(name string) bool {
	return len(r.Arches) == 0 || anyPlaceholder(r.Arches) || arch.List(r.Arches).Contains(name)
}

func (r Relation) concernsProfiles(profiles []string) bool {
	return r.Profiles.Holds(profiles) || slices.ContainsFunc(r.Profiles, anyPlaceholder)
}

// ConcernsArch reports whether any alternative of c applies on the named architecture.
func (c Clause) ConcernsArch(name string) bool {
	return c.Verbatim != "" || slices.ContainsFunc(c.Alternatives, func(r Relation) bool { return r.ConcernsArch(name) })
}

// ConcernsArch reports whether any clause of l applies on the named architecture.
func (l List) ConcernsArch(name string) bool {
	return slices.ContainsFunc(l, func(c Clause) bool { return c.ConcernsArch(name) })
}

// ArchRestricted returns the name of each relation in l that has an architecture list.
func (l List) ArchRestricted() []string {
	var names []string
	for _, c := range l {
		for _, r := range c.Alternatives {
			if len(r.Arches) > 0 {
				names = append(names, r.Name)
			}
		}
	}
	return names
}

// Reduce returns l as it stands in w: without the relations that do not apply, and
// without restrictions. A restriction with a placeholder in it is kept, and so is
// a clause that has Verbatim text.
func (l List) Reduce(w World) List { return l.ReduceArch(w.Arch).ReduceProfiles(w.Profiles) }

// ReduceArch is [List.Reduce] for architecture lists alone.
func (l List) ReduceArch(name string) List {
	return l.rewrite(func(r *Relation) bool {
		applies := r.ConcernsArch(name)
		if !anyPlaceholder(r.Arches) {
			r.Arches = nil
		}
		return applies
	})
}

// ReduceProfiles is [List.Reduce] for profile formulas alone.
func (l List) ReduceProfiles(profiles []string) List {
	return l.rewrite(func(r *Relation) bool {
		applies := r.concernsProfiles(profiles)
		if !slices.ContainsFunc(r.Profiles, anyPlaceholder) {
			r.Profiles = nil
		}
		return applies
	})
}

func (l List) withoutRestrictions(arches, profiles bool) List {
	return l.rewrite(func(r *Relation) bool {
		if arches {
			r.Arches = nil
		}
		if profiles {
			r.Profiles = nil
		}
		return true
	})
}

// rewrite returns a copy of l with change applied to each relation. It drops the relations
// for which change returns false, and the clauses that become empty.
func (l List) rewrite(change func(*Relation) bool) List {
	var result List
	for _, c := range l {
		if c.Verbatim == "" {
			var kept []Relation
			for _, r := range c.Alternatives {
				if change(&r) {
					kept = append(kept, r)
				}
			}
			if c.Alternatives = kept; kept == nil {
				continue
			}
		}
		result = append(result, c)
	}
	return result
}
