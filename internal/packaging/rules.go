package packaging

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

// Rules is what can be told of debian/rules without running make. What it finds may stand
// under a condition. That it finds nothing proves nothing, unless Plain is true.
type Rules struct {
	// RunsDh says that a recipe runs dh, and RunsDebhelper that one runs dh or a dh_ command.
	RunsDh, RunsDebhelper bool
	// Plain says that the file is all there is to the build's use of debhelper: it runs dh with
	// add-ons that are written out, and brings in no makefile but dpkg's and no script from debian/.
	Plain bool
	// HasOwnCode says that it includes a makefile or runs a script from the package, which may do anything.
	HasOwnCode bool
	// SetsVersions says that it may give a binary package another version than the changelog's.
	SetsVersions bool
	// Profiles are the build profiles that it looks for in DEB_BUILD_PROFILES.
	Profiles []string
	// AddOns are the arguments of dh's --with, spelt as in dh-sequence-NAME.
	AddOns []string
	// Substvars are those that the file sets by a name that is written out.
	Substvars []Substvar

	// code is the text without its comments.
	code string
}

// A Substvar is a place where debian/rules sets one.
type Substvar struct {
	Name string
	// Line is the whole line, trimmed.
	Line string
}

// Mentions reports whether a word stands in the file, outside comments and not as a part of a
// longer name. An underscore separates words here, so override_dh_auto_test mentions dh_auto_test.
func (r *Rules) Mentions(word string) bool {
	isNameByte := func(i int) bool {
		return i >= 0 && i < len(r.code) && (r.code[i]-'0' < 10 || r.code[i]|0x20-'a' < 26)
	}
	for from := 0; word != ""; {
		i := strings.Index(r.code[from:], word)
		if i < 0 {
			break
		}
		if start := from + i; !isNameByte(start-1) && !isNameByte(start+len(word)) {
			return true
		}
		from += i + 1
	}
	return false
}

// Substvar returns where a substvar is first set, or nil.
func (r *Rules) Substvar(name string) *Substvar {
	if i := slices.IndexFunc(r.Substvars, func(s Substvar) bool { return s.Name == name }); i >= 0 {
		return &r.Substvars[i]
	}
	return nil
}

func parseRules(text string) Rules {
	var r Rules
	var code strings.Builder
	isClever := strings.HasPrefix(text, "#!") && !strings.Contains(firstLine(text), "make")
	for line := range strings.Lines(strings.NewReplacer("\\\r\n", " ", "\\\n", " ").Replace(text)) {
		isRecipe := line[0] == '\t'
		if line = withoutComment(line); line == "" {
			continue
		}
		code.WriteString(line + "\n")

		words := strings.Fields(line)
		isInstalled := words[0] == "include" && len(words) == 2 && strings.HasPrefix(words[1], "/usr/")
		if bringsInCode(words) {
			isClever, r.HasOwnCode = true, r.HasOwnCode || !isInstalled
		}
		if isRecipe {
			isClever = !r.readRecipe(words) || isClever
		}
		r.readSubstvars(line)
		r.readProfiles(line)
	}

	r.code, r.Plain = code.String(), r.RunsDh && !isClever
	r.SetsVersions = strings.Contains(strings.ToLower(r.code), "gencontrol") && versionOption().MatchString(r.code)
	return r
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}

// withoutComment trims a line. A # within a word is kept, as in ${name#prefix}.
func withoutComment(line string) string {
	var quote byte
	for i := range len(line) {
		switch c := line[i]; {
		case c == quote:
			quote = 0
		case quote != 0:
		case c == '"' || c == '\'':
			quote = c
		case c == '#' && (i == 0 || line[i-1] == ' ' || line[i-1] == '\t'):
			return strings.TrimSpace(line[:i])
		}
	}
	return strings.TrimSpace(line)
}

// bringsInCode reports whether a line includes or runs something that may use debhelper unseen.
func bringsInCode(words []string) bool {
	if slices.Contains([]string{"include", "-include", "sinclude"}, words[0]) {
		return slices.ContainsFunc(words[1:], func(file string) bool { return !strings.HasPrefix(file, "/usr/share/dpkg/") })
	}
	for i, word := range words {
		isOwnFile := strings.Contains(word, "debian/") && !strings.ContainsAny(word, "=:") && !strings.HasSuffix(word, "debian/rules")
		if word == "$(eval" || isOwnFile && (startsCommand(words, i) || isInterpreted(words[:i])) {
			return true
		}
	}
	return false
}

// isInterpreted reports whether the word that follows some others names a script or a makefile to run.
func isInterpreted(before []string) bool {
	switch last := len(before) - 1; before[last] {
	case "sh", "bash", "perl", "python3", "$(shell":
		return true
	case "-f":
		return last > 0 && strings.Contains(strings.ToLower(before[last-1]), "make")
	}
	return false
}

// startsCommand reports whether the shell takes the word at an index for the name of a program.
func startsCommand(words []string, index int) bool {
	const maxAssignments = 50 // keeps a very long line from taking quadratic time
	for _, word := range slices.Backward(words[max(index-maxAssignments, 0):index]) {
		if strings.HasSuffix(word, ";") || slices.Contains([]string{"&&", "||", "|", "then", "else", "do"}, word) {
			return true
		}
		if !strings.Contains(word, "=") || word[0] == '-' {
			return false
		}
	}
	return true
}

// readRecipe notes the debhelper commands in a line, and reports whether it could read their add-ons.
func (r *Rules) readRecipe(words []string) (isUnderstood bool) {
	isUnderstood = true
	for i, word := range words {
		command := strings.TrimLeft(word, "@+-")
		if command != "dh" && !strings.HasPrefix(command, "dh_") || strings.Contains(command, "=") || !startsCommand(words, i) {
			continue
		}
		r.RunsDebhelper = true
		if command == "dh" {
			r.RunsDh = true
			isUnderstood = r.readAddOns(words[i+1:]) && isUnderstood
		}
	}
	return isUnderstood
}

func (r *Rules) readAddOns(arguments []string) (isUnderstood bool) {
	isUnderstood = true
	for i, argument := range arguments {
		list, isList := strings.CutPrefix(argument, "--with=")
		if i > 0 && arguments[i-1] == "--with" {
			list, isList = argument, true
		}

		// A variable may hold --with, unless it is the target or the value of another option.
		isTarget := slices.Contains([]string{"$@", "${@}", "$(@)"}, strings.Trim(argument, `"'`))
		if strings.ContainsAny(argument, "$`") && !isTarget && (isList || argument[0] != '-') {
			isUnderstood = false
		}

		for name := range strings.SplitSeq(strings.Trim(list, `"';`), ",") {
			if isList && name != "" && !strings.ContainsAny(name, "$`") {
				r.AddOns = append(r.AddOns, strings.ReplaceAll(name, "_", "-"))
			}
		}
	}
	return isUnderstood
}

// substvarSetting matches dpkg-gencontrol's -Vname=value, and name=value as the text of echo or printf.
var substvarSetting = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?:(?:^|[\s='"])-u?V\s?|\b(echo|printf)\s+(?:-\w+\s+)?)['"]?([A-Za-z0-9][-:A-Za-z0-9]*)\??=`)
})

func (r *Rules) readSubstvars(line string) {
	isWritten := strings.Contains(line, "substvars")
	if !isWritten && !strings.Contains(line, "-V") {
		return
	}
	for _, match := range substvarSetting().FindAllStringSubmatch(line, -1) {
		if isOption := match[1] == ""; isOption || isWritten {
			r.Substvars = append(r.Substvars, Substvar{Name: match[2], Line: line})
		}
	}
}

// versionOption matches dpkg-gencontrol's -vVERSION, also in a variable or after debhelper's -u.
var versionOption = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?:[\s='",]|-u)-?-(?:v['"]?[\d$` + "`" + `]|DVersion=|V.?binary:Version=)`)
})

// profileTest matches make's and the shell's usual ways to look for words in a variable.
var profileTest = sync.OnceValue(func() *regexp.Regexp {
	const words, variable = `([-+.\w ]+)`, `\$[({]DEB_BUILD_PROFILES[)}]`
	return regexp.MustCompile(`\$[({](?:filter|filter-out|findstring)\s+(?:` + words + `,\s*` + variable + `|` + variable + `\s*,` + words + `)` +
		`|DEB_BUILD_PROFILES[^|]*\|\s*grep\s+(?:-\w+\s+)*['"]?(\w[-+.\w]*)`)
})

func (r *Rules) readProfiles(line string) {
	if !strings.Contains(line, "DEB_BUILD_PROFILES") {
		return
	}
	for _, match := range profileTest().FindAllStringSubmatch(line, -1) {
		r.Profiles = append(r.Profiles, strings.Fields(strings.Join(match[1:], " "))...)
	}
}
