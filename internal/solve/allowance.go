package solve

import (
	"fmt"
	"sync/atomic"
)

// An Allowance is the work that the searches for all the entries of an index may take together. Without one,
// a list that is one long chain of dependencies would cost the square of its length. It is safe for concurrent use.
type Allowance struct{ left atomic.Int64 }

// No package of Debian 12 needs more than stepsPerEntry, and most need a tenth of it.
const (
	stepsPerEntry = 2000
	// stepsPerFact is the cost of a relation in an explanation, which has to be found, worded and printed.
	// The first usualFacts are free, so that an index in which everything fails is still answered.
	stepsPerFact, usualFacts = 500, 30
)

// ErrAllowanceSpent says why some entries of an index have no verdict.
var ErrAllowanceSpent = fmt.Errorf("its entries take more than the limit of %d steps of search each, on average, so the rest are not checked", stepsPerEntry)

// NewAllowance returns the allowance for some number of searches.
func NewAllowance(searches int) *Allowance {
	a := &Allowance{}
	a.left.Store(5*DefaultBudget + int64(searches)*stepsPerEntry)
	return a
}

// IsSpent reports whether the work is used up. A nil allowance never is.
func (a *Allowance) IsSpent() bool { return a != nil && a.left.Load() < 0 }

func (a *Allowance) spend(steps int) {
	if a != nil {
		a.left.Add(-int64(steps))
	}
}
