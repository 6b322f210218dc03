package lsp

import (
	"context"
	"runtime/debug"
	"sync/atomic"
	"time"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

// An archive is this machine's package index, which is kept current in the background.
type archive struct {
	index atomic.Pointer[analysis.PackageIndex]
	stop  context.CancelFunc
}

// get returns nil if there is no archive, and until the first load is done.
func (a *archive) get() *analysis.PackageIndex {
	if a == nil {
		return nil
	}
	return a.index.Load()
}

// archivePeriod is how often the lists are checked for a change.
const archivePeriod = 2 * time.Second

// updateArchiveWatchers starts the watcher that d needs, and then stops those that no document does.
func (s *server) updateArchiveWatchers(d *document) {
	if (s.archives[d.config.Arch] != nil) == s.settings.aptIndex && len(s.archives) <= 1 {
		return
	}
	targeted := map[string]bool{}
	for _, open := range s.documents {
		targeted[open.config.Arch] = s.settings.aptIndex
	}

	// The index of an earlier target serves until the new one is read.
	var previous *analysis.PackageIndex
	for arch, a := range s.archives {
		if !targeted[arch] {
			previous = a.get()
			a.stop()
			delete(s.archives, arch)
		}
	}
	if arch := d.config.Arch; targeted[arch] && s.archives[arch] == nil {
		watching, stop := context.WithCancel(s.running)
		a := &archive{stop: stop}
		a.index.Store(previous)
		s.archives[arch] = a
		go s.watchArchive(watching, arch, &a.index)
	}
}

func (s *server) watchArchive(watching context.Context, arch string, into *atomic.Pointer[analysis.PackageIndex]) {
	apt := s.findApt()
	for loaded, first := workspace.Stamp(0), true; watching.Err() == nil; s.wait(archivePeriod) {
		stamp := apt.Stamp()
		if stamp == loaded && !first {
			continue
		}
		loaded, first = stamp, false
		err := s.guard("reading the package lists", func() error {
			index, err := apt.ReadIndex(arch, s.newYield())
			into.Store(index)
			return err
		})
		if err != nil {
			log.Noticef("%v", err)
		}
		log.Infof("the package lists have %d names", into.Load().Len())
		debug.FreeOSMemory()
	}
}

// newYield returns a function that waits for a pause in the client's messages. The total
// wait is limited, so that a client that never pauses still gets its index.
func (s *server) newYield() func() {
	const pause = 10 * time.Millisecond
	remaining := 2 * time.Second
	return func() {
		for ; remaining > 0 && !s.queue.hasIdled(pause); remaining -= pause {
			time.Sleep(pause)
		}
	}
}
