//go:build linux || darwin

package cache

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

const canMap = true

// StateOf returns false unless the path leads to a regular file.
func StateOf(path string) (State, bool) {
	var info unix.Stat_t
	if unix.Stat(path, &info) != nil || info.Mode&unix.S_IFMT != unix.S_IFREG {
		return State{}, false
	}
	return State{uint64(info.Dev), info.Ino, info.Size, info.Mtim.Nano(), info.Ctim.Nano()}, true //nolint:unconvert // Dev is narrower on macOS.
}

func mapFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	return unix.Mmap(int(file.Fd()), 0, int(info.Size()), unix.PROT_READ, unix.MAP_SHARED)
}

func unmap(content []byte) { _ = unix.Munmap(content) }

// releasePages gives back the memory of an index that load returned. It is read again if it is touched.
func releasePages(index []byte) {
	content := unsafe.Slice((*byte)(unsafe.Add(unsafe.Pointer(&index[0]), -headerSize)), headerSize+len(index))
	_ = unix.Madvise(content, unix.MADV_DONTNEED)
}
