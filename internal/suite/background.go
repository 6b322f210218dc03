package suite

import (
	"context"
	"fmt"
	"sync"
	"time"
)

// A Background runs work that no other finding should wait for, one piece at a time. A nil one runs it in place.
type Background struct {
	turn   chan struct{}
	onLate func(error)
}

// NewBackground takes a function to call when work ends that a check went on without. The error is for a panic.
func NewBackground(onLate func(error)) *Background {
	return &Background{make(chan struct{}, 1), onLate}
}

// Latest has the result of some work for its latest inputs. The zero value is ready.
type Latest[T any] struct {
	mutex sync.Mutex
	// inputs are those of the work that is under way, or else of result.
	inputs any
	result T
	cancel context.CancelFunc
	// done is nil unless work is under way. isLate says that its result was needed sooner.
	done   chan struct{}
	isLate bool
}

// Get returns the result of work for some comparable inputs, which it keeps until they change. If the work runs
// in the background and has not ended by the deadline, Get returns the earlier result. The context of work ends
// when its result is no longer wanted.
func (l *Latest[T]) Get(ctx context.Context, b *Background, deadline time.Time, inputs any, work func(context.Context) T) T {
	if b == nil {
		if l.inputs != inputs {
			result := work(ctx)
			if ctx.Err() != nil {
				return result
			}
			l.inputs, l.result = inputs, result
		}
		return l.result
	}

	if done := l.start(b, inputs, work); done != nil {
		select {
		case <-done:
		case <-time.After(time.Until(deadline)):
		}
	}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.isLate = l.done != nil
	return l.result
}

// start returns nil if the result for some inputs is there.
func (l *Latest[T]) start(b *Background, inputs any, work func(context.Context) T) chan struct{} {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.inputs != inputs {
		if l.cancel != nil {
			l.cancel()
		}
		var ctx context.Context
		ctx, l.cancel = context.WithCancel(context.Background())
		l.inputs, l.done = inputs, make(chan struct{})
		go l.run(ctx, b, work)
	}
	return l.done
}

func (l *Latest[T]) run(ctx context.Context, b *Background, work func(context.Context) T) {
	select {
	case b.turn <- struct{}{}:
	case <-ctx.Done():
		return
	}

	var result T
	defer func() {
		<-b.turn
		var err error
		if cause := recover(); cause != nil {
			err = fmt.Errorf("a check of the upgrade failed: %v", cause)
		}
		if isLate := l.finish(ctx, result); isLate || err != nil {
			b.onLate(err)
		}
	}()
	result = work(ctx)
}

// finish keeps a result unless it is outdated, and reports whether a check went on without it.
func (l *Latest[T]) finish(ctx context.Context, result T) bool {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if ctx.Err() != nil {
		return false
	}
	close(l.done)
	l.result, l.done = result, nil
	return l.isLate
}
