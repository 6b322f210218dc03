package cli

import (
	"os"

	"golang.org/x/sys/unix"
)

// widenPipe lets a large message pass in one piece, where 64 KiB would have each side wake the other
// again and again. It does nothing to what is not a pipe.
func widenPipe(file *os.File) { _, _ = unix.FcntlInt(file.Fd(), unix.F_SETPIPE_SZ, 512<<10) }
