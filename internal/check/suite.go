package check

import (
	"iter"
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/suite"
)

// Packages yields every binary stanza. The check then runs again when the summary of any of them changes.
func (v *View) Packages() iter.Seq[suite.Sibling] {
	const everyName = ^Facets(1<<namedFacets - 1)
	return func(yield func(suite.Sibling) bool) {
		for _, s := range v.reading(everyName).summaries {
			sibling := suite.Sibling{Name: s.Name, Architecture: s.Architecture, MultiArch: s.MultiArch, Profiles: s.Profiles, Provides: s.Provides}
			if s.Role == control.Binary && !yield(sibling) {
				return
			}
		}
	}
}

// Judge compares the relations of c with a target, but for those that damage has put in doubt.
func (c *Checked) Judge(target *suite.Target, view *View) *suite.Judge {
	return judge(c.Stanza, c.doubt, c.folder, target, view)
}

// Judge is [Checked.Judge] for a [Rule.Suite] function. The rules share the result.
func (p *Pass) Judge() *suite.Judge {
	return Shared(p, func(s *control.Stanza) *suite.Judge { return judge(s, p.doubt, p.folder, p.Target, &p.view) })
}

func judge(s *control.Stanza, doubt *doubt, folder *packaging.Folder, target *suite.Target, view *View) *suite.Judge {
	// The installer's packages have lists of their own.
	isUdeb := s.Role.Is(control.Binary|control.Built) && s.IsUdeb(view.Source().Section)
	j := suite.NewJudge(target, s, view, func(f *control.Field) bool { return !isUdeb && !doubt.covers(f.NameSpan()) })
	j.Version = folder.BinaryVersion()
	return j
}

// runSuiteRules runs the Suite functions against the main target.
func (p *SourcePass) runSuiteRules(rules []*Rule) {
	targets := Input[[]*suite.Target](p)
	if len(targets) == 0 {
		return
	}
	type results struct {
		target *suite.Target
		rules  []*Rule
		StanzaCache[*Checked]
	}
	memo := Memo[results](p)
	if memo.target != targets[0] || !slices.Equal(memo.rules, rules) {
		*memo = results{target: targets[0], rules: rules}
	}

	err := guard(&Rule{Code: "suite"}, func() {
		for _, f := range p.Files() {
			for i := range f.Count() {
				c := memo.Get(p, f, i, func(s *Checked, view *View) *Checked {
					c := s.skip().run(&Pass{Target: targets[0]}, rules, view.outline, func(r *Rule) func(*Pass) { return r.Suite })
					view.Read = c.read
					return c
				})
				p.run.failures = append(p.run.failures, c.failures...)
				for _, finding := range c.Findings {
					p.run.add(Placed{Finding: finding, File: f.file, Stanza: i})
				}
			}
		}
	})
	if err != nil {
		p.run.failures = append(p.run.failures, err)
	}
}
