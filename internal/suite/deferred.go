package suite

import (
	"sync"
	"sync/atomic"
)

// Deferred has the indexes of some lists that few checks need, and reads them when one does.
// A nil Deferred has none. It is safe for concurrent use.
type Deferred[T any] struct {
	inBackground bool
	read         func()
	isStarted    atomic.Bool
	indexes      atomic.Pointer[[]*T]
}

// Defer takes a function that reads the lists. onRead, if not nil, gets its error once the indexes can be had.
func Defer[T any](read func() ([]*T, error), inBackground bool, onRead func(error)) *Deferred[T] {
	d := &Deferred[T]{inBackground: inBackground}
	d.read = sync.OnceFunc(func() {
		indexes, err := read()
		if d.indexes.Store(&indexes); onRead != nil {
			onRead(err)
		}
	})
	return d
}

// Get returns the indexes. If they are read in the background it does not wait, and has none until that is done.
func (d *Deferred[T]) Get() []*T {
	switch {
	case d == nil || !d.inBackground:
		return d.Wait()
	case d.IsReady():
		return *d.indexes.Load()
	case !d.isStarted.Swap(true):
		go d.read()
	}
	return nil
}

// Wait returns the indexes, however long that takes.
func (d *Deferred[T]) Wait() []*T {
	if d == nil {
		return nil
	}
	d.read()
	return *d.indexes.Load()
}

// IsReady reports whether [Deferred.Get] has its final answer.
func (d *Deferred[T]) IsReady() bool { return d == nil || !d.inBackground || d.indexes.Load() != nil }
