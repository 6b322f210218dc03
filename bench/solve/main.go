//go:build linux

// Command solve runs deps-lsp and dose3 side by side on an archive. It prints the CPU time and
// the peak memory of each, and fails if their verdicts differ. docs/performance.md has the known differences.
//
//	go run ./bench/solve [-knock-out 0.01] [-seed 1] [-only install] [-uploads 100] FOLDER deps-lsp
//
// The folder holds Sources, Packages-amd64, Packages-arm64 and any other Packages-ARCH, uncompressed.
// deps-lsp runs without its cache.
package main

import (
	"bufio"
	"bytes"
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

// A workload is the flags of one run of deps-lsp, and the runs of dose3 that answer the same, by host architecture.
type workload struct {
	name, ours string
	theirs     map[string]string
}

const (
	nativeBuild = "dose-builddebcheck -f --deb-native-arch=ARCH Packages-ARCH Sources"
	crossBuild  = "dose-builddebcheck -f --deb-native-arch=amd64 --deb-host-arch=arm64 --deb-drop-b-d-indep --deb-profiles=cross,nocheck " +
		"Packages-amd64 Packages-arm64 Sources"
	crossFlags = "--arch arm64 --build-arch amd64 --arch-only --profiles cross,nocheck --suite Packages-amd64 --suite Packages-arm64 Sources"
)

func workloadsIn(folder string) []workload {
	every := workload{"every-arch", "--suite . --each-arch any Sources", map[string]string{}}
	lists, _ := filepath.Glob(filepath.Join(folder, "Packages-*")) // The pattern is valid.
	for _, list := range lists {
		every.theirs[strings.TrimPrefix(filepath.Base(list), "Packages-")] = nativeBuild
	}
	return []workload{
		{"install", "--arch amd64 --suite Packages-amd64 Packages-amd64", map[string]string{"amd64": "dose-distcheck -f --deb-native-arch=ARCH deb://Packages-ARCH"}},
		{"build", "--arch amd64 --suite Packages-amd64 Sources", map[string]string{"amd64": nativeBuild}},
		{"autobuilder", "--autobuilder --arch amd64 --suite Packages-amd64 Sources", map[string]string{"amd64": nativeBuild + " --deb-emulate-sbuild"}},
		{"cross", crossFlags, map[string]string{"arm64": crossBuild}},
		every,
	}
}

var (
	share   = flag.Float64("knock-out", 0, "the share of binary packages to remove at random")
	seed    = flag.Uint64("seed", 1, "chooses the packages to remove, or the uploads")
	only    = flag.String("only", "", "run one workload: install, build, autobuilder, cross or every-arch")
	uploads = flag.Int("uploads", 0, "in place of the workloads, compare the impact of this many random uploads")

	ourFailure   = regexp.MustCompile(`"package":"(.*?)","version":"(.*?)".*"arch":"(.*?)"`)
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

	isExtra, err := extraSources(filepath.Join(folder, "Sources"))
	if err != nil {
		return err
	}

	if *uploads > 0 {
		return compareImpact(folder, program, *uploads, isExtra)
	}

	var differences []error
	for _, work := range workloadsIn(folder) {
		if *only != "" && *only != work.name {
			continue
		}
		var ours, theirs run
		err := ours.measure(folder, ourFailure, "", append([]string{program, "solve", "--format", "json"}, strings.Fields(work.ours)...))
		for arch, command := range work.theirs {
			err = errors.Join(err, theirs.measure(folder, theirFailure, " "+arch, strings.Fields(strings.ReplaceAll(command, "ARCH", arch))))
		}
		if err != nil {
			return err
		}
		if work.name != "install" {
			theirs.failures = slices.DeleteFunc(theirs.failures, func(f string) bool { return isExtra[f[:strings.LastIndexByte(f, ' ')]] })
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
	// failures has the name, the version and the architecture of each, sorted.
	failures []string
}

func (r run) String() string {
	return fmt.Sprintf("%6d failures %7.2f s %5d MiB", len(r.failures), r.cpu.Seconds(), r.peakKiB>>10)
}

// measure adds a command to r. The name of each failure is the groups of a pattern, and a suffix.
func (r *run) measure(folder string, failure *regexp.Regexp, suffix string, args []string) error {
	command := exec.Command(args[0], args[1:]...)
	command.Dir, command.Stderr, command.Env = folder, os.Stderr, append(os.Environ(), "DEPS_LSP_CACHE=off")
	output, err := command.Output()
	if err != nil && command.ProcessState.ExitCode() != 1 {
		return fmt.Errorf("%s: %w", args[0], err)
	}

	state := command.ProcessState
	r.cpu, r.peakKiB = r.cpu+state.UserTime()+state.SystemTime(), max(r.peakKiB, int(state.SysUsage().(*syscall.Rusage).Maxrss))
	for _, match := range failure.FindAllSubmatch(output, -1) {
		r.failures = append(r.failures, string(bytes.Join(match[1:], []byte(" ")))+suffix)
	}
	slices.Sort(r.failures)
	return nil
}

// extraSources returns the name and the version of each Extra-Source-Only stanza. Only dose3 judges those.
func extraSources(path string) (map[string]bool, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()

	isExtra, name, version := map[string]bool{}, "", ""
	lines := bufio.NewScanner(file)
	for lines.Buffer(nil, 16<<20); lines.Scan(); {
		switch field, value, _ := strings.Cut(lines.Text(), ": "); field {
		case "Package":
			name = value
		case "Version":
			version = value
		case "Extra-Source-Only":
			isExtra[name+" "+version] = true
		}
	}
	return isExtra, lines.Err()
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
