package rules

import (
	"iter"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/suite"
)

// needsSuite ends the explanation of a rule that is silent by default.
const needsSuite = " It needs a suite: `--suite`, or the setting `suite`."

// namesCauseWithoutSuite are the rules that say why a relation can be met in no suite at all.
var namesCauseWithoutSuite = []*Rule{
	UnsatisfiableRelations, RelationSyntax, InvalidTestDependency, MissingSeparatorBetweenItems, UninstallablePackage,
}

// exampleEntry returns a stanza of a Packages index, for the example of a rule.
func exampleEntry(name, version string, more ...string) string {
	return strings.Join(append([]string{"Package: " + name, "Version: " + version, "Architecture: amd64"}, more...), "\n") + "\n"
}

// clausesInSuite yields the clauses that apply to the target, if there is a suite to compare them with.
func clausesInSuite(p *Pass) iter.Seq[*suite.Clause] {
	return func(yield func(*suite.Clause) bool) {
		if p.Target.Suite == nil {
			return
		}
		for _, c := range p.Judge().Clauses {
			if !yield(c) {
				return
			}
		}
	}
}

func placeOfClause(c *suite.Clause) clauseAt { return clauseAt{c.Written(), c.Field, c.Index} }

func placeOfAlternative(c *suite.Clause, a suite.Alternative) relationAt {
	return placeOfClause(c).alternative(a.Index)
}

func (r relationAt) nameSpan() Span { return r.parts(deps.NamePart)[0] }

// withoutRestrictions returns a relation as a message quotes it.
func withoutRestrictions(r *deps.Relation) deps.Relation {
	return deps.Relation{Name: r.Name, Qualifier: r.Qualifier, Op: r.Op, Version: r.Version}
}

// dropConstraint returns the edit that takes the version from a relation that has one.
func (r relationAt) dropConstraint(p *Pass) Edit {
	name := r.nameSpan()
	if qualifiers := r.parts(deps.QualifierPart); qualifiers != nil {
		name = qualifiers[0]
	}
	return p.Replace(Span{Start: name.End, End: r.parts(deps.ConstraintPart)[0].End}, "")
}

// isAlwaysInstalled reports whether a clause that asks for any version of a package can go.
func isAlwaysInstalled(p *Pass, c *suite.Clause, name string) bool {
	// A test that is left without Depends gets all the packages of the source.
	if p.Role == control.Test || c.Alternatives[0].Qualifier != "" {
		return false
	}
	return isEssentialPackage(name) && p.Value("Essential") != "yes" || c.IsForBuild() && isBuildEssentialPackage(name)
}
