package cli

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"os"
	"runtime/debug"
	"slices"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/project"
	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

type checkCommand struct {
	Format      string   `long:"format" choice:"text" choice:"json" choice:"sarif" choice:"github" choice:"gitlab" default:"text" description:"How to print the findings"`
	Select      []string `long:"select" value-name:"CODES" description:"Report only these rules, separated by commas"`
	Ignore      []string `long:"ignore" value-name:"CODES" description:"Do not report these rules"`
	MinSeverity string   `long:"min-severity" choice:"error" choice:"warning" choice:"information" choice:"hint" default:"hint" description:"Neither report nor fix what matters less than this"`
	Statistics  bool     `long:"statistics" description:"Print how many findings each rule has, rather than the findings"`
	Fix         bool     `long:"fix" description:"Apply the safe fixes, and report what is left"`
	UnsafeFixes bool     `long:"unsafe-fixes" description:"With --fix or --diff, also apply the fixes that need review"`
	Diff        bool     `long:"diff" description:"Print the fixes as a patch, and write nothing"`
	suiteFlags
	OldestSuites []string `long:"oldest-suite" value-name:"SUITE" description:"The oldest suite that is supported, to find the constraints that it already meets"`
	projectFlags
	outputFlags
	Args struct {
		Paths []string `positional-arg-name:"PATH" description:"A file, - for standard input, or a folder to search (default: .)"`
	} `positional-args:"yes"`

	// options has those of each source, but for the rest of its debian/.
	options  map[source]analysis.Options
	resolver *resolver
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
	// The heap is small, since suites are mapped and an index is streamed. By default most of a short run's
	// garbage would be collected for nothing, and a long run would collect all the time.
	debug.SetGCPercent(400)
	sources, err := c.sources(c.Args.Paths, c.Fix && !c.Diff)
	if err != nil {
		return couldNotRun, err
	}
	if err := c.resolveOptions(sources); err != nil {
		return couldNotRun, err
	}

	out, destination := stdout, os.Stdout
	if c.Fix && !c.Diff && slices.ContainsFunc(sources, func(s source) bool { return s.fromStdin }) {
		out, destination = bufio.NewWriter(os.Stderr), os.Stderr
	}
	report := newReport(c.Format, c.Statistics, out, destination)

	var total tally
	progress := newProgress()
	for result := range inOrder(c.jobs(sources)) {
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
			note("%s", result.note)
		}
		progress.show(result.path, result.done)
	}
	progress.hide()

	report.finish()
	err = out.Flush()
	if summary := total.summary(c.Diff); summary != "" && c.Format == "text" {
		note("%s", summary)
	} else if c.Format == "text" && total.code == clean && isTerminal(os.Stderr) {
		note("%s", c.cleanSummary(sources))
	}
	if unchecked := c.uncheckedFiles(sources); unchecked != "" && c.Format == "text" && !c.Diff {
		note("%s", unchecked)
	}
	if c.resolver.hasUnreadList.Load() {
		total.code = couldNotRun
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
	case c.Statistics && c.Diff:
		return errors.New("--diff prints a patch, so it cannot be used with --statistics")
	case c.Statistics && c.Format != "text" && c.Format != "json":
		return fmt.Errorf("--statistics prints text or json, not %s", c.Format)
	}

	for _, code := range splitCommas(slices.Concat(c.Select, c.Ignore)) {
		if _, err := analysis.LookupRule(code); err != nil {
			return err
		}
	}
	return nil
}

// resolveOptions gives a source an error if the suite that its changelog names cannot be had.
func (c *checkCommand) resolveOptions(sources []source) error {
	flags := c.settings()
	flags.OldestSuite = suiteSpecs(c.OldestSuites)
	r := newResolver(flags)
	c.resolver = r
	neighbours := c.neighbourhoods(c.Args.Paths)
	c.options = map[source]analysis.Options{}
	severities := map[*project.File]map[string]analysis.Severity{}
	for i, s := range orPlaceholder(sources) {
		if s.err != nil {
			continue
		}
		choice, err := r.choose(s)
		if err != nil {
			return err
		}

		targets, err := r.targets(choice, s.project)
		oldest, oldestErr := r.oldest(choice, s.project)
		switch err = cmp.Or(err, oldestErr); {
		case errors.Is(err, workspace.ErrNoDistribution):
			if s.path != "" {
				note("%s: checked without a suite: %v", s.path, err)
			}
		case concernsOneSource(choice, err):
			sources[i].err = fmt.Errorf("%s: %w", s.path, err)
		case err != nil:
			return err
		}

		if severities[s.project] == nil {
			severities[s.project] = c.severities(s.project.Rules)
		}
		o := analysis.Options{Severities: severities[s.project], Vendor: s.project.Vendor}
		o.MinSeverity, _ = analysis.ParseSeverity(c.MinSeverity) // The flag has only valid choices.
		if choice.Apply(&o, targets, oldest); targets != nil {
			o.Neighbours = neighbours.of(s)
		}
		c.options[s] = o
	}
	return nil
}

// cleanSummary says what was checked, for a run that found nothing.
func (c *checkCommand) cleanSummary(sources []source) string {
	var targets []analysis.Target
	for _, s := range sources {
		targets = append(targets, c.options[s].EachTarget...)
	}
	checked := "Checked " + counted(len(sources), "file", "files")
	if targets == nil {
		return checked + " without a suite: no findings."
	}
	return checked + " against " + describeTargets(targets) + ": no findings."
}

// severities lays --select and --ignore over those of a project file.
func (c *checkCommand) severities(inFile map[string]analysis.Severity) map[string]analysis.Severity {
	selected, ignored := splitCommas(c.Select), splitCommas(c.Ignore)
	severities := map[string]analysis.Severity{}
	for _, rule := range analysis.Rules() {
		code := rule.Code
		switch isSelected := slices.Contains(selected, code); {
		case len(selected) > 0 && !isSelected || slices.Contains(ignored, code):
			severities[code] = analysis.Off
		case inFile[code] != 0 && (!isSelected || inFile[code] != analysis.Off):
			severities[code] = inFile[code]
		case isSelected && rule.Severity >= analysis.Hint:
			// This also shows the findings that are off unless they are asked for.
			severities[code] = analysis.Hint
		}
	}
	return severities
}

func (c *checkCommand) jobs(sources []source) iter.Seq[job[outcome]] {
	return func(yield func(job[outcome]) bool) {
		for _, s := range sources {
			path := s.path
			in, err := openInput(s)
			switch {
			case err != nil:
				yield(failedJob(path, err))
			case in.kind.IsIndex():
				for next, err := range in.batches(c.options[s]) {
					if err != nil {
						yield(failedJob(path, err))
					} else {
						yield(guardedJob(path, next.Document, func() outcome { return c.checkBatch(s, next) }))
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
	file, err := in.readAll(c.options[in.source])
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

func (c *checkCommand) checkBatch(s source, next batch) outcome {
	path := s.path
	result := outcome{done: next.done}
	result.addFindings(s, next.Document)
	if c.Fix && !c.Diff && s.fromStdin {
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
	result.addFindings(file.source, d)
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
	options := analysis.FixOptions{Unsafe: c.UnsafeFixes}
	var fixed analysis.Fixed
	if file.fromStdin {
		fixed = file.FixAll(options)
	} else {
		fixed, _ = file.Source().FixAll(context.Background(), options) // Only its context makes it fail.
	}

	changes, err := file.changesElsewhere(fixed)
	switch {
	case err != nil:
	case c.Diff:
		result.output, result.fixed = patch(file, fixed.Document), fixed.Count
		for _, change := range changes {
			result.output = append(result.output, change.patch()...)
		}
		return file.Document
	case file.fromStdin:
		result.output = printed(fixed.Document)
	default:
		err = file.writeAll(fixed.Document, changes)
	}
	if err != nil {
		result.errs = append(result.errs, err)
		return file.Document
	}
	result.fixed = fixed.Count
	return fixed.Document
}

func (o *outcome) addFindings(s source, d *analysis.Document) {
	findings, err := findingsOf(s, d)
	o.findings = append(o.findings, findings...)
	if err != nil {
		o.errs = append(o.errs, fmt.Errorf("%s: %w", s.path, err))
	}
}
