package cli

import (
	"errors"
	"fmt"
	"slices"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/printable"
)

func startsWithField(text string) bool {
	for _, s := range deb822.Parse(text).Stanzas {
		if len(s.Fields) > 0 {
			return control.Lookup(s.Fields[0].Name, control.AnyRole) != nil
		}
	}
	return false
}

func (c *evalCommand) evalPath() (exitCode, error) {
	var paths []string
	for path, err := range controlFiles([]string{c.Args.Subject}) {
		if err != nil {
			return couldNotRun, err
		}
		if c.facts == nil || path == c.Args.Subject || control.KindOfPath(kindPath(path)) == control.SourceFile {
			paths = append(paths, path)
		}
	}
	if paths == nil {
		return couldNotRun, fmt.Errorf("%s: no debian/control in this folder or below it", c.Args.Subject)
	}
	worst := clean
	for i, path := range paths {
		if i > 0 {
			printf("\n")
		}
		if len(paths) > 1 {
			printf("# %s\n", printable.Escape(path))
		}
		var code exitCode
		file, err := readFile(path)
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
	d := file.analyse()
	if c.facts != nil {
		return c.checkBuildDependencies(file.path, d)
	}
	var errs []error
	for start, s := range d.All() {
		if !s.First && len(s.Fields) > 0 {
			printf("\n")
		}
		c.printStanza(s)
		errs = append(errs, mistakesIn(file.path, d, start, s)...)
	}
	return clean, errors.Join(errs...)
}

func (c *evalCommand) printStanza(s *control.Stanza) {
	if !s.ExistsIn(c.world) {
		printf("# %s is left out for %s\n", printable.Line(s.Title(), 200), control.DescribeWorld(c.world))
		return
	}
	for i := range s.Fields {
		switch f := &s.Fields[i]; {
		case f.IsRelation():
			printField(f.Spec.Name, f.Relations.Reduce(c.world).String())
		case f == s.NameField():
			printField(f.Spec.Name, printable.Line(f.Value, 200))
		}
	}
}

// mistakesIn returns what leaves the relations of a stanza in doubt.
func mistakesIn(path string, d *analysis.Document, start int, s *control.Stanza) (errs []error) {
	report := func(offset int, message string) {
		errs = append(errs, fmt.Errorf("%s:%d: %s", path, d.LineAt(start+offset).Number+1, message))
	}
	if i := slices.IndexFunc(s.Flaws, deb822.Flaw.CastsDoubt); i >= 0 {
		report(s.Flaws[i].Span.Start, "this line is not a field, a continuation or a comment")
	}
	for i := range s.Fields {
		if f := &s.Fields[i]; len(f.Errors) > 0 {
			report(f.At(f.Errors[0].Span).Start, f.Errors[0].Message)
		}
	}
	return errs
}

func (c *evalCommand) checkBuildDependencies(path string, d *analysis.Document) (exitCode, error) {
	for start, s := range d.All() {
		if !s.Role.Is(control.Source | control.SourceEntry) {
			continue
		}
		if errs := mistakesIn(path, d, start, s); errs != nil {
			return couldNotRun, errors.Join(errs...)
		}
		needs, conflicts := deps.List{deps.Relation{Name: "build-essential", Qualifier: "native"}.Clause()}, deps.List{}
		for i := range s.Fields {
			switch f := &s.Fields[i]; {
			case !f.IsRelation():
			case f.Spec.Relation.Family == control.BuildNeeds:
				needs = append(needs, f.Relations...)
			case f.Spec.Relation.Family == control.BuildClashes:
				conflicts = append(conflicts, f.Relations...)
			}
		}
		return c.printUnmet("build dependencies", needs, conflicts)
	}
	return couldNotRun, fmt.Errorf("%s: there is no source stanza, so there are no build dependencies", path)
}

func (c *evalCommand) printUnmet(what string, needs, conflicts deps.List) (code exitCode, err error) {
	that := func(list deps.List, truth deps.Truth) deps.List {
		return slices.DeleteFunc(list.Reduce(c.world), func(clause deps.Clause) bool { return clause.Evaluate(c.facts) != truth })
	}
	if unmet := that(needs, deps.False).Simplify(nil); len(unmet) > 0 {
		printField("Unmet "+what, unmet.String())
		code = problemsFound
	}
	if present := that(conflicts, deps.True); len(present) > 0 {
		printField("Build conflicts", present.String())
		code = problemsFound
	}
	if undecided := slices.Concat(that(needs, deps.Unknown), that(conflicts, deps.Unknown)); len(undecided) > 0 {
		printField("Undecided", undecided.String())
		if code == clean {
			err = errors.New("a placeholder, or a gap in the status file, leaves the answer open")
		}
	}
	return code, err
}
