package cli

import (
	"embed"
	"fmt"
	"slices"
	"strings"

	"github.com/jessevdk/go-flags"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/printable"
	"github.com/deps-lsp/deps-lsp/internal/project"
	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

//go:embed completion
var completionScripts embed.FS

var shells = []string{"bash", "zsh", "fish"}

type completionCommand struct {
	Args struct {
		Shell string `positional-arg-name:"SHELL" description:"bash, zsh or fish"`
	} `positional-args:"yes" required:"yes"`
}

func (c *completionCommand) run() (exitCode, error) {
	if !slices.Contains(shells, c.Args.Shell) {
		return couldNotRun, fmt.Errorf("there is no completion for %q: use bash, zsh or fish", c.Args.Shell)
	}
	script, err := completionScripts.ReadFile("completion/deps-lsp." + c.Args.Shell)
	printf("%s", script)
	return clean, err
}

// completeRequest is the hidden command that the scripts run. Its arguments are the words up to
// the cursor. It prints a word and a description on each line, or the one line ":files".
//
// The completion of go-flags knows no choices and no lists, and cannot leave paths to the shell.
const completeRequest = "__complete"

// A candidate is a word to offer, with its description.
type candidate = analysis.Choice

func printCompletions(root *flags.Command, words []string) {
	if len(words) == 0 {
		words = []string{""}
	}
	typed := words[len(words)-1]
	kept, candidates, takesPaths := complete(root, words[:len(words)-1], typed)

	offered := false
	for _, c := range candidates {
		if word := kept + c.Name; strings.HasPrefix(word, typed) {
			printf("%s\t%s\n", printable.Escape(word), printable.Escape(c.Description))
			offered = true
		}
	}
	if takesPaths && !offered {
		printf(":files\n")
	}
}

// complete returns what may follow kept, which is the start of the typed word.
func complete(root *flags.Command, before []string, typed string) (kept string, candidates []candidate, takesPaths bool) {
	command := root
	var pending *flags.Option
	arguments, flagsEnded := 0, false
	for _, word := range before {
		switch {
		case pending != nil:
			pending = nil
		case word == "--":
			flagsEnded = true
		case !flagsEnded && strings.HasPrefix(word, "-") && word != standardInput:
			pending = flagWithValue(command, word)
		case command == root && root.Find(word) != nil:
			command = root.Find(word)
		case command != root:
			arguments++
		}
	}

	if flag, _, hasValue := strings.Cut(typed, "="); pending == nil && hasValue && !flagsEnded {
		if pending = flagWithValue(command, flag); pending != nil {
			kept = flag + "="
		}
	}
	switch {
	case pending != nil && len(pending.Choices) > 0:
		return kept, undescribed(pending.Choices), false
	case pending != nil && (pending.ValueName == "CODES" || pending.ValueName == "P,Q" || pending.ValueName == "ARCHES"):
		kept = typed[:max(len(kept), strings.LastIndexByte(typed, ',')+1)]
		listed := strings.FieldsFunc(kept, func(r rune) bool { return r == ',' || r == '=' })
		candidates, _ = valuesOf(pending.ValueName)
		return kept, slices.DeleteFunc(candidates, func(c candidate) bool { return slices.Contains(listed, c.Name) }), false
	case pending != nil:
		candidates, takesPaths = valuesOf(pending.ValueName)
	case strings.HasPrefix(typed, "-") && !flagsEnded:
		candidates = flagsOf(command)
	case command == root:
		for _, c := range root.Commands() {
			candidates = append(candidates, candidate{Name: c.Name, Description: c.ShortDescription})
		}
	case command.Name == "fetch":
		candidates, _ = valuesOf("SUITE")
	case len(command.Args()) > 0 && (arguments == 0 || takesSeveral(command)):
		candidates, takesPaths = valuesOf(command.Args()[0].Name)
	}
	return kept, candidates, takesPaths
}

// flagWithValue returns nil unless a word is a flag that takes a value. All those are long.
func flagWithValue(command *flags.Command, word string) *flags.Option {
	name, isLong := strings.CutPrefix(word, "--")
	if option := command.FindOptionByLongName(name); isLong && option != nil && (option.ValueName != "" || len(option.Choices) > 0) {
		return option
	}
	return nil
}

func flagsOf(command *flags.Command) []candidate {
	candidates := []candidate{{Name: "--help", Description: "Show the help"}}
	for _, option := range command.Options() {
		if !option.Hidden {
			candidates = append(candidates, candidate{Name: "--" + option.LongName, Description: option.Description})
		}
	}
	return candidates
}

// valuesOf goes by the name that the help gives a value.
func valuesOf(valueName string) (candidates []candidate, takesPaths bool) {
	switch valueName {
	case "CODE", "CODES":
		for _, rule := range analysis.Rules() {
			candidates = append(candidates, candidate{Name: rule.Code, Description: rule.Summary})
		}
	case "ARCH", "HOST", "BUILD":
		candidates = targetsHere().Arches
	case "ARCHES":
		candidates = append(targetsHere().Arches, candidate{Name: "any", Description: "All that the suite has"}, candidate{Name: "linux-any"})
	case "P,Q":
		candidates = targetsHere().Profiles
	case "SUITE":
		for _, suite := range workspace.SystemApt().Suites().Names() {
			candidates = append(candidates, candidate{Name: suite.Name, Description: strings.Join(suite.Aliases, ", ")})
		}
		candidates, takesPaths = append(candidates, candidate{Name: project.AutoSuite, Description: "The one in the changelog"}), true
	case "DIALECT":
		candidates = undescribed([]string{"dpkg-extended", "rpm", "gentoo", "profiles-2013"})
	case "SHELL":
		candidates = undescribed(shells)
	case "PATH", "FILE", "STATUS-FILE", "RELATIONS|PATH":
		takesPaths = true
	}
	return candidates, takesPaths
}

// targetsHere includes the vendor's names for the source package in the working directory.
func targetsHere() analysis.Targets {
	vendor := workspace.FindProject(absolute("debian")).Vendor
	empty, _ := analysis.Open("", analysis.Options{Vendor: vendor}) // Only a large text fails.
	targets := empty.Targets()
	for i, profile := range targets.Profiles {
		targets.Profiles[i].Description = profile.Name + " " + profile.Description
	}
	return targets
}

func undescribed(words []string) (candidates []candidate) {
	for _, word := range words {
		candidates = append(candidates, candidate{Name: word})
	}
	return candidates
}
