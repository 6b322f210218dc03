package cli

import (
	"context"
	"io"
	"os"
	"runtime"

	"github.com/deps-lsp/deps-lsp/lsp"
)

type serveCommand struct {
	Stdio   bool   `long:"stdio" description:"Accepted because editors pass it; there is no other transport"`
	LogFile string `long:"log-file" value-name:"FILE" description:"Append the log to this file, rather than to standard error"`
	Verbose []bool `short:"v" long:"verbose" description:"Log more; twice logs each message"`
	// Some editors pass this too. The same id comes with the first request.
	ClientProcessID int `long:"clientProcessId" hidden:"yes"`
}

func (c *serveCommand) run() (exitCode, error) {
	var destination io.Writer = os.Stderr
	if c.LogFile != "" {
		file, err := os.OpenFile(c.LogFile, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
		if err != nil {
			return couldNotRun, fileError(c.LogFile, "write", err)
		}
		defer func() { _ = file.Close() }()
		destination = file
	}

	// With few processors, the loading of apt's lists and the collector could take them all
	// from the scheduler, and a keystroke would wait. The system shares threads out more fairly.
	runtime.GOMAXPROCS(max(4, runtime.GOMAXPROCS(0)))
	widenPipe(os.Stdout)
	if isTerminal(os.Stdin) {
		remark("deps-lsp is waiting for an editor on standard input. To check files, run deps-lsp check; see deps-lsp --help.")
	}

	// LSP asks for exit code 1 if the client leaves without a shutdown.
	options := lsp.Options{Version: release, Log: destination, Verbosity: len(c.Verbose)}
	if lsp.Serve(context.Background(), os.Stdin, os.Stdout, options) != nil {
		return problemsFound, nil
	}
	return clean, nil
}
