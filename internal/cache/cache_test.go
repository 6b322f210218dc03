//go:build linux || darwin

package cache

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// newList gives the test a cache of its own, and a list.
func newList(t *testing.T) string {
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	t.Setenv(Variable, "")
	path := filepath.Join(t.TempDir(), "Packages")
	must(t, os.WriteFile(path, []byte("one"), 0o666))
	return path
}

func indexOf(path string) ([]byte, error) {
	text, err := os.ReadFile(path)
	return bytes.Repeat(text, 100_000), err
}

// ask does what a new process would, checks the answer, and reports whether the index was built.
func ask(t *testing.T, path, format string) (isBuilt bool) {
	t.Helper()
	slots.Clear()
	got, err := Index(path, format, "", func() ([]byte, error) {
		isBuilt = true
		return indexOf(path)
	})
	if err != nil || !bytes.Equal(got, testenv.Must(indexOf(path))) {
		t.Fatalf("got %.20q and %v", got, err)
	}
	return isBuilt
}

func entries() []string { return testenv.Must(filepath.Glob(filepath.Join(Folder(), "*"))) }

func TestADamagedEntryIsReplaced(t *testing.T) {
	flip := func(at int) func([]byte) []byte { return func(b []byte) []byte { b[at] ^= 1; return b } }
	for name, damage := range map[string]func([]byte) []byte{
		"empty":       func([]byte) []byte { return nil },
		"header only": func(b []byte) []byte { return b[:headerSize] },
		"cut short":   func(b []byte) []byte { return b[:len(b)-1] },
		"longer":      func(b []byte) []byte { return append(b, 0) },
		"key":         flip(3),
		"checksum":    flip(headerSize - 1),
		"index":       flip(200_000),
	} {
		path := newList(t)
		if !ask(t, path, "f") || ask(t, path, "f") {
			t.Fatal("the index is not built exactly once")
		}
		entry := entries()[0]
		damaged := damage(testenv.Must(os.ReadFile(entry)))
		must(t, errors.Join(os.Remove(entry), os.WriteFile(entry, damaged, 0o666)))
		if !ask(t, path, "f") || ask(t, path, "f") {
			t.Errorf("%s: the entry is not built again exactly once", name)
		}
	}
}

func TestAnEntryOfAnotherReleaseIsNotUsed(t *testing.T) {
	path := newList(t)
	ask(t, path, "old")
	old := entries()[0]
	if !ask(t, path, "new") || ask(t, path, "old") {
		t.Error("the formats do not each have an entry")
	}
	for _, entry := range entries() {
		if entry != old {
			must(t, os.Rename(old, entry))
		}
	}
	if !ask(t, path, "new") {
		t.Error("the old entry serves under the new one's name")
	}
}

func TestAChangeThatKeepsTheSizeAndTheTime(t *testing.T) {
	path, past := newList(t), time.Unix(1e9, 0)
	for i := range 6 {
		// Every other change is in place. A renamed file may get the inode of the one before the last.
		written := path + strings.Repeat(".new", i%2)
		must(t, errors.Join(os.WriteFile(written, fmt.Appendf(nil, "%03d", i), 0o666), os.Chtimes(written, past, past), os.Rename(written, path)))
		if !ask(t, path, "f") || len(entries()) != 1 {
			t.Errorf("after change %d the entries are %q", i, entries())
		}
	}
}

func TestAListThatChangesWhileItIsReadIsNotKept(t *testing.T) {
	path := newList(t)
	testenv.Must(Index(path, "f", "", func() ([]byte, error) { return []byte("half"), os.WriteFile(path, []byte("two"), 0o666) }))
	if len(entries()) != 0 || !ask(t, path, "f") {
		t.Errorf("the entries are %q", entries())
	}
}

func TestWithoutAPlaceToWrite(t *testing.T) {
	for name, prepare := range map[string]func(path string){
		"off":        func(string) { t.Setenv(Variable, "off") },
		"unwritable": func(path string) { t.Setenv("XDG_CACHE_HOME", path) },
		"no home":    func(string) { t.Setenv("XDG_CACHE_HOME", ""); t.Setenv("HOME", "") },
	} {
		path := newList(t)
		folder := Folder()
		prepare(path)
		if first, second := ask(t, path, "f"), ask(t, path, "f"); !first || !second || filesIn(folder) != nil {
			t.Errorf("%s: something is kept", name)
		}
	}
}

func TestOnAFullDisk(t *testing.T) {
	path := newList(t)
	var limit unix.Rlimit
	must(t, unix.Getrlimit(unix.RLIMIT_FSIZE, &limit))
	signal.Ignore(unix.SIGXFSZ)
	must(t, unix.Setrlimit(unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: 200_000, Max: limit.Max}))
	defer func() { must(t, unix.Setrlimit(unix.RLIMIT_FSIZE, &limit)) }()

	if ask(t, path, "f"); len(entries()) != 0 {
		t.Errorf("half an entry is left: %q", entries())
	}
}

func TestOneCopyInAProcess(t *testing.T) {
	for _, setting := range []string{"", "off"} {
		path := newList(t)
		t.Setenv(Variable, setting)
		get := func(condition string) *byte {
			return &testenv.Must(Index(path, "f", condition, func() ([]byte, error) { return indexOf(path) }))[0]
		}
		first := get("")
		if get("") != first || get("another checksum") == first || *first != 'o' {
			t.Errorf("with %q, an index is not shared exactly when it is the same", setting)
		}
	}
}

func TestSeveralProcessesAtOnce(t *testing.T) {
	const listVariable = "DEPS_LSP_TEST_LIST"
	if path := os.Getenv(listVariable); path != "" {
		for range 30 {
			ask(t, path, "f")
			must(t, Clear())
		}
		return
	}

	path, results := newList(t), make(chan error)
	for range 3 {
		child := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), listVariable+"="+path)
		go func() {
			output, err := child.CombinedOutput()
			if err != nil {
				err = fmt.Errorf("%w: %s", err, output)
			}
			results <- err
		}()
	}
	must(t, errors.Join(<-results, <-results, <-results))
}

func TestTrimming(t *testing.T) {
	path := newList(t)
	must(t, os.MkdirAll(Folder(), 0o777))
	const day = 24 * time.Hour
	files := []struct {
		name  string
		size  int64
		age   time.Duration
		stays bool
	}{
		{"recent.index", maxSize / 2, day, true},
		{"no-room.index", maxSize / 2, 2 * day, false},
		{"unused.index", 1, 31 * day, false},
		{"being-written.new", 1, time.Minute, true},
		{"abandoned.new", 1, 2 * time.Hour, false},
		{"not-ours.txt", 1, 99 * day, true},
	}
	for _, f := range files {
		name, used := filepath.Join(Folder(), f.name), time.Now().Add(-f.age)
		must(t, errors.Join(os.WriteFile(name, nil, 0o666), os.Truncate(name, f.size), os.Chtimes(name, used, used)))
	}

	ask(t, path, "f")
	for _, f := range files {
		if _, err := os.Stat(filepath.Join(Folder(), f.name)); (err == nil) != f.stays {
			t.Errorf("%s: %v", f.name, err)
		}
	}
	if must(t, Clear()); len(entries()) != 1 {
		t.Errorf("after Clear there are %q", entries())
	}
}
