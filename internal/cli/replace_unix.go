//go:build unix

package cli

import (
	"io/fs"
	"path/filepath"
	"syscall"

	"github.com/google/renameio/v2"
)

// replaceFile keeps the mode of the old file, and its owner where that is allowed.
func replaceFile(path string, data []byte, old fs.FileInfo) error {
	pending, err := renameio.NewPendingFile(path, renameio.WithTempDir(filepath.Dir(path)))
	if err != nil {
		return err
	}
	defer func() { _ = pending.Cleanup() }()
	if owner, ok := old.Sys().(*syscall.Stat_t); ok && pending.Chown(int(owner.Uid), int(owner.Gid)) != nil {
		_ = pending.Chown(-1, int(owner.Gid))
	}
	if err := pending.Chmod(old.Mode()); err != nil {
		return err
	}
	if _, err := pending.Write(data); err != nil {
		return err
	}
	return pending.CloseAtomicallyReplace()
}
