package cli

import (
	"errors"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps/rich"
	"github.com/deps-lsp/deps-lsp/internal/printable"
)

type translateCommand struct {
	From  string `long:"from" required:"yes" value-name:"DIALECT" description:"dpkg-extended, rpm, gentoo or profiles-2013"`
	Field string `long:"field" value-name:"NAME" description:"The relationship field that the expression is for (default: the one that it was pasted with, or Depends)"`
	Args  struct {
		Expression string `positional-arg-name:"EXPRESSION" description:"The expression, or - for standard input"`
	} `positional-args:"yes" required:"yes"`
}

func (c *translateCommand) run() (exitCode, error) {
	text, err := argumentText(c.Args.Expression)
	if err != nil {
		return couldNotRun, err
	}
	expr, err := parseExpression(c.From, text)
	if err != nil {
		return couldNotRun, err
	}

	translation, err := analysis.Translate(expr, analysis.TranslateOptions{Field: c.Field, Text: text})
	if _, refused := errors.AsType[*rich.Refusal](err); refused {
		remark("This means: %s.\nDebian has no equivalent: %v.", expr.Describe(), err)
		return problemsFound, nil
	} else if err != nil {
		return couldNotRun, err
	}

	printTranslation(translation)
	for _, note := range translation.Notes {
		printf("# %s\n", printable.Escape(note))
	}
	return clean, nil
}

func printTranslation(t analysis.Translation) {
	if len(t.Relations) > 0 || len(t.Conflicts) == 0 {
		printField(t.Field, t.Relations.String())
	}
	if len(t.Conflicts) > 0 {
		printField(t.ConflictsField, t.Conflicts.String())
	}
}

func printField(name, value string) {
	if value != "" {
		value = " " + printable.Escape(value)
	}
	printf("%s:%s\n", name, value)
}
