package rules

import (
	"iter"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/spelling"
)

// proseWords yields the plain words of a description. It leaves out verbatim lines, quoted words,
// and whatever is joined to digits or symbols, such as a path, a URL or the name of a package.
func proseWords(p *Pass) iter.Seq[control.Item] {
	return func(yield func(control.Item) bool) {
		if !yieldWords(synopsisOf(p), yield) {
			return
		}
		for line := range extendedLines(p) {
			if !isVerbatimCode(line.Text) && !yieldWords(line, yield) {
				return
			}
		}
	}
}

// isVerbatimCode reports whether a line has a deeper indent, and is not the item of a list.
func isVerbatimCode(line string) bool {
	return strings.HasPrefix(line, "  ") && !startsListItem(strings.TrimLeft(line, " \t"))
}

func startsListItem(text string) bool {
	return len(text) > 2 && text[1] == ' ' && (text[0] == '-' || text[0] == '*' || text[0] == '+')
}

func yieldWords(line control.Item, yield func(control.Item) bool) bool {
	text := line.Text
	for pos := 0; pos < len(text); pos++ {
		if text[pos] == '(' {
			pos++
		}
		start := pos
		for pos < len(text) && (text[pos]|0x20-'a' < 26 || text[pos] == '\'' && pos > start) {
			pos++
		}

		end, isPlain := pos, pos > start
		for ; pos < len(text) && text[pos] > ' '; pos++ {
			isPlain = isPlain && strings.IndexByte(".,;:!?)", text[pos]) >= 0
		}
		if isPlain && !yield(control.Item{Text: text[start:end], Span: TextSpan{Start: start, End: end}.Within(line.Span)}) {
			return false
		}
	}
	return true
}

// isOwnName reports whether a word is a part of the name of the package or its source.
func isOwnName(p *Pass, word string) bool {
	word = strings.ToLower(word)
	return strings.Contains(p.Name(), word) || strings.Contains(p.Outline().Source().Name, word)
}

var SpellingErrorInDescription = &Rule{
	Code:     "spelling-error-in-description",
	Severity: Hint,
	Summary:  "A common misspelling in a description",
	Explanation: "Only the known misspellings in [misspell](https://github.com/golangci/misspell)'s list are reported, so jargon and both British and American forms pass. " +
		"Verbatim lines, quoted words and the package's own name are left alone.",
	Example: "Package: demo\nDescription: player for a langauge course\n", //nolint:misspell // It is the mistake to report.
	Roles:   describedRoles,
	Once:    true,
	Stanza:  checkSpelling,
}

func checkSpelling(p *Pass) {
	for word := range proseWords(p) {
		if right := spelling.Correction(word.Text); right != "" && !isOwnName(p, word.Text) {
			reportNearest(p, word.Span, right, "`%s` looks misspelt", word.Text)
		}
	}
}

// properName returns how a project writes its name, given a common wrong form. Names that are
// also those of commands, such as python and perl, count only where they are plainly the language.
func properName(previous, word string) string {
	switch word {
	case "debian", "ubuntu", "linux":
		return strings.ToUpper(word[:1]) + word[1:]
	case "python", "perl", "java", "ruby", "haskell":
		if previous == "in" || previous == "pure" {
			return strings.ToUpper(word[:1]) + word[1:]
		}
	case "Gnome", "Kde", "Gnu", "Gtk", "Php", "Xml", "Html", "Json", "Sql":
		return strings.ToUpper(word)
	case "Gstreamer":
		return "GStreamer"
	case "Javascript", "javascript":
		return "JavaScript"
	case "Github":
		return "GitHub"
	case "Mysql", "MySql":
		return "MySQL"
	case "Postgresql", "PostgreSql":
		return "PostgreSQL"
	case "Sqlite":
		return "SQLite"
	case "Opengl", "OpenGl":
		return "OpenGL"
	case "Ocaml", "OCAML":
		return "OCaml"
	case "Latex":
		return "LaTeX"
	case "QT":
		return "Qt"
	case "DBus", "Dbus":
		return "D-Bus"
	}
	return ""
}

var CapitalizationErrorInDescription = &Rule{
	Code:        "capitalization-error-in-description",
	Severity:    Hint,
	Summary:     "A well-known name with the wrong capitals",
	Explanation: "Projects such as Debian, GNOME and JavaScript write their names in one way. Put a command or a file name in quotes.",
	Example:     "Package: demo\nDescription: sound player for Gnome\n",
	Roles:       describedRoles,
	Once:        true,
	Stanza:      checkCapitals,
}

func checkCapitals(p *Pass) {
	previous := ""
	for word := range proseWords(p) {
		// In lower case it may be the name of this very package.
		if right := properName(previous, word.Text); right != "" && (word.Text[0] < 'a' || !isOwnName(p, word.Text)) {
			offerValue(p.Report(word.Span, "the name is written `%s`", right), word.Span, right)
		}
		previous = word.Text
	}
}
