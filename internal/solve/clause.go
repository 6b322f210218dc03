package solve

import (
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/version"
)

// A relation is a [deps.Relation] whose restrictions have been applied.
type relation struct {
	name, qualifier string
	bound           version.Version
	op              version.Op
}

// A clause without alternatives is not judged. It only keeps the place of one of the caller's.
type clause struct {
	alternatives []relation
	// id numbers the distinct clauses of the lists, so that each is resolved once. It is 0 for any other.
	id int32
}

// appendClauses converts a list, clause for clause. Whatever a placeholder leaves in doubt is
// read in the way that lets more be installed.
func appendClauses(clauses []*clause, list deps.List, world deps.World, isConflict bool) []*clause {
	converted, relations := make([]clause, len(list)), make([]relation, 0, len(list))
	for i, c := range list {
		clauses = append(clauses, &converted[i])
		if c.IsOpaque() {
			continue
		}

		start := len(relations)
		for _, r := range c.Alternatives {
			if placeholder.In(string(r.Version)) {
				if isConflict {
					continue
				}
				r.Op, r.Version = version.Any, ""
			}
			if r.AppliesIn(world) {
				relations = append(relations, relation{r.Name, r.Qualifier, r.Version, r.Op})
			}
		}
		converted[i].alternatives = relations[start:]
	}
	return clauses
}

func (r relation) export() deps.Relation {
	return deps.Relation{Name: r.name, Qualifier: r.qualifier, Op: r.op, Version: r.bound}
}

func (c *clause) export() deps.Clause {
	var exported deps.Clause
	for _, r := range c.alternatives {
		exported.Alternatives = append(exported.Alternatives, r.export())
	}
	return exported
}

// allows reports whether the version of a real package meets the bound of r.
func (r *relation) allows(p *Package, isConflict bool) bool {
	if r.op != version.Any && p.Version == "" {
		return !isConflict
	}
	return r.op == version.Any || r.op.Holds(p.Version, r.bound)
}

// allowsProvider is like allows. A Provides without a version meets no bound.
func (r *relation) allowsProvider(p Provider, isConflict bool) bool {
	if r.op != version.Any && p.Version == "" {
		return p.AnyVersion && !isConflict
	}
	return r.op == version.Any || r.op.Holds(p.Version, r.bound)
}
