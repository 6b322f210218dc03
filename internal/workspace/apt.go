package workspace

import (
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
	options := analysis.PackageIndexOptions{Arch: arch, Status: new(listAt(a.Status, yield))}
	for _, path := range packages {
		options.Packages = append(options.Packages, listAt(path, yield))
	}
	for _, path := range translations {
		options.Translations = append(options.Translations, listAt(path, yield))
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

func listAt(path string, yield func()) analysis.List {
	return analysis.List{Name: path, Open: func() (io.ReadCloser, error) { return openList(path, yield) }}
}

func openList(path string, yield func()) (io.ReadCloser, error) {
	switch info, err := os.Stat(path); {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, errors.New("not a regular file")
	case info.Size() == 0: // An empty list may have no compression header.
		return io.NopCloser(strings.NewReader("")), nil
	}

	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	content, err := compressed.NewReader(path, file)
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return &listReader{content, file, yield}, nil
}

// A listReader calls yield before each read, and closes the file below the decompressor.
type listReader struct {
	content io.ReadCloser
	file    *os.File
	yield   func()
}

func (r *listReader) Read(buffer []byte) (int, error) {
	r.yield()
	return r.content.Read(buffer)
}

func (r *listReader) Close() error { return errors.Join(r.content.Close(), r.file.Close()) }
