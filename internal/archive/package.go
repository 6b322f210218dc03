package archive

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/version"
)

// MultiArch is the value of a Multi-Arch field.
type MultiArch uint8

// The values of Multi-Arch.
const (
	No MultiArch = iota
	Same
	Foreign
	Allowed
)

var multiArchNames = []string{"no", "same", "foreign", "allowed"}

func (m MultiArch) String() string { return multiArchNames[m] }

// ParseMultiArch returns No for a value that it does not know.
func ParseMultiArch(value string) MultiArch {
	return MultiArch(max(0, slices.Index(multiArchNames, value)))
}

// A Field is a relationship field of a binary package.
type Field uint8

// The fields, in the order in which the clauses of a package are numbered.
const (
	PreDepends Field = iota
	Depends
	Conflicts
	Breaks
	Provides
	Replaces
	fieldCount
)

var fieldNames = [fieldCount]string{"Pre-Depends", "Depends", "Conflicts", "Breaks", "Provides", "Replaces"}

func (f Field) String() string { return fieldNames[f] }

// An ID numbers a package within a [Set] and the sets below it.
type ID int32

// FirstID leaves the IDs below it to a solver, for what is no real package.
const FirstID ID = 2

// A Package is one version of a binary package, for one architecture. It must not be changed.
type Package struct {
	Name string
	// Version is empty if it is not known. It then meets every bound of a dependency, and none of a conflict.
	Version version.Version
	Arch    string
	// Source and SourceVersion are those of the package itself if its stanza has none.
	Source                      string
	SourceVersion               version.Version
	Section, Synopsis, Homepage string
	MultiArch                   MultiArch
	Essential                   bool
	ID                          ID

	// starts has the number of each field's first clause, and the number of clauses.
	starts [fieldCount + 1]int32
	// A package of a list has the numbers of its clauses in an index. Any other has its own.
	index   *setIndex
	numbers []uint32
	own     [][]deps.Relation
}

// Start returns the number of the first clause of a field.
func (p *Package) Start(field Field) int { return int(p.starts[field]) }

// Clause returns the alternatives of a clause, which must not be changed. It may use buffer for them.
// A clause of a [Spec] has none if it does not apply or cannot be judged.
func (p *Package) Clause(number int, buffer []deps.Relation) []deps.Relation {
	if p.index == nil {
		return p.own[number]
	}
	return p.index.appendClause(buffer[:0], p.numbers[number])
}

// ClauseID is equal for the equal clauses of a list, and below [Set.ClauseIDs]. It is 0 in a package of no list.
func (p *Package) ClauseID(number int) int {
	if p.index == nil {
		return 0
	}
	return p.index.firstClause + int(p.numbers[number])
}

// Relations returns the clauses of some fields.
func (p *Package) Relations(fields ...Field) (list deps.List) {
	for _, field := range fields {
		for i := p.Start(field); i < p.Start(field+1); i++ {
			if alternatives := p.Clause(i, nil); len(alternatives) > 0 {
				list = append(list, deps.Clause{Alternatives: slices.Clone(alternatives)})
			}
		}
	}
	return list
}

// Depends returns the clauses of Pre-Depends and Depends.
func (p *Package) Depends() deps.List { return p.Relations(PreDepends, Depends) }

// A Spec describes a package that is in no list, such as one that is yet to be built.
type Spec struct {
	Name string
	// Version may be empty: see [Package].
	Version version.Version
	// Arch is "all" or one architecture.
	Arch      string
	Source    string
	MultiArch MultiArch
	Essential bool

	PreDepends, Depends, Conflicts, Breaks, Provides, Replaces deps.List
}

// NewPackage returns the package of a spec, with its relations as they stand in a world. It keeps
// the place of each clause. What a placeholder leaves in doubt is read in the way that lets more be installed.
func NewPackage(world deps.World, spec Spec) *Package {
	p := &Package{Name: spec.Name, Arch: spec.Arch, Source: spec.Source, MultiArch: spec.MultiArch, Essential: spec.Essential}
	if !placeholder.In(string(spec.Version)) {
		p.Version, p.SourceVersion = spec.Version, spec.Version
	}

	p.own = make([][]deps.Relation, 0, len(spec.Depends)+len(spec.Conflicts))
	for i, list := range [fieldCount]deps.List{spec.PreDepends, spec.Depends, spec.Conflicts, spec.Breaks, spec.Provides, spec.Replaces} {
		for _, c := range list {
			p.own = append(p.own, reduce(c, world, Field(i)))
		}
		p.starts[i+1] = int32(len(p.own))
	}
	return p
}

func reduce(c deps.Clause, world deps.World, field Field) (reduced []deps.Relation) {
	hasUnknownBound := func(r deps.Relation) bool { return placeholder.In(string(r.Version)) }
	switch {
	case c.IsOpaque():
		return nil
	case !slices.ContainsFunc(c.Alternatives, func(r deps.Relation) bool { return r.IsRestricted() || hasUnknownBound(r) }):
		return c.Alternatives
	}

	for _, r := range c.Alternatives {
		if !r.AppliesIn(world) || hasUnknownBound(r) && (field == Conflicts || field == Breaks) {
			continue
		}
		if hasUnknownBound(r) && field != Provides {
			r.Op, r.Version = version.Any, ""
		}
		reduced = append(reduced, deps.Relation{Name: r.Name, Qualifier: r.Qualifier, Op: r.Op, Version: r.Version})
	}
	return reduced
}

// IsCopyOf reports whether two packages have the same name, version and architecture.
func (p *Package) IsCopyOf(other *Package) bool {
	return p.Name == other.Name && compareCopies(p, other) == 0
}

// compareCopies orders the packages of one name, the newest first.
func compareCopies(a, b *Package) int {
	if order := version.Compare(b.Version, a.Version); order != 0 {
		return order
	}
	return strings.Compare(a.Arch, b.Arch)
}

// IsListed reports whether p comes from a list, and not from a [Spec].
func (p *Package) IsListed() bool { return p.index != nil }
