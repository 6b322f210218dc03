//go:build !unix

package cli

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// replaceFile does by hand what renameio does not offer on Windows.
func replaceFile(path string, data []byte, old fs.FileInfo) error {
	pending, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path))
	if err != nil {
		return err
	}
	_, err = pending.Write(data)
	if err = errors.Join(err, pending.Sync(), pending.Chmod(old.Mode()), pending.Close()); err == nil {
		err = os.Rename(pending.Name(), path)
	}
	if err != nil {
		_ = os.Remove(pending.Name())
	}
	return err
}
