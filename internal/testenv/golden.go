package testenv

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"
	"github.com/rogpeppe/go-internal/txtar"
)

// Update is set by -update, which makes tests rewrite their expected output.
var Update = flag.Bool("update", false, "rewrite the expected output of tests")

// Golden checks that the file at path contains want, or rewrites it under -update.
func Golden(t testing.TB, path string, want []byte) {
	t.Helper()
	have, err := os.ReadFile(path)
	switch difference := diff.Diff(path, have, "computed", want); {
	case err == nil && difference == nil:
	case *Update:
		if err := os.WriteFile(path, want, 0o666); err != nil {
			t.Fatal(err)
		}
	default:
		t.Errorf("not as expected; if the change is right, run the test with -update\n%s", difference)
	}
}

// An Output is a named result of a test.
type Output struct{ Name, Text string }

// Archives runs a subtest for each txtar file that matches a pattern. It calls run on each
// input member, and compares the outputs with the members named "INPUT => NAME".
func Archives(t *testing.T, pattern string, run func(t *testing.T, archive, path, text string) []Output) {
	t.Helper()
	paths, err := filepath.Glob(pattern)
	if len(paths) == 0 {
		t.Fatalf("nothing matches %s: %v", pattern, err)
	}
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".txtar")
		t.Run(name, func(t *testing.T) {
			archive, err := txtar.ParseFile(path)
			if err != nil {
				t.Fatal(err)
			}

			computed := &txtar.Archive{Comment: archive.Comment}
			for _, input := range archive.Files {
				if strings.Contains(input.Name, " => ") {
					continue
				}
				computed.Files = append(computed.Files, input)
				for _, output := range run(t, name, input.Name, string(input.Data)) {
					computed.Files = append(computed.Files, txtar.File{Name: input.Name + " => " + output.Name, Data: []byte(output.Text)})
				}
			}
			Golden(t, path, txtar.Format(computed))
		})
	}
}

// SplitContext separates an input from the other files of its debian/. Each of those follows a
// line such as "== changelog ==", with its path within debian/.
func SplitContext(input string) (text string, files map[string]string) {
	heading := regexp.MustCompile(`(?m)^== (\S+) ==\r?\n`)
	parts := heading.Split(input, -1)
	for i, match := range heading.FindAllStringSubmatch(input, -1) {
		if files == nil {
			files = map[string]string{}
		}
		files[match[1]] = parts[i+1]
	}
	return parts[0], files
}
