package solve

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
	"github.com/deps-lsp/deps-lsp/version"
)

// A bruteForce tries every subset of a small archive. It shares neither the graph nor the search.
type bruteForce struct {
	archive  *Archive
	native   string
	packages []*archive.Package
}

// A rule holds for a subset, given as bits, that lacks one of ifAll or has one of thenAny.
type rule struct{ ifAll, thenAny uint }

func satisfiable(size int, rules []rule) bool {
	for set := range uint(1) << size {
		if !slices.ContainsFunc(rules, func(r rule) bool { return set&r.ifAll == r.ifAll && set&r.thenAny == 0 }) {
			return true
		}
	}
	return false
}

func (b bruteForce) arch(p *archive.Package) string {
	return strings.Replace(p.Arch, "all", b.native, 1)
}

func (b bruteForce) where(test func(*archive.Package) bool) (set uint) {
	for i, p := range b.packages {
		if test(p) {
			set |= 1 << i
		}
	}
	return set
}

func (b bruteForce) answersTo(p *archive.Package, r deps.Relation) bool {
	return p.Name == r.Name && r.Op.Holds(p.Version, r.Version) || slices.ContainsFunc(b.archive.Providers(r.Name), func(provider archive.Offer) bool {
		return provider.Package == p && (r.Op == version.Any || provider.Version != "" && r.Op.Holds(provider.Version, r.Version))
	})
}

// relationRules returns the rules for the relations of an owner, which is installed if self is.
func (b bruteForce) relationRules(self uint, name, arch string, depends, conflicts deps.List) (rules []rule) {
	for _, c := range depends {
		rules = append(rules, rule{self, b.where(func(p *archive.Package) bool {
			return slices.ContainsFunc(c.Alternatives, func(r deps.Relation) bool {
				return b.answersTo(p, r) && map[string]bool{
					"":        p.MultiArch == archive.Foreign || b.arch(p) == arch,
					"any":     p.MultiArch == archive.Allowed,
					"native":  p.MultiArch == archive.Foreign || b.arch(p) == b.native,
					b.arch(p): true,
				}[r.Qualifier]
			})
		})})
	}
	for _, c := range conflicts {
		for i, p := range b.packages {
			if r := c.Alternatives[0]; p.Name != name && b.answersTo(p, r) && slices.Contains([]string{"", "any", b.arch(p)}, r.Qualifier) {
				rules = append(rules, rule{ifAll: self | 1<<i})
			}
		}
	}
	return rules
}

func (b bruteForce) archiveRules() (rules []rule) {
	for i, p := range b.packages {
		conflicts := p.Relations(archive.Conflicts, archive.Breaks)
		rules = append(rules, b.relationRules(1<<i, p.Name, b.arch(p), p.Depends(), conflicts)...)

		for j, q := range b.packages[:i] {
			if p.Name == q.Name && (p.MultiArch != archive.Same || q.MultiArch != archive.Same || p.Version != q.Version) {
				rules = append(rules, rule{ifAll: 1<<i | 1<<j})
			}
		}
		if p.Essential {
			rules = append(rules, rule{thenAny: b.where(func(q *archive.Package) bool { return q.Name == p.Name && q.Essential })})
		}
	}
	return rules
}

// check compares a result with brute force. An explanation must be a failure in itself, and no
// longer one without any of its facts.
func (b bruteForce) check(result Result, rules []rule, given ...rule) error {
	if want := satisfiable(len(b.packages), slices.Concat(rules, given)); want != (result.Verdict == Installable) || result.Verdict == Unknown {
		return fmt.Errorf("the verdict is %d, but brute force says %v", result.Verdict, want)
	}
	if result.Explanation == nil {
		return nil
	}

	bits := func(ids ...id) uint {
		return b.where(func(p *archive.Package) bool { return slices.Contains(ids, p.ID) })
	}
	var facts []rule
	for _, f := range result.Explanation.facts {
		if f.isNeed() {
			facts = append(facts, rule{bits(f.owner), bits(*f.need.candidates...)})
		} else {
			facts = append(facts, rule{ifAll: bits(f.owner, f.conflict.other)})
		}
	}
	text := result.Explanation.Text("test")
	if text == "" || satisfiable(len(b.packages), slices.Concat(facts, given)) {
		return fmt.Errorf("%q explains no failure", text)
	}
	for i := range facts {
		if !satisfiable(len(b.packages), slices.Concat(facts[:i], facts[i+1:], given)) {
			return fmt.Errorf("%q does not need its fact %d", text, i)
		}
	}
	return nil
}

func TestVerdictsAndExplanationsAgainstBruteForce(t *testing.T) {
	var verdicts [3]int
	for seed := range 1500 {
		qualifiers := []string{"any", "amd64", "arm64"}
		g, options := generator{rand.New(rand.NewPCG(uint64(seed), 1)), 3 + seed%4, []string{"amd64", "all"}, qualifiers, false}, native
		essentials := "build-essential:native"
		if seed%3 == 0 {
			g.arches, options, essentials = append(g.arches, "arm64"), cross, essentials+", crossbuild-essential-arm64:native"
		}
		packages, sources := g.packages(9), g.sources(4)
		archive := archiveOf(packages)
		b := bruteForce{archive, "amd64", allOf(archive)}
		rules := b.archiveRules()

		for i, p := range b.packages {
			result := archive.CheckInstall(p, options)
			if err := b.check(result, rules, rule{thenAny: 1 << i}); err != nil {
				t.Fatalf("seed %d, %s:%s %s: %v\n%s", seed, p.Name, p.Arch, p.Version, err, packages)
			}
			verdicts[result.Verdict]++
		}
		for _, source := range sourcesOf(sources) {
			depends, conflicts := testenv.Must(source.Field("Build-Depends")), testenv.Must(source.Field("Build-Conflicts"))
			own := b.relationRules(0, "", options.World.Arch, append(parse(essentials), depends.Reduce(options.World)...), conflicts.Reduce(options.World))
			if err := b.check(archive.CheckBuild(depends, conflicts, options), slices.Concat(rules, own)); err != nil {
				t.Fatalf("seed %d, %s: %v\n%s\n%s", seed, source.Name, err, packages, sources)
			}
		}
	}
	if min(verdicts[Installable], verdicts[Uninstallable]) < 2000 {
		t.Errorf("the archives are one-sided: %v", verdicts)
	}
}

// formula encodes random clauses of three literals as packages, which takes real search to decide.
func formula(random *rand.Rand, variables, clauses int) (packages string, depends deps.List, rules []rule) {
	for v := range variables {
		packages += fmt.Sprintf("Package: var%d\nVersion: 0\nArchitecture: all\n\nPackage: var%[1]d\nVersion: 1\nArchitecture: all\n\n", v)
	}
	for range clauses {
		var literals []string
		var r rule
		for _, v := range random.Perm(variables)[:3] {
			value := random.IntN(2)
			literals = append(literals, fmt.Sprintf("var%d (= %d)", v, value))
			r.ifAll, r.thenAny = r.ifAll|uint(1-value)<<v, r.thenAny|uint(value)<<v
		}
		depends, rules = append(depends, parse(strings.Join(literals, " | "))...), append(rules, r)
	}
	return packages + "Package: build-essential\nVersion: 1\nArchitecture: all\n", depends, rules
}

func TestHardFormulasAgainstBruteForce(t *testing.T) {
	for seed := range 100 {
		packages, depends, rules := formula(rand.New(rand.NewPCG(uint64(seed), 2)), 12, 55)
		want := map[bool]Verdict{true: Installable, false: Uninstallable}[satisfiable(12, rules)]
		if got := archiveOf(packages).CheckBuild(depends, nil, native).Verdict; got != want {
			t.Errorf("seed %d: the verdict is %d, not %d", seed, got, want)
		}
	}
}

func TestResultsDoNotDependOnEarlierChecks(t *testing.T) {
	describe := func(result Result) string {
		if result.Explanation != nil {
			return result.Explanation.Text("test")
		}
		text := ""
		for _, p := range result.Picked {
			text += fmt.Sprint(p.ID, " ")
		}
		return text
	}
	for seed := range 100 {
		g := generator{Rand: rand.New(rand.NewPCG(uint64(seed), 3)), names: 10, arches: []string{"amd64"}}
		packages := g.packages(30)
		shared := archiveOf(packages)
		for i, p := range allOf(shared) {
			fresh := archiveOf(packages)
			if got, want := describe(shared.CheckInstall(p, native)), describe(fresh.CheckInstall(allOf(fresh)[i], native)); got != want {
				t.Fatalf("seed %d: %q, but alone %q", seed, got, want)
			}
		}
	}
}

func specsOf(a *Archive) (specs []archive.Spec) {
	for p := range a.All() {
		specs = append(specs, archive.Spec{
			Name: p.Name, Version: p.Version, Arch: p.Arch, MultiArch: p.MultiArch,
			Depends: p.Depends(), Conflicts: p.Relations(archive.Conflicts, archive.Breaks), Provides: p.Relations(archive.Provides),
		})
	}
	return specs
}

// An archive with a few more packages borrows from the graph below it, which must not show.
func TestAddedPackagesCountAsIfReadTogether(t *testing.T) {
	var filler strings.Builder
	for i := range 500 {
		fmt.Fprintf(&filler, "Package: filler%d\nVersion: 1\nArchitecture: all\n\n", i)
	}
	for seed := range 100 {
		g := generator{Rand: rand.New(rand.NewPCG(uint64(seed), 4)), names: 10, arches: []string{"amd64"}}
		below := g.packages(30) + filler.String()
		base := archiveOf(below)
		for range 3 {
			added := strings.ReplaceAll(g.packages(3), "Essential: yes\n", "")
			// An added package inherits Essential, and one in a list does not.
			if slices.ContainsFunc(base.Essential(), func(name string) bool { return strings.Contains(added, "Package: "+name+"\n") }) {
				continue
			}
			layered, together := base.With(native.World, specsOf(archiveOf(added))), archiveOf(added+below)
			for _, p := range allOf(together)[:len(allOf(together))-500] {
				same := layered.Packages(p.Name)[slices.IndexFunc(layered.Packages(p.Name), p.IsCopyOf)]
				if got, want := layered.CheckInstall(same, native).Verdict, together.CheckInstall(p, native).Verdict; got != want {
					t.Fatalf("seed %d, %s %s: the verdict is %d, not %d", seed, p.Name, p.Version, got, want)
				}
			}
		}
	}
}
