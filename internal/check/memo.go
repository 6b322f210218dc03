package check

import "context"

// Memos hold what the [Rule.Source] functions keep from one version of a source to the next.
type Memos struct {
	// inUse is a lock that a cancelled check can stop waiting for.
	inUse  chan struct{}
	values []any
}

// NewMemos returns memos that hold nothing yet.
func NewMemos() *Memos { return &Memos{inUse: make(chan struct{}, 1)} }

// lock returns false if ctx ends first. It asks ctx for its channel only if it has to wait.
func (m *Memos) lock(ctx context.Context) bool {
	select {
	case m.inUse <- struct{}{}:
		return true
	default:
	}
	select {
	case m.inUse <- struct{}{}:
		return true
	case <-ctx.Done():
		return false
	}
}

// Memo returns the one value of some type that the versions of a source share, at first a zero one. It needs
// no lock. Anything may have changed since its last use, so it must record what its contents depend on.
func Memo[T any](p *SourcePass) *T {
	memo, found := firstOfType[*T](p.memos.values)
	if !found {
		memo = new(T)
		p.memos.values = append(p.memos.values, memo)
	}
	return memo
}
