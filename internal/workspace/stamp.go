package workspace

import (
	"fmt"
	"hash/fnv"
	"os"

	"github.com/deps-lsp/deps-lsp/internal/cache"
)

// A Stamp is a digest of the names, sizes, times and inodes of some files. Taking one opens none of them.
type Stamp uint64

func stampOf(paths []string) Stamp {
	digest := fnv.New64a()
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			state, _ := cache.StateOf(path)
			_, _ = fmt.Fprintln(digest, path, info.Size(), info.ModTime().UnixNano(), state)
		}
	}
	return Stamp(digest.Sum64())
}
