package suite

import (
	"sync"
	"sync/atomic"
)

// Deferred has the indexes of some lists that few checks need, and reads them when one does.
// A nil Deferred has none. It is safe for concurrent use.
type Deferred[T any] struct {
	read    func()
	indexes atomic.Pointer[[]*T]
}

// Defer takes a function that reads the lists.
func Defer[T any](read func() []*T) *Deferred[T] {
	d := &Deferred[T]{}
	d.read = sync.OnceFunc(func() { d.indexes.Store(new(read())) })
	return d
}

// Get returns the indexes, however long it takes to read them.
func (d *Deferred[T]) Get() []*T {
	if d != nil {
		d.read()
	}
	return d.IfRead()
}

// IfRead returns the indexes only if they have been read.
func (d *Deferred[T]) IfRead() []*T {
	if d == nil || d.indexes.Load() == nil {
		return nil
	}
	return *d.indexes.Load()
}
