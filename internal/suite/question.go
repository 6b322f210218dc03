package suite

import (
	"cmp"
	"fmt"
	"hash/maphash"
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/version"
)

// A question is the request of a reading. It leaves out the clauses that nothing meets, which
// have findings of their own, and those that cannot be judged.
type question struct {
	Request
	// siblings are the indexes of the binaries that its dependencies name.
	siblings []int
	// macros has an element for each clause that the macros of a test stand for. Those follow the clauses of Depends.
	macros []expansion
	// digest is equal for equal requests.
	digest              uint64
	isEmpty, isTooLarge bool
}

// An expansion is one of the clauses that "@" or "@builddeps@" stands for.
type expansion struct {
	// index is the place of the macro in Depends, or -1 if the test has no such field.
	index      int
	isForBuild bool
}

func (c *Comparison) questionOf(r *Reading) *question {
	if r.question != nil {
		return r.question
	}

	q := &question{isEmpty: true}
	relations := func(field string) deps.List { return c.solvable(q, r, r.Stanza.Field(field)) }
	switch s := r.Stanza; s.Role {
	case control.Source, control.SourceEntry:
		q.Request = BuildRequest(c.onTarget[r.TargetIndex].build, relations)
	case control.Test:
		q.Request = Request{pkg: &archive.Spec{Name: "the test", Arch: r.Target.World.Arch}, isNative: true}
		q.depends.add("Depends", append(relations("Depends"), c.expandMacros(q, r)...))
	default:
		q.Request = InstallRequest(r.Target.World.Arch, s.Value, relations)
		q.isNative = true
		c.completeSpec(q.pkg, r)
	}

	var digest maphash.Hash
	digest.SetSeed(digestSeed)
	if p := q.pkg; p != nil {
		fmt.Fprintln(&digest, p.Name, p.Version, p.MultiArch, p.Essential, p.Provides)
	}
	fmt.Fprintln(&digest, q.depends.ends, q.depends.clauses, q.conflicts.ends, q.conflicts.clauses)
	q.digest, r.question = digest.Sum64(), q
	return q
}

// solvable returns the clauses of a field, which may be nil, with empty ones in the place of those to leave out.
func (c *Comparison) solvable(q *question, r *Reading, f *control.Field) deps.List {
	if f == nil || !f.IsRelation() {
		return nil
	}
	if f.Is("Provides") {
		return f.Relations
	}

	list := make(deps.List, len(f.Relations))
	for i := range list {
		if clause := r.Clause(f, i); clause != nil {
			list[i] = c.solvableClause(q, clause)
		}
	}
	return list
}

// maxProviders bounds the siblings that may meet one relation.
const maxProviders = 100

func (c *Comparison) solvableClause(q *question, clause *Clause) (solvable deps.Clause) {
	first := clause.Alternatives[0]
	switch {
	case clause.IsConflict() && first.Status == BuiltHere && first.Op != version.Any:
		// It is meant for an earlier version, and other rules report it if it covers this one.
		return solvable
	case clause.IsConflict():
		q.isEmpty = false
		return *clause.Written()
	case !clause.IsRequired() || clause.IsUnmet() || clause.has(Undecided):
		return solvable
	}

	var siblings []int
	for _, a := range clause.Alternatives {
		relation := *a.Relation
		if a.Status == BuiltHere {
			if len(c.providers[a.Name]) > maxProviders {
				q.isTooLarge = true
				return deps.Clause{}
			}
			// Other rules report a sibling that is not built here, or that misses the bound.
			built := slices.DeleteFunc(slices.Clone(c.providers[a.Name]), func(i int) bool { return !c.Read(c.binaries[i].Stanza, clause.TargetIndex).exists })
			if len(built) == 0 {
				return deps.Clause{}
			}
			siblings, relation = append(siblings, built...), deps.Relation{Name: a.Name}
		}
		solvable.Alternatives = append(solvable.Alternatives, relation)
	}
	q.siblings, q.isEmpty = append(q.siblings, siblings...), false
	return solvable
}

// expandMacros returns the clauses that "@" and "@builddeps@" stand for. A test without Depends has "@".
func (c *Comparison) expandMacros(q *question, r *Reading) (list deps.List) {
	depends := r.Stanza.Field("Depends")
	indexOf := func(macro string) (index int, found bool) {
		if depends == nil {
			return -1, macro == "@"
		}
		index = slices.IndexFunc(depends.Relations, func(c deps.Clause) bool { return c.String() == macro })
		return index, index >= 0
	}
	if !r.exists || r.isSkippable() || c.entries[r.Stanza].isDamaged {
		return nil
	}
	if q.isTooLarge = c.hasTooManyMacros; q.isTooLarge {
		return nil
	}

	if index, found := indexOf("@"); found {
		for i, b := range c.binaries {
			if isName(b.Name()) && b.Name() != "" && c.Read(b.Stanza, r.TargetIndex).exists {
				list = append(list, deps.Clause{Alternatives: []deps.Relation{{Name: b.Name()}}})
				q.macros, q.siblings, q.isEmpty = append(q.macros, expansion{index: index}), append(q.siblings, i), false
			}
		}
	}
	if index, found := indexOf("@builddeps@"); found {
		for _, clause := range c.buildDependsInTest(r) {
			list, q.macros = append(list, c.solvableClause(q, clause)), append(q.macros, expansion{index, true})
		}
	}
	return list
}

// buildEssential is the dependency that autopkgtest adds to "@builddeps@".
var buildEssential = deps.Relation{Name: "build-essential"}

// buildDependsInTest returns the build dependencies as a test gets them: from every field, and
// with the packages of the source at hand.
func (c *Comparison) buildDependsInTest(test *Reading) (clauses []*Clause) {
	if c.source == nil {
		return nil
	}
	for _, f := range c.source.relations {
		if f.Spec.Relation.Family != control.BuildNeeds {
			continue
		}
		if clauses == nil {
			a := Alternative{Relation: &buildEssential, Offers: test.Target.OffersFor(test.Target.Suite, buildEssential.Name, false)}
			a.Status = c.statusOf(test, a, false)
			clauses = append(clauses, &Clause{Reading: test, Field: f, Alternatives: []Alternative{a}})
		}
		for i := range f.Relations {
			if clause := c.readClause(test, f, i, false); clause != nil {
				clauses = append(clauses, clause)
			}
		}
	}
	return clauses
}

// completeSpec fills in what only the build of a package decides.
func (c *Comparison) completeSpec(spec *archive.Spec, r *Reading) {
	old := r.Target.archive().Packages(spec.Name)
	if _, err := version.Parse(string(spec.Version)); err != nil || r.Stanza.Role == control.Binary {
		// A version below the suite's is not that of an upload to it: the changelog is a stub, or the package has its own numbers.
		spec.Version = ""
		if len(old) > 0 && version.Compare(old[0].Version, cmp.Or(c.version, "~")) <= 0 {
			spec.Version = c.version
		}
	}

	// A substvar is taken to stand for what the suite's version provides.
	if len(old) > 0 && placeholder.In(r.Stanza.Value("Provides")) {
		spec.Provides = slices.Concat(spec.Provides, old[0].Relations(archive.Provides))
	}
}
