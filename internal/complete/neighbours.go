package complete

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/catalog"
	"github.com/deps-lsp/deps-lsp/internal/view"
)

// neighbours returns the packages of the other sources in the repository that match, the closest first.
func (c *completer) neighbours(typed string) (items []Item) {
	var byMatch [catalog.None][]string
	for name := range c.File.Neighbours.Names() {
		if match := catalog.MatchOf(typed, name); match != catalog.None && !c.offered[name] && isPlainName(name) {
			byMatch[match] = append(byMatch[match], name)
		}
	}

	for _, names := range byMatch {
		slices.Sort(names)
		for i := 0; i < len(names) && len(items) < maxPackages; i++ {
			switch offers := c.File.Neighbours.Offering(names[i]); {
			case len(offers) == 0:
			case offers[0].Name == names[i]:
				items = append(items, Item{Kind: PackageItem, Label: names[i], Detail: offers[0].Synopsis, Doc: "Built by a neighbouring source."})
			default:
				items = append(items, Item{Kind: PackageItem, Label: names[i], Detail: view.VirtualPackage, Doc: "Provided by a neighbouring source."})
			}
		}
	}
	return items
}

func (c *completer) versionsInNeighbours(name string) {
	for _, p := range c.File.Neighbours.Offering(name) {
		if p.Name == name && p.Version != "" {
			c.offerAvailable(p.Version, "in the source "+p.Source.Name)
		}
	}
}
