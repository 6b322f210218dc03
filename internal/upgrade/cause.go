package upgrade

import (
	"fmt"
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/solve"
)

// A Cause is the change in an upload that breaks something.
type Cause struct {
	// Text is a clause such as "libdemo1 is no longer built".
	Text string
	// Package is the one that changes or goes. It is empty if no single change is to blame.
	Package string
	// Field is the one at fault in its stanza, or empty. Clause is the place there, or -1 for the whole field.
	Field  string
	Clause int
	// Unmet is the dependency that nothing meets, and Excluded the package that a conflict shuts out. Either may be empty.
	Unmet, Excluded string
	// IsDropped reports that Package is no longer built.
	IsDropped bool
	// CanWait reports that all is well for as long as the dropped packages stay installed.
	CanWait bool
}

// A blame ranks the relations of an explanation as its cause. The lowest is the clearest.
type blame uint8

const (
	lostEveryCandidate blame = iota
	newConflict
	unmetDependency
	newDependency
	excludedByOther
	lostSomeCandidate
	otherOwnRelation
	blameless
)

// causeOf picks, from an explanation in some archive, the relation that the uploads changed.
func (a *assessment) causeOf(e *solve.Explanation, in *solve.Archive) Cause {
	best, cause := blameless, Cause{Text: "the packages that every system has change", Clause: -1}
	for _, link := range e.Links() {
		rank, c := a.blameOther(link, in)
		if a.isUploaded(link.Owner) {
			rank, c = a.blameOwn(link, in)
		}
		if rank < best {
			best, cause = rank, c
		}
	}
	return cause
}

func (a *assessment) isUploaded(p *archive.Package) bool { return int(p.ID) >= a.before.IDs() }

// blameOwn judges a relation of an uploaded package.
func (a *assessment) blameOwn(link solve.Link, in *solve.Archive) (blame, Cause) {
	p, number := link.Owner, link.Index
	if link.Excluded != nil {
		number += p.Start(archive.Conflicts)
	}
	field := archive.PreDepends
	for number >= p.Start(field+1) {
		field++
	}
	text := deps.Clause{Alternatives: p.Clause(number, nil)}.String()
	verb := [...]string{"pre-depends on", "depends on", "conflicts with", "breaks"}[field]
	cause := Cause{Text: fmt.Sprintf("%s %s %s", p.Name, verb, text), Package: p.Name, Field: field.String(), Clause: number - p.Start(field)}

	isNew := !slices.ContainsFunc(a.before.Packages(p.Name), func(old *archive.Package) bool {
		return slices.ContainsFunc(old.Relations(field), func(c deps.Clause) bool { return c.String() == text })
	})
	if link.Excluded != nil {
		if cause.Excluded = link.Excluded.Name; isNew {
			return newConflict, cause
		}
		return otherOwnRelation, cause
	}

	switch candidates := in.Candidates(p, number, a.options); {
	case len(candidates) == 0:
		cause.Text, cause.Unmet = cause.Text+", which nothing meets", text
		return unmetDependency, cause
	case isNew && !a.isUploaded(candidates[0]):
		return newDependency, cause
	}
	return otherOwnRelation, cause
}

// blameOther judges a relation of a package of the suite, or of a build.
func (a *assessment) blameOther(link solve.Link, in *solve.Archive) (blame, Cause) {
	if p := link.Excluded; p != nil && a.isUploaded(p) {
		r := link.Owner.Clause(link.Owner.Start(archive.Conflicts)+link.Index, nil)[0]
		if r.Name != p.Name {
			return excludedByOther, Cause{Text: p.Name + " provides " + r.Name, Package: p.Name, Field: "Provides", Clause: -1}
		}
		return excludedByOther, versionCause(p)
	} else if p != nil || a.isUploaded(link.Owner) {
		return blameless, Cause{}
	}

	rank, candidates := lostSomeCandidate, in.Candidates(link.Owner, link.Index, a.options)
	if len(candidates) == 0 {
		rank = lostEveryCandidate
	}
	for _, old := range a.before.Candidates(link.Owner, link.Index, a.options) {
		if p := a.revision.Successor(old); !slices.Contains(candidates, old) && !slices.Contains(candidates, p) {
			return rank, lossCause(link.Owner.Clause(link.Index, nil), old, p)
		}
	}
	return blameless, Cause{}
}

func versionCause(p *archive.Package) Cause {
	if p.Version == "" {
		return Cause{Text: p.Name + " changes", Package: p.Name, Clause: -1}
	}
	return Cause{Text: fmt.Sprintf("%s becomes %s", p.Name, p.Version), Package: p.Name, Clause: -1}
}

// lossCause says why the successor of a package, which may be nil, no longer meets a dependency.
func lossCause(alternatives []deps.Relation, old, p *archive.Package) Cause {
	cause := Cause{Text: old.Name + " is no longer built", Package: old.Name, Clause: -1, IsDropped: p == nil}
	i := slices.IndexFunc(alternatives, func(r deps.Relation) bool { return covers(&r, archive.Depends, old) })
	if p == nil || i < 0 {
		return cause
	}

	switch r := &alternatives[i]; {
	case covers(r, archive.Depends, p) && old.MultiArch != p.MultiArch:
		cause.Text, cause.Field = fmt.Sprintf("%s is no longer Multi-Arch: %s", p.Name, old.MultiArch), "Multi-Arch"
	case r.Name == p.Name:
		return versionCause(p)
	case slices.Contains(solve.NamesOf(p), r.Name):
		cause.Text, cause.Field = fmt.Sprintf("%s provides another version of %s", p.Name, r.Name), "Provides"
	default:
		cause.Text, cause.Field = fmt.Sprintf("%s no longer provides %s", p.Name, r.Name), "Provides"
	}
	return cause
}
