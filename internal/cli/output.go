package cli

// outputFlags say how a command prints.
type outputFlags struct {
	Color string `long:"color" choice:"auto" choice:"always" choice:"never" default:"auto" description:"When to colour the output"`
	Quiet bool   `short:"q" long:"quiet" description:"Print results and errors, but no summary, note or progress"`
}

// output has the flags of the command that is running.
var output outputFlags

// applyOutputFlags makes f those of the run. A command gets it by embedding its flags.
func (f *outputFlags) applyOutputFlags() { output = *f }

// note is [remark] for what --quiet hides.
func note(format string, args ...any) {
	if !output.Quiet {
		remark(format, args...)
	}
}
