package analysis

import (
	"github.com/deps-lsp/deps-lsp/internal/catalog"
	"github.com/deps-lsp/deps-lsp/internal/suite"
)

// suite returns the suite that takes the place of this machine's lists, or nil.
func (c *completer) suite() *suite.Suite {
	if target := c.document.suiteTarget(); target != nil {
		return target.Suite
	}
	return nil
}

// offersForTarget leaves out the architectures that play no part in the field.
func (c *completer) offersForTarget(name string) []suite.Offer {
	target := c.document.suiteTarget()
	return target.OffersFor(target.Suite, name, c.field.Spec.Relation.Options.Build)
}

func (c *completer) packagesInSuite(s *suite.Suite, query catalog.Query) []Completion {
	keep := query.Keep
	query.Keep = func(name string) bool { return keep(name) && len(c.offersForTarget(name)) > 0 }
	return mapped(s.Catalog().Search(query), func(name string) Completion {
		item := Completion{Kind: PackageCompletion, Label: name, Detail: virtualPackage}
		if first := c.offersForTarget(name)[0]; !first.Provided {
			item.Detail = first.Package.Synopsis
		}
		return item
	})
}

func (c *completer) versionsInSuite(s *suite.Suite, name string) {
	for _, offer := range c.offersForTarget(name) {
		if offer.Provided {
			c.offerVersion(offer.Version, "provided by "+offer.Package.Name+" in "+s.Name)
		} else {
			c.offerAvailable(offer.Version, "in "+s.Name)
		}
	}
}
