package siblings

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/logic"
	"github.com/deps-lsp/deps-lsp/version"
)

// A link is a clause that concerns siblings, with an option for each of its alternatives.
type link struct {
	Clause
	options []option
}

type option struct {
	*deps.Relation
	// isExternal says that a package from elsewhere may meet the dependency.
	isExternal bool
	// offers match the relation. rejected have its name, but not its version.
	offers, rejected []Offer
}

// An Offer is a package under one of its names.
type Offer struct {
	*Package
	// Provided is its entry in Provides, or nil for its own name.
	Provided *deps.Relation
	// ByChangelog says that it took the changelog's version to decide whether it matches.
	ByChangelog bool
}

func (o Offer) version() version.Version {
	if o.Provided == nil {
		return ownVersion
	}
	return o.Provided.Version
}

// link resolves the relations of p, and reports whether that gave something new.
func (c *Checker) link(p *Package) (changed bool) {
	var needs, conflicts []link
	for _, clause := range p.clauses {
		alternatives := clause.Parsed().Alternatives
		if p.Scope.Approximate || !slices.ContainsFunc(alternatives, func(r deps.Relation) bool { return len(c.offers[r.Name]) > 0 }) {
			continue
		}

		l := link{clause, make([]option, len(alternatives))}
		for i := range alternatives {
			l.options[i] = c.resolve(p, &alternatives[i], clause.IsConflict())
		}
		isAlwaysMet := slices.ContainsFunc(l.options, func(o option) bool { return o.isExternal && !o.IsRestricted() })
		if clause.IsConflict() && len(l.options[0].offers) > 0 {
			conflicts = append(conflicts, l)
		} else if !clause.IsConflict() && !isAlwaysMet {
			needs = append(needs, l)
		}
	}

	changed = !slices.EqualFunc(needs, p.needs, sameLink) || !slices.EqualFunc(conflicts, p.conflicts, sameLink)
	p.needs, p.conflicts = needs, conflicts
	p.hasConflicts = false
	p.eachConflicting(func(*Package) { p.hasConflicts = true })
	return changed
}

// maxProviders bounds the packages that one name stands for, since each of them may conflict with all the others.
const maxProviders = 100

// resolve reads whatever is in doubt in the way that lets more be installed.
func (c *Checker) resolve(p *Package, r *deps.Relation, isConflict bool) option {
	o := option{Relation: r}
	if r.Qualifier != "" && r.Qualifier != "any" || len(c.offers[r.Name]) > maxProviders {
		o.isExternal = true
		return o
	}

	real, versioned := 0, 0
	for _, offer := range c.offers[r.Name] {
		if offer.Provided == nil {
			real++
		}
		if offer.version() != "" || offer.Package == p {
			versioned++
		}

		var result match
		result, offer.ByChangelog = c.settings.Versions.compare(offer.version(), r)
		switch {
		case offer.Scope.Approximate:
			o.isExternal = true
		case result == meets && (!isConflict || !offer.isUdeb), result == undecided && !isConflict:
			o.offers = append(o.offers, offer)
		case result == misses:
			o.rejected = append(o.rejected, offer)
		}
	}

	// Any source may provide a virtual name, but no other does so at this source's version.
	// A bound on a name that is provided only without a version was meant for those providers too.
	isOurs := real == 1 || len(c.offers[r.Name]) > 0 && r.Op != version.Any && (versioned == 0 || r.Op == version.Equal && followsSource(r.Version))
	o.isExternal = o.isExternal || !isOurs || real > 1
	if real > 1 {
		o.offers = nil // The duplicate has its own finding.
	}
	return o
}

func sameLink(a, b link) bool {
	sameOffer := func(a, b Offer) bool {
		return a.Package == b.Package && a.ByChangelog == b.ByChangelog && sameRelation(a.Provided, b.Provided)
	}
	return a.Field.Spec == b.Field.Spec && slices.EqualFunc(a.options, b.options, func(a, b option) bool {
		return a.isExternal == b.isExternal && sameRelation(a.Relation, b.Relation) && slices.EqualFunc(a.offers, b.offers, sameOffer)
	})
}

// eachOffer visits the offers of all the options.
func (l *link) eachOffer(visit func(*option, Offer)) {
	for i := range l.options {
		for _, offer := range l.options[i].offers {
			visit(&l.options[i], offer)
		}
	}
}

// worlds says where packages are built and where links hold.
type worlds struct{ logic.Sets }

func (w worlds) built(p *Package) logic.Set { return w.Where(p.Scope.Arches, p.Scope.Profiles) }

func (w worlds) applies(r *deps.Relation) logic.Set { return w.Where(r.Arches, r.Profiles) }

func (w worlds) offered(o Offer) logic.Set {
	if o.Provided == nil {
		return w.built(o.Package)
	}
	return w.And(w.built(o.Package), w.applies(o.Provided))
}

// matched returns where a link matches one of some packages.
func (w worlds) matched(l *link, among func(*Package) bool) (set logic.Set) {
	l.eachOffer(func(o *option, offer Offer) {
		if among(offer.Package) {
			set = w.Or(set, w.And(w.applies(o.Relation), w.offered(offer)))
		}
	})
	return set
}

func anyPackage(*Package) bool { return true }

// required returns where a dependency applies, and only a sibling can meet it.
func (w worlds) required(l *link) logic.Set {
	var ours, external logic.Set
	for _, o := range l.options {
		if o.isExternal {
			external = w.Or(external, w.applies(o.Relation))
		} else {
			ours = w.Or(ours, w.applies(o.Relation))
		}
	}
	return w.Minus(ours, external)
}
