package analysis

import (
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/suite"
)

// addUpgradeLists gives s what only the checks of an upgrade use.
func (s *Suite) addUpgradeLists(options SuiteOptions) {
	onError := options.OnError
	if onError == nil {
		onError = func(error) {}
	}
	s.indexed.Sources = deferLists(options.Sources, archive.ReadSources, onError)
	s.indexed.Contents = deferLists(options.Contents, archive.ReadContents, onError)

	if options.OnLateResult != nil {
		onLate := func(err error) {
			if err != nil {
				onError(err)
			}
			options.OnLateResult()
		}
		s.indexed.ForImpact, s.indexed.ForFiles = suite.NewBackground(onLate), suite.NewBackground(onLate)
	}
}

// deferLists returns nil if there are no lists. One that cannot be read is left out, and the others count.
func deferLists[T any](lists []List, read func(archive.List) (*T, error), onError func(error)) *suite.Deferred[T] {
	if len(lists) == 0 {
		return nil
	}
	return suite.Defer(func() (indexes []*T) {
		for _, list := range lists {
			if index, err := read(archive.List(list)); err != nil {
				onError(err)
			} else {
				indexes = append(indexes, index)
			}
		}
		return indexes
	})
}
