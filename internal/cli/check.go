package cli

import (
	"bufio"
	"errors"
	"fmt"
	"iter"
	"os"
	"runtime/debug"
	"slices"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/overrides"
	"github.com/deps-lsp/deps-lsp/internal/rules"
)

type checkCommand struct {
	Format      string   `long:"format" choice:"text" choice:"json" choice:"sarif" choice:"github" default:"text" description:"How to print the findings"`
	Select      []string `long:"select" value-name:"CODES" description:"Report only these rules, separated by commas"`
	Ignore      []string `long:"ignore" value-name:"CODES" description:"Do not report these rules"`
	Fix         bool     `long:"fix" description:"Apply the safe fixes, and report what is left"`
	UnsafeFixes bool     `long:"unsafe-fixes" description:"With --fix or --diff, also apply the fixes that need review"`
	Diff        bool     `long:"diff" description:"Print the fixes as a patch, and write nothing"`
	Args        struct {
		Paths []string `positional-arg-name:"PATH" description:"A file, - for standard input, or a folder to search (default: .)"`
	} `positional-args:"yes"`

	severities map[string]check.Severity
}

// An outcome is what came of checking a file, or a batch of an index.
type outcome struct {
	findings []finding
	// output is a patch, or standard input after fixing.
	output []byte
	fixed  int
	errs   []error
	// done is the share of an index that has been read, and index its path.
	done  float64
	index string
}

func (c *checkCommand) run() (exitCode, error) {
	if err := c.validate(); err != nil {
		return couldNotRun, err
	}
	out, destination := stdout, os.Stdout
	if c.Fix && !c.Diff && slices.Contains(c.Args.Paths, standardInput) {
		out, destination = bufio.NewWriter(os.Stderr), os.Stderr
	}
	report := newReport(c.Format, out, destination)
	var total tally
	progress := newProgress()
	for result := range inOrder(c.jobs()) {
		progress.hide()
		_, _ = stdout.Write(result.output)
		for _, f := range result.findings {
			if !c.Diff {
				report.add(f)
			}
		}
		total.add(result)
		for _, err := range result.errs {
			complain(err)
		}
		progress.show(result.index, result.done)
	}
	progress.hide()
	report.finish()
	err := out.Flush()
	if summary := total.summary(c.Diff); summary != "" && c.Format == "text" {
		remark("%s", summary)
	}
	if out == stdout {
		// It is reported once, by main.
		err = nil
	}
	return total.code, err
}

func (c *checkCommand) validate() error {
	switch {
	case c.UnsafeFixes && !c.Fix && !c.Diff:
		return errors.New("--unsafe-fixes needs --fix or --diff")
	case c.Diff && c.Format != "text":
		return fmt.Errorf("--diff prints a patch, so it cannot be used with --format %s", c.Format)
	}
	selected, ignored := splitCommas(c.Select), splitCommas(c.Ignore)
	for _, code := range slices.Concat(selected, ignored) {
		if _, err := findRule(code); err != nil {
			return err
		}
	}
	c.severities = map[string]check.Severity{}
	for _, code := range rules.Codes() {
		if len(selected) > 0 && !slices.Contains(selected, code) || slices.Contains(ignored, code) {
			c.severities[code] = check.Off
		}
	}
	return nil
}

func (c *checkCommand) jobs() iter.Seq[func() outcome] {
	return func(yield func(func() outcome) bool) {
		for path, err := range controlFiles(c.Args.Paths) {
			var in *input
			if err == nil {
				in, err = openInput(path)
			}
			switch {
			case err != nil:
				yield(failedJob(err))
			case in.kind.IsIndex():
				// Little of an index is in memory at once, so the default would collect all the time.
				debug.SetGCPercent(400)
				for next, err := range in.batches() {
					if err != nil {
						yield(failedJob(err))
					} else {
						yield(guarded(path, func() outcome { return c.checkBatch(in, next) }))
					}
				}
			default:
				yield(guarded(path, func() outcome { return c.checkFile(in) }))
			}
		}
	}
}

func failedJob(err error) func() outcome {
	return func() outcome { return outcome{errs: []error{err}} }
}

// guarded makes a panic cost only the result of one job.
func guarded(path string, job func() outcome) func() outcome {
	return func() (result outcome) {
		defer func() {
			if cause := recover(); cause != nil {
				result = outcome{errs: []error{fmt.Errorf("%s: internal error: %v\n%s", path, cause, debug.Stack())}}
			}
		}()
		return job()
	}
}

func (c *checkCommand) checkBatch(in *input, next batch) outcome {
	result := outcome{index: in.path, done: next.done}
	result.findings, result.errs = findingsOf(in.path, analysis.OpenAs(in.kind, next.text), analysis.Filter{Severities: c.severities}, next.firstLine)
	if c.Fix && !c.Diff && in.path == standardInput {
		result.output = printed(&textFile{}, next.text)
	}
	if next.firstLine == 1 && (c.Fix || c.Diff) {
		result.errs = append(result.errs, fmt.Errorf("%s: an index is checked but not fixed", in.path))
	}
	return result
}

func (c *checkCommand) checkFile(in *input) (result outcome) {
	file, err := in.readAll()
	if err != nil {
		return outcome{errs: []error{err}}
	}
	filter := analysis.Filter{Severities: c.severities}
	if silenced := overrides.Load(kindPath(file.path)); silenced != nil {
		filter.Overridden = silenced.Silences
	}
	d := file.analyse()
	if c.Fix || c.Diff {
		d = c.fix(file, d, filter, &result)
	}
	if file.wide != nil && c.severities[encodingRule] != check.Off {
		result.findings = append(result.findings, utf16Finding(file.path, d))
	}
	found, failures := findingsOf(file.path, d, filter, 1)
	result.findings, result.errs = append(result.findings, found...), append(result.errs, failures...)
	return result
}

// fix returns the document as it then stands.
func (c *checkCommand) fix(file *textFile, d *analysis.Document, filter analysis.Filter, result *outcome) *analysis.Document {
	fixed, count := d.FixAll(filter, c.UnsafeFixes)
	switch text := fixed.String(); {
	case c.Diff:
		result.output, result.fixed = patch(file, text), count
		return d
	case file.path == standardInput:
		result.output = printed(file, text)
	case text != file.text:
		if err := file.rewrite(text); err != nil {
			result.errs = append(result.errs, err)
			return d
		}
	}
	result.fixed = count
	return fixed
}
