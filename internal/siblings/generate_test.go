package siblings_test

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/siblings"
)

const current = "2.0-1"

var settings = siblings.Settings{Versions: siblings.Versions{Current: current}}

// allWorlds has a world for each way in which the generator's restrictions can fall out.
func allWorlds() (worlds []deps.World) {
	for _, arch := range []string{"amd64", "i386", "arm64", "hurd-i386", "hurd-amd64"} {
		for _, profiles := range [][]string{nil, {"nodoc"}, {"nojava"}, {"nodoc", "nojava"}} {
			worlds = append(worlds, deps.World{Arch: arch, Profiles: profiles})
		}
	}
	return worlds
}

// A generator writes sources whose packages are p0, p1 and so on. Any may provide another's
// name or "virtual", and "external" comes from elsewhere.
type generator struct {
	*rand.Rand
	packages int
}

func newGenerator(seed int) generator {
	r := rand.New(rand.NewPCG(uint64(seed), 0))
	return generator{r, 2 + r.IntN(5)}
}

// sometimes returns one of the choices once in so many calls, and otherwise "".
func (g generator) sometimes(in int, choices ...string) string {
	if g.IntN(in) > 0 {
		return ""
	}
	return choices[g.IntN(len(choices))]
}

func (g generator) name() string {
	if name := g.sometimes(8, "virtual", "external"); name != "" {
		return name
	}
	return fmt.Sprint("p", g.IntN(g.packages))
}

func (g generator) formula() string {
	return g.sometimes(6, " <!nodoc>", " <nodoc>", " <!nojava>", " <!nodoc !nojava>", " <nodoc> <!nojava>")
}

func (g generator) restrictions(isIndep bool) string {
	if isIndep {
		return g.formula()
	}
	return g.sometimes(5, " [amd64]", " [!i386]", " [linux-any]", " [any-i386 arm64]") + g.formula()
}

func (g generator) relation(isIndep bool) string {
	name := g.name()
	if name[0] == 'p' {
		name += g.sometimes(4, " (= ${binary:Version})", " (>= ${source:Version})", " (<< ${source:Version})", " (>= 1)", " (<< 1)", " (<< 3)")
	}
	return name + g.restrictions(isIndep)
}

func (g generator) stanza(number int) string {
	architecture := g.sometimes(3, "all", "linux-any", "amd64 i386", "any-i386")
	isIndep := architecture == "all"
	text := fmt.Sprintf("Package: p%d\nArchitecture: %s\n", number, cmp.Or(architecture, "any"))
	if formula := g.formula(); formula != "" {
		text += "Build-Profiles:" + formula + "\n"
	}

	field := func(name string, count int, clause func() string) {
		var clauses []string
		for range count {
			clauses = append(clauses, clause())
		}
		if count > 0 {
			text += name + ": " + strings.Join(clauses, ", ") + "\n"
		}
	}
	relation := func() string { return g.relation(isIndep) }
	choice := func() string { return relation() + g.sometimes(3, " | "+relation()) }
	field("Pre-Depends", g.IntN(6)/5, choice)
	field("Depends", g.IntN(3), choice)
	field("Conflicts", g.IntN(4)/3, relation)
	field("Breaks", g.IntN(4)/3, relation)
	field("Provides", g.IntN(4)/3, func() string {
		return g.name() + g.sometimes(2, " (= ${binary:Version})", " (= 0.5)") + g.restrictions(isIndep)
	})
	return text
}

func (g generator) source() (texts []string) {
	for i := range g.packages {
		texts = append(texts, g.stanza(i))
	}
	return texts
}

func parse(texts ...string) (stanzas []*control.Stanza) {
	for _, text := range texts {
		stanzas = append(stanzas, control.NewStanza(deb822.Parse(text).Stanzas[0], control.SourceFile, false))
	}
	return stanzas
}

func problemsOf(stanzas []*control.Stanza) []siblings.Problem {
	return new(siblings.Checker).Check(context.Background(), stanzas, settings).Problems
}

// A built is a package as dpkg-gencontrol would write it in one world.
type built struct {
	name                         string
	isIndep                      bool
	depends, conflicts, provides deps.List
}

var substvars = strings.NewReplacer("${binary:Version}", current, "${source:Version}", current)

func build(texts []string, world deps.World) (packages []built) {
	for _, text := range texts {
		s := parse(substvars.Replace(text))[0]
		list := func(names ...string) (all deps.List) {
			for _, name := range names {
				if f := s.Field(name); f != nil {
					all = append(all, f.Relations.Reduce(world)...)
				}
			}
			return all
		}
		if s.ExistsIn(world) {
			packages = append(packages, built{s.Name(), s.Value("Architecture") == "all", list("Pre-Depends", "Depends"), list("Conflicts", "Breaks"), list("Provides")})
		}
	}
	return packages
}
