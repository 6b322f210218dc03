package workspace

import (
	"fmt"
	"hash/fnv"
	"os"
)

// A Stamp is a digest of the names, sizes and times of some files. Taking one opens none of them.
type Stamp uint64

func stampOf(paths []string) Stamp {
	digest := fnv.New64a()
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			_, _ = fmt.Fprintln(digest, path, info.Size(), info.ModTime().UnixNano())
		}
	}
	return Stamp(digest.Sum64())
}
