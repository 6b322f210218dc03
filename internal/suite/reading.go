package suite

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/version"
)

// A Reading is the relations of a stanza as they stand on one target.
type Reading struct {
	Stanza *control.Stanza
	Target *Target
	// TargetIndex is the place of the target in the [Comparison].
	TargetIndex int
	// Clauses are those that apply to the target and can be read with certainty, in text order.
	Clauses []*Clause

	// exists reports that the package is built, or the test run, on the target.
	exists bool
	// question is what the solver is asked, once that is needed.
	question *question
}

// A Clause is a clause of a stanza, reduced to the alternatives that apply to a target.
type Clause struct {
	*Reading
	Field *control.Field
	// Index is its place in the field.
	Index        int
	Alternatives []Alternative
	// HasPlaceholder reports that the bound on a package of this source is not a plain version.
	HasPlaceholder bool
}

// An Alternative is a relation and what the suite has for it.
type Alternative struct {
	*deps.Relation
	// Index is its place in the clause as written.
	Index  int
	Status Status
	// Offers are those under its name for the architectures that may serve, whatever their versions.
	Offers []Offer
}

// A Status says whether a relation finds a package.
type Status uint8

// The statuses.
const (
	Undecided    Status = iota // there is no suite, or what the relation names cannot be known
	BuiltHere                  // the source builds the package
	Available                  // the suite has the name at a version that fits
	OtherVersion               // the suite has the name, but at no such version
	Absent                     // the suite does not have the name
)

// IsUnmet reports whether it is certain that nothing fits a.
func (a Alternative) IsUnmet() bool { return a.Status == OtherVersion || a.Status == Absent }

// IsUnmet reports whether it is certain that nothing fits any alternative.
func (c *Clause) IsUnmet() bool {
	return !slices.ContainsFunc(c.Alternatives, func(a Alternative) bool { return !a.IsUnmet() })
}

func (c *Clause) has(status Status) bool {
	return slices.ContainsFunc(c.Alternatives, func(a Alternative) bool { return a.Status == status })
}

// Written returns the clause with all its alternatives.
func (c *Clause) Written() *deps.Clause { return &c.Field.Relations[c.Index] }

// Span returns where the clause is in its stanza.
func (c *Clause) Span() control.Span { return c.Field.At(c.Written().Span) }

// IsDependency reports whether c asks for a package, however weakly.
func (c *Clause) IsDependency() bool {
	return c.family() == control.Needs || c.family() == control.BuildNeeds
}

// IsRequired reports whether something fails if c is not met.
func (c *Clause) IsRequired() bool {
	return c.IsDependency() && c.Field.Spec.Relation.Hard && !c.isSkippable()
}

// IsBuild reports whether the stanza describes a source package, and so has the build dependencies.
func (r *Reading) IsBuild() bool { return r.Stanza.Role.Is(control.Source | control.SourceEntry) }

// isSkippable reports whether the stanza is a test that expects not to be installable everywhere.
func (r *Reading) isSkippable() bool {
	return r.Stanza.Role == control.Test && strings.Contains(r.Stanza.Value("Restrictions"), "skip-not-installable")
}

// IsConflict reports whether c rules a package out.
func (c *Clause) IsConflict() bool {
	return c.family() == control.Clashes || c.family() == control.BuildClashes
}

// IsForBuild reports whether c is about the build, rather than about a binary package.
func (c *Clause) IsForBuild() bool { return isForBuild(c.Field) }

func isForBuild(f *control.Field) bool {
	return f.Spec.Relation.Family == control.BuildNeeds || f.Spec.Relation.Family == control.BuildClashes
}

func (c *Clause) family() control.Family { return c.Field.Spec.Relation.Family }

// OffersIn returns what a suite, which may be nil, has under a name for the architectures that may serve c.
func (c *Clause) OffersIn(suite *Suite, name string) []Offer {
	return c.Target.OffersFor(suite, name, c.IsForBuild())
}

// Clause returns the clause at an index of a field, or nil if it is not among [Reading.Clauses].
func (r *Reading) Clause(f *control.Field, index int) *Clause {
	if f == nil || index < 0 || index >= len(f.Relations) {
		return nil
	}
	i, found := slices.BinarySearchFunc(r.Clauses, f.At(f.Relations[index].Span).Start, func(c *Clause, start int) int { return c.Span().Start - start })
	if !found {
		return nil
	}
	return r.Clauses[i]
}

// Read returns a stanza as it stands on the target at an index.
func (c *Comparison) Read(s *control.Stanza, target int) *Reading {
	e := c.entries[s]
	if e.readings[target] != nil {
		return e.readings[target]
	}

	r := &Reading{Stanza: s, Target: c.Targets[target], TargetIndex: target, exists: c.exists(s, target)}
	for _, f := range e.relations {
		if r.exists && (!isForBuild(f) || c.onTarget[target].build.Uses(f.Spec.Name)) {
			for index := range f.Relations {
				if clause := c.readClause(r, f, index, isForBuild(f)); clause != nil {
					r.Clauses = append(r.Clauses, clause)
				}
			}
		}
	}
	e.readings[target] = r
	return r
}

// exists reports whether a stanza certainly describes something on a target that its suite can tell about.
func (c *Comparison) exists(s *control.Stanza, target int) bool {
	t := c.Targets[target]
	switch {
	case s.Role == control.PackageEntry:
		// The other entries of its index are its siblings, and an index is read piece by piece.
		return false
	case s.Role.Is(control.Binary|control.Built) && s.IsUdeb(c.section):
		// The installer's packages have lists of their own.
		return false
	case s.Role.Is(control.Built | control.Equivs):
		return t.isIn(s.Value("Architecture"))
	}
	return c.onTarget[target].isBuilt && s.ExistsIn(t.World) && !placeholder.In(s.Value("Architecture")+s.Value("Build-Profiles"))
}

// IsChecked reports whether the failures of a reading are worth a finding. What is the same for
// all architectures is checked on the main one alone, and nothing is where the source opts out.
func (c *Comparison) IsChecked(r *Reading) bool {
	on := &c.onTarget[r.TargetIndex]
	switch s := r.Stanza; {
	case !r.exists || c.optsOut(r.TargetIndex):
		return false
	case r.IsBuild():
		return on.build.Arch || on.build.Indep
	case s.Role == control.Test:
		// Such a test is never run. It only names the packages whose uploads trigger the others.
		return (on.build.Arch || on.isMain) && !strings.Contains(s.Value("Restrictions"), "hint-testsuite-triggers")
	case s.Role == control.Equivs && s.Value("Architecture") == "":
		return on.isMain
	}
	return on.isMain || r.Stanza.Value("Architecture") != "all"
}

// otherProperties pairs the names that architecture-properties provides, of which an architecture has one.
var otherProperties = map[string]string{
	"architecture-is-64-bit":        "architecture-is-32-bit",
	"architecture-is-32-bit":        "architecture-is-64-bit",
	"architecture-is-little-endian": "architecture-is-big-endian",
	"architecture-is-big-endian":    "architecture-is-little-endian",
}

// optsOut reports whether a build relation is there to keep the source from being built on a target.
func (c *Comparison) optsOut(target int) bool {
	return c.source != nil && c.onTarget[target].optsOut.get(func() bool { return slices.ContainsFunc(c.Read(c.source.Stanza, target).Clauses, isOptOut) })
}

func isOptOut(c *Clause) bool {
	if first := c.Alternatives[0]; c.IsForBuild() && c.IsConflict() {
		return first.Name == buildEssential.Name && first.Op == version.Any && len(first.Arches) > 0
	}
	if !c.IsForBuild() || !c.IsDependency() || c.has(Available) {
		return false
	}
	return slices.ContainsFunc(c.Alternatives, func(a Alternative) bool {
		if a.Name == "unsupported-architecture" {
			return len(a.Arches) > 0
		}
		// A suite from before these names has neither, and then the build fails on every architecture.
		other := otherProperties[a.Name]
		return other != "" && len(c.Target.OffersFor(c.Target.Suite, other, false)) > 0
	})
}

// readClause returns nil for a clause that is not understood, or does not apply.
func (c *Comparison) readClause(r *Reading, f *control.Field, index int, forBuild bool) *Clause {
	written := &f.Relations[index]
	if written.IsOpaque() {
		return nil
	}

	clause := &Clause{Reading: r, Field: f, Index: index}
	for i := range written.Alternatives {
		relation := &written.Alternatives[i]
		if !relation.AppliesIn(r.Target.World) {
			continue
		}
		a := Alternative{Relation: relation, Index: i}
		switch {
		case !isName(relation.Name):
			return nil
		case hasLiteralBound(relation, r.Stanza):
		case !forBuild && c.IsBuiltHere(relation.Name):
			// A sibling meets a bound such as ${binary:Version}, or else another rule reports it.
			clause.HasPlaceholder = true
		default:
			return nil
		}
		a.Offers = r.Target.OffersFor(r.Target.Suite, relation.Name, forBuild)
		a.Status = c.statusOf(r, a, forBuild)
		clause.Alternatives = append(clause.Alternatives, a)
	}
	if clause.Alternatives == nil {
		return nil
	}
	return clause
}

func isName(name string) bool {
	return strings.Trim(name, "abcdefghijklmnopqrstuvwxyz0123456789+-.") == ""
}

// hasLiteralBound reports whether r has no version, or a valid one with nothing left to fill in.
func hasLiteralBound(r *deps.Relation, s *control.Stanza) bool {
	if r.Op == version.Any {
		return true
	}
	// A script may replace a word such as VERSION.
	mayBeToken := s.Kind.IsTemplate() && strings.ToLower(string(r.Version)) != string(r.Version)
	_, err := version.Parse(string(r.Version))
	return err == nil && !mayBeToken
}

func (c *Comparison) statusOf(r *Reading, a Alternative, forBuild bool) Status {
	switch {
	case !slices.Contains([]string{"", "any", "native", r.Target.World.Arch}, a.Qualifier):
		// Only the lists of the target are sure to be there.
		return Undecided
	case !forBuild && c.IsBuiltHere(a.Name):
		// A build takes even the source's own packages from the suite.
		return BuiltHere
	case AnyMeets(a.Offers, a.Relation):
		return Available
	case r.Target.Suite == nil || !forBuild && c.mayBeBuiltHere(r.Stanza, a):
		return Undecided
	case len(a.Offers) > 0:
		return OtherVersion
	}
	return Absent
}

// mayBeBuiltHere reports whether a package that the file does not show may meet a relation.
func (c *Comparison) mayBeBuiltHere(s *control.Stanza, a Alternative) bool {
	switch {
	case s.Kind.IsTemplate():
		return true
	case s.Role == control.Built:
		// The packages of one source ask for one another by its version.
		return a.Op != version.Any && sameUpstream(a.Version, version.Version(s.Value("Version")))
	case s.Role == control.Test && len(c.binaries) == 0:
		return true
	}
	// A substvar in Provides stands for virtual names, and not for a real package of the suite.
	return c.hasUnknownNames && !HasRealPackage(a.Offers)
}

func sameUpstream(a, b version.Version) bool {
	_, upstreamA, _ := a.Split()
	_, upstreamB, _ := b.Split()
	return upstreamA == upstreamB
}
