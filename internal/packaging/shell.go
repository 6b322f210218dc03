package packaging

import (
	"slices"
	"strings"
)

// addCommands splits one line of a recipe into its simple commands.
func (m *makefile) addCommands(line Word, recipe *Recipe, isConditional bool) {
	rest := line.trimLeft("@+- \t")
	ignoresFailure := strings.Contains(line.Text[:rest.Start-line.Start], "-")
	isConditional = isConditional || ignoresFailure || strings.Contains(line.Text, "||")

	first, afterCd := len(m.commands), false
	var command *Command
	for rest = rest.trimLeft(blanks); rest.Text != ""; rest = rest.trimLeft(blanks) {
		length := shellWordLen(rest.Text)
		word := rest.slice(0, length)
		rest = rest.from(max(length, 1))

		switch {
		case length == 0:
			command = nil
		case command != nil:
			command.Arguments = append(command.Arguments, word.unquoted())
		case slices.Contains([]string{"if", "elif", "while", "until", "!"}, word.Text):
			isConditional = true
		case slices.Contains([]string{"then", "else", "do", "{", "env"}, word.Text), indexOutsideVariables(word.Text, "=") > 0:
		default:
			command = &Command{Name: word, Recipe: recipe, afterCd: afterCd}
			m.commands = append(m.commands, command)
			afterCd = afterCd || word.Text == "cd" || word.Text == "pushd"
			isConditional = isConditional || slices.Contains([]string{"[", "[[", "test", "case", "for", "grep", "exit"}, word.Text)
		}
	}

	for _, command := range m.commands[first:] {
		command.Conditional = isConditional
	}
	if recipe != nil {
		recipe.Commands = append(recipe.Commands, m.commands[first:]...)
	}
}

// shellWordLen returns the length of the word that starts a text, or 0 if an operator does.
func shellWordLen(text string) int {
	var quote byte
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '$' && i+1 < len(text) && strings.IndexByte("({$", text[i+1]) >= 0 && quote == 0:
			i += variableLen(text[i:]) - 1
		case c == '\\' && quote != '\'':
			i++
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '"' || c == '\'' || c == '`':
			quote = c
		case c == '&' && i > 0 && text[i-1] == '>':
		case strings.IndexByte(blanks+";&|()", c) >= 0:
			return i
		}
	}
	return len(text)
}

// An Option is an argument of a debhelper command, with its value.
type Option struct {
	// Name is the long form, such as --package for -p. It is empty for an argument that is no option.
	Name  string
	Value Word
}

var longOptions = map[string]string{
	"-p": "--package", "-N": "--no-package", "-X": "--exclude", "-P": "--tmpdir", "-S": "--buildsystem",
	"-a": "--arch", "-s": "--arch", "-i": "--indep", "-A": "--all",
}

var optionsWithValue = []string{
	"--package", "--no-package", "--exclude", "--tmpdir", "--buildsystem", "--with", "--without", "--name",
	"--dbg-package", "--link-doc", "--doc-main-package", "--mainpackage", "--sourcedir", "--destdir",
	"-u", "--dpkg-gencontrol-params", "--dpkg-shlibdeps-params",
}

// Options parses the arguments as debhelper does. Those after "--" are for another program, and are left out.
func (c *Command) Options() (options []Option) {
	for i := 0; i < len(c.Arguments) && c.Arguments[i].Text != "--"; i++ {
		argument := c.Arguments[i]
		if len(argument.Text) < 2 || argument.Text[0] != '-' {
			options = append(options, Option{Value: argument})
			continue
		}

		name, value := argument.Text[:2], argument.from(2)
		if name == "--" {
			name, _, _ = strings.Cut(argument.Text, "=")
			value = argument.from(min(len(name)+1, len(argument.Text)))
		} else if long, found := longOptions[name]; found {
			name = long
		}
		if value.Text == "" && i+1 < len(c.Arguments) && slices.Contains(optionsWithValue, name) {
			i++
			value = c.Arguments[i]
		}
		options = append(options, Option{name, value.unquoted()})
	}
	return options
}

// MayHideOptions reports whether the argument is a variable, which may stand for any options.
func (o Option) MayHideOptions() bool {
	isTarget := slices.Contains([]string{"$@", "${@}", "$(@)"}, o.Value.Text)
	return o.Name == "" && o.Value.HasVariable() && !isTarget
}

// NamesPackage reports whether the value must be a package of the control file.
func (o Option) NamesPackage() bool {
	return slices.Contains([]string{"--package", "--no-package", "--dbg-package", "--link-doc", "--doc-main-package"}, o.Name)
}

// IsDebhelper reports whether the command is dh or one of the dh_ commands.
func (c *Command) IsDebhelper() bool {
	return c.Name.Text == "dh" || strings.HasPrefix(c.Name.Text, "dh_")
}
