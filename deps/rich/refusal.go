package rich

import (
	"fmt"
	"slices"

	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/logic"
)

// quoted names the versions that a literal asks for or, if it is negative, rules out.
func (l literal) quoted() string {
	versions := l.versions
	if l.absent {
		versions = versions.Complement()
	}
	switch {
	case l.symbolic.String() != "":
		return fmt.Sprintf("`%s (%v)`", l.name, l.symbolic)
	case versions.IsAll():
		return "`" + l.name + "`"
	}
	return fmt.Sprintf("`%s (%v)`", l.name, versions)
}

// inexpressible explains why the field cannot express a choice between these literals.
func (l *lowerer) inexpressible(literals []literal) *Refusal {
	negative := slices.IndexFunc(literals, isNegative)
	positive := slices.IndexFunc(literals, func(lit literal) bool { return !lit.absent })
	switch {
	case negative < 0:
		return &Refusal{
			fmt.Sprintf("this field cannot match the absence of %s", literals[positive].quoted()),
			"put it in Depends",
		}
	case positive >= 0 && l.Field == Union:
		return &Refusal{
			fmt.Sprintf("this field cannot match %s only while %s is absent", literals[negative].quoted(), literals[positive].quoted()),
			"match it always, or depend on the package that makes it harmless",
		}
	case positive >= 0:
		return &Refusal{
			fmt.Sprintf("no relation can ask for %s only when %s is installed", literals[positive].quoted(), literals[negative].quoted()),
			"depend on it always, recommend it, or ship a package that depends on both",
		}
	case len(literals) == 1:
		return &Refusal{
			fmt.Sprintf("a recommendation or a suggestion cannot be against a package such as %s", literals[0].quoted()),
			"put it in Conflicts or Breaks if it must stay out, and otherwise drop it",
		}
	case literals[0].name == literals[1].name:
		return closedRange(literals[0].quoted() + " with " + literals[1].quoted())
	case l.Field == Union:
		return &Refusal{
			fmt.Sprintf("this field cannot match %s and %s only when both are installed", literals[0].quoted(), literals[1].quoted()),
			"list one of them, or both, each to match alone",
		}
	}
	return &Refusal{
		fmt.Sprintf("no relation can rule out %s and %s only when both are installed", literals[0].quoted(), literals[1].quoted()),
		"conflict with one of them, or have them conflict with each other",
	}
}

func closedRange(quoted string) *Refusal {
	return &Refusal{
		quoted + " is a range with two ends, and in a field such as Conflicts each bound matches alone",
		"keep only the upper bound, or list each version with `=`",
	}
}

// neverMet explains a clause that fails in some worlds whatever is installed.
func (l *lowerer) neverMet(c clause, unsatisfiable worlds) *Refusal {
	verdict, example := "the expression can never be met", unsatisfiable[0].example()
	if l.Field == Union {
		verdict = "the expression always matches"
	}
	if example != "" {
		verdict += " " + example
	}
	for _, lit := range c.literals {
		switch {
		case len(l.intersect(lit.where, unsatisfiable)) == 0:
		case lit.isEmpty():
			return &Refusal{
				fmt.Sprintf("%s: no single version of `%s` fits all of it, and Debian installs only one", verdict, lit.name),
				"correct the bounds, or name a separate package for each version",
			}
		default:
			return &Refusal{
				fmt.Sprintf("%s: what it says of `%s` contradicts another relation", verdict, lit.name),
				"remove one of the two",
			}
		}
	}
	return &Refusal{verdict + ", which relations cannot say", "list the supported architectures in the Architecture field"}
}

// example names one world of r, or nothing if r is every world.
func (r region) example() string {
	world := logic.World{Arch: "other ports", ArchMatters: r.arches != arch.All()}
	world.Everywhere = !world.ArchMatters && len(r.terms) == 0
	if names := r.arches.Names(); len(names) > 0 {
		world.Arch = names[0]
	}
	for _, term := range r.terms {
		if isNegated(term) {
			world.Off = append(world.Off, term[1:])
		} else {
			world.On = append(world.On, term)
		}
	}
	return world.String()
}
