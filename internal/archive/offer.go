package archive

import (
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/version"
)

// An Offer is a package under a name that it has or provides.
type Offer struct {
	Package *Package
	// Version is the one under that name. It is empty for a Provides without one.
	Version  version.Version
	Provided bool
	// AnyVersion is set if there is a version, but it is not known.
	AnyVersion bool
}

// Meets reports whether o is, or may be, within the bound of a relation on its name.
// A Provides without a version meets no bound. The architecture plays no part.
func (o Offer) Meets(r *deps.Relation) bool { return o.AnyVersion || o.SurelyMeets(r) }

// SurelyMeets is [Offer.Meets] for a conflict, which an unknown version escapes.
func (o Offer) SurelyMeets(r *deps.Relation) bool {
	return r.Op == version.Any || o.Version != "" && r.Op.Holds(o.Version, r.Version)
}

// Offer returns p under its own name.
func (p *Package) Offer() Offer {
	return Offer{Package: p, Version: p.Version, AnyVersion: p.Version == ""}
}
