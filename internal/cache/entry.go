package cache

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"os"
	"path/filepath"
	"time"
)

// An entry is a key, the size of the index, its CRC-32, and the index.
const (
	headerSize      = len(key{}) + 8 + 4
	entrySuffix     = ".index"
	temporarySuffix = ".new"
)

func headerOf(k key, index []byte) []byte {
	header := binary.LittleEndian.AppendUint64(k[:], uint64(len(index)))
	return binary.LittleEndian.AppendUint32(header, crc32.ChecksumIEEE(index))
}

// load returns nil unless the entry is whole and has the key.
func load(path string, wanted key) []byte {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() || info.Size() <= int64(headerSize) || info.Size() > maxSize {
		return nil
	}
	content, err := mapFile(path)
	if err != nil {
		return nil
	}
	if len(content) <= headerSize || key(content) != wanted || !bytes.Equal(content[:headerSize], headerOf(wanted, content[headerSize:])) {
		unmap(content)
		return nil
	}

	// The time of an entry is that of its last use, to the hour.
	if now := time.Now(); now.Sub(info.ModTime()).Abs() > time.Hour {
		_ = os.Chtimes(path, now, now)
		trim(filepath.Dir(path), 0)
	}
	return content[headerSize:]
}

// store writes an entry under another name and renames it, so that other processes see all of it or
// nothing. It does not wait for the disk: after a crash the checksum tells.
func store(path string, k key, index []byte) error {
	folder := filepath.Dir(path)
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return err
	}
	trim(folder, int64(len(index)))

	file, err := os.CreateTemp(folder, "*"+temporarySuffix)
	if err != nil {
		return err
	}
	_, headerErr := file.Write(headerOf(k, index))
	_, indexErr := file.Write(index)
	// A process that has the entry mapped could not survive a change to it, so it is read-only.
	if err = errors.Join(headerErr, indexErr, file.Chmod(0o400), file.Close()); err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		_ = os.Remove(file.Name())
	}
	return err
}
