//go:build !linux

package main

import "os"

// widenPipe does nothing, since only Linux lets a program set the size of a pipe.
func widenPipe(*os.File) {}
