package deps

import (
	"cmp"
	"slices"

	"github.com/deps-lsp/deps-lsp/version"
)

// Compare orders relations as dpkg does: by name, then operator, then version.
// It returns -1, 0 or +1.
func (r Relation) Compare(other Relation) int {
	return cmp.Or(cmp.Compare(r.Name, other.Name), cmp.Compare(r.Op, other.Op), version.Compare(r.Version, other.Version))
}

// Compare orders clauses by their alternatives, the shorter first when one starts the other.
func (c Clause) Compare(other Clause) int {
	return slices.CompareFunc(c.Alternatives, other.Alternatives, Relation.Compare)
}

// Sort sorts the clauses of l in place, keeping the order of equal ones. It leaves the
// order of alternatives alone, since that decides what a resolver picks.
func (l List) Sort() { slices.SortStableFunc(l, Clause.Compare) }

// Sort sorts the alternatives of c in place.
func (c Clause) Sort() { slices.SortStableFunc(c.Alternatives, Relation.Compare) }
