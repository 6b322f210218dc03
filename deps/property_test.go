package deps_test

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/model"
	"github.com/deps-lsp/deps-lsp/version"
)

func drawQuestion(t *rapid.T) (p, q deps.List) {
	return parse(t, model.Field().Draw(t, "p")), parse(t, rapid.OneOf(model.Clause(), model.Field()).Draw(t, "q"))
}

// isSymbolic reports whether a version in the lists is a placeholder.
func isSymbolic(lists ...deps.List) bool {
	return strings.Contains(slices.Concat(lists...).String(), "Version}")
}

func TestImplicationIsSoundAndComplete(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, q := drawQuestion(t)
		got, want := p.Implies(q), model.Scope{}.Implies(p, q)
		// A placeholder is not split into cases, which a few true implications need.
		if (got == deps.True) != want && (!want || !isSymbolic(p, q)) {
			t.Fatalf("got %v, but the model says %v", got, want)
		}
		if got == deps.False && meetTogether(slices.Concat(p, q)) {
			t.Fatal("got false, but one version of each package can meet both")
		}
	})
}

// meetTogether reports whether, in some world, one version of each name can meet the list.
func meetTogether(list deps.List) bool {
	for _, w := range (model.Scope{}).Worlds(list) {
		for _, u := range model.Universes(list) {
			if canMeet(u, model.Reduce(list, w), nil) {
				return true
			}
		}
	}
	return false
}

func canMeet(u model.Universe, clauses [][]deps.Relation, chosen []model.Provider) bool {
	return len(clauses) == 0 || slices.ContainsFunc(u.Providers, func(p model.Provider) bool {
		rival := slices.ContainsFunc(chosen, func(other model.Provider) bool { return other.Name == p.Name && other != p })
		return !rival && u.Meets(p, clauses[0]...) && canMeet(u, clauses[1:], append(chosen, p))
	})
}

func TestCounterexamplesAreReal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, q := drawQuestion(t)
		counter, found := p.Counterexample(q)
		if found == (model.Scope{}).Implies(p, q) && (found || !isSymbolic(p, q)) {
			t.Fatalf("found is %v", found)
		}
		if !found {
			return
		}
		universes, unmet := model.Universes(p, q), model.Applying(counter.Unmet, counter.World)
		for _, installed := range counter.Installed {
			if !slices.ContainsFunc(universes, func(u model.Universe) bool {
				kinds := providersLike(u, installed)
				escaping := slices.DeleteFunc(slices.Clone(kinds), func(kind model.Provider) bool { return u.Meets(kind, unmet...) })
				// Each version that is allowed may need its own value of a placeholder.
				return len(escaping) > 0 && (len(escaping) == len(kinds) || isSymbolic(p, q))
			}) {
				t.Fatalf("%v can meet the clause in %v", installed, counter)
			}
		}
		for _, c := range model.Reduce(slices.DeleteFunc(p, deps.Clause.IsOpaque), counter.World) {
			if !slices.ContainsFunc(counter.Installed, func(installed deps.Witness) bool { return alwaysMeets(universes, installed, c) }) {
				t.Fatalf("%v leaves %v unmet", counter, c)
			}
		}
		if len(unmet) == 0 {
			t.Fatalf("the clause does not apply in %v", counter)
		}
	})
}

func providersLike(u model.Universe, installed deps.Witness) []model.Provider {
	return slices.DeleteFunc(slices.Clone(u.Providers), func(p model.Provider) bool {
		return p.Name != installed.Name || p.Versioned == installed.Unversioned || slices.ContainsFunc(installed.Constraints, func(c version.Constraint) bool {
			return !u.Meets(p, deps.Relation{Name: p.Name, Op: c.Op, Version: c.Version})
		})
	})
}

func alwaysMeets(universes []model.Universe, installed deps.Witness, clause []deps.Relation) bool {
	return !slices.ContainsFunc(universes, func(u model.Universe) bool {
		return slices.ContainsFunc(providersLike(u, installed), func(p model.Provider) bool { return !u.Meets(p, clause...) })
	})
}

func checkNothingIsRedundant(t *rapid.T, list deps.List, union bool) {
	if left := model.Redundant(list, union); left != nil {
		t.Fatalf("%v of %q are redundant", left, list)
	}
	for _, c := range list {
		var alternatives deps.List
		for _, r := range c.Alternatives {
			if alternatives = append(alternatives, r.Clause()); !(model.Scope{}).Applies(r) {
				t.Fatalf("%v never applies", r)
			}
		}
		if left := model.Redundant(alternatives, true); left != nil {
			t.Fatalf("%v of %q are redundant", left, c)
		}
	}
}

func TestSimplifyKeepsTheMeaningAndNothingElse(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		list := parse(t, model.Field().Draw(t, "field"))
		simple := list.Simplify(nil)
		if !model.SameMeaning(list, simple, false) {
			t.Fatalf("%q means something else", simple)
		}
		checkNothingIsRedundant(t, simple, false)
	})
}

func TestRedundanciesAreSoundAndComplete(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		list := parse(t, model.Field().Draw(t, "field"))
		found := list.Redundancies()
		reported := func(i int) bool {
			return slices.ContainsFunc(found, func(r deps.Redundancy) bool { return r.Index == i })
		}

		for n, r := range found {
			if n > 0 && found[n-1].Index >= r.Index || !slices.IsSorted(r.ImpliedBy) {
				t.Fatalf("%v is out of order", found)
			}
			if len(r.ImpliedBy) == 0 || slices.ContainsFunc(r.ImpliedBy, reported) {
				t.Fatalf("%v does not cite clauses that stay", found)
			}
			var reasons deps.List
			for _, i := range r.ImpliedBy {
				reasons = append(reasons, list[i])
			}
			if !(model.Scope{}).Implies(reasons, deps.List{list[r.Index]}) {
				t.Fatalf("%q does not imply %q", reasons, list[r.Index])
			}
		}

		var rest deps.List
		for i, c := range list {
			if !reported(i) {
				rest = append(rest, c)
			}
		}
		if missed := model.Redundant(rest, false); missed != nil {
			t.Fatalf("clauses %v of %q are still redundant", missed, rest)
		}
	})
}

func TestSimplifyWithAssumptions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		list, assumed := drawQuestion(t)
		simple := list.Simplify(nil, assumed...)
		both := slices.Concat(simple, assumed)
		if !model.SameMeaning(slices.Concat(list, assumed), both, false) {
			t.Fatalf("%q means something else", simple)
		}
		if left := model.Redundant(both, false); len(left) > 0 && left[0] < len(simple) {
			t.Fatalf("%v is redundant", simple[left[0]])
		}
	})
}

func TestSimplifyUnionKeepsTheMeaningAndNothingElse(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		list := parse(t, model.UnionField().Draw(t, "field"))
		simple := list.SimplifyUnion()
		if !model.SameMeaning(list, simple, true) {
			t.Fatalf("%q means something else", simple)
		}
		checkNothingIsRedundant(t, simple, true)
	})
}

func TestReduceAgreesWithTheModel(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		list := parse(t, model.Field().Draw(t, "field"))
		w := rapid.SampledFrom(model.Scope{}.Worlds(list)).Draw(t, "world")
		if !slices.EqualFunc(list.Reduce(w), model.Reduce(list, w), func(got deps.Clause, want []deps.Relation) bool {
			return slices.EqualFunc(got.Alternatives, want, func(a, b deps.Relation) bool {
				return !a.IsRestricted() && b.AppliesIn(w) && (got.IsOpaque() || a.Span == b.Span)
			})
		}) {
			t.Fatalf("got %v", list.Reduce(w))
		}
	})
}
