package analysis

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

// names is a list without repeats, in the order of first appearance.
type names struct {
	list []string
	seen map[string]bool
}

func (n *names) add(more ...string) {
	for _, name := range more {
		if name != "" && !n.seen[name] {
			if n.seen == nil {
				n.seen = map[string]bool{}
			}
			n.list, n.seen[name] = append(n.list, name), true
		}
	}
}

// Targets returns the architectures and the profiles worth offering: those that d names, then the common ones.
func (d *Document) Targets() (arches, profiles []string) {
	var ownArches, ownProfiles names
	note := func(terms []string, formula deps.Formula) {
		ownArches.add(mapped(terms, withoutNegation)...)
		ownProfiles.add(mapped(slices.Concat(formula...), withoutNegation)...)
	}
	for _, s := range d.All() {
		scope := s.Scope()
		note(scope.Arches, scope.Profiles)
		for i := range s.Fields {
			for _, clause := range s.Fields[i].Relations {
				for _, r := range clause.Alternatives {
					if r.IsRestricted() && !clause.Broken {
						note(r.Arches, r.Profiles)
					}
				}
			}
		}
	}
	ownArches.add(mapped(control.CommonArches(), func(a arch.Arch) string { return a.Name })...)
	ownProfiles.add(mapped(control.Profiles, func(p control.Value) string { return p.Name })...)
	return slices.DeleteFunc(ownArches.list, func(name string) bool { return control.CheckHost(name) != nil }),
		slices.DeleteFunc(ownProfiles.list, placeholder.In)
}
