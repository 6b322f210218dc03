package rich

import "fmt"

const (
	mostClauses = 256
	// mostSteps bounds the work of one lowering. A step is about one comparison of two terms.
	mostSteps = 2_000_000
)

// A budget stops a lowering that grows too large, by panicking with a *Refusal that Lower recovers.
type budget struct {
	steps int
	// archCost is that of an operation on sets of architectures, which grows with the unknown names.
	archCost int
}

func (b *budget) spend(steps int) {
	if b.steps += steps; b.steps > mostSteps {
		panic(&Refusal{"the expression is too intricate to translate", "split it into smaller ones"})
	}
}

func (b *budget) spendOn(r, s region) { b.spend(8 + b.archCost + len(r.terms)*len(s.terms)) }

func limitClauses(count int) {
	if count > mostClauses {
		panic(&Refusal{
			fmt.Sprintf("the expression expands to more than %d clauses", mostClauses),
			"put each group of packages in a metapackage, and depend on a choice of those",
		})
	}
}
