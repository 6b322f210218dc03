package lsp

import (
	"path/filepath"

	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

// deferredReads has the long checks of an upgrade, and the reading of Sources and Contents for them,
// run in the background. The documents are checked again when a result arrives.
func (w *suiteWatcher) deferredReads() workspace.DeferredReads {
	s := w.server
	whileWatching := func(do func()) {
		s.later(func() {
			if w.watching.Err() == nil {
				do()
			}
		})
	}
	return workspace.DeferredReads{
		Begin: func(path string) (func(float64), func()) {
			progress, yield := s.beginProgress("Reading "+filepath.Base(path)), s.newYield()
			report := func(done float64) {
				progress.report(done)
				yield()
			}
			return report, func() { s.later(progress.end) }
		},
		OnError: func(err error) { whileWatching(func() { s.tell("suite: %s", err.Error()) }) },
		OnLateResult: func() {
			whileWatching(func() {
				for _, d := range s.documents {
					if d.uses(w.into) {
						d.invalidate()
					}
				}
			})
		},
	}
}
