package deps

import (
	"github.com/deps-lsp/deps-lsp/internal/logic"
	"github.com/deps-lsp/deps-lsp/version"
)

// A Truth is an answer in three-valued logic.
type Truth int8

// The answers. Unknown means that neither of the others could be shown.
const (
	Unknown Truth = iota
	False
	True
)

// String returns "unknown", "false" or "true".
func (t Truth) String() string {
	switch t {
	case True:
		return "true"
	case False:
		return "false"
	default:
		return "unknown"
	}
}

// Implies compares two lists of dependencies, over every architecture and every set
// of build profiles.
//
// It is True if whatever meets l meets other, even where a name has several providers.
// It is False if no installation with one version of each package meets both, because
// their versions cannot agree. Otherwise, or if the question is too costly, it is Unknown.
func (l List) Implies(other List) Truth {
	solver := logic.NewSolver(logic.Scope{})
	p, q := l.clauses(), other.clauses()
	switch holds, counter := solver.Implies(p, q); {
	case holds:
		return True
	case counter != nil && solver.Refutes(p, q):
		return False
	}
	return Unknown
}

// Implies is [List.Implies] for two clauses.
func (c Clause) Implies(other Clause) Truth { return List{c}.Implies(List{other}) }

// Implies is [List.Implies] for two relations.
func (r Relation) Implies(other Relation) Truth { return r.Clause().Implies(other.Clause()) }

// Clause returns the clause that has r as its only alternative.
func (r Relation) Clause() Clause { return Clause{Alternatives: []Relation{r}, Span: r.Span} }

// A Counterexample shows that one list does not imply another.
type Counterexample struct {
	World World
	// Installed meets the first list in that world, apart from its opaque clauses.
	Installed []Witness
	// Unmet is a clause of the second list that Installed leaves unmet, for some value
	// of any placeholders.
	Unmet Clause
}

// A Witness is one installed package, real or virtual, in a [Counterexample].
type Witness struct {
	// Name includes any qualifier.
	Name string
	// Constraints say what version it has. Any version that meets them all will do.
	Constraints []version.Constraint
	// Unversioned is set if it must be a virtual package provided without a version.
	Unversioned bool
}

// Counterexample explains why l does not imply other. It returns false if l does
// imply it, if the question is too costly, or if answering would require trying each
// value of a placeholder.
func (l List) Counterexample(other List) (Counterexample, bool) {
	_, found := logic.NewSolver(logic.Scope{}).Implies(l.clauses(), other.clauses())
	if found == nil {
		return Counterexample{}, false
	}

	result := Counterexample{World: World{found.World.Arch, found.World.On}, Unmet: other[found.Unmet]}
	for _, installed := range found.Installed {
		witness := Witness{Name: installed.Name}
		switch {
		case installed.Symbolic.Op != version.Any:
			witness.Constraints = []version.Constraint{installed.Symbolic}
		case installed.Versions.IsEmpty():
			witness.Unversioned = true
		default:
			witness.Constraints = installed.Versions.Intervals()[0].Constraints()
		}
		result.Installed = append(result.Installed, witness)
	}
	return result, true
}

// clauses converts l to the solver's form, keeping the indexes.
func (l List) clauses() []logic.Clause {
	clauses := make([]logic.Clause, len(l))
	for i, c := range l {
		if c.IsOpaque() {
			clauses[i].Opaque = c.String()
			continue
		}
		for _, r := range c.Alternatives {
			clauses[i].Atoms = append(clauses[i].Atoms, r.atom())
		}
	}
	return clauses
}

func (r Relation) atom() logic.Atom {
	return logic.Atom{Name: r.FullName(), Op: r.Op, Version: r.Version, Arches: r.Arches, Profiles: r.Profiles}
}
