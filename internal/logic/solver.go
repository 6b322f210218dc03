// Package logic decides questions about relations exactly, over every world.
//
// A world is a host architecture and a set of build profiles. A name may have
// any number of providers, each with a version or with none. The work on a
// question is bounded by a budget; a question that exceeds it has no answer.
package logic

import (
	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/version"
)

// An Atom is one relation. Its Name includes any qualifier, and only its Version
// may hold a placeholder.
type Atom struct {
	Name     string
	Op       version.Op
	Version  version.Version
	Arches   []string
	Profiles [][]string
}

// A Clause is a choice between atoms, or an opaque text that is equal only to itself.
type Clause struct {
	Atoms  []Atom
	Opaque string
	// Field ranks the clause's field, strongest first. A clause can make another
	// redundant only if its own rank is not higher.
	Field int
}

// A Scope is the worlds in which a stanza is built. The zero Scope is every world.
type Scope struct {
	Arches   []string
	Profiles [][]string
	// Approximate is set if these worlds are only an upper bound: the stanza may be built in fewer.
	Approximate bool
}

// Budgets are in steps: one comparison of two relations, or one node of a diagram.
const (
	// QuestionBudget is for one group of clauses that share names.
	QuestionBudget = 400_000
	// StanzaBudget is for all the questions put to one Solver.
	StanzaBudget = 1_200_000
	// ClauseAllowance is added to both for each clause, so that a long but simple list never exhausts them.
	ClauseAllowance = 64
)

// A Solver answers questions within one scope. It is not safe for concurrent use.
type Solver struct {
	diagram
	scope           worlds
	approximate     bool
	remainingBudget int
	exhausted       bool
}

// NewSolver returns a solver for the worlds of scope.
func NewSolver(scope Scope) *Solver {
	s := &Solver{scope: everywhere, approximate: scope.Approximate, remainingBudget: StanzaBudget}
	if !s.try(1, func() { s.scope = s.where(&Atom{Arches: scope.Arches, Profiles: scope.Profiles}) }) {
		s.approximate = true
	}
	return s
}

// Exhausted reports whether any question has gone unanswered for lack of budget.
func (s *Solver) Exhausted() bool { return s.exhausted }

// HasWorlds reports whether the scope holds any world.
func (s *Solver) HasWorlds() bool { return s.scope != nowhere }

type outOfBudget struct{}

// spend charges steps to the current question. When the budget runs out it panics,
// which unwinds the recursion in one go; try recovers.
func (d *diagram) spend(steps int) {
	if d.steps -= steps; d.steps < 0 {
		panic(outOfBudget{})
	}
}

// try runs a question about a number of clauses, and reports whether it finished within the budget.
func (s *Solver) try(clauses int, question func()) (finished bool) {
	budget := min(QuestionBudget, s.remainingBudget)
	s.steps = budget + clauses*ClauseAllowance
	defer func() {
		s.remainingBudget -= max(0, budget-max(0, s.steps))
		if !finished {
			if cause := recover(); cause != (outOfBudget{}) {
				panic(cause)
			}
			s.exhausted = true
		}
	}()
	question()
	return true
}

// An option is an atom whose restrictions have been converted to a set of worlds.
type option struct {
	name    string
	op      version.Op
	version version.Version
	// axis is "" for a real version. A version with a placeholder could lie anywhere
	// among the others, so it is compared only with itself, on an axis of its own.
	axis version.Version
	when worlds
}

// A choice is a clause made of options. It applies wherever any of them does.
type choice struct {
	index, field int
	options      []option
	when         worlds
}

func (s *Solver) option(atom *Atom) option {
	o := option{name: atom.Name, op: atom.Op, version: atom.Version, when: s.and(s.scope, s.where(atom))}
	if placeholder.In(string(atom.Version)) {
		o.axis = atom.Version
	}
	return o
}

func (s *Solver) choice(clauses []Clause, index int) *choice {
	atoms := clauses[index].Atoms
	s.spend(len(atoms))
	c := &choice{index: index, field: clauses[index].Field, options: make([]option, len(atoms))}
	for i := range atoms {
		c.options[i] = s.option(&atoms[i])
		c.when = s.or(c.when, c.options[i].when)
	}
	return c
}

// where returns the worlds in which an atom's restrictions hold, ignoring the scope.
func (s *Solver) where(atom *Atom) worlds {
	result := s.formula(atom.Profiles)
	if len(atom.Arches) > 0 {
		s.spend(len(atom.Arches))
		result = s.and(result, s.leaf(arch.List(atom.Arches)))
	}
	return result
}
