package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/apt"
)

// A textFile is a whole file in memory.
type textFile struct {
	path, text string
	// wide is nil unless the file is stored in UTF-16.
	wide *utf16Form
}

func readFile(path string) (*textFile, error) {
	in, err := openInput(path)
	if err != nil {
		return nil, err
	}
	return in.readAll()
}

// readAll closes the input.
func (in *input) readAll() (*textFile, error) {
	defer in.close()
	data, err := io.ReadAll(io.LimitReader(in, analysis.LargestText+1))
	file := &textFile{path: in.path, wide: utf16FormOf(data)}
	switch {
	case err != nil:
	case len(data) > analysis.LargestText:
		err = analysis.ErrTooLarge
	case file.wide != nil:
		file.text, err = file.wide.decode(data)
	case bytes.Count(data, []byte{0}) > len(data)/1000+1:
		err = errors.New("it is not a text file")
	default:
		file.text = string(data)
	}
	if err == nil {
		err = analysis.CheckSize(file.text)
	}
	if err != nil {
		return nil, fileError(in.path, "read", err)
	}
	return file, nil
}

func (f *textFile) analyse() *analysis.Document { return analysis.Open(kindPath(f.path), f.text) }

// encode returns new text as the file would store it.
func (f *textFile) encode(text string) []byte {
	if f.wide != nil {
		return f.wide.encode(text)
	}
	return []byte(text)
}

// rewrite replaces the file all at once, or not at all. It writes through a symbolic link.
func (f *textFile) rewrite(text string) error {
	if apt.PlainName(f.path) != f.path {
		return fileError(f.path, "write", errors.New("it is compressed"))
	}
	target, err := filepath.EvalSymlinks(f.path)
	if err != nil {
		return fileError(f.path, "write", err)
	}
	info, err := os.Stat(target)
	if err == nil && !info.Mode().IsRegular() {
		err = errors.New("it is not a regular file")
	}
	if err == nil {
		err = checkWritable(target)
	}
	if err == nil {
		err = replaceFile(target, f.encode(text), info)
	}
	if err != nil {
		return fmt.Errorf("%w; the file is unchanged", fileError(f.path, "write", err))
	}
	return nil
}

// checkWritable asks the file itself, since replacing it needs only the folder's consent.
func checkWritable(path string) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return file.Close()
}
