package cli

import (
	"errors"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/printable"
)

type simplifyCommand struct {
	Union bool `long:"union" description:"Read the relations as in Conflicts or Breaks, where each counts alone"`
	Args  struct {
		Relations string `positional-arg-name:"RELATIONS" description:"The value of a relationship field, or - for standard input"`
	} `positional-args:"yes" required:"yes"`
}

func (c *simplifyCommand) run() (exitCode, error) {
	list, err := parseRelations(c.Args.Relations, c.Union)
	if err != nil {
		return couldNotRun, err
	}
	if c.Union {
		list = list.SimplifyUnion()
	} else {
		list = list.Simplify(nil)
	}
	printf("%s\n", printable.Escape(list.String()))
	return clean, nil
}

type impliesCommand struct {
	Args struct {
		P string `positional-arg-name:"P" description:"Dependencies that are met"`
		Q string `positional-arg-name:"Q" description:"Dependencies that may follow from them"`
	} `positional-args:"yes" required:"yes"`
}

func (c *impliesCommand) run() (exitCode, error) {
	p, errP := parseRelations(c.Args.P, false)
	q, errQ := parseRelations(c.Args.Q, false)
	if err := errors.Join(errP, errQ); err != nil {
		return couldNotRun, err
	}
	if example, found := p.Counterexample(q); found {
		printf("no\n%s\n", printable.Escape(describeCounterexample(example, slices.Concat(p, q))))
		return problemsFound, nil
	}
	if p.Implies(q) == deps.True {
		printf("yes\n")
		return clean, nil
	}
	printf("unknown\n")
	return couldNotRun, errors.New("the answer hangs on the value of a placeholder, or is past the budget of the engine")
}

func describeCounterexample(example deps.Counterexample, both deps.List) string {
	var installed []string
	for _, provider := range example.Installed {
		installed = append(installed, describeProvider(provider))
	}
	text := "With nothing installed"
	if installed != nil {
		text = "With only " + strings.Join(installed, " and ") + " installed"
	}
	if len(both.ArchRestricted()) > 0 {
		text += ", on " + example.World.Arch
	}
	hasProfiles := func(c deps.Clause) bool {
		return slices.ContainsFunc(c.Alternatives, func(r deps.Relation) bool { return len(r.Profiles) > 0 })
	}
	if profiles := example.World.Profiles; len(profiles) > 0 {
		text += ", with " + strings.Join(profiles, " and ") + " set"
	} else if slices.ContainsFunc(both, hasProfiles) {
		text += ", with no profile set"
	}
	if slices.ContainsFunc(both, deps.Clause.IsOpaque) {
		text += ", for some value of the placeholders"
	}
	return text + ", the first is met but " + example.Unmet.String() + " is not."
}

func describeProvider(provider deps.Witness) string {
	var bounds []string
	for _, constraint := range provider.Constraints {
		bounds = append(bounds, constraint.String())
	}
	switch {
	case provider.Unversioned:
		return "a package that provides " + provider.Name + " without a version"
	case bounds == nil:
		return provider.Name
	}
	return provider.Name + " (" + strings.Join(bounds, ", ") + ")"
}
