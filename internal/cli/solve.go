package cli

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"regexp"
	"runtime/debug"
	"slices"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
)

type solveCommand struct {
	suiteFlags
	ArchOnly bool   `long:"arch-only" description:"Leave out Build-Depends-Indep and Build-Conflicts-Indep"`
	Format   string `long:"format" choice:"text" choice:"json" default:"text" description:"How to print the failures"`
	Args     struct {
		Paths []string `positional-arg-name:"PATH" description:"A control file, a .dsc, a Sources or Packages index, - for standard input, or a folder to search (default: .)"`
	} `positional-args:"yes"`

	suite   *analysis.Suite
	options analysis.SolveOptions
}

// solved is what came of a file, or of a batch of an index.
type solved struct {
	path      string
	solutions []analysis.Solution
	err       error
	// done is the share of an index that has been solved.
	done float64
}

func (c *solveCommand) run() (code exitCode, err error) {
	if len(c.Suites) == 0 {
		return couldNotRun, errors.New("solve needs --suite: a suite in apt's lists or ~/.chdist, a Packages file, or a folder of those")
	}
	c.options.ArchOnly = c.ArchOnly
	if c.options.Target, c.options.BuildArch, err = c.target(); err != nil {
		return couldNotRun, err
	}

	// Nearly all that reading allocates is kept, so the default would collect in vain.
	debug.SetGCPercent(400)
	if c.suite, err = readSuite("--suite", c.Suites, c.options.Target.Arch, c.options.BuildArch); err != nil {
		return couldNotRun, err
	}
	debug.SetGCPercent(100)

	report := solveReport{command: c, colours: paletteFor(os.Stdout)}
	progress := newProgress()
	for result := range inOrder(c.jobs()) {
		progress.hide()
		report.add(result)
		progress.show(result.path, result.done)
	}
	progress.hide()
	return report.finish()
}

func (c *solveCommand) jobs() iter.Seq[job[solved]] {
	return func(yield func(job[solved]) bool) {
		for path, err := range controlFiles(c.Args.Paths) {
			if err == nil && !slices.Contains(c.Args.Paths, path) && !describesPackage(path) {
				continue
			}
			var in *input
			if err == nil {
				in, err = openInput(path)
			}
			if err != nil {
				yield(finishedJob(solved{path: path, err: err}))
				continue
			}

			if in.kind = kindToSolve(in); !in.kind.IsIndex() {
				yield(finishedJob(c.solveFile(in)))
				continue
			}
			for batch, err := range c.batches(in) {
				if err != nil {
					yield(finishedJob(solved{path: path, err: err}))
					continue
				}
				if batch.Done == 0 && in.size > 0 {
					batch.Done = float64(in.consumed.Load()) / float64(in.size)
				}
				yield(job[solved]{run: func() solved { return solved{path: path, solutions: batch.Solve(), done: batch.Done} }})
			}
			in.close()
		}
	}
}

func finishedJob(result solved) job[solved] { return job[solved]{run: func() solved { return result }} }

// describesPackage passes over the templates and the tests that a search of a folder finds.
func describesPackage(path string) bool {
	kind := analysis.KindOfPath(kindPath(path))
	return kind == analysis.SourceFile || kind == analysis.BinaryFile
}

var (
	buildField   = regexp.MustCompile(`(?mi)^Build-(Depends|Conflicts)`)
	packageField = regexp.MustCompile(`(?mi)^Package:`)
)

// kindToSolve also knows an index that was written without the fields that an archive adds.
func kindToSolve(in *input) analysis.Kind {
	looksBinary := in.kind == analysis.BinaryFile || in.kind == analysis.EquivsFile
	if !looksBinary || analysis.KindOfPath(kindPath(in.path)) != analysis.UnknownFile {
		return in.kind
	}
	head, _ := in.Peek(headSize) // An error comes again when the file is read.
	switch {
	case buildField.Match(head):
		return analysis.SourcesIndex
	case len(packageField.FindAll(head, 2)) > 1:
		return analysis.PackagesIndex
	}
	return in.kind
}

func (c *solveCommand) batches(in *input) iter.Seq2[analysis.SolveBatch, error] {
	index := analysis.List{Name: in.path, Open: func() (io.ReadCloser, error) { return io.NopCloser(in), nil }}
	switch {
	case in.kind == analysis.SourcesIndex:
		return c.suite.SolveSources(index, c.options)
	case c.isWholeSuite(in):
		return c.suite.SolvePackages(nil, c.options)
	}
	return c.suite.SolvePackages(&index, c.options)
}

// isWholeSuite reports whether an index has been read already, as the suite.
func (c *solveCommand) isWholeSuite(in *input) bool {
	suite, suiteErr := os.Stat(c.Suites[0])
	index, indexErr := in.stored.Stat()
	return len(c.Suites) == 1 && suiteErr == nil && indexErr == nil && os.SameFile(suite, index)
}

func (c *solveCommand) solveFile(in *input) solved {
	file, err := in.readAll(analysis.Options{})
	if err != nil {
		return solved{path: in.path, err: err}
	}
	solution, err := c.suite.Solve(file.Document, c.options)
	if errs, ok := errors.AsType[deps.SyntaxErrors](err); ok {
		return solved{path: in.path, err: file.locate(errs)}
	} else if err != nil {
		return solved{path: in.path, err: fmt.Errorf("%s: %w", in.path, err)}
	}
	return solved{path: in.path, solutions: []analysis.Solution{solution}}
}
