package cli

import (
	"cmp"
	"errors"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/printable"
)

type fmtCommand struct {
	Check         bool `long:"check" description:"Write nothing; list the files that would change, and exit 1 if any would"`
	Diff          bool `long:"diff" description:"Write nothing; print the changes as a patch"`
	WrapAlways    bool `short:"a" long:"wrap-always" description:"Put each item of a list on a line of its own"`
	ShortIndent   bool `short:"s" long:"short-indent" description:"Indent wrapped lines by one space"`
	TrailingComma bool `short:"t" long:"trailing-comma" description:"End each list with a comma"`
	SortBinaries  bool `short:"b" long:"sort-binary-packages" description:"Sort the binary packages by name"`
	KeepFirst     bool `short:"k" long:"keep-first" description:"With -b, leave the first binary package first (the default)"`
	NoKeepFirst   bool `long:"no-keep-first" description:"With -b, sort the first binary package too"`
	MaxLineLength int  `long:"max-line-length" value-name:"N" description:"Wrap a list that is longer than this (default: 79)"`
	Args          struct {
		Paths []string `positional-arg-name:"PATH" description:"A file, - for standard input, or a folder to search (default: .)"`
	} `positional-args:"yes"`
}

func (c *fmtCommand) run() (exitCode, error) {
	if c.MaxLineLength < 0 {
		return couldNotRun, errors.New("--max-line-length takes a positive number")
	}
	worst := clean
	for path, err := range controlFiles(c.Args.Paths) {
		var code exitCode
		if err == nil {
			code, err = c.format(path)
		}
		if err != nil {
			complain(err)
			code = couldNotRun
		}
		worst = max(worst, code)
	}
	return worst, nil
}

// style follows the file only when no flag names one, since a flag left out means "no".
func (c *fmtCommand) style(d *analysis.Document) *analysis.Style {
	style := analysis.Style{WrapAlways: c.WrapAlways, ShortIndent: c.ShortIndent, TrailingComma: c.TrailingComma, SortBinaries: c.SortBinaries, KeepFirst: true}
	if style == (analysis.Style{KeepFirst: true}) && !c.KeepFirst {
		style = d.Style()
	}
	style.KeepFirst = style.KeepFirst && !c.NoKeepFirst
	style.MaxLineLength = cmp.Or(c.MaxLineLength, style.MaxLineLength)
	return &style
}

func (c *fmtCommand) format(path string) (code exitCode, err error) {
	file, err := readFile(path)
	if err != nil {
		return couldNotRun, err
	}

	formatting := file.Format(analysis.FormatOptions{Style: c.style(file.Document)})
	if advice, generated := file.generatedAdvice(); generated {
		if len(formatting.Edits) > 0 {
			remark("%s: not formatted: %s", path, advice)
		}
		formatting = analysis.Formatting{}
	}
	for _, part := range formatting.Skipped {
		subject := "not formatted"
		if part.Field != "" {
			subject = part.Field + " is left as it is"
		}
		remark("%s:%d: %s: %s", path, file.LineAt(part.Span.Start).Number+1, subject, part.Reason)
		code = problemsFound
	}

	formatted, err := file.Apply(formatting.Edits...)
	if err != nil {
		return couldNotRun, fileError(path, "format", err)
	}
	changes := formatted.Text() != file.Text()
	if c.Check && changes {
		code = problemsFound
	}
	switch {
	case c.Diff:
		_, _ = stdout.Write(patch(file, formatted))
	case c.Check && changes:
		printf("%s\n", printable.Escape(path))
	case c.Check:
	case path == standardInput:
		_, _ = stdout.Write(printed(formatted))
	case changes:
		err = file.rewrite(formatted)
	}
	return code, err
}
