//go:build linux

// Command solve runs deps-lsp and dose3 side by side on an archive. It prints the CPU time and
// the peak memory of each, and fails if their verdicts differ.
//
//	go run ./bench/solve [-knock-out 0.01] [-seed 1] [-only install] FOLDER deps-lsp
//
// The folder holds Sources, Packages-amd64 and Packages-arm64, uncompressed.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"time"
)

var workloads = []struct{ name, ours, theirs string }{
	{
		"install", "--arch amd64 --suite Packages-amd64 Packages-amd64",
		"dose-distcheck -f --deb-native-arch=amd64 deb://Packages-amd64",
	}, {
		"build", "--arch amd64 --suite Packages-amd64 Sources",
		"dose-builddebcheck -f --deb-native-arch=amd64 Packages-amd64 Sources",
	}, {
		"cross", "--arch arm64 --build-arch amd64 --arch-only --profiles cross,nocheck --suite Packages-amd64 --suite Packages-arm64 Sources",
		"dose-builddebcheck -f --deb-native-arch=amd64 --deb-host-arch=arm64 --deb-drop-b-d-indep --deb-profiles=cross,nocheck Packages-amd64 Packages-arm64 Sources",
	},
}

var (
	share = flag.Float64("knock-out", 0, "the share of binary packages to remove at random")
	seed  = flag.Uint64("seed", 1, "chooses the packages to remove")
	only  = flag.String("only", "", "run one workload: install, build or cross")

	ourFailure   = regexp.MustCompile(`"package":"(.*?)","version":"(.*?)"`)
	theirFailure = regexp.MustCompile(`package: (\S+)\n +version: (\S+)`)
)

func main() {
	log.SetFlags(0)
	if flag.Parse(); flag.NArg() != 2 {
		log.Fatal("usage: solve [FLAGS] FOLDER deps-lsp")
	}
	if err := compareAll(flag.Arg(0), flag.Arg(1)); err != nil {
		log.Fatal(err)
	}
}

func compareAll(folder, program string) (err error) {
	if program, err = exec.LookPath(program); err == nil {
		program, err = filepath.Abs(program)
	}
	if err != nil {
		return err
	}
	if *share > 0 {
		scratch, err := os.MkdirTemp("", "knocked-out")
		if err != nil {
			return err
		}
		defer func() { _ = os.RemoveAll(scratch) }()
		if err := knockOut(folder, scratch, *share, *seed); err != nil {
			return err
		}
		folder = scratch
	}

	var differences []error
	for _, work := range workloads {
		if *only != "" && *only != work.name {
			continue
		}
		ours, ourErr := measure(folder, ourFailure, append([]string{program, "solve", "--format", "json"}, strings.Fields(work.ours)...))
		theirs, theirErr := measure(folder, theirFailure, strings.Fields(work.theirs))
		if err := errors.Join(ourErr, theirErr); err != nil {
			return err
		}
		fmt.Printf("%s\n  deps-lsp  %v\n  dose3     %v\n  1/%.0f of the CPU time, 1/%.1f of the memory\n",
			work.name, ours, theirs, theirs.cpu.Seconds()/ours.cpu.Seconds(), float64(theirs.peakKiB)/float64(ours.peakKiB))
		differences = append(differences, onlyIn(ours, theirs, work.name+": only deps-lsp"), onlyIn(theirs, ours, work.name+": only dose3"))
	}
	if *only != "" && differences == nil {
		return fmt.Errorf("no workload is called %q", *only)
	}
	return errors.Join(differences...)
}

type run struct {
	cpu     time.Duration
	peakKiB int
	// failures has the name and the version of each, sorted.
	failures []string
}

func (r run) String() string {
	return fmt.Sprintf("%6d failures %7.2f s %5d MiB", len(r.failures), r.cpu.Seconds(), r.peakKiB>>10)
}

func measure(folder string, failure *regexp.Regexp, args []string) (run, error) {
	command := exec.Command(args[0], args[1:]...)
	command.Dir, command.Stderr = folder, os.Stderr
	output, err := command.Output()
	if err != nil && command.ProcessState.ExitCode() != 1 {
		return run{}, fmt.Errorf("%s: %w", args[0], err)
	}

	state := command.ProcessState
	result := run{cpu: state.UserTime() + state.SystemTime(), peakKiB: int(state.SysUsage().(*syscall.Rusage).Maxrss)}
	for _, match := range failure.FindAllSubmatch(output, -1) {
		result.failures = append(result.failures, fmt.Sprintf("%s %s", match[1], match[2]))
	}
	slices.Sort(result.failures)
	return result, nil
}

func onlyIn(a, b run, who string) error {
	var errs []error
	for _, failure := range a.failures {
		if _, found := slices.BinarySearch(b.failures, failure); !found {
			errs = append(errs, fmt.Errorf("%s fails %s", who, failure))
		}
	}
	return errors.Join(errs...)
}
