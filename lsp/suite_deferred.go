package lsp

import (
	"path/filepath"
	"runtime/debug"

	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

// deferredReads has Sources and Contents read in the background, so that no finding waits for them.
// The documents are checked again when they arrive.
func (w *suiteWatcher) deferredReads() workspace.DeferredReads {
	s := w.server
	return workspace.DeferredReads{
		InBackground: true,
		Begin: func(path string) (func(float64), func()) {
			progress, yield := s.beginProgress("Reading "+filepath.Base(path)), s.newYield()
			report := func(done float64) {
				progress.report(done)
				yield()
			}
			return report, func() { s.later(progress.end) }
		},
		OnRead: func(err error) {
			s.later(func() {
				if w.watching.Err() != nil {
					return
				}
				if err != nil {
					s.tell("suite: %s", err.Error())
				}
				for _, d := range s.documents {
					if d.uses(w.into) {
						d.invalidate()
					}
				}
			})
			debug.FreeOSMemory()
		},
	}
}
