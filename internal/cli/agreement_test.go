package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/deps-lsp/deps-lsp/internal/slicesx"
)

// agreementSuite has a new dpkg, so "Priority: optional" gets a hint once the suite has been consulted.
func agreementSuite() string {
	var text strings.Builder
	for _, stanza := range []string{
		"dpkg 1.23 amd64,arm64 Multi-Arch: foreign", "build-essential 1 amd64,arm64", "crossbuild-essential-arm64 1 all",
		"libaa-dev 1 amd64,arm64 Depends: libtls-dev", "libtls-dev 3 amd64,arm64", "libtls1-dev 1 amd64,arm64 Conflicts: libtls-dev",
		"libx86-dev 1 amd64", "libbroken-dev 1 amd64,arm64 Depends: libgone1", "script 1 all", "tool 2 amd64,arm64 Multi-Arch: foreign",
	} {
		words := strings.Fields(stanza)
		for arch := range strings.SplitSeq(words[2], ",") {
			fmt.Fprintf(&text, "Package: %s\nVersion: %s\nArchitecture: %s\n%s\n\n", words[0], words[1], arch, strings.Join(words[3:], " "))
		}
	}
	return text.String()
}

// randomSource returns one source as a debian/control and as an entry of an index.
func randomSource(random *rand.Rand, name string) (control, entry string) {
	oneOf := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	good := func() string {
		return oneOf("libaa-dev", "tool", "tool (>= 2)", "gone | tool", "gone [s390x]", "libx86-dev [amd64]")
	}
	risky := func() string {
		return oneOf(good(), good(), good(), oneOf("gone", "libtls1-dev", "libx86-dev", "libbroken-dev", "script", "tool (>= 3)", name))
	}
	fields := fmt.Sprintf("Build-Depends: %s, %s\nBuild-Depends-Arch: %s\nBuild-Depends-Indep: %s\nBuild-Conflicts: %s\n",
		good(), risky(), risky(), risky(), oneOf("unrelated", "unrelated", "unrelated", "libtls-dev"))

	architectures := oneOf("any", "any", "any all", "s390x", "amd64", "arm64 all")
	control = "Source: " + name + "\nPriority: optional\n" + fields
	for i, arch := range strings.Fields(architectures) {
		control += fmt.Sprintf("\nPackage: %s%s\nArchitecture: %s\n", name, strings.Repeat("-data", i), arch)
	}
	return control, fmt.Sprintf("Package: %s\nVersion: 1\nArchitecture: %s\n%s\n", name, architectures, fields)
}

var failureCodes = []string{"unknown-package", "unavailable-version", "uninstallable-relations"}

func TestCheckSolveAndTheServerAgree(t *testing.T) {
	folder, random := t.TempDir(), rand.New(rand.NewPCG(1, 2))
	t.Setenv("HOME", t.TempDir())
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	files := map[string]string{"suite": agreementSuite()}
	for i := range 60 {
		control, entry := randomSource(random, fmt.Sprint("source", i))
		files[fmt.Sprintf("tree/source%d/debian/control", i)], files["Sources"] = control, files["Sources"]+entry
	}
	for name, text := range files {
		path := filepath.Join(folder, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
			t.Fatal(err)
		}
	}

	for _, arches := range [][2]string{{"amd64", "amd64"}, {"arm64", "arm64"}, {"arm64", "amd64"}} {
		type row struct{ File, Package, Code, Message string }
		run := func(args ...string) (rows []row) {
			command := exec.Command("deps-lsp", append(args, "--suite", folder+"/suite", "--arch", arches[0], "--build-arch", arches[1], "--format", "json")...)
			output, err := command.Output()
			if command.ProcessState.ExitCode() != 1 || json.Unmarshal(output, &rows) != nil {
				t.Fatalf("%s: %v, after %s", command, err, output)
			}
			return rows
		}
		unbuildable := func(path string) []string {
			return slices.Sorted(slices.Values(slicesx.Map(run("solve", folder+path), func(r row) string { return r.Package })))
		}

		checked := map[string][]string{}
		for _, r := range run("check", folder+"/tree") {
			if name := filepath.Base(filepath.Dir(filepath.Dir(r.File))); slices.Contains(failureCodes, r.Code) {
				checked[name] = append(checked[name], r.Message)
			}
		}
		failing := slices.Sorted(maps.Keys(checked))
		if len(failing) < 10 || len(failing) > 50 {
			t.Errorf("%v: %d of 60 sources fail, which shows too little", arches, len(failing))
		}

		for name, difference := range map[string]string{
			"solve":            cmp.Diff(failing, unbuildable("/tree")),
			"solve of Sources": cmp.Diff(failing, unbuildable("/Sources")),
			"the server":       cmp.Diff(checked, failuresInServer(t, folder, files, arches)),
		} {
			if difference != "" {
				t.Errorf("%v (-check +%s):\n%s", arches, name, difference)
			}
		}
	}
}

// failuresInServer opens each debian/control, and returns the messages about the suite by source.
func failuresInServer(t *testing.T, folder string, files map[string]string, arches [2]string) map[string][]string {
	p := serve(t)
	p.send(`"id":1,"method":"initialize","params":{"capabilities":{},"initializationOptions":{"suite":%q,"hostArch":%q,"buildArch":%q,"aptIndex":false}}`,
		folder+"/suite", arches[0], arches[1])
	p.send(`"method":"initialized","params":{}`)

	failures := map[string][]string{}
	for name, text := range files {
		if !strings.HasSuffix(name, "/control") {
			continue
		}
		uri, source := "file://"+filepath.Join(folder, name), strings.Split(name, "/")[1]
		p.send(`"method":"textDocument/didOpen","params":{"textDocument":{"uri":%q,"version":1,"text":%q}}`, uri, text)
		for hasSuite := false; !hasSuite; {
			var message struct {
				Params struct {
					URI         string
					Diagnostics []struct{ Code, Message string }
				}
			}
			body := p.receive(&message)
			hasSuite = message.Params.URI == uri && strings.Contains(string(body), "redundant-priority-optional-field")
			for _, d := range message.Params.Diagnostics {
				if hasSuite && slices.Contains(failureCodes, d.Code) {
					failures[source] = append(failures[source], d.Message)
				}
			}
		}
		p.send(`"method":"textDocument/didClose","params":{"textDocument":{"uri":%q}}`, uri)
	}
	return failures
}
