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
	projectFlags
	outputFlags
	Args struct {
		Paths []string `positional-arg-name:"PATH" description:"A control file, a .dsc, a Sources or Packages index, - for standard input, or a folder to search (default: .)"`
	} `positional-args:"yes"`

	// builds has one for each target of a source.
	builds map[source][]*build
}

// A build is a target in a suite.
type build struct {
	suite   *analysis.Suite
	specs   []string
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
	sources, err := c.sources(c.Args.Paths, false)
	if err != nil {
		return couldNotRun, err
	}
	sources = slices.DeleteFunc(sources, func(s source) bool {
		return s.err == nil && !s.fromStdin && !slices.Contains(c.Args.Paths, s.path) && !describesPackage(s.path)
	})

	// Nearly all that reading allocates is kept, so the default would collect in vain.
	debug.SetGCPercent(400)
	if err := c.resolveBuilds(sources); err != nil {
		return couldNotRun, err
	}
	debug.SetGCPercent(100)

	report := solveReport{command: c, colours: paletteFor(os.Stdout)}
	progress := newProgress()
	for result := range inOrder(c.jobs(sources)) {
		progress.hide()
		report.add(result)
		progress.show(result.path, result.done)
	}
	progress.hide()
	return report.finish()
}

// resolveBuilds gives a source an error if the suite that its changelog names cannot be had.
func (c *solveCommand) resolveBuilds(sources []source) error {
	r := newResolver(c.settings())
	c.builds = map[source][]*build{}
	for i, s := range orPlaceholder(sources) {
		if s.err != nil {
			continue
		}
		choice, err := r.choose(s)
		if !choice.HasSuite() {
			return errors.New("solve needs --suite, or a suite in deps-lsp.toml: a suite's name, auto for the changelog's, a Packages file, or a folder of those")
		} else if err != nil {
			return err
		}

		targets, err := r.targets(choice, s.project)
		if concernsOneSource(choice, err) && s.path != "" {
			sources[i].err = fmt.Errorf("%s: %w", s.path, err)
		} else if err != nil {
			return err
		}
		for _, target := range targets.Each(choice.World.Profiles) {
			options := analysis.SolveOptions{Target: target.World, BuildArch: target.BuildArch, ArchOnly: c.ArchOnly}
			c.builds[s] = append(c.builds[s], &build{target.Suite, slices.Concat(choice.Suites...), options})
		}
	}
	return nil
}

func (c *solveCommand) jobs(sources []source) iter.Seq[job[solved]] {
	return func(yield func(job[solved]) bool) {
		for _, s := range sources {
			if s.err != nil {
				yield(finishedJob(solved{path: s.path, err: s.err}))
			}
			for _, b := range c.builds[s] {
				b.yieldJobs(s, yield)
			}
		}
	}
}

func (b *build) yieldJobs(s source, yield func(job[solved]) bool) {
	in, err := openInput(s)
	if err != nil {
		yield(finishedJob(solved{path: s.path, err: err}))
		return
	}
	if in.kind = kindToSolve(in); !in.kind.IsIndex() {
		yield(finishedJob(b.solveFile(in)))
		return
	}

	defer in.close()
	for batch, err := range b.batches(in) {
		if err != nil {
			yield(finishedJob(solved{path: s.path, err: err}))
			continue
		}
		if batch.Done == 0 && in.size > 0 {
			batch.Done = float64(in.consumed.Load()) / float64(in.size)
		}
		yield(job[solved]{run: func() solved { return solved{path: s.path, solutions: batch.Solve(), done: batch.Done} }})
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

func (b *build) batches(in *input) iter.Seq2[analysis.SolveBatch, error] {
	index := analysis.List{Name: in.path, Open: func() (io.ReadCloser, error) { return io.NopCloser(in), nil }}
	switch {
	case in.kind == analysis.SourcesIndex:
		return b.suite.SolveSources(index, b.options)
	case b.isWholeSuite(in):
		return b.suite.SolvePackages(nil, b.options)
	}
	return b.suite.SolvePackages(&index, b.options)
}

// isWholeSuite reports whether an index has been read already, as the suite.
func (b *build) isWholeSuite(in *input) bool {
	suite, suiteErr := os.Stat(b.specs[0])
	index, indexErr := in.stored.Stat()
	return len(b.specs) == 1 && suiteErr == nil && indexErr == nil && os.SameFile(suite, index)
}

func (b *build) solveFile(in *input) solved {
	file, err := in.readAll(analysis.Options{})
	if err != nil {
		return solved{path: in.path, err: err}
	}
	solution, err := b.suite.Solve(file.Document, b.options)
	if errs, ok := errors.AsType[deps.SyntaxErrors](err); ok {
		return solved{path: in.path, err: file.locate(errs)}
	} else if err != nil {
		return solved{path: in.path, err: fmt.Errorf("%s: %w", in.path, err)}
	}
	return solved{path: in.path, solutions: []analysis.Solution{solution}}
}
