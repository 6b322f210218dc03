package debtest

import (
	"path/filepath"
	"testing"
)

// Run writes the files of a source package as [Build] does, and runs a program such as dh at its top.
// The error has all that the program printed.
func Run(t testing.TB, files map[string]string, program string, args ...string) (top, output string, err error) {
	t.Helper()
	top = filepath.Join(t.TempDir(), "source")
	for name, text := range files {
		write(t, filepath.Join(top, name), text)
	}
	output, err = run(t, top, program, args...)
	return top, output, err
}
