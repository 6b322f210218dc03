package deps

import "github.com/deps-lsp/deps-lsp/internal/logic"

// A Redundancy is a clause that other clauses of the same list imply.
type Redundancy struct {
	// Index is the position of the redundant clause in the list.
	Index int
	// ImpliedBy holds the positions of the clauses that imply it, in ascending order.
	// There can be several, because each may cover only some architectures or profiles.
	// None of them is itself reported as redundant.
	ImpliedBy []int
}

// Redundancies returns the clauses of a dependency list that its other clauses imply in
// every world, in list order. Of two equal clauses, the later one is reported.
//
// Removing any or all of them keeps the meaning of l, but may change what a resolver
// picks: "bb | aa" is redundant next to "aa". A clause that never applies is not
// reported, nor is one that is too costly to decide.
func (l List) Redundancies() []Redundancy {
	var result []Redundancy
	for _, found := range logic.NewSolver(logic.Scope{}).Redundancies(l.clauses(), logic.Required, nil) {
		result = append(result, Redundancy{Index: found.Index, ImpliedBy: found.By})
	}
	return result
}
