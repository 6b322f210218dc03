package analysis

import (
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

func (c *completer) namesInSuite(s *suite.Suite, typed string) {
	room := maxPackages
	for _, name := range s.Names(typed) {
		offers := c.offersForTarget(name)
		if len(offers) == 0 || !isPlainName(name) {
			continue
		}

		item := Completion{Kind: PackageCompletion, Label: name, Detail: "virtual package"}
		if !offers[0].Provided {
			item.Detail = offers[0].Package.Synopsis
		}
		c.offer(item)
		if room--; room == 0 {
			return
		}
	}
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
