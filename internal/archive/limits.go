package archive

import "fmt"

// These keep the time and the memory that a list costs in proportion to its size. docs/limits.md has
// what Debian needs of each.
const (
	maxListText        = 1 << 30
	maxStanzaSize      = 16 << 20
	maxStanzaRelations = 100_000
	maxIndexSize       = 128 << 20
	maxArches          = 250

	maxSetLists = 500
	maxSetSize  = 1 << 30
	// maxMatches bounds the pairs of a relation and a package that answers to its name. Only
	// the names with more than manyOffers are counted, since the rest cannot add up to much.
	maxMatches = 25_000_000
	manyOffers = 32
)

var (
	errIndexTooLarge = fmt.Errorf("its index would be larger than the limit of %d MiB", maxIndexSize>>20)
	errTooManyArches = fmt.Errorf("it has packages for more than the limit of %d architectures", maxArches)
)
