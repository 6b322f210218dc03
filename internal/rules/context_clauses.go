package rules

import (
	"iter"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
)

// clausesIn is [Pass.soundClauses] for some fields, and without placeholders side by side.
func clausesIn(p *Pass, wanted func(*control.Field) bool) iter.Seq[clauseAt] {
	return func(yield func(clauseAt) bool) {
		for i := range p.Fields {
			f := &p.Fields[i]
			if len(f.Relations) == 0 || f.Broken || !wanted(f) {
				continue
			}
			for j := range f.Relations {
				if c := &f.Relations[j]; !c.Broken && c.Verbatim == "" && !yield(clauseAt{c, f, j}) {
					return
				}
			}
		}
	}
}

func isNeed(f *control.Field) bool      { return f.Spec.Relation.Family == control.Needs }
func isHardNeed(f *control.Field) bool  { return isNeed(f) && f.Spec.Relation.Hard }
func isBuildNeed(f *control.Field) bool { return f.Spec.Relation.Family == control.BuildNeeds }

func (c clauseAt) removeForReview() Fix {
	return Fix{Title: "Remove " + c.String(), Removals: []control.Removal{c.removal(control.WholeClause)}}
}

// showsEverything reports whether what is absent from the file is truly absent.
func showsEverything(p *Pass) bool {
	return p.Kind != control.TemplateFile && !p.Broken() && !p.Outline().Broken()
}

// buildsUdeb reports whether the package is for the installer, which Policy does not bind.
func buildsUdeb(s *control.Stanza) bool {
	for i := range s.Fields {
		if f := &s.Fields[i]; f.Value == "udeb" && strings.HasSuffix(strings.ToLower(f.Name), "package-type") {
			return true
		}
	}
	return strings.HasSuffix(s.Value("Section"), "debian-installer")
}
