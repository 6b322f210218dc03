package main

import (
	"fmt"

	"github.com/deps-lsp/deps-lsp/deps/rich"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/printable"
)

type translateCommand struct {
	From  string `long:"from" required:"yes" value-name:"DIALECT" description:"dpkg-extended, rpm, gentoo or profiles-2013"`
	Field string `long:"field" default:"Depends" value-name:"NAME" description:"The relationship field that the expression is for"`
	Args  struct {
		Expression string `positional-arg-name:"EXPRESSION" description:"The expression, or - for standard input"`
	} `positional-args:"yes" required:"yes"`
}

func (c *translateCommand) run() (exitCode, error) {
	spec := control.Lookup(c.Field, control.Binary)
	if spec == nil || spec.Relation == nil {
		return couldNotRun, fmt.Errorf("%q is not a relationship field", c.Field)
	}
	expr, err := parseExpression(c.From, c.Args.Expression)
	if err != nil {
		return couldNotRun, err
	}
	lowering, err := spec.Lower(expr, nil, nil)
	if err != nil {
		remark("This means: %s.\nDebian has no equivalent: %v.", expr.Describe(), err)
		return problemsFound, nil
	}
	printLowering(spec, lowering)
	for _, note := range lowering.Notes {
		printf("# %s\n", printable.Escape(note))
	}
	return clean, nil
}

func printLowering(spec *control.Spec, lowering rich.Lowering) {
	if len(lowering.Relations) > 0 || len(lowering.Conflicts) == 0 {
		printField(spec.Name, lowering.Relations.String())
	}
	if len(lowering.Conflicts) > 0 {
		printField(spec.Relation.Conflicts, lowering.Conflicts.String())
	}
}

func printField(name, value string) {
	if value != "" {
		value = " " + printable.Escape(value)
	}
	printf("%s:%s\n", name, value)
}
