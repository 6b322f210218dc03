package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/rich"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
)

// argumentText returns an argument, or standard input if it is "-".
func argumentText(argument string) (string, error) {
	if argument != standardInput {
		return argument, nil
	}
	file, err := readFile(source{path: argument, fromStdin: true})
	if err != nil {
		return "", err
	}
	return strings.TrimSpace(file.Text()), nil
}

// parseRelations accepts all that any relationship field does.
func parseRelations(argument string, union bool) (deps.List, error) {
	text, err := argumentText(argument)
	if err != nil {
		return nil, err
	}
	list, err := deps.Parse(text, deps.Options{Build: true, Tests: true, Union: union})
	if errs, failed := errors.AsType[deps.SyntaxErrors](err); failed {
		err = pointAt(text, errs[0])
		for _, clause := range list {
			if expr, found := rich.Detect(clause.Verbatim); found && clause.Span.End >= errs[0].Span.Start && clause.Span.Start <= errs[0].Span.Start {
				return nil, fmt.Errorf("%w\nThis is %s: try deps-lsp translate --from %s", err, phrase.Dialect(expr.Dialect()), expr.Dialect())
			}
		}
	}
	return list, err
}

func parseExpression(dialectName, text string) (*rich.Expr, error) {
	dialect, err := rich.ParseDialect(dialectName)
	if err != nil {
		return nil, err
	}
	expr, err := rich.Parse(dialect, text)
	if mistake, ok := errors.AsType[deps.SyntaxError](err); ok {
		err = pointAt(text, mistake)
	}
	return expr, err
}

// pointAt shows a mistake under the line that has it.
func pointAt(text string, mistake deps.SyntaxError) error {
	start := strings.LastIndexByte(text[:mistake.Span.Start], '\n') + 1
	line, _, _ := strings.Cut(text[start:], "\n")
	line = strings.TrimSuffix(line, "\r")
	shown, marks := excerpt(line, analysis.Span{Start: min(mistake.Span.Start-start, len(line)), End: min(mistake.Span.End-start, len(line))})
	return fmt.Errorf("%s\n    %s\n    %s", mistake.Message, shown, marks)
}
