// Package catalog finds package names from a few typed letters.
//
// General fuzzy matchers score every candidate, and know nothing of "lib" or of how much a
// package is used. A catalog keeps its names in order of use, so a search sorts nothing.
package catalog

import (
	"cmp"
	"slices"
	"strings"
)

// A Name is a package name, with the number of packages that depend on it.
type Name struct {
	Text       string
	Dependents int
}

// A Catalog is an immutable list of names. A nil Catalog is empty.
type Catalog struct {
	// text has the names end to end, the most used first.
	text    string
	entries []entry
}

type entry struct {
	// end is where the name ends in the text, and the next one starts.
	end int
	// letters rules out most names without reading them.
	letters uint32
	kind    buildKind
}

// New makes a catalog. It reorders names.
func New(names []Name) *Catalog {
	// Among names of equal use, the shorter is usually the main package.
	slices.SortFunc(names, func(a, b Name) int {
		if order := cmp.Or(b.Dependents-a.Dependents, len(a.Text)-len(b.Text)); order != 0 {
			return order
		}
		return strings.Compare(a.Text, b.Text)
	})

	size := 0
	entries := make([]entry, len(names))
	for i, name := range names {
		size += len(name.Text)
		entries[i] = entry{size, lettersOf(name.Text), buildKindOf(name.Text)}
	}
	var text strings.Builder
	text.Grow(size)
	for _, name := range names {
		text.WriteString(name.Text)
	}
	return &Catalog{text.String(), entries}
}

// Len returns the number of names.
func (c *Catalog) Len() int {
	if c == nil {
		return 0
	}
	return len(c.entries)
}

// lettersOf returns the bytes of a text as a set. Several bytes share each bit.
func lettersOf(text string) (set uint32) {
	for i := range len(text) {
		set |= 1 << (text[i] % 32)
	}
	return set
}

// A buildKind is a bit for a kind of package that is made to be a build dependency, or 0.
type buildKind uint8

const generalKind buildKind = 1

// languagePrefixes start the -dev packages that are of use only to a source in their language.
// They are many, and depend much on one another. Each has a kind of its own.
var languagePrefixes = [...]string{"golang-", "librust-", "libghc-"}

func buildKindOf(name string) buildKind {
	if !strings.HasSuffix(name, "-dev") && !strings.HasPrefix(name, "dh-sequence-") {
		return 0
	}
	for i, prefix := range languagePrefixes {
		if strings.HasPrefix(name, prefix) {
			return generalKind << (i + 1)
		}
	}
	return generalKind
}

// preferredKinds has the general kind, and those of the languages that the query mentions.
func (q Query) preferredKinds() buildKind {
	kinds := generalKind
	for i, prefix := range languagePrefixes {
		if strings.Contains(q.Typed+" "+q.Field, prefix) {
			kinds |= generalKind << (i + 1)
		}
	}
	return kinds
}

// A Query is the options of [Catalog.Search].
type Query struct {
	Typed string
	// ForBuild prefers -dev packages and dh-sequence-*.
	ForBuild bool
	// Field is the text that the name is to join, which shows the language of the source.
	Field string
	Limit int
	// Keep, if not nil, selects names. It is not asked about those that are out of the running.
	Keep func(name string) bool
}

// Search returns the best names: by their [Match], then those that the query prefers, then by use.
func (c *Catalog) Search(q Query) []string {
	if c == nil {
		return nil
	}

	// Each kind of match has two ranks, and the preferred names take the first.
	var ranks [2 * None][]string
	worst, kept := len(ranks)-1, 0
	letters, preferred, start := lettersOf(q.Typed), q.preferredKinds(), 0
	for _, e := range c.entries {
		name := c.text[start:e.end]
		start = e.end
		if e.letters&letters != letters {
			continue
		}

		rank := 2 * int(matchUpTo(Match(worst/2), q.Typed, name)) //nolint:gosec // worst is below 8.
		if q.ForBuild && e.kind&preferred == 0 {
			rank++
		}
		if rank > worst || q.Keep != nil && !q.Keep(name) {
			continue
		}
		ranks[rank] = append(ranks[rank], name)

		// Once enough names are kept, a later and so less used one needs a better rank than theirs.
		for kept++; kept >= q.Limit && worst >= 0; worst-- {
			kept -= len(ranks[worst])
		}
	}

	found := slices.Concat(ranks[:]...)
	return found[:min(len(found), q.Limit)]
}
