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

// A StanzaCache is a part of a [Memo] that keeps a value for each stanza. The zero value is ready.
type StanzaCache[T any] struct {
	// files are by [PathOf].
	files map[string]*cachedFile[T]
}

type cachedFile[T any] struct {
	file    *File
	outline *Outline
	entries []*cacheEntry[T]
}

type cacheEntry[T any] struct {
	value T
	view  View
}

// Get returns what compute gives for the stanza at an index of a file. It keeps the value until the
// stanza changes, or the folder, or what was read through the view. For tests, that is a view of debian/control.
// It ends the rule if the pass is cancelled.
func (c *StanzaCache[T]) Get(p *SourcePass, file *FilePass, index int, compute func(*Checked, *View) T) T {
	cached := c.follow(p, file.file)
	if cached.entries[index] == nil {
		entry := &cacheEntry[T]{view: cached.outline.View()}
		entry.value = compute(file.file.Stanzas[index], &entry.view)
		p.StopIfCancelled()
		cached.entries[index] = entry
	}
	return cached.entries[index].value
}

// follow carries over to a version of a file the entries that still hold.
func (c *StanzaCache[T]) follow(p *SourcePass, f *File) *cachedFile[T] {
	path, outline := PathOf(f.Kind), f.Outline
	if path == TestsPath {
		if source := p.Control(); source != nil {
			outline = source.Outline
		}
	}
	earlier := c.files[path]
	if earlier != nil && earlier.file == f && earlier.outline == outline {
		return earlier
	}

	next := &cachedFile[T]{file: f, outline: outline, entries: make([]*cacheEntry[T], len(f.Stanzas))}
	if earlier != nil && earlier.file.Folder == f.Folder {
		_, changed := earlier.outline.Update(outline.summaries)
		eachShared(earlier.file.Syntax.Stanzas, f.Syntax.Stanzas, func(from, to int) {
			entry := earlier.entries[from]
			if entry != nil && entry.view.Read&changed == 0 && earlier.file.Stanzas[from].Stanza == f.Stanzas[to].Stanza {
				// The value may hold the view, and read more through it later.
				entry.view.outline, next.entries[to] = outline, entry
			}
		})
	}
	if c.files == nil {
		c.files = map[string]*cachedFile[T]{}
	}
	c.files[path] = next
	return next
}
