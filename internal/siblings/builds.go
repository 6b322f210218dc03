package siblings

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/logic"
)

// Unused is a build relation that applies only where no package of its field's kind is built.
type Unused struct {
	Clause
	// Stanza is the index of the source stanza, and Alternative that of the relation in its clause.
	Stanza, Alternative int
	// World is one in which it applies.
	World logic.World
}

// builds knows where the source builds packages of each kind.
type builds struct {
	// scopes counts the packages that are built alike, since even thousands have only a few scopes.
	scopes map[scopeKey]*scopeCount
	// fields holds the last result for each field, by its name.
	fields map[string]fieldResult
}

type scopeKey struct {
	arches, profiles       string
	isIndep, isApproximate bool
}

type scopeCount struct {
	logic.Scope
	packages int
}

type fieldResult struct {
	text   string
	unused []Unused
}

func (b *builds) count(p *Package, change int) {
	key := scopeKey{isApproximate: true}
	if !p.Scope.Approximate {
		key = scopeKey{arches: strings.Join(p.Scope.Arches, " "), profiles: deps.Formula(p.Scope.Profiles).String(), isIndep: p.isIndep}
	}
	if b.scopes == nil {
		b.scopes = map[scopeKey]*scopeCount{}
	}

	if b.scopes[key] == nil {
		b.scopes[key], b.fields = &scopeCount{Scope: p.Scope}, nil
	}
	if b.scopes[key].packages += change; b.scopes[key].packages == 0 {
		delete(b.scopes, key)
		b.fields = nil
	}
}

func (b *builds) findUnused(stanzas []*control.Stanza) (unused []Unused) {
	index := slices.IndexFunc(stanzas, func(s *control.Stanza) bool { return s.Role == control.Source })
	if index < 0 || b.scopes[scopeKey{isApproximate: true}] != nil {
		return nil
	}
	if b.fields == nil {
		b.fields = map[string]fieldResult{}
	}

	for _, name := range []string{"Build-Depends-Arch", "Build-Depends-Indep", "Build-Conflicts-Arch", "Build-Conflicts-Indep"} {
		f := stanzas[index].Field(name)
		if f == nil || f.Broken {
			continue
		}
		if b.fields[name].text != f.RelationText {
			b.fields[name] = fieldResult{f.RelationText, b.unusedIn(f, strings.HasSuffix(name, "-Indep"))}
		}
		for _, u := range b.fields[name].unused {
			u.Stanza, u.Field = index, f
			unused = append(unused, u)
		}
	}
	return unused
}

func (b *builds) unusedIn(f *control.Field, isIndep bool) (unused []Unused) {
	var scopes []logic.Scope
	for key, count := range b.scopes {
		if key.isIndep != isIndep {
			continue
		}
		if key.arches == "" && key.profiles == "" {
			return nil
		}
		scopes = append(scopes, count.Scope)
	}
	// A field for a kind of package that the source lacks is reported as a whole.
	if scopes == nil {
		return nil
	}

	for i := range f.Relations {
		for j, r := range f.Relations[i].Alternatives {
			if !r.IsRestricted() || f.Relations[i].IsOpaque() || !areKnown(r.Arches) {
				continue
			}
			logic.NewSolver(logic.Scope{Arches: r.Arches, Profiles: r.Profiles}).Ask(len(scopes), func(sets logic.Sets) {
				isBuilt := func(scope logic.Scope) bool { return !sets.Where(scope.Arches, scope.Profiles).IsEmpty() }
				if !sets.All().IsEmpty() && !slices.ContainsFunc(scopes, isBuilt) {
					world := sets.Example(sets.All())
					world.Everywhere, world.ArchMatters = false, len(r.Arches) > 0
					unused = append(unused, Unused{Clause: Clause{Index: i}, Alternative: j, World: world})
				}
			})
		}
	}
	return unused
}
