package lsp

import (
	"cmp"
	"encoding/json"
	"fmt"
	"runtime/debug"
	"slices"
	"sync"
)

const (
	// maxFootprint bounds the memory of the parsed documents. A larger document is parsed alone.
	maxFootprint = 128 << 20
	// maxOpenText bounds the text of all the open documents, parsed or not.
	maxOpenText = 48 << 20
	// maxChanges bounds the changes in one message, since each takes memory however short it is.
	maxChanges = 250_000
	// maxURISize is enough for the longest path, with every byte escaped.
	maxURISize = 16 << 10
)

var errTooMuchOpen = fmt.Errorf("the open files together are larger than the limit of %d MiB", maxOpenText>>20)

// collectorRelaxed is held while the collector's setting is changed, since all servers in a process share that.
var collectorRelaxed sync.Mutex

// relaxCollector spares the opening of a file of some size the collections of a heap that is
// still small. They would free little, and take an eighth of the time.
func relaxCollector(size int) (restore func()) {
	const maxSize, percent = 1 << 20, 500
	if size > maxSize || !collectorRelaxed.TryLock() {
		return func() {}
	}
	usual := debug.SetGCPercent(percent)
	return func() {
		debug.SetGCPercent(usual)
		collectorRelaxed.Unlock()
	}
}

// textSize is the memory that d takes even when it is not parsed.
func (d *document) textSize() int {
	const overhead = 4 << 10
	size := overhead + len(d.uri) + len(d.path) + len(d.refusedText)
	if d.current != nil {
		size += d.current.Len()
	}
	for path, text := range d.context.Files {
		size += len(path) + len(text)
	}
	return size
}

// hasRoomFor reports whether the text of d fits beside that of the other documents.
func (s *server) hasRoomFor(d *document) bool {
	size := d.textSize()
	for other := range s.allOpen() {
		if other != d {
			size += other.textSize()
		}
	}
	return size <= maxOpenText
}

// unload keeps only the text of d, with no refusal. [server.load] parses it again.
func (d *document) unload() { d.refuse(nil, d.current.Text()) }

// load parses d if it was unloaded, and makes room to check it by unloading others, the largest first.
func (s *server) load(d *document) {
	if d.current == nil && d.refusal == nil {
		d.setText(d.refusedText)
	}

	var others []*document
	total := 0
	for other := range s.allOpen() {
		if other.current != nil {
			total += other.current.Footprint()
			if other != d {
				others = append(others, other)
			}
		}
	}
	if total <= maxFootprint {
		return
	}

	slices.SortFunc(others, func(a, b *document) int { return cmp.Compare(b.current.Footprint(), a.current.Footprint()) })
	for _, other := range others {
		if total > maxFootprint {
			total -= other.current.Footprint()
			other.unload()
		}
	}
}

// locationsThatFit cuts a list that is to be sent with the URI of d in each item, and that is one
// of so many lists in a message. Only a very long URI or a very long list loses anything.
func locationsThatFit[Item any](d *document, items []Item, lists int) []Item {
	const maxBytes, bytesPerRange = 24 << 20, 100
	return items[:min(len(items), maxBytes/lists/(len(d.uri)+bytesPerRange))]
}

// hasTooManyChanges counts the changes of a didChange without decoding them.
func hasTooManyChanges(params json.RawMessage) bool {
	if len(params) < 2*maxChanges {
		return false
	}
	var counted struct{ ContentChanges []struct{} }
	_ = json.Unmarshal(params, &counted) // An element of the wrong type is counted too.
	return len(counted.ContentChanges) > maxChanges
}
