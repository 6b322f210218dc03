package apt

import (
	"errors"
	"fmt"
	"hash/fnv"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// Paths holds the folder of apt's lists and the path of dpkg's status file.
type Paths struct{ Lists, Status string }

// SystemPaths returns the usual paths of a Debian system.
func SystemPaths() Paths { return Paths{Lists: "/var/lib/apt/lists", Status: "/var/lib/dpkg/status"} }

// Stamp returns a value that changes when the files that [Load] reads change.
// It opens none of them.
func Stamp(paths Paths) string {
	found, _ := findLists(paths.Lists)
	digest := fnv.New64a()
	for _, path := range append(append(found.packages, found.translations...), paths.Status) {
		if info, err := os.Stat(path); err == nil {
			_, _ = fmt.Fprintln(digest, path, info.Size(), info.ModTime().UnixNano())
		}
	}
	return strconv.FormatUint(digest.Sum64(), 16)
}

type lists struct{ packages, translations []string }

func findLists(folder string) (lists, error) {
	entries, err := os.ReadDir(folder)
	if errors.Is(err, fs.ErrNotExist) {
		return lists{}, nil
	}
	var found lists
	for _, entry := range entries {
		switch name, path := PlainName(entry.Name()), filepath.Join(folder, entry.Name()); {
		case strings.HasSuffix(name, "_Packages"):
			found.packages = append(found.packages, path)
		case strings.HasSuffix(name, "_Translation-en"):
			found.translations = append(found.translations, path)
		}
	}
	return found, err
}
