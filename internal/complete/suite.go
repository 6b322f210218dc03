package complete

import (
	"github.com/deps-lsp/deps-lsp/internal/catalog"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/suite"
	"github.com/deps-lsp/deps-lsp/internal/view"
)

// offersForTarget leaves out the architectures that play no part in the field.
func (c *completer) offersForTarget(name string) []suite.Offer {
	target := c.File.Target
	return target.OffersFor(target.Suite, name, c.Field.Spec.Relation.Options.Build)
}

func (c *completer) packagesInSuite(s *suite.Suite, query catalog.Query) []Item {
	keep := query.Keep
	query.Keep = func(name string) bool { return keep(name) && len(c.offersForTarget(name)) > 0 }
	return slicesx.Map(s.Catalog().Search(query), func(name string) Item {
		item := Item{Kind: PackageItem, Label: name, Detail: view.VirtualPackage}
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
