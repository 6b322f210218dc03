package lsp

import (
	"encoding/json"
	"sync"
	"time"

	"github.com/sourcegraph/jsonrpc2"
)

// A task is a message from the client, or else something to do in turn with those.
type task struct {
	method string
	params json.RawMessage
	// handle, if not nil, holds params that are decoded already, from a message of some size.
	handle func(*server) (any, error)
	size   int
	// id is nil for a notification.
	id        *jsonrpc2.ID
	cancelled bool
	do        func()
}

// weight is roughly the memory that t holds.
func (t *task) weight() int { return len(t.method) + len(t.params) + t.size + 256 }

// maxQueueWeight is when reading waits for the work to catch up.
const maxQueueWeight = 16 << 20

// A queue lets reading go on during work. A client that writes without reading then
// cannot deadlock the server, and a cancellation can overtake its request.
type queue struct {
	mutex    sync.Mutex
	changed  sync.Cond
	tasks    []*task
	weight   int
	requests map[jsonrpc2.ID]*task
	// idleSince is zero while the worker has work.
	idleSince time.Time
	closed    bool
}

func newQueue() *queue {
	q := &queue{requests: map[jsonrpc2.ID]*task{}}
	q.changed.L = &q.mutex
	return q
}

func (q *queue) push(t *task) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	for q.weight > maxQueueWeight && !q.closed {
		q.changed.Wait()
	}
	if q.closed {
		return
	}

	q.tasks, q.weight = append(q.tasks, t), q.weight+t.weight()
	if t.id != nil {
		q.requests[*t.id] = t
	}
	q.changed.Broadcast()
}

// pop waits for a task. It returns nil once the queue is closed.
func (q *queue) pop() *task {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	for q.idleSince = time.Now(); len(q.tasks) == 0 && !q.closed; {
		q.changed.Wait()
	}
	if q.closed {
		return nil
	}

	q.idleSince = time.Time{}
	t := q.tasks[0]
	q.tasks[0] = nil
	q.tasks, q.weight = q.tasks[1:], q.weight-t.weight()
	if t.id != nil {
		delete(q.requests, *t.id)
	}
	q.changed.Broadcast()
	return t
}

// close wakes all that wait on the queue, and has it drop any later task.
func (q *queue) close() {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	q.closed = true
	q.changed.Broadcast()
}

// hasIdled reports whether the worker has had nothing to do for some time.
func (q *queue) hasIdled(duration time.Duration) bool {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	return !q.idleSince.IsZero() && time.Since(q.idleSince) >= duration
}

func (q *queue) length() int {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	return len(q.tasks)
}

// nextIs reports whether a task of some method is waiting at the front.
func (q *queue) nextIs(method string) bool {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	return len(q.tasks) > 0 && q.tasks[0].method == method
}

// cancel does nothing to a request that has already begun.
func (q *queue) cancel(id jsonrpc2.ID) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	if t := q.requests[id]; t != nil {
		t.cancelled = true
	}
}
