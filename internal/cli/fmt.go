package cli

import (
	"cmp"
	"errors"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/printable"
	"github.com/deps-lsp/deps-lsp/internal/project"
)

type fmtCommand struct {
	Check           bool `long:"check" description:"Write nothing; list the files that would change, and exit 1 if any would"`
	Diff            bool `long:"diff" description:"Write nothing; print the changes as a patch"`
	WrapAlways      bool `short:"a" long:"wrap-always" description:"Put each item of a list on a line of its own"`
	ShortIndent     bool `short:"s" long:"short-indent" description:"Indent wrapped lines by one space"`
	TrailingComma   bool `short:"t" long:"trailing-comma" description:"End each list with a comma"`
	SortBinaries    bool `short:"b" long:"sort-binary-packages" description:"Sort the binary packages by name"`
	KeepFirst       bool `short:"k" long:"keep-first" description:"With -b, leave the first binary package first (the default)"`
	NoKeepFirst     bool `long:"no-keep-first" description:"With -b, sort the first binary package too"`
	NoWrapAlways    bool `long:"no-wrap-always" description:"Wrap only the lists that are too long"`
	NoShortIndent   bool `long:"no-short-indent" description:"Align wrapped lines under the first item"`
	NoTrailingComma bool `long:"no-trailing-comma" description:"End no list with a comma"`
	NoSortBinaries  bool `long:"no-sort-binary-packages" description:"Leave the binary packages in their order"`
	MaxLineLength   int  `long:"max-line-length" value-name:"N" description:"Wrap a list that is longer than this (default: 79)"`
	projectFlags
	outputFlags
	Args struct {
		Paths []string `positional-arg-name:"PATH" description:"A file, - for standard input, or a folder to search (default: .)"`
	} `positional-args:"yes"`
}

func (c *fmtCommand) run() (exitCode, error) {
	if c.MaxLineLength < 0 {
		return couldNotRun, errors.New("--max-line-length takes a positive number")
	}
	sources, err := c.sources(c.Args.Paths, !c.Check && !c.Diff)
	if err != nil {
		return couldNotRun, err
	}

	worst := clean
	for _, s := range sources {
		code, err := c.format(s)
		if err != nil {
			complain(err)
			code = couldNotRun
		}
		worst = max(worst, code)
	}
	return worst, nil
}

func (c *fmtCommand) style(file *textFile) *analysis.Style {
	flags := project.Settings{Format: project.Format{
		WrapAlways: yesOrNo(c.WrapAlways, c.NoWrapAlways), ShortIndent: yesOrNo(c.ShortIndent, c.NoShortIndent),
		TrailingComma: yesOrNo(c.TrailingComma, c.NoTrailingComma), SortBinaries: yesOrNo(c.SortBinaries, c.NoSortBinaries),
		KeepFirst: yesOrNo(c.KeepFirst, c.NoKeepFirst), MaxLineLength: c.MaxLineLength,
	}}
	format := flags.Over(file.project.Settings).Format
	// As flags, these two also ask for wrap-and-sort's layout rather than the file's own.
	if c.SortBinaries || c.KeepFirst {
		format.WrapAlways = cmp.Or(format.WrapAlways, new(false))
	}
	return format.Style(file.Document)
}

// yesOrNo returns nil if neither a flag nor its opposite is given. The opposite wins.
func yesOrNo(yes, no bool) *bool {
	if !yes && !no {
		return nil
	}
	return new(!no)
}

func (c *fmtCommand) format(s source) (code exitCode, err error) {
	path := s.path
	file, err := readFile(s)
	if err != nil {
		return couldNotRun, err
	}

	formatting := file.Format(analysis.FormatOptions{Style: c.style(file)})
	if advice, generated := file.generatedAdvice(); generated {
		if len(formatting.Edits) > 0 {
			note("%s: not formatted: %s", path, advice)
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
	case s.fromStdin:
		_, _ = stdout.Write(printed(formatted))
	case changes:
		err = file.rewrite(formatted)
	}
	return code, err
}
