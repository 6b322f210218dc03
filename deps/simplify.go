package deps

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/logic"
)

// Simplify returns a list of dependencies without its redundant parts: relations that
// never apply, alternatives that others in their clause cover, and clauses that follow
// from the rest, from the facts or from the assumed clauses. facts may be nil.
//
// The result means the same in every world, and keeps the order of l. Of two equal
// clauses the later is removed. A resolver may pick differently from the result, since
// "bb | aa, aa" becomes "aa". Anything too costly to decide is kept.
func (l List) Simplify(facts *Facts, assumed ...Clause) List {
	solver := logic.NewSolver(logic.Scope{})
	list := slices.DeleteFunc(l.withoutInapplicable(solver), func(c Clause) bool { return c.alwaysMet(facts) })

	// A restricted relation that the facts meet is known to hold, but only where it applies.
	known := List(slices.Clone(assumed))
	for i, c := range list {
		if c.IsOpaque() {
			continue
		}
		for _, r := range c.Alternatives {
			if r.Evaluate(facts) == True {
				known = append(known, r.Clause())
			}
		}
		if len(c.Alternatives) > 1 {
			list[i].Alternatives = drop(c.Alternatives, solver.RedundantAlternatives(List{c}.clauses()[0].Atoms))
		}
	}

	// Rank the known clauses as a stronger field, so that only clauses of the list are dropped.
	clauses := slices.Concat(list, known).clauses()
	for i := range list {
		clauses[i].Field = 1
	}
	return drop(list, solver.Redundancies(clauses, logic.Required, func(by, of int) logic.Standing {
		if of == 0 {
			return logic.Unrelated
		}
		return logic.Fully
	}))
}

// alwaysMet reports whether the facts meet an unrestricted alternative of c.
// Such a clause can be dropped without asking the solver.
func (c Clause) alwaysMet(facts *Facts) bool {
	return !c.IsOpaque() && slices.ContainsFunc(c.Alternatives, func(r Relation) bool {
		return !r.IsRestricted() && r.Evaluate(facts) == True
	})
}

// SimplifyUnion is Simplify for a field such as Conflicts, where the wider range makes
// the narrower redundant. It also merges what [Relation.MergeUnion] can.
func (l List) SimplifyUnion() List {
	solver := logic.NewSolver(logic.Scope{})
	list := l.withoutInapplicable(solver)

	// A merged relation can make others redundant, so repeat until nothing merges.
	for {
		list = drop(list, solver.Redundancies(list.unionClauses(), logic.Union, nil))
		var absorbed []logic.Redundancy
		for _, merge := range solver.Merges(list.unionClauses(), logic.Union) {
			first := &list[merge.Indexes[0]]
			*first = first.Alternatives[0].withConditionsOf(merge.Atom).Clause()
			for _, index := range merge.Indexes[1:] {
				absorbed = append(absorbed, logic.Redundancy{Index: index})
			}
		}
		if len(absorbed) == 0 {
			return list
		}
		list = drop(list, absorbed)
	}
}

// MergeUnion returns one relation that matches just what r or other matches in a field
// such as Conflicts, in every world. It returns false if it finds none.
func (r Relation) MergeUnion(other Relation) (Relation, bool) {
	if merged := (List{r.Clause(), other.Clause()}).SimplifyUnion(); len(merged) == 1 {
		return merged[0].Alternatives[0], true
	}
	return Relation{}, false
}

func (r Relation) withConditionsOf(atom logic.Atom) Relation {
	r.ObsoleteOp = r.ObsoleteOp && r.Op == atom.Op
	r.Op, r.Version, r.Arches, r.Profiles = atom.Op, atom.Version, atom.Arches, atom.Profiles
	return r
}

// unionClauses is like clauses, but treats a clause with alternatives as opaque,
// because a union field cannot have any.
func (l List) unionClauses() []logic.Clause {
	clauses := l.clauses()
	for i := range clauses {
		if len(clauses[i].Atoms) > 1 {
			clauses[i] = logic.Clause{Opaque: l[i].String()}
		}
	}
	return clauses
}

// withoutInapplicable returns l without the relations that apply in no world.
func (l List) withoutInapplicable(solver *logic.Solver) List {
	var applicable List
	for _, c := range l {
		if c.IsOpaque() {
			applicable = append(applicable, c)
			continue
		}
		applicable = append(applicable, List{c}.rewrite(func(r *Relation) bool {
			return !r.IsRestricted() || !solver.NeverApplies(r.atom())
		})...)
	}
	return applicable
}

func drop[S ~[]T, T any](items S, redundant []logic.Redundancy) S {
	gone := make([]bool, len(items))
	for _, r := range redundant {
		gone[r.Index] = true
	}
	var kept S
	for i, item := range items {
		if !gone[i] {
			kept = append(kept, item)
		}
	}
	return kept
}
