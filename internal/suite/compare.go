package suite

import (
	"hash/maphash"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/solve"
	"github.com/deps-lsp/deps-lsp/version"
)

// A Stanza is a stanza, and how far it can be trusted.
type Stanza interface {
	Parsed() *control.Stanza
	// Trusts reports whether no damage to the stanza can have changed a field.
	Trusts(*control.Field) bool
}

// A Comparison compares one version of a source with its targets. It reads a stanza when that
// is first asked about, and so is not safe for concurrent use.
type Comparison struct {
	Targets []*Target
	// TargetsLeftOut counts those at the end that a source with too many relations is not compared with.
	TargetsLeftOut int
	folder         *packaging.Folder
	entries        map[*control.Stanza]*entry

	// source is nil if no stanza describes the source package.
	source   *entry
	binaries []*entry
	identity
	onTarget []sourceOnTarget
}

// An identity is all that the reading of one stanza may know of the others.
type identity struct {
	name, section string
	// version is that of the binary packages, or empty if it is unknown.
	version       version.Version
	architectures []string
	// providers has, for each name, the indexes of the binaries that have or provide it.
	providers map[string][]int
	// hasUnknownNames reports that a placeholder or a damaged stanza may hide more names.
	hasUnknownNames bool
	// hasTooManyMacros reports that those of the tests would expand past [maxClauses].
	hasTooManyMacros bool
	digest           uint64
}

// A sourceOnTarget is what holds for all the stanzas on one target.
type sourceOnTarget struct {
	// isMain reports that Architecture: all packages are built and checked here.
	isMain  bool
	build   Build
	isBuilt bool
	// These are worked out on first use.
	optsOut, canBeBuilt, isInSuite, isInSuiteForArch lazyBool
	// neededBy has the siblings that each stanza leads to, and neededInAll counts them.
	neededBy    map[*Reading][]*Reading
	neededInAll int
	// These have all the packages of the source, once that is needed.
	siblings       []*Reading
	siblingsDigest uint64
	withSiblings   *solve.Archive
}

type lazyBool struct{ value, isKnown bool }

func (b *lazyBool) get(compute func() bool) bool {
	if !b.isKnown {
		b.value, b.isKnown = compute(), true
	}
	return b.value
}

// An entry is a stanza, and its readings as far as they were needed.
type entry struct {
	*control.Stanza
	// relations are the relationship fields that can be trusted.
	relations []*control.Field
	isDamaged bool
	readings  []*Reading
}

// maxClauses bounds the memory of a comparison. It is for the sum over the targets.
const maxClauses = 200_000

// Compare compares a source with some targets. The stanzas are those of debian/control and
// its tests, or else the one that describes a package. What is still true of an earlier
// comparison, which may be nil, is taken over.
func Compare(stanzas []Stanza, folder *packaging.Folder, targets []*Target, earlier *Comparison) *Comparison {
	clauses, tests := 0, 0
	for _, s := range stanzas {
		for _, f := range s.Parsed().Fields {
			clauses += len(f.Relations)
		}
		if s.Parsed().Role == control.Test {
			tests++
		}
	}
	kept := min(len(targets), max(1, maxClauses/max(1, clauses)))
	targets, leftOut := targets[:kept], len(targets)-kept

	c := &Comparison{Targets: targets, TargetsLeftOut: leftOut, folder: folder, entries: make(map[*control.Stanza]*entry, len(stanzas))}
	for _, s := range stanzas {
		e := newEntry(s, len(targets))
		c.entries[e.Stanza] = e
		switch {
		case e.Role == control.Binary:
			c.binaries = append(c.binaries, e)
		case e.Role != control.Test && c.source == nil && len(e.Fields) > 0:
			c.source = e
		}
		c.hasUnknownNames = c.hasUnknownNames || e.isDamaged && e.Role != control.Test
	}
	// A macro stands for at most the packages of the source, or the clauses of its stanza.
	expansion := len(c.binaries)
	for i := 0; c.source != nil && i < len(c.source.relations); i++ {
		expansion += len(c.source.relations[i].Relations)
	}
	c.hasTooManyMacros = tests*expansion*len(targets) > maxClauses
	c.readIdentity()

	c.onTarget = make([]sourceOnTarget, len(targets))
	for i, t := range targets {
		on := &c.onTarget[i]
		on.isMain = mainTarget(targets, t) == t
		on.build, on.isBuilt = t.BuildOf(c.architectures)
		on.build.Indep = on.build.Indep && on.isMain
	}

	if earlier != nil && earlier.digest == c.digest && slices.Equal(earlier.Targets, targets) {
		for s, e := range c.entries {
			// A test may hold the build dependencies too.
			usesSource := e.Role == control.Test && !c.source.isFor(earlier.source)
			if old := earlier.entries[s]; e.isFor(old) && !usesSource {
				e.readings = old.readings
			}
		}
	}
	return c
}

func newEntry(s Stanza, targets int) *entry {
	e := &entry{Stanza: s.Parsed(), readings: make([]*Reading, targets)}
	e.isDamaged = e.Broken()
	for i := range e.Fields {
		switch f := &e.Fields[i]; {
		case !s.Trusts(f):
			e.isDamaged = true
		case f.IsRelation() && !f.Broken && e.Role.Is(f.Spec.Roles) && !f.Spec.Relation.Options.Exact:
			e.relations = append(e.relations, f)
		}
	}
	return e
}

// isFor reports whether two entries, which may be nil, are for the same text and trust it alike.
func (e *entry) isFor(other *entry) bool {
	return e == other || e != nil && other != nil && e.Stanza == other.Stanza && e.isDamaged == other.isDamaged && slices.Equal(e.relations, other.relations)
}

var digestSeed = maphash.MakeSeed()

func (c *Comparison) readIdentity() {
	var digest maphash.Hash
	digest.SetSeed(digestSeed)
	note := func(values ...string) {
		for _, value := range values {
			_, _ = digest.WriteString(value) // It never fails.
			_ = digest.WriteByte(0)
		}
	}

	c.version = c.folder.BinaryVersion()
	if s := c.source; s != nil {
		// The Source of a binary package may give a version too.
		c.name, _, _ = strings.Cut(s.Value("Source"), " ")
		if c.name == "" {
			c.name = s.Value("Package")
		}
		c.section = s.Value("Section")
		if s.Role == control.SourceEntry {
			c.architectures = strings.Fields(s.Value("Architecture"))
			note(c.architectures...)
		}
	}

	c.providers = make(map[string][]int, len(c.binaries))
	for i, b := range c.binaries {
		c.architectures = append(c.architectures, b.Value("Architecture"))
		c.hasUnknownNames = c.hasUnknownNames || b.Name() == "" || placeholder.In(b.Name()+b.Value("Provides"))
		for name := range b.OwnNames() {
			c.providers[name] = append(c.providers[name], i)
		}
		note(b.Name(), b.Value("Architecture"), b.Value("Build-Profiles"), b.Value("Provides"), b.Value("Section"), b.PackageType())
		maphash.WriteComparable(&digest, b.Broken())
	}

	note(c.name, c.section, string(c.version))
	maphash.WriteComparable(&digest, [...]bool{c.hasUnknownNames, c.hasTooManyMacros})
	c.digest = digest.Sum64()
}

// mainTarget returns, of the targets in the suite of t, the one that builds the Architecture: all
// packages. That is the first, but a native build comes before a cross build.
func mainTarget(targets []*Target, t *Target) (main *Target) {
	for _, other := range targets {
		if other.IsInSuiteOf(t) && (main == nil || main.IsCross() && !other.IsCross()) {
			main = other
		}
	}
	return main
}

// IsBuiltHere reports whether the source is known to offer a name. That includes the -dbgsym
// packages, which debhelper makes without a stanza.
func (c *Comparison) IsBuiltHere(name string) bool {
	name = strings.TrimSuffix(name, "-dbgsym")
	if c.source != nil && c.source.Role == control.SourceEntry {
		return slices.Contains(BinaryNames(c.source.Value("Binary")), name)
	}
	return c.providers[name] != nil || c.source != nil && c.source.Role != control.Source && c.source.OwnNames()[name]
}

// IsInSuite reports whether the suite of a target has packages of this source. With forArch,
// only those count that were built for the target's architecture.
func (c *Comparison) IsInSuite(t *Target, forArch bool) bool {
	on := &c.onTarget[slices.Index(c.Targets, t)]
	answer := &on.isInSuite
	if forArch {
		answer = &on.isInSuiteForArch
	}
	return answer.get(func() bool {
		return slices.ContainsFunc(t.archive().BuiltFrom(c.name), func(p *archive.Package) bool { return !forArch || p.Arch == t.World.Arch })
	})
}

// BinaryNames splits the Binary field of a source.
func BinaryNames(field string) []string {
	return strings.FieldsFunc(field, func(r rune) bool { return r == ',' || r <= ' ' })
}
