package fetch

import "golang.org/x/sys/unix"

// exchange swaps two folders, in one step if the file system can.
func exchange(staged, folder string) error {
	if unix.Renameat2(unix.AT_FDCWD, staged, unix.AT_FDCWD, folder, unix.RENAME_EXCHANGE) == nil {
		return nil
	}
	return exchangeByRenaming(staged, folder)
}
