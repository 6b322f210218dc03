package rules

import (
	"iter"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/check"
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

// A comparedFile is a control file, or one entry of an index, as it stands on the targets.
type comparedFile struct {
	*FilePass
	*suite.Comparison
	source *SourcePass
	// stanzas and clauses are those that are checked on some target, in text order.
	stanzas []comparedStanza
	clauses []*comparedClause
}

// A comparedStanza is a stanza on each target where it is checked.
type comparedStanza struct {
	index int
	on    []*suite.Reading
}

// A comparedClause is a clause on each target where it is checked.
type comparedClause struct {
	clauseAt
	stanza int
	on     []*suite.Clause
}

// comparedFiles yields the files to check, if there is a suite or an oldest suite to compare them with.
func comparedFiles(p *SourcePass) iter.Seq[*comparedFile] {
	return slices.Values(*check.Result(p, func(p *SourcePass) (files *[]*comparedFile) {
		files = new([]*comparedFile)
		targets := check.Input[[]*suite.Target](p)
		if !slices.ContainsFunc(targets, func(t *suite.Target) bool { return t.Suite != nil || t.Oldest != nil }) {
			return files
		}
		for _, f := range p.Files() {
			if check.PathOf(f.Kind) != "" {
				*files = append(*files, newComparedFile(p, f, sourceComparison(p), 0, f.Count()))
				continue
			}
			for i := range f.Count() {
				comparison := suite.Compare([]suite.Stanza{f.Checked(i)}, p.Folder(), targets, nil)
				*files = append(*files, newComparedFile(p, f, comparison, i, i+1))
			}
		}
		return files
	}))
}

// sourceComparison compares debian/control, and the tests if they are checked, with the targets.
func sourceComparison(p *SourcePass) *suite.Comparison {
	return check.Result(p, func(p *SourcePass) *suite.Comparison {
		files := []*FilePass{p.Control()}
		if p.Checks(check.TestsPath) {
			files = append(files, p.Tests())
		}
		var stanzas []suite.Stanza
		for _, f := range files {
			for i := 0; f != nil && i < f.Count(); i++ {
				stanzas = append(stanzas, f.Checked(i))
			}
		}

		latest, targets := check.Memo[*suite.Comparison](p), check.Input[[]*suite.Target](p)
		if targets == nil {
			// The packages of the source are then compared with one another alone.
			world := check.Input[deps.World](p)
			targets = []*suite.Target{suite.NewTarget(nil, nil, world, world.Arch)}
			if *latest != nil && slices.EqualFunc((*latest).Targets, targets, (*suite.Target).Equal) {
				targets = (*latest).Targets
			}
		}
		*latest = suite.Compare(stanzas, p.Folder(), targets, *latest)
		return *latest
	})
}

// newComparedFile reads the stanzas of a file from one index up to another.
func newComparedFile(p *SourcePass, file *FilePass, comparison *suite.Comparison, from, to int) *comparedFile {
	f := &comparedFile{FilePass: file, Comparison: comparison, source: p}
	for i := from; i < to; i++ {
		p.StopIfCancelled()
		s, first := comparedStanza{index: i}, len(f.clauses)
		byClause := map[*deps.Clause]*comparedClause{}
		for target := range comparison.Targets {
			r := comparison.Read(file.Stanza(i), target)
			if !comparison.IsChecked(r) {
				continue
			}
			s.on = append(s.on, r)
			for _, c := range r.Clauses {
				compared := byClause[c.Written()]
				if compared == nil {
					compared = &comparedClause{clauseAt{c.Written(), c.Field, c.Index}, i, make([]*suite.Clause, 0, len(comparison.Targets)-target)}
					byClause[c.Written()], f.clauses = compared, append(f.clauses, compared)
				}
				compared.on = append(compared.on, c)
			}
		}
		slices.SortFunc(f.clauses[first:], func(a, b *comparedClause) int { return a.span().Start - b.span().Start })
		if s.on != nil {
			f.stanzas = append(f.stanzas, s)
		}
	}
	return f
}

// clauseOf returns a clause on all its targets, given it on one.
func (f *comparedFile) clauseOf(stanza int, c *suite.Clause) *comparedClause {
	i, _ := slices.BinarySearchFunc(f.clauses, c, func(other *comparedClause, c *suite.Clause) int {
		if other.stanza != stanza {
			return other.stanza - stanza
		}
		return other.span().Start - c.Span().Start
	})
	return f.clauses[i]
}

// alternativeOn yields one of the written alternatives of c, on each target where it applies.
func (c *comparedClause) alternativeOn(index int) iter.Seq2[*suite.Clause, suite.Alternative] {
	return func(yield func(*suite.Clause, suite.Alternative) bool) {
		for _, on := range c.on {
			for _, a := range on.Alternatives {
				if a.Index == index && !yield(on, a) {
					return
				}
			}
		}
	}
}

func (r relationAt) nameSpan() Span { return r.parts(deps.NamePart)[0] }

// withoutRestrictions returns a relation as a message quotes it.
func withoutRestrictions(r *deps.Relation) deps.Relation {
	return deps.Relation{Name: r.Name, Qualifier: r.Qualifier, Op: r.Op, Version: r.Version}
}

// renamed returns a relation on another package, with the same bound and restrictions.
func renamed(r *deps.Relation, name string) *deps.Relation {
	other := *r
	other.Name = name
	return &other
}

// endOf returns where the last of some parts of r ends. A relation has at least its name.
func (r relationAt) endOf(kinds ...deps.PartKind) (end int) {
	for _, kind := range append(kinds, deps.NamePart) {
		for _, span := range r.parts(kind) {
			end = max(end, span.End)
		}
	}
	return end
}

// dropConstraint returns the edit that takes the version from a relation that has one.
func (r relationAt) dropConstraint(s interface{ Replace(Span, string) Edit }) Edit {
	return s.Replace(Span{Start: r.endOf(deps.QualifierPart), End: r.endOf(deps.ConstraintPart)}, "")
}

// isAlwaysInstalled reports whether a clause that asks for any version of a package can go.
func isAlwaysInstalled(c *suite.Clause, name string) bool {
	// A test that is left without Depends gets all the packages of the source.
	if c.Stanza.Role == control.Test || c.Alternatives[0].Qualifier != "" {
		return false
	}
	return isEssentialPackage(name) && c.Stanza.Value("Essential") != "yes" || c.IsForBuild() && isBuildEssentialPackage(name)
}
