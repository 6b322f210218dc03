package suite

import (
	"iter"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/version"
)

// Siblings are the binary packages of the source that a stanza belongs to.
type Siblings interface {
	// Offers reports whether one of them has or provides a name.
	Offers(name string) bool
	// MayOffer is also true if one might, once placeholders are filled in.
	MayOffer(name string) bool
	// Packages yields them all. It makes the caller depend on every stanza, so it is a last resort.
	Packages() iter.Seq[Sibling]
}

// A Sibling has some fields of a binary stanza, as they are written.
type Sibling struct{ Name, Architecture, MultiArch, Profiles, Provides string }

// A Judge compares the relations of one stanza with a target.
type Judge struct {
	*Target
	stanza   *control.Stanza
	siblings Siblings
	// Version is that of the packages of the source, or empty if it is unknown.
	Version version.Version
	// own has the names that the stanza itself has, provides or builds.
	own map[string]bool
	// Clauses are those that apply to the target and can be read with certainty, in text order.
	Clauses []*Clause
}

// A Clause is a clause of a stanza, reduced to the alternatives that apply to the target.
type Clause struct {
	Field *control.Field
	// Index is its place in the field.
	Index        int
	Alternatives []Alternative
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

// Written returns the clause with all its alternatives.
func (c *Clause) Written() *deps.Clause { return &c.Field.Relations[c.Index] }

// Span returns where the clause is in its stanza.
func (c *Clause) Span() control.Span { return c.Field.At(c.Written().Span) }

// IsDependency reports whether c asks for a package, however weakly.
func (c *Clause) IsDependency() bool {
	return c.family() == control.Needs || c.family() == control.BuildNeeds
}

// IsConflict reports whether c rules a package out.
func (c *Clause) IsConflict() bool {
	return c.family() == control.Clashes || c.family() == control.BuildClashes
}

// IsForBuild reports whether c is about the build, rather than about a binary package.
func (c *Clause) IsForBuild() bool {
	return c.family() == control.BuildNeeds || c.family() == control.BuildClashes
}

func (c *Clause) family() control.Family { return c.Field.Spec.Relation.Family }

// NewJudge reads the relations of a stanza, from the fields that isSound accepts.
func NewJudge(target *Target, s *control.Stanza, siblings Siblings, isSound func(*control.Field) bool) *Judge {
	j := &Judge{Target: target, stanza: s, siblings: siblings, own: s.OwnNames()}
	if s.Role == control.SourceEntry {
		for name := range strings.FieldsFuncSeq(s.Value("Binary"), func(r rune) bool { return r == ',' || r <= ' ' }) {
			j.own[name] = true
		}
	}
	if !j.isForTarget() {
		return j
	}

	for i := range s.Fields {
		if f := &s.Fields[i]; f.IsRelation() && !f.Broken && isSound(f) && j.counts(f) {
			for index := range f.Relations {
				if c := j.readClause(f, index); c != nil {
					j.Clauses = append(j.Clauses, c)
				}
			}
		}
	}
	return j
}

// isForTarget reports whether the stanza certainly exists on the target.
func (j *Judge) isForTarget() bool {
	switch s := j.stanza; s.Role {
	case control.PackageEntry:
		// The other entries of its index are its siblings, and an index is read piece by piece.
		return false
	case control.Built, control.Equivs:
		return j.includesTarget(s.Value("Architecture"))
	default:
		return s.ExistsIn(j.World) && !placeholder.In(s.Value("Architecture")+s.Value("Build-Profiles"))
	}
}

func (j *Judge) includesTarget(architecture string) bool {
	return architecture == "all" || placeholder.In(architecture) || deps.Relation{Arches: strings.Fields(architecture)}.AppliesIn(j.World)
}

// counts reports whether a field names binary packages, and has a say on the target.
func (j *Judge) counts(f *control.Field) bool {
	switch relation := f.Spec.Relation; {
	case !j.stanza.Role.Is(f.Spec.Roles) || relation.Options.Exact:
		return false
	case !relation.Options.Build:
		return true
	}

	hasArch, hasIndep := j.builds()
	switch {
	case strings.HasSuffix(f.Spec.Name, "-Arch"):
		return hasArch
	case strings.HasSuffix(f.Spec.Name, "-Indep"):
		return hasIndep
	}
	return hasArch || hasIndep
}

// builds reports which sorts of package a build for the target makes. A cross build makes no
// architecture-independent ones. A source that lists no package yet is taken to have both sorts.
func (j *Judge) builds() (hasArch, hasIndep bool) {
	architectures := strings.Fields(j.stanza.Value("Architecture"))
	if j.stanza.Role == control.Source {
		architectures = nil
		for sibling := range j.siblings.Packages() {
			architectures = append(architectures, sibling.Architecture)
		}
	}

	hasArch = slices.ContainsFunc(architectures, func(a string) bool { return a != "all" && j.includesTarget(a) })
	// dpkg-buildpackage asks for Build-Depends-Indep even if no package has a use for it.
	hasIndep = hasArch || slices.Contains(architectures, "all")
	isEmpty := len(architectures) == 0
	return hasArch || isEmpty, (hasIndep || isEmpty) && !j.IsCross()
}

// readClause returns nil for a clause that is not understood, or does not apply.
func (j *Judge) readClause(f *control.Field, index int) *Clause {
	written := &f.Relations[index]
	if written.IsOpaque() {
		return nil
	}

	c := &Clause{Field: f, Index: index}
	for i := range written.Alternatives {
		if r := &written.Alternatives[i]; r.AppliesIn(j.World) {
			if !j.isLiteral(r) {
				return nil
			}
			a := Alternative{Relation: r, Index: i, Offers: j.Offers(j.Suite, c, r)}
			a.Status = j.statusOf(c, a)
			c.Alternatives = append(c.Alternatives, a)
		}
	}
	if c.Alternatives == nil {
		return nil
	}
	return c
}

// isLiteral reports whether r has a valid name and version, with nothing left to fill in.
func (j *Judge) isLiteral(r *deps.Relation) bool {
	if strings.Trim(r.Name, "abcdefghijklmnopqrstuvwxyz0123456789+-.") != "" {
		return false
	}
	if r.Op == version.Any {
		return true
	}
	// A script may replace a word such as VERSION.
	mayBeToken := j.stanza.Kind.IsTemplate() && strings.ToLower(string(r.Version)) != string(r.Version)
	_, err := version.Parse(string(r.Version))
	return err == nil && !mayBeToken
}

// Offers is [Target.OffersFor] for a relation in a clause.
func (j *Judge) Offers(suite *Suite, c *Clause, r *deps.Relation) []Offer {
	return j.OffersFor(suite, r.Name, c.IsForBuild())
}

func (j *Judge) statusOf(c *Clause, a Alternative) Status {
	fits := slices.ContainsFunc(a.Offers, func(o Offer) bool { return o.Meets(a.Relation) })
	switch {
	case !slices.Contains([]string{"", "any", "native", j.World.Arch}, a.Qualifier):
		// Only the lists of the target are sure to be there.
		return Undecided
	case fits && c.IsForBuild():
		// A build takes even the source's own packages from the archive.
		return Available
	case j.IsBuiltHere(a.Name):
		return BuiltHere
	case fits:
		return Available
	case j.Suite == nil || !c.IsForBuild() && j.mayBeBuiltHere(a):
		return Undecided
	case len(a.Offers) > 0:
		return OtherVersion
	}
	return Absent
}

// IsBuiltHere reports whether the source is known to offer a name. That includes the -dbgsym
// packages, which debhelper makes without a stanza.
func (j *Judge) IsBuiltHere(name string) bool {
	name = strings.TrimSuffix(name, "-dbgsym")
	return j.own[name] || j.siblings.Offers(name)
}

// mayBeBuiltHere reports whether a package that the file does not show may meet a relation.
func (j *Judge) mayBeBuiltHere(a Alternative) bool {
	switch s := j.stanza; {
	case s.Kind.IsTemplate():
		return true
	case s.Role == control.Built:
		// The packages of one source ask for one another by its version.
		return a.Op != version.Any && sameUpstream(a.Version, version.Version(s.Value("Version")))
	case s.Role == control.Test && !j.hasSiblings():
		return true
	}
	// A substvar in Provides stands for virtual names, and not for a real package of the suite.
	isReal := slices.ContainsFunc(a.Offers, func(o Offer) bool { return !o.Provided })
	return !isReal && j.siblings.MayOffer(a.Name)
}

func (j *Judge) hasSiblings() bool {
	for range j.siblings.Packages() {
		return true
	}
	return false
}

func sameUpstream(a, b version.Version) bool {
	_, upstreamA, _ := a.Split()
	_, upstreamB, _ := b.Split()
	return upstreamA == upstreamB
}
