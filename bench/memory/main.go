// Memory runs deps-lsp under a memory cap on the costliest inputs that its limits allow, and
// prints the peak memory and the CPU time of each run. It needs Linux, prlimit and GNU time.
//
//	go run ./bench/memory [-shapes REGEXP] [-runs REGEXP] DEPS-LSP
package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

const memoryCap = 512 << 20

// A run is a command line, and the file that is its standard input.
type run struct{ name, arguments, input string }

var runs = []run{
	{"check", "check --format sarif debian/control debian/control", ""},
	{"fix", "check --diff --unsafe-fixes debian/control", ""},
	{"index", "check Packages", ""},
	{"fmt", "fmt --diff -ast -b debian/control", ""},
	{"eval", "eval debian/control", ""},
	{"simplify", "simplify -", "debian/control"},
	{"translate", "translate --from dpkg-extended -", "debian/control"},
	{"serve", "serve", "session"},
}

var (
	shapeFilter = flag.String("shapes", "", "try only the shapes that match")
	runFilter   = flag.String("runs", "", "make only the runs that match")
	seconds     = flag.Int("seconds", 60, "stop a run after this much CPU time")
	inputs      = flag.String("inputs", "", "keep the inputs in this folder, and use those that are there")
)

func main() {
	flag.Parse()
	if flag.NArg() != 1 {
		log.Fatal("usage: memory [flags] DEPS-LSP")
	}
	if err := measureAll(flag.Arg(0), regexp.MustCompile(*shapeFilter), regexp.MustCompile(*runFilter)); err != nil {
		log.Fatal(err)
	}
}

func measureAll(program string, shapeFilter, runFilter *regexp.Regexp) error {
	program, err := filepath.Abs(program)
	if err != nil {
		return err
	}
	root := *inputs
	if root == "" {
		if root, err = os.MkdirTemp("", "deps-lsp-memory"); err != nil {
			return err
		}
		defer func() { _ = os.RemoveAll(root) }()
	}

	// Each run reads its lists afresh, which costs the most.
	if err := os.Setenv("DEPS_LSP_CACHE", "off"); err != nil {
		return err
	}
	var failure error
	for _, c := range allCases() {
		if !shapeFilter.MatchString(c.name) {
			continue
		}
		folder := filepath.Join(root, c.name)
		if err := c.writeInputs(folder); err != nil {
			return err
		}

		fmt.Printf("%-19s", c.name)
		for _, r := range c.runs {
			if runFilter.MatchString(r.name) {
				result, err := r.measure(program, folder)
				if err != nil {
					result, failure = result+" "+err.Error(), errors.New("some runs failed")
				}
				fmt.Printf(" | %s %s", r.name, result)
			}
		}
		fmt.Println()
	}
	return failure
}

// A benchCase is some inputs, and the runs to make on them.
type benchCase struct {
	name        string
	writeInputs func(folder string) error
	runs        []run
}

func allCases() (cases []benchCase) {
	for _, s := range shapes {
		cases = append(cases, benchCase{s.name, s.writeInputs, runs})
	}
	for _, s := range listShapes {
		cases = append(cases, benchCase{s.name, s.writeInputs, listRuns})
	}
	for _, s := range contentsShapes {
		cases = append(cases, benchCase{s.name, s.writeContents, contentsRuns})
	}
	for _, s := range projectShapes {
		cases = append(cases, benchCase{s.name, s.writeInputs, projectRuns})
	}
	for _, s := range folderShapes {
		cases = append(cases, benchCase{s.name, s.writeInputs, folderRuns})
	}
	return cases
}

func (s shape) writeInputs(folder string) error {
	if _, err := os.Stat(filepath.Join(folder, "session")); err == nil {
		return nil
	}
	text := s.largest()
	var session bytes.Buffer
	writeSession(&session, text)
	return errors.Join(
		os.MkdirAll(filepath.Join(folder, "debian"), 0o700),
		os.WriteFile(filepath.Join(folder, "debian", "control"), []byte(text), 0o600),
		os.WriteFile(filepath.Join(folder, "Packages"), []byte(text+"\n"+text), 0o600),
		os.WriteFile(filepath.Join(folder, "session"), session.Bytes(), 0o600),
	)
}

// measure asks GNU time, since a child's own peak would include this process's at the fork.
func (r run) measure(program, folder string) (string, error) {
	arguments := []string{"-qo", "usage", "-f", "%M %U %S", "prlimit", "--data=" + strconv.Itoa(memoryCap), "--cpu=" + strconv.Itoa(*seconds), program}
	command := exec.Command("time", append(arguments, strings.Fields(r.arguments)...)...)
	var stderr bytes.Buffer
	command.Dir, command.Stderr = folder, &stderr
	if r.input != "" {
		input, err := os.Open(filepath.Join(folder, r.input))
		if err != nil {
			return "", err
		}
		defer func() { _ = input.Close() }()
		command.Stdin = input
	}
	if err := command.Run(); command.ProcessState == nil {
		return "", err
	}

	usage, err := os.ReadFile(filepath.Join(folder, "usage"))
	var kibibytes, user, system float64
	if err == nil {
		_, err = fmt.Sscan(string(usage), &kibibytes, &user, &system)
	}
	switch {
	case bytes.Contains(stderr.Bytes(), []byte("goroutine ")):
		err = errors.New("CRASHED")
	case command.ProcessState.ExitCode() > 2:
		err = errors.New("STOPPED")
	}
	return fmt.Sprintf("%3.0f MiB %4.1f s", kibibytes/1024, user+system), err
}
