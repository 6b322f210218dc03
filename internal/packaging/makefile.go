package packaging

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// A Span is a range of bytes in a file.
type Span = deb822.Span

// A Word is a piece of a file, as it is written there.
type Word struct {
	Text  string
	Start int
}

// Span returns the place of the word in its file.
func (w Word) Span() Span { return Span{Start: w.Start, End: w.Start + len(w.Text)} }

// HasVariable reports whether make or the shell expands a part of the word.
func (w Word) HasVariable() bool { return strings.ContainsAny(w.Text, "$`") }

func (w Word) slice(from, to int) Word { return Word{w.Text[from:to], w.Start + from} }

func (w Word) from(index int) Word { return w.slice(index, len(w.Text)) }

func (w Word) trimLeft(cutset string) Word {
	return w.from(len(w.Text) - len(strings.TrimLeft(w.Text, cutset)))
}

func (w Word) unquoted() Word {
	if last := len(w.Text) - 1; last > 0 && w.Text[0] == w.Text[last] && strings.Contains(`"'`, w.Text[:1]) {
		return w.slice(1, last)
	}
	return w
}

// split cuts the word at each of some separators, and drops the empty parts.
func (w Word) split(separators string) (parts []Word) {
	for w = w.trimLeft(separators); w.Text != ""; w = w.trimLeft(separators) {
		end := strings.IndexAny(w.Text, separators)
		if end < 0 {
			end = len(w.Text)
		}
		parts, w = append(parts, w.slice(0, end)), w.from(end)
	}
	return parts
}

const blanks = " \t\r\n"

// A Recipe is one rule of a makefile.
type Recipe struct {
	Targets, Prerequisites []Word
	// Conditional says that the rule stands under ifeq or the like.
	Conditional bool
	Commands    []*Command
}

// A Command is one simple command of the shell in a recipe.
type Command struct {
	Name Word
	// Arguments have lost the quotes that were around them.
	Arguments []Word
	// Recipe is nil for a command in a variable that "define" sets.
	Recipe *Recipe
	// Conditional says that the command may not run with its recipe, or that its failure is ignored.
	Conditional bool

	// afterCd says that its paths may be relative to another folder.
	afterCd bool
}

// A makefile is the syntax of debian/rules. Nothing in it is expanded.
type makefile struct {
	// code is the text with blanks in place of its comments and escaped line breaks, so offsets hold.
	code     string
	recipes  []*Recipe
	commands []*Command
	// variables has the value of each assignment to a name.
	variables map[string][]string
}

func parseMakefile(text string) makefile {
	m := makefile{code: blankComments(text), variables: map[string][]string{}}
	var recipe *Recipe
	var start, conditions, defines int
	for text := range strings.Lines(m.code) {
		line := Word{strings.TrimRight(text, blanks), start}.trimLeft(blanks)
		start += len(text)
		if line.Text == "" {
			continue
		}

		switch keyword := directiveOf(line.Text); {
		case text[0] == '\t' && recipe != nil:
			m.addCommands(line, recipe, conditions > 0 || recipe.Conditional)
		case keyword == "define":
			defines, recipe = defines+1, nil
		case keyword == "endef":
			defines = max(defines-1, 0)
		case defines > 0:
			m.addCommands(line, nil, true)
		case slices.Contains([]string{"ifeq", "ifneq", "ifdef", "ifndef"}, keyword):
			conditions++
		case keyword == "endif":
			conditions = max(conditions-1, 0)
		case keyword == "else":
		default:
			recipe = m.addStatement(line, text[0] == '\t', conditions > 0)
		}
	}
	return m
}

// directiveOf returns the first word of a line of make, after any "export" or "override".
func directiveOf(line string) string {
	line = strings.TrimPrefix(strings.TrimPrefix(line, "export "), "override ")
	if end := strings.IndexAny(line, " \t("); end >= 0 {
		return line[:end]
	}
	return line
}

// addStatement reads an assignment or the first line of a rule. It returns the rule, or nil.
func (m *makefile) addStatement(line Word, isIndented, isConditional bool) *Recipe {
	colon := indexOutsideVariables(line.Text, ":=")
	switch {
	case colon >= 0 && strings.HasPrefix(strings.TrimLeft(line.Text[colon:], ":"), "="):
		m.addAssignment(line.Text)
		return nil
	case isIndented:
		// A conditional assignment may have stood in the middle of a recipe.
		m.addCommands(line, nil, true)
		return nil
	case colon < 0:
		return nil
	}

	rest := line.from(colon).trimLeft(":")
	end := indexOutsideVariables(rest.Text, ";=")
	if end < 0 {
		end = len(rest.Text)
	} else if rest.Text[end] == '=' {
		m.addAssignment(rest.Text) // It sets a variable for these targets.
		return nil
	}
	recipe := &Recipe{Targets: line.slice(0, colon).split(blanks), Prerequisites: rest.slice(0, end).split(blanks), Conditional: isConditional}
	m.recipes = append(m.recipes, recipe)
	m.addCommands(rest.from(end), recipe, isConditional)
	return recipe
}

func (m *makefile) addAssignment(line string) {
	name, value, _ := strings.Cut(line, "=")
	if strings.HasSuffix(name, "!") {
		value = "$(shell)"
	}
	name = strings.TrimRight(name, blanks+":+?!")
	name = name[strings.LastIndexAny(name, blanks)+1:]
	m.variables[name] = append(m.variables[name], strings.TrimSpace(value))
}

// indexOutsideVariables is like [strings.IndexAny], but passes over $(...) and ${...}.
func indexOutsideVariables(text, chars string) int {
	for i := 0; i < len(text); i++ {
		if text[i] == '$' {
			i += variableLen(text[i:]) - 1
		} else if strings.IndexByte(chars, text[i]) >= 0 {
			return i
		}
	}
	return -1
}

// variableLen returns the length of the variable or function call that starts a text: $@, $(A), ${A}, or the shell's $$a.
func variableLen(text string) int {
	start := 1
	if strings.HasPrefix(text, "$$") {
		start = 2
	}
	if start == len(text) {
		return start
	}

	kind := strings.IndexByte("({", text[start])
	if kind < 0 {
		end := start + 1
		for start == 2 && end < len(text) && (isAlphanumeric(text[end]) || text[end] == '_') {
			end++
		}
		return end
	}
	for i, depth := start, 0; i < len(text); i++ {
		switch text[i] {
		case "({"[kind]:
			depth++
		case ")}"[kind]:
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return len(text)
}

func isAlphanumeric(c byte) bool { return c-'0' < 10 || c|0x20-'a' < 26 }

// blankComments joins continued lines and blanks out comments. The text keeps its length.
func blankComments(text string) string {
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\\\r\n", "   "), "\\\n", "  ")
	code := make([]byte, 0, len(text))
	for line := range strings.Lines(text) {
		start := commentStart(line)
		code = append(code, line[:start]...)
		for _, c := range []byte(line[start:]) {
			if c != '\n' {
				c = ' '
			}
			code = append(code, c)
		}
	}
	return string(code)
}

// commentStart returns the length of a line without its comment. A # within a word starts none, as in ${name#prefix}.
func commentStart(line string) int {
	var quote byte
	for i := range len(line) {
		switch c := line[i]; {
		case c == quote:
			quote = 0
		case quote != 0:
		case c == '"' || c == '\'':
			quote = c
		case c == '#' && (i == 0 || strings.IndexByte(" \t@", line[i-1]) >= 0):
			return i
		}
	}
	return len(line)
}
