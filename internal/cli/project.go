package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/project"
	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

// configFlags say which project file applies.
type configFlags struct {
	Config   string `long:"config" value-name:"FILE" description:"Use this project file, rather than the nearest deps-lsp.toml"`
	NoConfig bool   `long:"no-config" description:"Use no project file"`
}

// projectFlags say which project file applies to each control file.
type projectFlags struct {
	configFlags
	StdinFilename string `long:"stdin-filename" value-name:"FILE" description:"Read standard input as if it were this file"`
}

// A source is a file to read, with the project file that applies to it.
type source struct {
	// path is the name to show, and to tell the kind by. With fromStdin, it need not exist.
	path      string
	fromStdin bool
	project   *project.File
	// err says why a search failed at path. There is then no project.
	err error
}

// projects reads each project file once, and reports its problems once.
type projects struct {
	projectFlags
	// writes says that the command changes files, so that it must be sure of the settings.
	writes bool
	// forced is nil unless a flag gives the project file of all folders.
	forced   *project.File
	byFolder map[string]*project.File
	accepted map[*project.File]bool
}

// sources returns the files that some paths stand for.
func (f projectFlags) sources(paths []string, writes bool) ([]source, error) {
	p, err := f.projects(writes)
	if err != nil {
		return nil, err
	}
	return p.find(paths)
}

// projectHere returns the project file of the source package in the working folder.
func (f configFlags) projectHere() (*project.File, error) {
	p, err := projectFlags{configFlags: f}.projects(true)
	if err != nil {
		return nil, err
	}
	file := p.of(absolute("debian"))
	return file, p.accept(file)
}

func (f projectFlags) projects(writes bool) (*projects, error) {
	p := &projects{projectFlags: f, writes: writes, byFolder: map[string]*project.File{}, accepted: map[*project.File]bool{}}
	switch {
	case f.NoConfig && f.Config != "":
		return nil, errors.New("--config cannot be used with --no-config")
	case f.NoConfig:
		p.forced = &project.File{}
	case f.Config != "":
		p.forced = new(workspace.ReadProject(absolute(f.Config)))
	}
	return p, nil
}

// of returns the nearest project file to an absolute folder. It has no path if there is none.
func (p *projects) of(folder string) *project.File {
	if p.forced != nil {
		return p.forced
	}
	file := p.byFolder[folder]
	switch {
	case file != nil:
	case workspace.HasProject(folder):
		file = new(workspace.ReadProject(filepath.Join(folder, project.FileName)))
	case folder == filepath.Dir(folder):
		file = &project.File{}
	default:
		file = p.of(filepath.Dir(folder))
	}
	p.byFolder[folder] = file
	return file
}

// accept reports the problems of a project file, and fails if the command cannot go on with them.
func (p *projects) accept(file *project.File) error {
	if p.accepted[file] {
		return nil
	}
	name := nearPath(file.Path)
	for _, problem := range file.Problems {
		severity := "warning"
		if problem.Level == project.Invalid {
			severity = "error"
		}
		remark("%s:%d: %s: %s", name, problem.Line, severity, problem.Message)
	}

	switch {
	case file.Has(project.Invalid):
		return fmt.Errorf("nothing was done: correct %s, or pass --no-config", name)
	case file.Has(project.Mistaken) && p.writes:
		return fmt.Errorf("nothing was written, since a setting may be missing: correct %s, or pass --no-config", name)
	}
	p.accepted[file] = true
	return nil
}

// nearPath shortens an absolute path to one from the working directory.
func nearPath(full string) string {
	if relative, err := filepath.Rel(absolute("."), full); err == nil && len(relative) < len(full) {
		return relative
	}
	return full
}

// find returns each path that is not a folder, and the control files under each that is.
// It finds them all first, so that a broken project file stops a command before it writes.
func (p *projects) find(paths []string) (all []source, err error) {
	switch {
	case len(paths) == 0 && p.StdinFilename != "":
		paths = []string{standardInput}
	case len(paths) == 0:
		paths = []string{"."}
	case p.StdinFilename != "" && !slices.Contains(paths, standardInput):
		return nil, errors.New("--stdin-filename needs - among the paths, or no path")
	}

	for _, path := range paths {
		found := []source{{path: path, fromStdin: path == standardInput}}
		if path == standardInput && p.StdinFilename != "" {
			found[0].path = p.StdinFilename
		} else if info, err := os.Stat(path); path != standardInput && err == nil && info.IsDir() {
			if found, err = p.search(path); err != nil {
				return nil, err
			}
		}

		for _, s := range found {
			if s.err == nil {
				s.project = p.of(filepath.Dir(absolute(s.path)))
				if err := p.accept(s.project); err != nil {
					return nil, err
				}
			}
			all = append(all, s)
		}
	}
	return all, nil
}

// search leaves out what the project files exclude, unless that is the root itself.
func (p *projects) search(root string) ([]source, error) {
	fullRoot := absolute(root)
	found := searchFolder(root, func(full string) bool {
		file := p.of(filepath.Dir(full))
		return file.Excludes(full) && !file.Excludes(fullRoot)
	})

	// A broken project file on the way down may have been meant to exclude what was found.
	for _, s := range found {
		for folder := filepath.Dir(absolute(s.path)); s.err == nil && folder != fullRoot && strings.HasPrefix(folder, fullRoot); {
			folder = filepath.Dir(folder)
			if file := p.of(folder); strings.HasPrefix(file.Path, fullRoot) {
				if err := p.accept(file); err != nil {
					return nil, err
				}
			}
		}
	}
	return found, nil
}

// orPlaceholder returns a source without a path if no other can be read, so that the flags are always checked.
func orPlaceholder(sources []source) []source {
	if slices.ContainsFunc(sources, func(s source) bool { return s.err == nil }) {
		return sources
	}
	return []source{{project: &project.File{}}}
}
