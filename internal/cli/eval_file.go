package cli

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/printable"
)

func startsWithKnownField(d *analysis.Document) bool {
	stanzas := d.Stanzas()
	return len(stanzas) > 0 && stanzas[0].Fields[0].Known
}

func (c *evalCommand) evalPath() (exitCode, error) {
	found, err := c.sources([]string{c.Args.Subject}, false)
	if err != nil {
		return couldNotRun, err
	}
	var sources []source
	for _, s := range found {
		if s.err != nil {
			return couldNotRun, s.err
		}
		if c.facts == nil || s.path == c.Args.Subject || analysis.KindOfPath(kindPath(s.path)) == analysis.SourceFile {
			sources = append(sources, s)
		}
	}
	if sources == nil {
		return couldNotRun, fmt.Errorf("%s: no debian/control in this folder or below it", c.Args.Subject)
	}

	worst := clean
	for i, s := range sources {
		if err := c.useProject(s.project); err != nil {
			return couldNotRun, err
		}
		if i > 0 {
			printf("\n")
		}
		if len(sources) > 1 {
			printf("# %s\n", printable.Escape(s.path))
		}
		var code exitCode
		file, err := readFile(s)
		if err == nil {
			code, err = c.evalFile(file)
		}
		if err != nil {
			complain(err)
			code = couldNotRun
		}
		worst = max(worst, code)
	}
	return worst, nil
}

func (c *evalCommand) evalFile(file *textFile) (exitCode, error) {
	if c.facts != nil {
		return c.checkBuildDependencies(file)
	}

	var errs []deps.SyntaxError
	for i, s := range file.Stanzas() {
		if i > 0 {
			printf("\n")
		}
		c.printStanza(s)
		errs = append(errs, s.Errors...)
	}
	return clean, file.locate(errs)
}

func (c *evalCommand) printStanza(s analysis.Stanza) {
	if !s.ExistsIn(c.world) {
		printf("# %s is left out for %s\n", printable.Line(cmp.Or(s.Name, "(unnamed)"), 200), phrase.World(c.world))
		return
	}

	named := false
	for _, f := range s.Fields {
		switch {
		case f.IsRelationship:
			printField(f.Name, f.Relations.Reduce(c.world).String())
		case f.Name == s.NameField && !named:
			printField(f.Name, printable.Line(f.Value, 200))
			named = true
		}
	}
}

// locate returns syntax errors as one error that names the line of each, or nil.
func (f *textFile) locate(errs []deps.SyntaxError) error {
	var located []error
	for _, err := range errs {
		located = append(located, fmt.Errorf("%s:%d: %s", f.path, f.LineAt(err.Span.Start).Number+1, err.Message))
	}
	return errors.Join(located...)
}

func (c *evalCommand) checkBuildDependencies(file *textFile) (exitCode, error) {
	requirements, err := file.BuildRequirements()
	if errs, ok := errors.AsType[deps.SyntaxErrors](err); ok {
		return couldNotRun, file.locate(errs)
	} else if err != nil {
		return couldNotRun, fmt.Errorf("%s: %w", file.path, err)
	}
	return c.printUnmet("build dependencies", requirements)
}

func (c *evalCommand) printUnmet(what string, requirements analysis.Requirements) (code exitCode, err error) {
	unmet := requirements.Check(c.world, c.facts)
	if len(unmet.Depends) > 0 {
		printField("Unmet "+what, unmet.Depends.String())
		code = problemsFound
	}
	if len(unmet.Conflicts) > 0 {
		printField("Build conflicts", unmet.Conflicts.String())
		code = problemsFound
	}
	if len(unmet.Undecided) > 0 {
		printField("Undecided", unmet.Undecided.String())
		if code == clean {
			err = errors.New("a placeholder, or a gap in the status file, leaves the answer open")
		}
	}
	return code, err
}
