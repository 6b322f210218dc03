package workspace

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/compressed"
)

// Apt holds the folder of apt's lists and the path of dpkg's status file.
type Apt struct {
	Lists, Status string
	// configErr names the configuration files that could not be read to their end.
	configErr error
}

// SystemApt returns the paths that apt's configuration gives.
func SystemApt() Apt {
	config, err := readAptConfig(os.Getenv("APT_CONFIG"))
	return Apt{Lists: config.path("dir::state::lists"), Status: config.statusPath(), configErr: err}
}

// Stamp returns a value that changes when the files that [Apt.ReadIndex] reads change.
func (a Apt) Stamp() Stamp {
	packages, translations, _ := findLists(a.Lists)
	return stampOf(slices.Concat(packages, translations, []string{a.Status}))
}

// ReadIndex reads the lists and the status file, as [analysis.ReadPackageIndex] does.
// It calls yield before each read, so that the caller can pause it.
func (a Apt) ReadIndex(arch string, yield func()) (*analysis.PackageIndex, error) {
	packages, translations, findErr := findLists(a.Lists)
	meter, releases := &meter{ctx: context.Background(), progress: func(float64) { yield() }}, releasesIn(a.Lists)
	toRead := func(list packageList) analysis.List {
		read := list.toRead(meter)
		fromCache := read.Cache
		read.Cache = func(format string, build func() ([]byte, error)) ([]byte, error) {
			yield()
			return fromCache(format, build)
		}
		// To open a pipe might block for ever.
		if info, err := os.Stat(list.path); err == nil && !info.Mode().IsRegular() {
			read.Open = func() (io.ReadCloser, error) { return nil, errors.New("not a regular file") }
		}
		return read
	}

	options := analysis.PackageIndexOptions{Arch: arch, Status: new(toRead(packageList{path: a.Status}))}
	for _, path := range packages {
		options.Packages = append(options.Packages, toRead(describeList(path, releases)))
	}
	for _, path := range translations {
		options.Translations = append(options.Translations, toRead(packageList{path: path}))
	}

	index, err := analysis.ReadPackageIndex(options)
	return index, errors.Join(a.configErr, findErr, err)
}

func findLists(folder string) (packages, translations []string, err error) {
	entries, err := os.ReadDir(folder)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil, nil
	}
	for _, entry := range entries {
		switch name, path := compressed.PlainName(entry.Name()), filepath.Join(folder, entry.Name()); {
		case strings.HasSuffix(name, "_Packages"):
			packages = append(packages, path)
		case strings.HasSuffix(name, "_Translation-en"):
			translations = append(translations, path)
		}
	}
	return packages, translations, err
}
