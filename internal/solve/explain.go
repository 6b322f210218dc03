package solve

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
)

// An Explanation is a set of relations that cannot all hold, though they could without any one of them.
type Explanation struct {
	// Depends and Conflicts are the places of the caller's clauses that take part, in rising order.
	// Pre-Depends counts before Depends, and Conflicts before Breaks. If both are empty, the
	// fault is not in the caller's relations: build-essential may be missing, for example.
	Depends, Conflicts []int
	// Missing has the dependencies that no package meets, the caller's or another package's.
	Missing []deps.Clause

	graph   *graph
	subject *archive.Package
	facts   []fact
}

func (g *graph) explain(subject *archive.Package, facts []fact) *Explanation {
	e := &Explanation{graph: g, subject: subject}
	for _, f := range facts {
		if f.need.clause == noClause {
			continue // The request for the subject goes without saying.
		}
		e.facts = append(e.facts, f)

		if f.isNeed() && len(*f.need.candidates) == 0 {
			e.Missing = append(e.Missing, e.clauseOf(f))
		}
		switch {
		case f.owner != subject.ID:
		case f.isNeed():
			e.Depends = append(e.Depends, int(f.need.clause))
		case f.conflict.clause != sameName:
			e.Conflicts = append(e.Conflicts, int(f.conflict.clause)-subject.Start(archive.Conflicts))
		}
	}
	slices.Sort(e.Depends)
	slices.Sort(e.Conflicts)
	e.Conflicts = slices.Compact(e.Conflicts)
	return e
}

func (e *Explanation) packageOf(n id) *archive.Package {
	switch n {
	case systemID:
		return e.graph.system
	case requestID:
		return e.subject
	}
	return e.graph.archive.Package(n)
}

// clauseOf returns a clause that the caller may change.
func (e *Explanation) clauseOf(f fact) deps.Clause {
	number := f.conflict.clause
	if f.isNeed() {
		number = f.need.clause
	}
	return deps.Clause{Alternatives: slices.Clone(e.packageOf(f.owner).Clause(int(number), nil))}
}
