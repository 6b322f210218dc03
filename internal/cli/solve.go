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
	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

type solveCommand struct {
	suiteFlags
	ArchOnly    bool   `long:"arch-only" description:"Leave out Build-Depends-Indep and Build-Conflicts-Indep"`
	Autobuilder bool   `long:"autobuilder" description:"Keep only the first alternatives of build dependencies, as Debian's autobuilders do"`
	Bootstrap   bool   `long:"bootstrap" description:"Take each source's own packages out of the suite, and say which profiles break the cycle"`
	Format      string `long:"format" choice:"text" choice:"json" default:"text" description:"How to print the failures"`
	projectFlags
	outputFlags
	Args struct {
		Paths []string `positional-arg-name:"PATH" description:"A control file, a .dsc, a Sources or Packages index, - for standard input, or a folder to search (default: .)"`
	} `positional-args:"yes"`

	resolver *resolver
	targets  map[source][]analysis.Target
}

// A verdict is a solution on one target.
type verdict struct {
	analysis.Solution
	target *analysis.Target
}

// solved is what came of a file on all its targets, or of a batch of an index on one.
type solved struct {
	source
	verdicts []verdict
	isIndex  bool
	notes    []string
	err      error
	// done is the share of an index that has been solved.
	done float64
}

func (c *solveCommand) run() (code exitCode, err error) {
	sources, err := c.sources(c.Args.Paths, false)
	if err != nil {
		return couldNotRun, err
	}
	sources = packagesAmong(sources, c.Args.Paths)
	if err := c.resolveTargets(sources); err != nil {
		return couldNotRun, err
	}

	// The indexes are outside the heap, which is so small that the default would collect all the time.
	debug.SetGCPercent(200)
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

// resolveTargets gives a source an error if the suite that its changelog names cannot be had.
func (c *solveCommand) resolveTargets(sources []source) error {
	c.resolver, c.targets = newResolver(c.settings()), map[source][]analysis.Target{}
	neighbours := c.neighbourhoods(c.Args.Paths)
	for i, s := range orPlaceholder(sources) {
		if s.err != nil {
			continue
		}
		choice, err := c.resolver.requiredChoice("solve", s)
		if err != nil {
			return err
		}

		targets, err := c.resolver.targets(choice, s.project)
		if concernsOneSource(choice, err) && s.path != "" {
			sources[i].err = fmt.Errorf("%s: %w", s.path, err)
		} else if err != nil {
			return err
		}
		for _, target := range targets.Each(choice.World.Profiles) {
			target.Suite = target.Suite.WithNeighbours(neighbours.of(s), absolute(s.path))
			c.targets[s] = append(c.targets[s], target)
		}
	}
	return nil
}

func (c *solveCommand) optionsFor(target *analysis.Target) analysis.SolveOptions {
	return analysis.SolveOptions{Target: target.World, BuildArch: target.BuildArch, ArchOnly: c.ArchOnly, Autobuilder: c.Autobuilder, Bootstrap: c.Bootstrap}
}

func (c *solveCommand) jobs(sources []source) iter.Seq[job[solved]] {
	return func(yield func(job[solved]) bool) {
		for _, s := range sources {
			in, err := openInput(s)
			if err != nil {
				yield(finishedJob(solved{source: s, err: err}))
				continue
			}
			if in.kind = kindToSolve(in); !in.kind.IsIndex() {
				yield(finishedJob(c.solveFile(in)))
				continue
			}
			c.solveIndex(in, yield)
			in.close()
		}
	}
}

func finishedJob(result solved) job[solved] { return job[solved]{run: func() solved { return result }} }

// packagesAmong passes over the templates and the tests that a search of a folder finds. It keeps the paths that were named.
func packagesAmong(sources []source, named []string) []source {
	return slices.DeleteFunc(sources, func(s source) bool {
		if s.err != nil || s.fromStdin || slices.Contains(named, s.path) {
			return false
		}
		kind := analysis.KindOfPath(kindPath(s.path))
		return kind != analysis.SourceFile && kind != analysis.BinaryFile
	})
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

func (c *solveCommand) solveIndex(in *input, yield func(job[solved]) bool) {
	index, targets := listOf(in), c.targets[in.source]
	for i := range targets {
		target := &targets[i]
		batches := target.Suite.SolvePackages(&index, c.optionsFor(target))
		if in.kind == analysis.SourcesIndex {
			batches = target.Suite.SolveSources(index, c.optionsFor(target))
		}

		for batch, err := range batches {
			if err != nil {
				yield(finishedJob(solved{source: in.source, err: err}))
				return
			}
			yield(job[solved]{run: func() solved {
				result := solved{source: in.source, isIndex: true, notes: batch.Notes, done: (float64(i) + batch.Done) / float64(len(targets))}
				for _, solution := range batch.Solve() {
					result.verdicts = append(result.verdicts, verdict{solution, target})
				}
				return result
			}})
		}
	}
}

// listOf returns a list that is read once for all the targets, since a pipe cannot be read again.
func listOf(in *input) analysis.List {
	list := analysis.List{Name: in.path, Open: func() (io.ReadCloser, error) { return io.NopCloser(in), nil }}
	read := func(_ string, build func() ([]byte, error)) ([]byte, error) { return build() }
	if !in.fromStdin && in.size > 0 {
		list = workspace.ListAt(in.path)
		read = list.Cache
	}

	var index []byte
	list.Cache = func(format string, build func() ([]byte, error)) (_ []byte, err error) {
		if index == nil {
			index, err = read(format, build)
		}
		return index, err
	}
	return list
}

func (c *solveCommand) solveFile(in *input) solved {
	result, targets := solved{source: in.source}, c.targets[in.source]
	file, err := in.readAll(analysis.Options{})
	if err != nil {
		result.err = err
		return result
	}

	for i := range targets {
		solution, err := targets[i].Suite.Solve(file.Document, c.optionsFor(&targets[i]))
		if errs, ok := errors.AsType[deps.SyntaxErrors](err); ok {
			return solved{source: in.source, err: file.locate(errs)}
		} else if err != nil && solution.Verdict != analysis.OtherArchitecture {
			return solved{source: in.source, err: fmt.Errorf("%s: %w", in.path, err)}
		} else if err != nil {
			result.err = fmt.Errorf("%s: %w", in.path, err)
		}
		result.verdicts = append(result.verdicts, verdict{solution, &targets[i]})
	}

	// A binary package for another architecture is a mistake only if no target is for it.
	if result.err != nil && slices.ContainsFunc(result.verdicts, func(v verdict) bool { return v.Verdict != analysis.OtherArchitecture }) {
		result.err = nil
	} else if result.err != nil {
		result.verdicts = nil
	}
	return result
}
