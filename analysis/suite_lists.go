package analysis

import (
	"errors"

	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/suite"
)

// deferLists returns nil if there are no lists. One that cannot be read is left out, and the others count.
func deferLists[T any](lists []List, read func(archive.List) (*T, error), options SuiteOptions) *suite.Deferred[T] {
	if len(lists) == 0 {
		return nil
	}
	readAll := func() (indexes []*T, err error) {
		for _, list := range lists {
			if index, listErr := read(archive.List(list)); listErr != nil {
				err = errors.Join(err, listErr)
			} else {
				indexes = append(indexes, index)
			}
		}
		return indexes, err
	}
	return suite.Defer(readAll, options.InBackground, options.OnRead)
}
