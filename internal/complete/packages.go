package complete

import (
	"slices"
	"strconv"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/catalog"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/markup"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/view"
)

// maxPackages bounds the names in one answer. The editor asks again as the user types on.
const maxPackages = 100

// packages offers all that can start a relation.
func (c *completer) packages() {
	typed := strings.ToLower(c.replaceWord(",|"))
	c.endWordAt(":")
	if c.triggered && typed == "" {
		return
	}
	c.leaveOutListed()
	c.punctuate()

	for _, token := range control.TestTokens.Values {
		if c.Role == control.Test && strings.HasPrefix(token.Name[1:], strings.TrimPrefix(typed, "@")) {
			c.offer(Item{Kind: VariableItem, Label: token.Name, Doc: markup.Prose(token.Doc), Filter: filterFor(typed, token.Name)})
		}
	}

	// The names that suit this source come first, but not above one that is typed in full, nor for a loose match.
	own, known := c.siblings(typed), c.knownPackages(typed)
	own = append(own, c.neighbours(typed)...)
	if c.Field.Is("Build-Depends") && c.File.Folder.Compat == 0 && catalog.MatchOf(typed, debhelperCompat.Label) <= catalog.Leading {
		own = append(own, debhelperCompat)
	}
	offerUpTo := func(loosest catalog.Match, items []Item) {
		for _, item := range items {
			if catalog.MatchOf(typed, item.Label) <= loosest {
				item.Filter = filterFor(c.replaced.Of(c.Text), item.Label)
				c.offer(item)
			}
		}
	}
	offerUpTo(catalog.Exact, slices.Concat(own, known))
	offerUpTo(catalog.Inner, own)
	if typed == "" {
		c.substvars(false, false)
	}
	offerUpTo(catalog.Inner, known)
	offerUpTo(catalog.Scattered, slices.Concat(own, known))
	c.incomplete = true
}

var debhelperCompat = Item{
	Kind: PackageItem, Label: "debhelper-compat", Detail: "debhelper, at a compat level",
	Text: "debhelper-compat (= " + strconv.Itoa(control.LowestCurrentCompat) + ")",
}

// filterFor returns a [Item.Filter]. It starts with what was typed, so that each editor keeps the
// item and scores it like the others. It goes on as the name does, for the keys before the next answer.
func filterFor(typed, name string) string {
	if strings.HasPrefix(name, typed) {
		return ""
	}
	_, rest, _ := strings.Cut(name, typed)
	return typed + rest + " " + name
}

// leaveOutListed keeps the names that the field has elsewhere from being offered, and the package's own.
func (c *completer) leaveOutListed() {
	for _, line := range slices.Concat(c.linesBefore(), c.linesAfter()) {
		for relation := range strings.FieldsFuncSeq(line, func(r rune) bool { return r == ',' || r == '|' }) {
			relation = strings.TrimSpace(relation)
			if !strings.HasPrefix(relation, "$") {
				relation = relation[:strings.IndexAny(relation+" ", " \t:([<")]
			}
			c.offered[relation] = true
		}
	}
	if !c.Field.Spec.Relation.Options.Union {
		c.offered[c.Value("Package")] = true
	}
}

// siblings returns the other packages of the source that match, the closest first.
func (c *completer) siblings(typed string) []Item {
	var byMatch [catalog.None][]Item
	own := c.Value("Package")
	for _, s := range c.File.Source.All() {
		name := s.Value("Package")
		if s.Role != control.Binary || name == own || c.offered[name] || strings.ContainsAny(name, " \t,") {
			continue
		}
		if match := catalog.MatchOf(typed, name); match != catalog.None && len(byMatch[match]) < maxPackages {
			byMatch[match] = append(byMatch[match], Item{Kind: PackageItem, Label: name, Detail: view.Synopsis(s), Doc: "Built by this source."})
		}
	}
	return slices.Concat(byMatch[:]...)
}

// knownPackages returns the best matches in the suite, or else in this machine's lists.
func (c *completer) knownPackages(typed string) []Item {
	query := catalog.Query{
		Typed: typed, ForBuild: c.Field.Spec.Relation.Options.Build, Field: c.Field.Value, Limit: maxPackages,
		Keep: func(name string) bool { return !c.offered[name] && isPlainName(name) },
	}
	if s := c.File.Suite(); s != nil {
		return c.packagesInSuite(s, query)
	}
	return slicesx.Map(c.File.Packages.Catalog().Search(query), func(name string) Item {
		known, _ := c.File.Packages.Lookup(name)
		return Item{Kind: PackageItem, Label: name, Detail: view.SummaryOf(known)}
	})
}

func isPlainName(name string) bool {
	return !strings.ContainsFunc(name, func(r rune) bool { return r > 0x7f || !view.IsNameByte(byte(r)) })
}
