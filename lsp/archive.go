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
	// index is nil when no watcher runs. Each watcher has its own, so an old one cannot overwrite a new one's.
	index *atomic.Pointer[analysis.PackageIndex]
	arch  string
	stop  context.CancelFunc
}

// get returns nil until the first load is done.
func (a *archive) get() *analysis.PackageIndex {
	if a.index == nil {
		return nil
	}
	return a.index.Load()
}

// archivePeriod is how often the lists are checked for a change.
const archivePeriod = 2 * time.Second

// updateArchiveWatcher starts or stops the watcher, as the settings ask.
func (s *server) updateArchiveWatcher() {
	a, arch := &s.archive, s.settings.target.Arch
	if a.index != nil && a.arch == arch && s.settings.aptIndex {
		return
	}
	previous := a.get()
	if a.index != nil {
		a.stop()
	}
	if *a = (archive{}); s.settings.aptIndex {
		watching, stop := context.WithCancel(s.running)
		*a = archive{&atomic.Pointer[analysis.PackageIndex]{}, arch, stop}
		a.index.Store(previous)
		go s.watchArchive(watching, arch, a.index)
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
