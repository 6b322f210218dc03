package archive

import "sync/atomic"

// A Table has room for a pointer for each package or name of an archive, but takes memory only
// around those that are stored. Checking one source touches a few hundred. It is safe for concurrent use.
type Table[T any] []atomic.Pointer[[pageSize]atomic.Pointer[T]]

const pageSize = 32

// NewTable returns an empty table for the numbers below size.
func NewTable[T any](size int) Table[T] { return make(Table[T], size/pageSize+1) }

// Load returns nil if nothing is stored under a number.
func (t Table[T]) Load(n int) *T {
	if page := t[uint(n)/pageSize].Load(); page != nil {
		return page[uint(n)%pageSize].Load()
	}
	return nil
}

// Keep stores a value unless the number has one, and returns the one that it has now.
func (t Table[T]) Keep(n int, value *T) *T {
	page := &t[n/pageSize]
	if page.Load() == nil {
		page.CompareAndSwap(nil, new([pageSize]atomic.Pointer[T]))
	}
	slot := &page.Load()[n%pageSize]
	slot.CompareAndSwap(nil, value)
	return slot.Load()
}
