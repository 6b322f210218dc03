package cli

import (
	"cmp"
	"fmt"
	"os"
	"strings"

	"github.com/jessevdk/go-flags"
	"golang.org/x/term"

	"github.com/deps-lsp/deps-lsp/internal/phrase"
)

// examples has command lines for the help of each command, each with what it does.
var examples = map[string][][2]string{
	"check": {
		{"check", "Check every control file below this folder"},
		{"check --fix", "Apply the safe fixes"},
		{"check --suite auto", "Also check against the suite that the changelog names"},
		{"check --each-suite bookworm --each-suite trixie --each-arch any", "Check two releases on every architecture that has lists"},
	},
	"fetch": {
		{"fetch bookworm trixie --each-arch amd64,arm64", "Get two releases from the mirror that apt uses"},
		{"fetch", "Get all that the project file needs"},
		{"fetch --remove bookworm", "Delete the lists of one"},
	},
	"solve": {
		{"solve --suite trixie", "Can the source in this folder be built there?"},
		{"solve --suite trixie --arch arm64 --build-arch amd64 --profiles cross,nocheck", "Can it be cross-built?"},
		{"solve --each-suite bookworm,trixie --each-arch any", "A table of where it can be built"},
		{"solve --suite trixie --bootstrap", "Can it be built without its own packages?"},
	},
	"impact": {
		{"impact --suite sid", "What would an upload of the source in this folder break there?"},
		{"impact --suite sid libdemo demo-viewer", "And these two, once both have arrived?"},
	},
	"fmt":        {{"fmt --diff", "Show what would change"}, {"fmt -ast", "Lay out as wrap-and-sort -ast does"}},
	"eval":       {{"eval --arch i386 'aa [amd64] | bb'", "Prints bb"}},
	"simplify":   {{"simplify 'aa, aa (>= 2)'", "Prints aa (>= 2)"}},
	"implies":    {{"implies 'aa (>= 2)' 'aa | bb'", "Prints yes"}},
	"explain":    {{"explain redundant-relation", "Describe one rule"}},
	"cache":      {{"cache --clear", "Remove every index"}},
	"completion": {{"completion bash", "Print the script for bash"}},
}

// printHelp takes the place of go-flags' help, where one long flag leaves no room for any description.
func printHelp(parser *flags.Parser) {
	command := parser.Active
	if command == nil {
		printf("Usage: deps-lsp COMMAND [OPTIONS]\n\n")
		printWrapped("", parser.LongDescription, 0)
		printf("\nCommands:\n")
		for _, c := range parser.Commands() {
			printWrapped("  "+c.Name, c.ShortDescription, 14)
		}
		printf("\ndeps-lsp COMMAND --help describes one, and deps-lsp --version prints the version.\n")
		return
	}

	const column = 28
	usage := "Usage: deps-lsp " + command.Name + " [OPTIONS]"
	for _, arg := range command.Args() {
		name := arg.Name + phrase.If(takesSeveral(command), "...")
		if !command.ArgsRequired {
			name = "[" + name + "]"
		}
		usage += " " + name
	}
	printf("%s\n\n", usage)
	printWrapped("", command.LongDescription, 0)
	printf("\n")

	for _, arg := range command.Args() {
		printWrapped("  "+arg.Name, arg.Description, column)
	}
	for _, option := range command.Options() {
		if !option.Hidden {
			printWrapped(describeFlag(option), describeOption(option), column)
		}
	}
	printWrapped("  -h, --help", "Show this help", column)

	for i, example := range examples[command.Name] {
		printf("%s  # %s\n  deps-lsp %s\n", phrase.If(i == 0, "\nExamples:\n"), example[1], example[0])
	}
}

// takesSeveral reports whether a command's argument may be repeated.
func takesSeveral(command *flags.Command) bool {
	args := command.Args()
	return len(args) > 0 && (args[0].Name == "PATH" || args[0].Name == "SUITE")
}

func describeFlag(option *flags.Option) string {
	text := "      --" + option.LongName
	if option.ShortName != 0 {
		text = fmt.Sprintf("  -%c, --%s", option.ShortName, option.LongName)
	}
	if len(option.Choices) > 0 {
		return text + " " + cmp.Or(option.ValueName, "WORD")
	}
	return strings.TrimRight(text+" "+option.ValueName, " ")
}

func describeOption(option *flags.Option) string {
	text := option.Description
	if len(option.Choices) > 0 {
		text += ": " + phrase.List(option.Choices, "or")
	}
	if len(option.Default) > 0 {
		text += " (default: " + option.Default[0] + ")"
	}
	return text
}

// printWrapped prints a label, and beside it a text that starts at a column.
func printWrapped(label, text string, column int) {
	width := 80
	if columns, _, err := term.GetSize(int(os.Stdout.Fd())); err == nil && columns > 0 {
		width = min(max(columns, 60), 100)
	}

	line := label
	if label != "" && len(label)+2 > column {
		printf("%s\n", label)
		line = ""
	}
	for i, word := range strings.Fields(text) {
		if i > 0 && len(line)+1+len(word) >= width {
			printf("%s\n", line)
			line = ""
		}
		if len(line) > column {
			line += " "
		}
		line = fmt.Sprintf("%-*s%s", column, line, word)
	}
	printf("%s\n", line)
}
