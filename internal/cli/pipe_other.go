//go:build !linux

package cli

import "os"

// widenPipe does nothing, since only Linux lets a program set the size of a pipe.
func widenPipe(*os.File) {}
