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
)

type checkCommand struct {
	Format      string   `long:"format" choice:"text" choice:"json" choice:"sarif" choice:"github" default:"text" description:"How to print the findings"`
	Select      []string `long:"select" value-name:"CODES" description:"Report only these rules, separated by commas"`
	Ignore      []string `long:"ignore" value-name:"CODES" description:"Do not report these rules"`
	Fix         bool     `long:"fix" description:"Apply the safe fixes, and report what is left"`
	UnsafeFixes bool     `long:"unsafe-fixes" description:"With --fix or --diff, also apply the fixes that need review"`
	Diff        bool     `long:"diff" description:"Print the fixes as a patch, and write nothing"`
	suiteFlags
	OldestSuites []string `long:"oldest-suite" value-name:"SUITE" description:"The oldest suite that is supported, to find the constraints that it already meets"`
	Args         struct {
		Paths []string `positional-arg-name:"PATH" description:"A file, - for standard input, or a folder to search (default: .)"`
	} `positional-args:"yes"`

	// options are those that all files share.
	options analysis.Options
}

// An outcome is what came of checking a file, or a batch of an index.
type outcome struct {
	path     string
	findings []finding
	// output is a patch, or standard input after fixing.
	output []byte
	fixed  int
	errs   []error
	// note is a remark that is no error.
	note string
	// done is the share of an index that has been read.
	done float64
}

func (c *checkCommand) run() (exitCode, error) {
	if err := c.validate(); err != nil {
		return couldNotRun, err
	}
	if err := c.readSuites(); err != nil {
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
			report.fail(result.path, err)
		}
		if result.note != "" && (c.Format == "text" || c.Fix) {
			_ = out.Flush() // The error stays in the writer.
			remark("%s", result.note)
		}
		progress.show(result.path, result.done)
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
		if _, err := analysis.LookupRule(code); err != nil {
			return err
		}
	}
	c.options.Severities = map[string]analysis.Severity{}
	for _, rule := range analysis.Rules() {
		if code := rule.Code; len(selected) > 0 && !slices.Contains(selected, code) || slices.Contains(ignored, code) {
			c.options.Severities[code] = analysis.Off
		}
	}
	return nil
}

func (c *checkCommand) readSuites() (err error) {
	o := &c.options
	if o.Target, o.BuildArch, err = c.target(); err != nil {
		return err
	}
	if len(c.Suites) > 0 {
		if o.Suite, err = readSuite("--suite", c.Suites, o.Target.Arch, o.BuildArch); err != nil {
			return err
		}
	}

	if slices.Equal(c.OldestSuites, c.Suites) {
		o.OldestSuite = o.Suite
	} else if len(c.OldestSuites) > 0 {
		o.OldestSuite, err = readSuite("--oldest-suite", c.OldestSuites, o.Target.Arch)
	}
	return err
}

func (c *checkCommand) jobs() iter.Seq[job[outcome]] {
	return func(yield func(job[outcome]) bool) {
		for path, err := range controlFiles(c.Args.Paths) {
			var in *input
			if err == nil {
				in, err = openInput(path)
			}
			switch {
			case err != nil:
				yield(failedJob(path, err))
			case in.kind.IsIndex():
				// Little of an index is in memory at once, so the default would collect all the time.
				debug.SetGCPercent(400)
				for next, err := range in.batches(c.options) {
					if err != nil {
						yield(failedJob(path, err))
					} else {
						yield(guardedJob(path, next.Document, func() outcome { return c.checkBatch(path, next) }))
					}
				}
			default:
				yield(c.fileJob(in))
			}
		}
	}
}

// fileJob reads the file at once, since only its text tells how much memory the job takes.
func (c *checkCommand) fileJob(in *input) job[outcome] {
	file, err := in.readAll(c.options)
	if err != nil {
		return failedJob(in.path, err)
	}
	return guardedJob(file.path, file.Document, func() outcome { return c.checkFile(file) })
}

func failedJob(path string, err error) job[outcome] {
	return job[outcome]{run: func() outcome { return outcome{path: path, errs: []error{err}} }}
}

// guardedJob makes a panic cost only the result of one job.
func guardedJob(path string, d *analysis.Document, work func() outcome) job[outcome] {
	return job[outcome]{footprint: d.Footprint(), run: func() (result outcome) {
		defer func() {
			if cause := recover(); cause != nil {
				result = outcome{errs: []error{fmt.Errorf("%s: internal error: %v\n%s", path, cause, debug.Stack())}}
			}
			result.path = path
		}()
		return work()
	}}
}

func (c *checkCommand) checkBatch(path string, next batch) outcome {
	result := outcome{done: next.done}
	result.addFindings(path, next.Document)
	if c.Fix && !c.Diff && path == standardInput {
		result.output = printed(next.Document)
	}
	if next.Options().LinesBefore == 0 && (c.Fix || c.Diff) {
		result.errs = append(result.errs, fmt.Errorf("%s: an index is checked but not fixed", path))
	}
	return result
}

func (c *checkCommand) checkFile(file *textFile) (result outcome) {
	d := file.Document
	if c.Fix || c.Diff {
		d = c.fix(file, &result)
	}
	result.addFindings(file.path, d)
	if advice, generated := file.generatedAdvice(); generated && len(result.findings) > 0 {
		if c.Fix || c.Diff {
			advice = "not fixed: " + advice
		}
		result.note = file.path + ": " + advice
	}
	return result
}

// fix returns the document as it then stands.
func (c *checkCommand) fix(file *textFile, result *outcome) *analysis.Document {
	fixed := file.FixAll(analysis.FixOptions{Unsafe: c.UnsafeFixes})
	switch {
	case c.Diff:
		result.output, result.fixed = patch(file, fixed.Document), fixed.Count
		return file.Document
	case file.path == standardInput:
		result.output = printed(fixed.Document)
	case fixed.Document.Text() != file.Text():
		if err := file.rewrite(fixed.Document); err != nil {
			result.errs = append(result.errs, err)
			return file.Document
		}
	}
	result.fixed = fixed.Count
	return fixed.Document
}

func (o *outcome) addFindings(path string, d *analysis.Document) {
	findings, err := findingsOf(path, d)
	o.findings = append(o.findings, findings...)
	if err != nil {
		o.errs = append(o.errs, fmt.Errorf("%s: %w", path, err))
	}
}
