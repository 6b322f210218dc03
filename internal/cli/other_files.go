package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/deps-lsp/deps-lsp/analysis"
)

// pathBeside returns the path of a file of the same debian/ as a control file, given its [analysis.Finding.Path].
func pathBeside(controlPath, name string) string {
	if name == "" {
		return controlPath
	}
	folder := filepath.Dir(controlPath)
	if filepath.Base(absolute(folder)) == "tests" {
		folder = filepath.Join(folder, "..")
	}
	return filepath.Join(folder, filepath.FromSlash(name))
}

// A fileChange is what the fixes do to a file of debian/ other than the control file.
type fileChange struct {
	path, newPath string
	// info is nil for a file that is to be created.
	info          fs.FileInfo
	before, after string
}

// changesElsewhere reads each file that the fixes change, since the analysis may have seen only its start.
func (f *textFile) changesElsewhere(fixed analysis.Fixed) (changes []fileChange, err error) {
	for _, change := range fixed.Elsewhere {
		c := fileChange{path: pathBeside(f.path, change.Path), newPath: pathBeside(f.path, change.Path)}
		if change.NewPath != "" {
			c.newPath = pathBeside(f.path, change.NewPath)
		}
		if err := c.read(filepath.Dir(f.path)); err != nil {
			return nil, fileError(c.path, "fix", err)
		}

		seen := f.Options().Files[change.Path]
		if !strings.HasPrefix(c.before, seen) {
			return nil, fileError(c.path, "fix", errors.New("it has changed since it was checked"))
		}
		done := 0
		for _, edit := range change.Edits {
			c.after, done = c.after+seen[done:edit.Start]+edit.Text, edit.End
		}
		c.after += c.before[done:]
		changes = append(changes, c)
	}
	return changes, nil
}

// read refuses a link that leads out of the source package, since the user did not name this file.
func (c *fileChange) read(debian string) error {
	if _, err := os.Lstat(c.newPath); err == nil && c.newPath != c.path {
		return fmt.Errorf("%s exists already", c.newPath)
	}
	if _, err := os.Lstat(c.path); errors.Is(err, fs.ErrNotExist) {
		return nil
	}

	top, topErr := filepath.EvalSymlinks(absolute(filepath.Join(debian, "..")))
	target, err := filepath.EvalSymlinks(absolute(c.path))
	if err = cmp.Or(topErr, err); err != nil {
		return err
	}
	if within, err := filepath.Rel(top, target); err != nil || !filepath.IsLocal(within) {
		return errors.New("it leads out of the source package")
	}
	if c.info, err = os.Stat(target); err != nil {
		return err
	}
	if !c.info.Mode().IsRegular() || c.info.Size() > analysis.MaxSize {
		return errors.New("it is too large, or not a regular file")
	}
	data, err := os.ReadFile(target)
	c.before = string(data)
	return err
}

// writeAll makes the fixes in a control file and the files beside it. It starts only if each can be written.
func (f *textFile) writeAll(changed *analysis.Document, changes []fileChange) error {
	for _, c := range changes {
		if c.info != nil && c.after != c.before {
			if err := checkWritable(c.path); err != nil {
				return fmt.Errorf("%w; no file is changed", fileError(c.path, "write", err))
			}
		}
	}
	if changed.Text() != f.Text() {
		if err := f.rewrite(changed); err != nil {
			return err
		}
	}

	var failures []error
	for _, c := range changes {
		failures = append(failures, c.write())
	}
	return errors.Join(failures...)
}

func (c fileChange) write() error {
	if c.info == nil {
		if err := os.WriteFile(c.newPath, []byte(c.after), 0o666); err != nil { //nolint:gosec // The umask decides, as in an editor.
			return fileError(c.newPath, "write", err)
		}
		return nil
	}
	if c.after != c.before {
		if err := rewrite(c.path, []byte(c.after)); err != nil {
			return err
		}
	}
	if c.newPath != c.path {
		if err := os.Rename(c.path, c.newPath); err != nil {
			return fileError(c.path, "rename", err)
		}
	}
	return nil
}

// patch writes a new name as git does, which patch reads too.
func (c fileChange) patch() []byte {
	from, to := nameInPatch(c.path), nameInPatch(c.newPath)
	if c.info == nil {
		from = "/dev/null"
	}
	exact := diff.Diff(from, []byte(c.before), to, []byte(c.after))
	if c.info == nil || from == to {
		return shownPatch(exact)
	}

	_, hunks, _ := strings.Cut(string(exact), "\n")
	// Without a hunk, the header would be taken for that of the next file in the patch.
	if first, _, hasBreak := strings.Cut(c.before, "\n"); hunks == "" && c.before != "" {
		if first += "\n"; !hasBreak {
			first += "\\ No newline at end of file\n"
		}
		hunks = fmt.Sprintf("--- %s\n+++ %s\n@@ -1 +1 @@\n-%s+%[3]s", from, to, first)
	}
	return shownPatch(fmt.Appendf(nil, "diff --git %s %s\nrename from %[1]s\nrename to %[2]s\n%s", c.path, c.newPath, hunks))
}
