package cache

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// These bound the cache. Debian 13 on eight architectures takes a sixth of the size.
const (
	maxSize    = 1 << 30
	maxEntries = 1000
	maxUnused  = 30 * 24 * time.Hour
	// maxWriting is how long a temporary file is left to its writer.
	maxWriting = time.Hour
)

// filesIn returns the files that the cache has written in a folder, the last used first.
func filesIn(folder string) (files []fs.FileInfo) {
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		if suffix := filepath.Ext(entry.Name()); suffix == entrySuffix || suffix == temporarySuffix {
			if info, err := entry.Info(); err == nil {
				files = append(files, info)
			}
		}
	}
	slices.SortFunc(files, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	return files
}

// trim removes what is no longer used, and then the least recently used, until an entry of some size fits.
func trim(folder string, size int64) {
	for i, file := range filesIn(folder) {
		size += file.Size()
		age := time.Since(file.ModTime())
		if size > maxSize || i+1 >= maxEntries || age > maxUnused || age > maxWriting && filepath.Ext(file.Name()) == temporarySuffix {
			_ = os.Remove(filepath.Join(folder, file.Name()))
		}
	}
}

// Usage returns the number of indexes in the cache, and their size in bytes.
func Usage() (count int, size int64) {
	for _, file := range filesIn(Folder()) {
		count, size = count+1, size+file.Size()
	}
	return count, size
}

// Clear removes every index. A process that is using one keeps it.
func Clear() error {
	var errs []error
	for _, file := range filesIn(Folder()) {
		if err := os.Remove(filepath.Join(Folder(), file.Name())); !errors.Is(err, fs.ErrNotExist) {
			errs = append(errs, err)
		}
	}
	return errors.Join(errs...)
}
