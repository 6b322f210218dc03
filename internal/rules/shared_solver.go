package rules

import (
	"hash/maphash"
	"iter"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/logic"
)

// A relationAnalysis holds what the relation rules work out once for a stanza.
type relationAnalysis struct {
	// restricted are the relations with an architecture list or a profile formula.
	restricted []relationAt
	// related are the clauses that have a name in common with another or within themselves,
	// the stronger fields first. Most stanzas have none, and never need a solver.
	related []clauseAt

	stanza      *control.Stanza
	isBroken    bool
	scope       logic.Scope
	solver      *logic.Solver
	redundant   []redundancy
	isRedundant map[*deps.Clause]bool
}

func relationsOf(p *Pass) *relationAnalysis {
	return check.Shared(p, func(s *control.Stanza) *relationAnalysis {
		a := analyzeRelations(s, p.Broken())
		a.related = withoutVendorArchClauses(p, a.related)
		return a
	})
}

// withoutVendorArchClauses drops the clauses that name a vendor's architecture, if they would be
// compared with a wildcard. Only the vendor's dpkg knows which wildcards match it.
func withoutVendorArchClauses(p *Pass, related []clauseAt) []clauseAt {
	if len(related) == 0 || len(p.Folder().Vendor.Arches) == 0 {
		return related
	}
	hasTerm := func(wanted func(string) bool) func(clauseAt) bool {
		return func(c clauseAt) bool {
			return slices.ContainsFunc(c.Alternatives, func(r deps.Relation) bool { return slices.ContainsFunc(r.Arches, wanted) })
		}
	}
	isWildcard := func(term string) bool {
		name := strings.TrimPrefix(term, "!")
		return name != "any" && arch.IsWildcard(name)
	}

	if !slices.ContainsFunc(p.Scope().Arches, isWildcard) && !slices.ContainsFunc(related, hasTerm(isWildcard)) {
		return related
	}
	return slices.DeleteFunc(related, hasTerm(func(term string) bool { return isUnknownArch(term) && isVendorArch(p, term) }))
}

func analyzeRelations(s *control.Stanza, isBroken bool) *relationAnalysis {
	a := &relationAnalysis{stanza: s, isBroken: isBroken}
	for c := range parsedClauses(s) {
		for i := range c.Alternatives {
			if r := &c.Alternatives[i]; r.IsRestricted() {
				a.restricted = append(a.restricted, c.alternative(i))
			}
		}
	}
	// The lines of a broken stanza may be a template's conditions, so its clauses may not hold together.
	if !isBroken {
		a.related = relatedClauses(s)
	}
	return a
}

// maxReasonedAbout bounds the relations of one stanza that reach the solver, whose budget
// grows with their number. Past it the answer is "unknown", and nothing is reported.
const maxReasonedAbout = 100_000

var nameSeed = maphash.MakeSeed()

// relatedClauses compares hashes, which is quicker than filling a map for each stanza.
// A collision only lets in a clause that has no bearing.
func relatedClauses(s *control.Stanza) []clauseAt {
	hashes := make([]uint64, 0, 64)
	for c := range parsedClauses(s) {
		for i := range c.Alternatives {
			hashes = append(hashes, maphash.String(nameSeed, c.Alternatives[i].Name))
		}
	}

	slices.Sort(hashes)
	var repeated []uint64
	for i := 1; i < len(hashes); i++ {
		if hashes[i] == hashes[i-1] {
			repeated = append(repeated, hashes[i])
		}
	}

	if repeated == nil {
		return nil
	}
	isRepeated := func(r deps.Relation) bool {
		_, found := slices.BinarySearch(repeated, maphash.String(nameSeed, r.Name))
		return found
	}

	var related []clauseAt
	count := 0
	for c := range parsedClauses(s) {
		if slices.ContainsFunc(c.Alternatives, isRepeated) {
			if count += len(c.Alternatives); count > maxReasonedAbout {
				return nil
			}
			related = append(related, c)
		}
	}
	slices.SortStableFunc(related, func(a, b clauseAt) int { return a.field.Spec.Relation.Rank - b.field.Spec.Relation.Rank })
	return related
}

func (a *relationAnalysis) solve() *logic.Solver {
	if a.solver == nil {
		a.scope = a.stanza.Scope()
		// A misspelt architecture has its own finding, and must not cause others.
		if slices.ContainsFunc(a.scope.Arches, isUnknownArch) {
			a.scope.Arches, a.scope.Approximate = nil, true
		}
		if a.isBroken {
			a.scope = logic.Scope{Approximate: true}
		}
		a.solver = logic.NewSolver(a.scope)
	}
	return a.solver
}

func isUnknownArch(term string) bool { return !arch.IsKnown(strings.TrimPrefix(term, "!")) }

// fields returns the fields that have related clauses, the stronger first.
func (a *relationAnalysis) fields() []*control.Field {
	var fields []*control.Field
	for _, c := range a.related {
		if !slices.Contains(fields, c.field) {
			fields = append(fields, c.field)
		}
	}
	return fields
}

// pick returns some of the related clauses, and the same for the solver.
func (a *relationAnalysis) pick(wanted func(clauseAt) bool) (picked []clauseAt, clauses []logic.Clause) {
	fields := a.fields()
	for _, c := range a.related {
		if !wanted(c) {
			continue
		}
		clause := logic.Clause{Field: slices.Index(fields, c.field)}
		if c.IsOpaque() {
			clause.Opaque = c.String()
		} else {
			clause.Atoms = atomsOf(c.Clause)
		}
		picked, clauses = append(picked, c), append(clauses, clause)
	}
	return picked, clauses
}

func atomsOf(c *deps.Clause) []logic.Atom {
	atoms := make([]logic.Atom, len(c.Alternatives))
	for i := range atoms {
		atoms[i] = control.Atom(&c.Alternatives[i])
	}
	return atoms
}

// choices yields the related clauses that offer one name twice.
func (a *relationAnalysis) choices() iter.Seq[clauseAt] {
	return func(yield func(clauseAt) bool) {
		for _, c := range a.related {
			if len(c.Alternatives) > 1 && !c.IsOpaque() && !yield(c) {
				return
			}
		}
	}
}

// A series is relations that each stand alone: the single clauses of one field, or the
// alternatives of one clause.
type series struct {
	relations []relationAt
	clauses   []logic.Clause
	reading   logic.Reading
	isChoice  bool
}

func (s *series) add(r relationAt) {
	s.relations = append(s.relations, r)
	s.clauses = append(s.clauses, logic.Clause{Atoms: []logic.Atom{control.Atom(r.Relation)}})
}

// series returns every series, without what is redundant or never applies.
func (a *relationAnalysis) series() []*series {
	var all []*series
	for _, f := range a.fields() {
		singles := &series{reading: f.Spec.Relation.Reading}
		for _, c := range a.related {
			if c.field == f && len(c.Alternatives) == 1 && a.matters(c) && !a.solve().NeverApplies(control.Atom(&c.Alternatives[0])) {
				singles.add(c.alternative(0))
			}
		}
		all = append(all, singles)
	}

	for c := range a.choices() {
		atoms := atomsOf(c.Clause)
		if a.matters(c) && len(a.solve().RedundantAlternatives(atoms)) == 0 && !slices.ContainsFunc(atoms, a.solve().NeverApplies) {
			alternatives := &series{reading: logic.Union, isChoice: true}
			for i := range atoms {
				alternatives.add(c.alternative(i))
			}
			all = append(all, alternatives)
		}
	}
	return all
}

// inWorld returns the end of a message that holds only in some worlds.
func inWorld(world logic.World) string {
	if text := world.String(); text != "" {
		return " (" + text + ")"
	}
	return ""
}
