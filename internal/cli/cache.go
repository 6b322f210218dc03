package cli

import (
	"errors"
	"fmt"

	"github.com/deps-lsp/deps-lsp/internal/cache"
)

type cacheCommand struct {
	Clear bool `long:"clear" description:"Remove every index; they are made again when they are needed"`
}

func (c *cacheCommand) run() (exitCode, error) {
	folder := cache.Folder()
	if folder == "" {
		return couldNotRun, errors.New("there is no cache, since neither XDG_CACHE_HOME nor HOME names a folder")
	}
	count, size := cache.Usage()
	usage := fmt.Sprintf("%s, %.1f MiB", counted(count, "index", "indexes"), float64(size)/(1<<20))

	switch {
	case c.Clear:
		if err := cache.Clear(); err != nil {
			return couldNotRun, fmt.Errorf("cannot clear the cache: %w", err)
		}
		usage = "removed " + usage
	case !cache.IsOn():
		usage += " (the cache is off)"
	}
	printf("%s: %s\n", folder, usage)
	return clean, nil
}
