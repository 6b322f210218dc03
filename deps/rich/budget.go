package rich

import "fmt"

const (
	maxClauses = 256
	// maxSteps bounds the work of one lowering. A step is about one comparison of two terms.
	maxSteps = 2_000_000
)

// A budget stops a lowering that grows too large, by panicking with a *Refusal that Lower recovers.
type budget struct {
	steps int
	// archCost is the extra cost of an operation on sets of architectures. It grows with
	// the number of unknown names.
	archCost int
}

func (b *budget) spend(steps int) {
	if b.steps += steps; b.steps > maxSteps {
		panic(&Refusal{"the expression is too complex to translate", "split it into smaller ones"})
	}
}

func (b *budget) spendOn(r, s region) { b.spend(8 + b.archCost + len(r.terms)*len(s.terms)) }

func limitClauses(count int) {
	if count > maxClauses {
		panic(&Refusal{
			fmt.Sprintf("the expression expands to more than %d clauses", maxClauses),
			"put each group of packages in a metapackage, and depend on a choice of those",
		})
	}
}
