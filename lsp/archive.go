package lsp

import (
	"context"
	"runtime/debug"
	"sync/atomic"
	"time"

	"github.com/deps-lsp/deps-lsp/internal/apt"
)

// An archive is this machine's package index, which is kept current in the background.
type archive struct {
	// index is nil when no watcher runs. Each watcher has its own, so an old one cannot overwrite a new one's.
	index *atomic.Pointer[apt.Index]
	arch  string
	stop  context.CancelFunc
}

// get returns nil until the first load is done.
func (a *archive) get() *apt.Index {
	if a.index == nil {
		return nil
	}
	return a.index.Load()
}

// archivePeriod is how often the lists are looked at for a change.
const archivePeriod = 2 * time.Second

// tendArchive starts or stops the watcher, as the settings ask.
func (s *server) tendArchive() {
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
		*a = archive{&atomic.Pointer[apt.Index]{}, arch, stop}
		a.index.Store(previous)
		go s.watchArchive(watching, arch, a.index)
	}
}

func (s *server) watchArchive(watching context.Context, arch string, into *atomic.Pointer[apt.Index]) {
	for loaded, first := "", true; watching.Err() == nil; s.wait(archivePeriod) {
		stamp := apt.Stamp(s.Apt)
		if stamp == loaded && !first {
			continue
		}
		loaded, first = stamp, false
		err := s.guard("reading the package lists", func() error {
			index, err := apt.Load(s.Apt, arch, s.newGiveWay())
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

// newGiveWay returns a function that waits for a lull in the client's messages. It waits
// only so long in all, so that a client that never rests still gets its index.
func (s *server) newGiveWay() func() {
	const lull = 10 * time.Millisecond
	patience := 2 * time.Second
	return func() {
		for ; patience > 0 && !s.queue.hasIdled(lull); patience -= lull {
			time.Sleep(lull)
		}
	}
}
