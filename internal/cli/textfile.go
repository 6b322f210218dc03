package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/compressed"
	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

// A textFile is a whole file in memory.
type textFile struct {
	*analysis.Document
	source
}

func readFile(s source) (*textFile, error) {
	in, err := openInput(s)
	if err != nil {
		return nil, err
	}
	return in.readAll(analysis.Options{})
}

// readAll reads the rest of the source package too. It closes the input.
func (in *input) readAll(options analysis.Options) (*textFile, error) {
	defer in.close()
	data, err := io.ReadAll(io.LimitReader(in, analysis.MaxSize+1))
	if err != nil {
		return nil, fileError(in.path, "read", err)
	}

	options.Path = kindPath(in.path)
	context := workspace.ReadContext(options.Path)
	options.Files, options.Folders = context.Files, context.Folders
	d, err := analysis.Decode(data, options)
	if err != nil {
		return nil, fileError(in.path, "read", err)
	}
	return &textFile{d, in.source}, nil
}

// generatedAdvice says where to make a change, if the file is generated.
func (f *textFile) generatedAdvice() (advice string, generated bool) {
	template, generated := f.Generated()
	if template == "" {
		return "it is generated, so make changes in what it is generated from", generated
	}
	return "it is generated, so make changes in " + template, generated
}

func (f *textFile) rewrite(changed *analysis.Document) error {
	if compressed.PlainName(f.path) != f.path {
		return fileError(f.path, "write", errors.New("it is compressed"))
	}
	return rewrite(f.path, changed.Encode())
}

// rewrite replaces a file all at once, or not at all. It writes through a symbolic link.
func rewrite(path string, data []byte) error {
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		return fileError(path, "write", err)
	}
	info, err := os.Stat(target)
	if err == nil && !info.Mode().IsRegular() {
		err = errors.New("it is not a regular file")
	}
	if err == nil {
		err = checkWritable(target)
	}
	if err == nil {
		err = replaceFile(target, data, info)
	}
	if err != nil {
		return fmt.Errorf("%w; the file is unchanged", fileError(path, "write", err))
	}
	return nil
}

// checkWritable asks the file itself, since replacing it needs only permission to write to the folder.
func checkWritable(path string) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return file.Close()
}
