package toolchain

import (
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

const (
	testdata   = "../../testdata/toolchain/"
	testsPath  = "debian/tests/control"
	equivsPath = "demo.ctl"

	changelogAfterName = " (1.0) unstable; urgency=low\n\n  * Start.\n\n -- Jo Doe <jo@example.org>  Mon, 21 Dec 2026 10:00:00 +0000\n"
)

var sourceField = regexp.MustCompile(`(?m)^Source:\s*([a-z0-9][a-z0-9.+-]+)`)

// A verdict is "accepted", or "skipped" or "refused" followed by the tool's message.
type verdict string

const accepted verdict = "accepted"

func (v verdict) isRefusal() bool { return strings.HasPrefix(string(v), "refused") }

// verdicts asks the tools about each mutant that is not in the cache.
// control is the debian/control that goes with tests.
func verdicts(t *testing.T, mutants []mutant, control string) []verdict {
	cache := *cacheFolder
	if cache == "" {
		cache = t.TempDir()
	}
	entry := func(m mutant) string {
		return filepath.Join(cache, fmt.Sprintf("%x", sha256.Sum256([]byte(*wrapper+"\n"+m.path+"\n"+m.text))))
	}

	// Small batches let an interrupted run keep most of its work.
	const batchSize = 100
	var results []verdict
	for start := 0; start < len(mutants); start += batchSize {
		batch := mutants[start:min(start+batchSize, len(mutants))]
		var unknown []mutant
		for _, m := range batch {
			if _, err := os.Stat(entry(m)); err != nil {
				unknown = append(unknown, m)
			}
		}
		for i, v := range askTools(t, unknown, control) {
			write(t, entry(unknown[i]), string(v))
		}
		for _, m := range batch {
			results = append(results, verdict(testenv.Must(os.ReadFile(entry(m)))))
		}
	}
	return results
}

func askTools(t *testing.T, mutants []mutant, control string) []verdict {
	scratch := t.TempDir()
	results := make([]verdict, len(mutants))
	folder := func(i int) string { return filepath.Join(scratch, strconv.Itoa(i), "demo") }
	for i, m := range mutants {
		results[i] = layOut(t, folder(i), m, control)
	}

	// Each script gets the mutants that no tool has refused so far.
	ask := func(interpreter, script string, wants func(mutant) bool) {
		var indexes []int
		var folders strings.Builder
		for i, m := range mutants {
			if results[i] == accepted && wants(m) {
				indexes = append(indexes, i)
				fmt.Fprintln(&folders, folder(i))
			}
		}
		if indexes == nil {
			return
		}
		write(t, filepath.Join(scratch, script), string(testenv.Must(os.ReadFile(testdata+script))))
		lines := strings.Split(runWrapped(t, folders.String(), interpreter, filepath.Join(scratch, script)), "\n")
		for n, i := range indexes {
			results[i] = verdict(lines[n])
		}
	}
	ask("perl", "verdicts.pl", func(mutant) bool { return true })
	ask("/usr/bin/python3", "verdicts.py", func(m mutant) bool { return m.path == testsPath })
	return results
}

// layOut makes a package of a mutant. Only equivs can refuse one at this stage.
func layOut(t *testing.T, folder string, m mutant, control string) verdict {
	write(t, filepath.Join(folder, m.path), m.text)
	switch m.path {
	case "DEBIAN/control":
		return accepted
	case equivsPath:
		return runEquivs(t, folder)
	case testsPath:
		write(t, folder+"/debian/control", control)
	}
	source := "demo"
	if match := sourceField.FindStringSubmatch(m.text); match != nil && m.path != testsPath {
		source = match[1]
	}
	write(t, folder+"/debian/changelog", source+changelogAfterName)
	write(t, folder+"/debian/rules", "#!/usr/bin/make -f\n%:\n\tdh $@\n")
	write(t, folder+"/debian/source/format", "3.0 (native)\n")
	return accepted
}

// runEquivs has equivs-build write its debian/ folder, and keeps that in place of building it.
func runEquivs(t *testing.T, folder string) verdict {
	programs := filepath.Dir(folder)
	write(t, programs+"/dpkg-buildpackage", "#!/bin/sh\ncp -R debian ..\n")
	command := exec.Command("equivs-build", equivsPath)
	command.Dir = folder
	command.Env = []string{"PATH=" + programs + ":" + os.Getenv("PATH"), "DEBFULLNAME=Jo Doe", "DEBEMAIL=jo@example.org"}
	if output, err := command.CombinedOutput(); err != nil {
		return verdict("refused equivs-build: " + strings.Join(strings.Fields(string(output)), " "))
	}
	// This format takes a version with or without a revision, as equivs's binary-only build does.
	write(t, folder+"/debian/source/format", "1.0\n")
	return accepted
}

func runWrapped(t *testing.T, stdin string, words ...string) string {
	words = append(strings.Fields(*wrapper), words...)
	var stderr strings.Builder
	command := exec.Command(words[0], words[1:]...)
	command.Stdin, command.Stderr = strings.NewReader(stdin), &stderr
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", command, err, &stderr)
	}
	return string(output)
}

func write(t *testing.T, path, text string) {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o755); err != nil {
		t.Fatal(err)
	}
}
