package siblings_test

import (
	"context"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/siblings"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
	"github.com/deps-lsp/deps-lsp/version"
)

var sources = flag.Int("sources", 500, "how many random sources to compare with brute force")

func (p built) matches(c deps.Clause) bool {
	return slices.ContainsFunc(c.Alternatives, func(r deps.Relation) bool {
		allows := func(v version.Version) bool { return r.Op == version.Any || v != "" && r.Op.Holds(v, r.Version) }
		return r.Name == p.name && allows(current) || slices.ContainsFunc(p.provides, func(provided deps.Clause) bool {
			return provided.Alternatives[0].Name == r.Name && allows(provided.Alternatives[0].Version)
		})
	})
}

func isMet(c deps.Clause, packages []built) bool {
	return slices.ContainsFunc(c.Alternatives, func(r deps.Relation) bool { return r.Name[0] != 'p' }) ||
		slices.ContainsFunc(packages, func(p built) bool { return p.matches(c) })
}

func isInstallation(packages []built) bool {
	for _, p := range packages {
		for _, c := range p.depends {
			if !isMet(c, packages) {
				return false
			}
		}
		for _, c := range p.conflicts {
			if slices.ContainsFunc(packages, func(other built) bool { return other.name != p.name && other.matches(c) }) {
				return false
			}
		}
	}
	return true
}

// installable tries every subset of the packages, and returns the verdict on each.
func installable(packages []built) map[string]bool {
	verdicts := map[string]bool{}
	for set := range 1 << len(packages) {
		var subset []built
		for i, p := range packages {
			if set>>i&1 == 1 {
				subset = append(subset, p)
			}
		}
		isValid := isInstallation(subset)
		for _, p := range subset {
			verdicts[p.name] = verdicts[p.name] || isValid
		}
	}
	return verdicts
}

func worldOf(p siblings.Problem) deps.World {
	return deps.World{Arch: p.World.Arch, Profiles: p.World.On}
}

func TestEachProblemShowsInItsWorld(t *testing.T) {
	kinds := map[siblings.Kind]int{}
	for seed := range *sources {
		texts := newGenerator(seed).source()
		for _, problem := range problemsOf(parse(texts...)) {
			kinds[problem.Kind]++
			owner, worlds := problem.Steps[0].Owner, []deps.World{worldOf(problem)}
			// The message names only what matters, so the rest must not.
			for _, w := range allWorlds() {
				isAlike := !problem.World.ArchMatters && slices.Equal(w.Profiles, problem.World.On)
				if (problem.World.Everywhere || isAlike) && owner.Stanza.ExistsIn(w) {
					worlds = append(worlds, w)
				}
			}
			for _, w := range worlds {
				if verdict, isBuilt := installable(build(texts, w))[owner.Name]; verdict || !isBuilt {
					t.Fatalf("seed %d: %s is reported, but is built: %v, and installable: %v, in %v\n%s", seed, owner.Name, isBuilt, verdict, w, strings.Join(texts, "\n"))
				}
			}
		}
	}
	if t.Log(kinds); len(kinds) != 3 {
		t.Errorf("the sources give only the kinds %v", kinds)
	}
}

// excuse drops what an Architecture: all package needs, but can have only on other architectures.
func excuse(texts []string, world deps.World) []built {
	packages := build(texts, world)
	for i, p := range packages {
		packages[i].depends = slices.DeleteFunc(p.depends, func(c deps.Clause) bool {
			return p.isIndep && !isMet(c, packages) && slices.ContainsFunc(allWorlds(), func(other deps.World) bool {
				return isMet(c, build(texts, deps.World{Arch: other.Arch, Profiles: world.Profiles}))
			})
		})
	}
	return packages
}

// neededBy returns a package and all that it may bring in, in any world.
func neededBy(name string, stanzas []*control.Stanza) []string {
	needed := []string{name}
	for i := 0; i < len(needed); i++ {
		from := stanzas[slices.IndexFunc(stanzas, func(s *control.Stanza) bool { return s.Name() == needed[i] })]
		for _, s := range stanzas {
			for offered := range s.OwnNames() {
				if strings.Contains(from.Value("Depends")+from.Value("Pre-Depends"), offered) && !slices.Contains(needed, s.Name()) {
					needed = append(needed, s.Name())
				}
			}
		}
	}
	return needed
}

func TestEachUninstallablePackageLeadsToAProblem(t *testing.T) {
	for seed := range *sources {
		texts := newGenerator(seed).source()
		stanzas := parse(texts...)
		problems := problemsOf(stanzas)
		for _, world := range allWorlds() {
			for name, verdict := range installable(excuse(texts, world)) {
				isCause := func(p siblings.Problem) bool { return slices.Contains(neededBy(name, stanzas), p.Steps[0].Owner.Name) }
				if !verdict && !slices.ContainsFunc(problems, isCause) {
					t.Fatalf("seed %d: nothing says why %s is uninstallable in %v\n%s", seed, name, world, strings.Join(texts, "\n"))
				}
			}
		}
	}
}

func TestRestrictedClausesApplyExactlyWhereTheyCanBeMet(t *testing.T) {
	fixes := 0
	for seed := range *sources {
		texts := newGenerator(seed).source()
		for _, problem := range problemsOf(parse(texts...)) {
			step := problem.Steps[0]
			if problem.Restricted == "" || step.Owner.Stanza.Value("Architecture") == "all" {
				continue
			}
			fixes++

			before := testenv.Must(deps.Parse(substvars.Replace(step.Clause().Parsed().String()), deps.Options{}))
			after := testenv.Must(deps.Parse(substvars.Replace(problem.Restricted), deps.Options{}))
			for _, w := range allWorlds() {
				packages, old, reduced := build(texts, w), before.Reduce(w), after.Reduce(w)
				canBeMet := len(old) > 0 && isMet(old[0], packages)
				if step.Owner.Stanza.ExistsIn(w) && (canBeMet != (len(reduced) > 0) || canBeMet && !isMet(reduced[0], packages)) {
					t.Fatalf("seed %d: %s for %s is wrong in %v\n%s", seed, after, before, w, strings.Join(texts, "\n"))
				}
			}
		}
	}
	if t.Log(fixes); fixes == 0 {
		t.Error("no source has a fix")
	}
}

func describe(c *siblings.Checker, stanzas []*control.Stanza) (text string) {
	r := c.Check(context.Background(), stanzas, settings)
	for _, p := range r.Undecided {
		text += fmt.Sprintln("undecided", p.Index)
	}
	for _, p := range r.Problems {
		text += fmt.Sprintln(p.Kind, p.World, p.IsRare, p.Restricted)
		for _, s := range p.Steps {
			text += fmt.Sprintln(s.Owner.Index, s.Owner.Stanza == stanzas[s.Owner.Index], s.Clause().Field.Name, s.Clause().Index, s.Clause().Parsed())
			for _, o := range s.Offers {
				text += fmt.Sprintln(o.Index, o.Name, o.Provided)
			}
		}
	}
	return text
}

func TestEditsGiveWhatAFreshCheckGives(t *testing.T) {
	for seed := range *sources / 4 {
		g := newGenerator(seed)
		texts := g.source()
		stanzas, checker := parse(texts...), new(siblings.Checker)
		for range 20 {
			// An edit replaces up to two stanzas with up to two, or rewrites the dependencies of one.
			start := g.IntN(len(texts) + 1)
			end := min(len(texts), start+g.IntN(3))
			added := []string{g.stanza(g.IntN(g.packages)), g.stanza(g.IntN(g.packages))}[:g.IntN(3)]
			if end == start+1 && g.IntN(4) > 0 {
				added = []string{strings.Replace(texts[start], "Depends: ", "Depends: "+g.relation(true)+", ", 1)}
			}
			texts, stanzas = slices.Replace(texts, start, end, added...), slices.Replace(stanzas, start, end, parse(added...)...)

			// A check that is cancelled must leave nothing wrong behind.
			if g.IntN(3) == 0 {
				cancelled, cancel := context.WithCancel(t.Context())
				cancel()
				checker.Check(cancelled, stanzas, settings)
				continue
			}
			if got, want := describe(checker, stanzas), describe(new(siblings.Checker), stanzas); got != want {
				t.Fatalf("seed %d: after edits\n%s\nbut afresh\n%s\n%s", seed, got, want, strings.Join(texts, "\n"))
			}
		}
	}
}
