//go:build unix

package lsp

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"syscall"
)

func processIsAlive(pid int) bool {
	// A dead process that nobody has waited for still takes signals, but Linux marks it Z.
	stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	isZombie := bytes.HasPrefix(stat[bytes.LastIndexByte(stat, ')')+1:], []byte(" Z"))
	return !isZombie && !errors.Is(syscall.Kill(pid, 0), syscall.ESRCH)
}
