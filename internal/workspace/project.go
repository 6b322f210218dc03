package workspace

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/deps-lsp/deps-lsp/internal/project"
)

const maxProjectSize = 64 << 10

// A Project is the project file that applies to a folder. Its Path is empty if there is none.
type Project struct {
	project.File
	// searched has each path that was tried, and stamp is what they were like just before.
	searched []string
	stamp    Stamp
}

// FindProject reads the nearest project file, from an absolute folder upward.
func FindProject(folder string) *Project {
	p := &Project{}
	for ; ; folder = filepath.Dir(folder) {
		path := filepath.Join(folder, project.FileName)
		p.searched = append(p.searched, path)
		if HasProject(folder) {
			p.stamp = stampOf(p.searched)
			p.File = ReadProject(path)
			return p
		}
		if folder == filepath.Dir(folder) {
			p.stamp = stampOf(nil)
			return p
		}
	}
}

// HasProject reports whether a folder has a project file of its own. A broken link counts, so
// that it is reported rather than passed over.
func HasProject(folder string) bool {
	_, err := os.Lstat(filepath.Join(folder, project.FileName))
	return err == nil
}

// IsStale reports whether finding the project again may give another. It opens no file.
func (p *Project) IsStale() bool {
	return stampOf(p.searched) != p.stamp || p.Path != "" && !HasProject(filepath.Dir(p.Path))
}

// ReadProject reads the project file at an absolute path. A failure is among the file's problems.
func ReadProject(path string) project.File {
	text, err := readProjectText(path)
	if err == nil {
		return project.Parse(path, text)
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return project.File{Path: path, Problems: []project.Problem{{Line: 1, Level: project.Invalid, Message: "cannot read: " + err.Error()}}}
}

func readProjectText(path string) ([]byte, error) {
	switch info, err := os.Stat(path); {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, errors.New("it is not a regular file")
	case info.Size() > maxProjectSize:
		return nil, fmt.Errorf("it is larger than %d KiB", maxProjectSize>>10)
	}
	return os.ReadFile(path)
}
