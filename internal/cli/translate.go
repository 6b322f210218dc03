package cli

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps/rich"
	"github.com/deps-lsp/deps-lsp/internal/control"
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
	spec := control.Lookup(cmp.Or(c.Field, pastedField(text)), control.Binary)
	if spec == nil || spec.Relation == nil {
		return couldNotRun, fmt.Errorf("%q is not a relationship field", c.Field)
	}
	expr, err := parseExpression(c.From, text)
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

// pastedField returns the field of dependencies that stands for the label in front of an expression.
// With a label of conflicts the expression is negated, and so ends up in that field's opposite.
func pastedField(text string) string {
	label, _, _ := strings.Cut(strings.TrimSpace(text), ":")
	variable, _, _ := strings.Cut(label, "=")
	switch label = strings.Replace(label, "Conflicts", "Depends", 1); {
	case strings.HasPrefix(label, "BuildRequires"), label == "BuildDepends", variable == "DEPEND", variable == "BDEPEND":
		return "Build-Depends"
	case label == "Requires(pre)":
		return "Pre-Depends"
	}
	if spec := control.Lookup(label, control.Binary); spec != nil && spec.Relation != nil && spec.Name == label {
		return label
	}
	return "Depends"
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
