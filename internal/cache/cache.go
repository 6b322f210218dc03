// Package cache keeps the index of each list on disk, and maps it into memory.
//
// No answer depends on it. An entry is used only if its list is unchanged and its checksum is right,
// and when one cannot be written, the index stays in memory. The folder may be deleted at any moment.
package cache

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"time"
	"unsafe"
	"weak"
)

// Variable is the environment variable that turns the cache off, with the value "off".
const Variable = "DEPS_LSP_CACHE"

// Folder returns where the cache is, or "" if the user has no place for one.
func Folder() string {
	root := os.Getenv("XDG_CACHE_HOME")
	if !filepath.IsAbs(root) {
		root, _ = os.UserCacheDir()
	}
	if !filepath.IsAbs(root) {
		return ""
	}
	return filepath.Join(root, "deps-lsp", "indexes")
}

// IsOn reports whether indexes are kept on disk.
func IsOn() bool { return canMap && os.Getenv(Variable) != "off" && Folder() != "" }

// A key is a digest of all that an index depends on.
type key [sha256.Size]byte

// A slot has the index of one list in this process, so that all who ask for it share one copy.
type slot struct {
	sync.Mutex
	key key
	// mapped is set if the index is on disk. One on the heap is freed when its last user goes.
	mapped  []byte
	onHeap  weak.Pointer[byte]
	heapLen int
}

var slots sync.Map // by the path of the entry

// Index returns what build makes of the list at a path. It calls build only if it has no index in
// that format for the list as it is now. condition is anything else that build depends on.
// The result must not be changed.
func Index(path, format, condition string, build func() ([]byte, error)) ([]byte, error) {
	state, isKnown := settledState(path)
	absolute, err := filepath.Abs(path)
	if !isKnown || err != nil {
		return build()
	}

	// A new version of a list takes the place of the old one's entry.
	name := sha256.Sum256(fmt.Appendf(nil, "%q %q %q", absolute, format, runtime.GOARCH))
	entry := filepath.Join(Folder(), hex.EncodeToString(name[:16])+entrySuffix)
	wanted := key(sha256.Sum256(fmt.Appendf(name[:], "%v %q", state, condition)))

	found, _ := slots.LoadOrStore(entry, &slot{})
	s := found.(*slot)
	s.Lock()
	defer s.Unlock()
	if index := s.get(wanted); index != nil {
		return index, nil
	}

	if IsOn() && s.load(entry, wanted) {
		return s.mapped, nil
	}
	index, err := build()
	if after, _ := StateOf(path); err != nil || after != state || len(index) == 0 {
		return index, err
	}
	if IsOn() && store(entry, wanted, index) == nil && s.load(entry, wanted) {
		return s.mapped, nil
	}
	s.key, s.onHeap, s.heapLen = wanted, weak.Make(&index[0]), len(index)
	return index, nil
}

// get returns nil, and empties the slot, unless it has the wanted index.
func (s *slot) get(wanted key) []byte {
	if s.key == wanted && s.mapped != nil {
		return s.mapped
	}
	if first := s.onHeap.Value(); s.key == wanted && first != nil {
		return unsafe.Slice(first, s.heapLen)
	}
	// Strings in earlier answers may point into the old index, so it is never unmapped.
	if s.mapped != nil {
		releasePages(s.mapped)
	}
	s.mapped, s.onHeap = nil, weak.Pointer[byte]{}
	return nil
}

func (s *slot) load(entry string, wanted key) bool {
	s.key, s.mapped = wanted, load(entry, wanted)
	return s.mapped != nil
}

// A State changes whenever the content of a file may have. apt replaces a list by renaming, and gives
// it the server's time, so the size and that time are not enough.
type State struct {
	device, inode     uint64
	size              int64
	modified, changed int64
}

// settledState returns false unless a later change to the file is sure to give another state. One within
// the same tick of the file system's clock would not, so it waits for a tick that is short.
func settledState(path string) (State, bool) {
	const shortTick, longTick = 12 * time.Millisecond, 2 * time.Second
	state, isKnown := StateOf(path)
	switch changed := time.Unix(0, state.changed); {
	case !isKnown:
	case changed.Nanosecond() == 0:
		isKnown = time.Since(changed).Abs() > longTick
	case time.Since(changed).Abs() < shortTick:
		time.Sleep(shortTick - time.Since(changed))
	}
	return state, isKnown
}
