// Package cli is the deps-lsp command: its subcommands, flags and output formats.
package cli

import (
	"bufio"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/jessevdk/go-flags"

	"github.com/deps-lsp/deps-lsp/internal/printable"
)

// An exitCode is the worst that happened in a run.
type exitCode int

const (
	clean exitCode = iota
	problemsFound
	couldNotRun
)

// A command is the flags of a subcommand. If run returns an error, the exit code is couldNotRun.
type command interface{ run() (exitCode, error) }

// stdout is flushed when the command ends.
var stdout = bufio.NewWriterSize(os.Stdout, 64<<10)

// softMemoryLimit has the collector work harder, rather than let garbage take the process past
// 512 MiB. The limits on input keep the live data below it.
const softMemoryLimit = 280 << 20

// Main runs the command with the given arguments, and returns its exit code.
func Main(args []string) int {
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(softMemoryLimit)
	}
	// A library links the heap profiler, whose table would take memory for nothing.
	runtime.MemProfileRate = 0
	code, err := run(args)
	if err = errors.Join(err, stdout.Flush()); err != nil {
		complain(err)
		code = couldNotRun
	}
	return int(code)
}

func run(args []string) (exitCode, error) {
	var global struct {
		Version bool `long:"version" description:"Print the version"`
	}
	parser := flags.NewParser(&global, flags.HelpFlag|flags.PassDoubleDash)
	parser.Name = "deps-lsp"
	parser.LongDescription = "A language server and checker for Debian control files. With no command, it serves."
	commands := map[string]command{}
	for _, c := range []struct {
		name, summary string
		command
	}{
		{"serve", "Speak the Language Server Protocol on standard input and output", &serveCommand{}},
		{"check", "Report the problems in control files, and fix them", &checkCommand{}},
		{"fmt", "Lay out control files as wrap-and-sort does", &fmtCommand{}},
		{"eval", "Reduce relations for an architecture and build profiles", &evalCommand{}},
		{"solve", "Say whether packages can be built or installed in a suite, and why not", &solveCommand{}},
		{"impact", "Say what an upload would break in a suite", &impactCommand{}},
		{"fetch", "Get the lists of a suite, through this machine's apt", &fetchCommand{}},
		{"simplify", "Drop the relations that add nothing", &simplifyCommand{}},
		{"implies", "Say whether one list of dependencies implies another", &impliesCommand{}},
		{"translate", "Turn a dependency of another dialect into Debian's", &translateCommand{}},
		{"cache", "Show or clear the cache of indexes", &cacheCommand{}},
		{"explain", "Describe a rule, or list them all", &explainCommand{}},
		{"completion", "Print the script that completes this command in a shell", &completionCommand{}},
	} {
		if _, err := parser.AddCommand(c.name, c.summary, c.summary+".", c.command); err != nil {
			return couldNotRun, err
		}
		commands[c.name] = c.command
	}
	if len(args) > 0 && args[0] == completeRequest {
		printCompletions(parser.Command, args[1:])
		return clean, nil
	}

	extra, err := parser.ParseArgs(withCommand(args))
	switch {
	case global.Version:
		printf("deps-lsp %s\n", release)
		return clean, nil
	case flags.WroteHelp(err):
		printHelp(parser)
		return clean, nil
	case err != nil:
		return couldNotRun, fmt.Errorf("%w (see deps-lsp --help)", err)
	case len(extra) > 0:
		return couldNotRun, fmt.Errorf("unexpected argument %q; relations go in one quoted argument (see deps-lsp %s --help)", extra[0], parser.Active.Name)
	}

	chosen := commands[parser.Active.Name]
	if c, ok := chosen.(interface{ applyOutputFlags() }); ok {
		c.applyOutputFlags()
	}
	return chosen.run()
}

// withCommand makes serve the default, as editors expect.
func withCommand(args []string) []string {
	switch {
	case len(args) > 0 && args[0] == "help":
		return append(args[1:], "--help")
	case len(args) > 0 && (args[0] == "-h" || args[0] == "--help" || !strings.HasPrefix(args[0], "-")):
		return args
	}
	return append([]string{"serve"}, args...)
}

// printf leaves any error in stdout, which reports it when flushed.
func printf(format string, args ...any) { _, _ = fmt.Fprintf(stdout, format, args...) }

// remark writes a line to standard error, after all that was printed before it.
func remark(format string, args ...any) {
	_ = stdout.Flush()
	for line := range strings.Lines(fmt.Sprintf(format, args...)) {
		fmt.Fprintln(os.Stderr, printable.Escape(strings.TrimSuffix(line, "\n")))
	}
}

func complain(err error) { remark("deps-lsp: %v", err) }

// fileError words a failure on a path without naming the system call.
func fileError(path, doing string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("%s: cannot %s: %w", path, doing, err)
}

// splitCommas joins the values of a flag that may be repeated and may hold a list. The result is
// nil only if the flag was not given.
func splitCommas(values []string) []string {
	if values == nil {
		return nil
	}
	return strings.Fields(strings.ReplaceAll(strings.Join(values, ","), ",", " "))
}

func counted(n int, singular, plural string) string {
	if n == 1 {
		return "1 " + singular
	}
	return fmt.Sprintf("%d %s", n, plural)
}
