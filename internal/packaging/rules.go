package packaging

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/deps-lsp/deps-lsp/internal/lazy"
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
	// HasOwnMakefile says that some of that code is make's, and so may set variables and add targets.
	HasOwnMakefile bool
	// ShowsAddOns is like Plain, but allows scripts, which cannot change dh's sequence.
	ShowsAddOns bool
	// SetsVersions says that it may give a binary package another version than the changelog's.
	SetsVersions bool
	// Profiles are the build profiles that it looks for in DEB_BUILD_PROFILES.
	Profiles []string
	// AddOns are the arguments of dh's --with, spelt as in dh-sequence-NAME.
	AddOns []string
	// Substvars are those that the file sets by a name that is written out.
	Substvars []Substvar

	makefile
	words      *wordIndex
	substvarAt map[string]int
	hasProfile map[string]bool
	// includesOthers says that it includes a makefile that is not dpkg's.
	includesOthers bool
}

// A Substvar is a place where debian/rules sets one.
type Substvar struct {
	Name string
	// Line is the line, trimmed, and cut short if it is very long.
	Line string
}

// Mentions reports whether a word stands in the file, outside comments and not as a part of a
// longer name. An underscore separates words here, so override_dh_auto_test mentions dh_auto_test.
func (r *Rules) Mentions(word string) bool { return r.words != nil && r.words.has(word) }

// Commands returns the commands of all the recipes, in order. The slice is shared.
func (r *Rules) Commands() []*Command { return r.commands }

// Substvar returns where a substvar is first set, or nil.
func (r *Rules) Substvar(name string) *Substvar {
	if i, found := r.substvarAt[name]; found {
		return &r.Substvars[i]
	}
	return nil
}

func parseRules(text string) Rules {
	r := Rules{makefile: parseMakefile(text), substvarAt: map[string]int{}, hasProfile: map[string]bool{}}
	r.words = newWordIndex(r.code)
	for line := range strings.Lines(r.code) {
		if line = strings.TrimSpace(line); line != "" {
			r.readIncludes(line)
			r.readSubstvars(line)
			r.readProfiles(line)
		}
	}

	interpreter, _, _ := strings.Cut(text, "\n")
	isUnderstood := !strings.HasPrefix(interpreter, "#!") || strings.Contains(interpreter, "make")
	for _, c := range r.commands {
		r.HasOwnCode = r.HasOwnCode || isOwnFile(c.Name.Text)
		r.RunsDebhelper = r.RunsDebhelper || c.IsDebhelper()
		r.RunsDh = r.RunsDh || c.Name.Text == "dh"
		isUnderstood = r.readAddOns(c) && isUnderstood
	}

	r.HasOwnCode = r.HasOwnCode || r.HasOwnMakefile
	r.ShowsAddOns = r.RunsDh && isUnderstood && !r.HasOwnMakefile && !r.includesOthers && !r.mayExportAddOns()
	r.Plain = r.ShowsAddOns && !r.HasOwnCode
	r.SetsVersions = strings.Contains(strings.ToLower(r.code), "gencontrol") && versionOption().MatchString(r.code)
	return r
}

// readIncludes notes whether a line includes or runs something that may use debhelper unseen.
func (r *Rules) readIncludes(line string) {
	if !strings.Contains(line, "include") && !strings.Contains(line, "debian/") && !strings.Contains(line, "$(eval") {
		return
	}
	words := strings.Fields(line)
	if slices.Contains([]string{"include", "-include", "sinclude"}, words[0]) {
		if slices.ContainsFunc(words[1:], func(file string) bool { return !strings.HasPrefix(file, "/usr/share/dpkg/") }) {
			isInstalled := words[0] == "include" && len(words) == 2 && strings.HasPrefix(words[1], "/usr/")
			r.includesOthers, r.HasOwnMakefile = true, r.HasOwnMakefile || !isInstalled
		}
		return
	}
	for i, word := range words {
		r.HasOwnMakefile = r.HasOwnMakefile || word == "$(eval"
		r.HasOwnCode = r.HasOwnCode || i > 0 && isOwnFile(word) && isInterpreted(words[:i])
	}
}

func isOwnFile(word string) bool {
	return strings.Contains(word, "debian/") && !strings.ContainsAny(word, "=:") && !strings.HasSuffix(word, "debian/rules")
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

// readAddOns notes the add-ons of a command, and reports whether it can hide no others.
func (r *Rules) readAddOns(c *Command) (isUnderstood bool) {
	if c.Name.Text != "dh" {
		// Another program may run dh.
		return c.Name.Text == "echo" || !slices.ContainsFunc(c.Arguments, func(w Word) bool { return w.Text == "dh" })
	}
	for _, addOn := range c.AddOns("--with") {
		r.AddOns = append(r.AddOns, addOn.Text)
	}
	return !slices.ContainsFunc(c.Options(), func(o Option) bool {
		return o.MayHideOptions() || o.Name == "--with" && o.Value.HasVariable()
	})
}

// AddOns returns the names that are written out after dh's --with or --without, spelt as in dh-sequence-NAME.
func (c *Command) AddOns(option string) (names []Word) {
	for _, o := range c.Options() {
		if o.Name != option {
			continue
		}
		for _, name := range o.Value.split(",") {
			if name.HasVariable() {
				break // The commas that follow may be those of a function.
			}
			names = append(names, Word{strings.ReplaceAll(name.Text, "_", "-"), name.Start})
		}
	}
	return names
}

// mayExportAddOns reports whether dh may get add-ons from its environment.
func (r *Rules) mayExportAddOns() bool {
	return r.Mentions("DH_EXTRA_ADDONS") || slices.ContainsFunc(r.variables["DH_OPTIONS"], func(value string) bool {
		return strings.Contains(value, "--with") || strings.HasPrefix(value, "$")
	})
}

// substvarSetting matches dpkg-gencontrol's -Vname=value, and name=value as the text of echo or printf.
var substvarSetting = lazy.Regexp(`(?:(?:^|[\s='"])-u?V\s?|\b(echo|printf)\s+(?:-\w+\s+)?)['"]?([A-Za-z0-9][-:A-Za-z0-9]*)\??=`)

func (r *Rules) readSubstvars(line string) {
	isWritten := strings.Contains(line, "substvars")
	if !isWritten && !strings.Contains(line, "-V") {
		return
	}
	for _, match := range substvarSetting().FindAllStringSubmatch(line, -1) {
		if isOption := match[1] == ""; (isOption || isWritten) && r.Substvar(match[2]) == nil {
			const maxLine = 1000
			r.substvarAt[match[2]] = len(r.Substvars)
			r.Substvars = append(r.Substvars, Substvar{Name: match[2], Line: strings.ToValidUTF8(line[:min(len(line), maxLine)], "")})
		}
	}
}

// versionOption matches dpkg-gencontrol's -vVERSION, also in a variable or after debhelper's -u.
var versionOption = lazy.Regexp(`(?:[\s='",]|-u)-?-(?:v['"]?[\d$` + "`" + `]|DVersion=|V.?binary:Version=)`)

// profileTests match make's and the shell's usual ways to look for words in a variable.
// As one expression, they would scan the rest of the line again for each match.
var profileTests = sync.OnceValue(func() []*regexp.Regexp {
	const words, variable = `([-+.\w ]+)`, `\$[({]DEB_BUILD_PROFILES[)}]`
	return []*regexp.Regexp{
		regexp.MustCompile(`\$[({](?:filter|filter-out|findstring)\s+(?:` + words + `,\s*` + variable + `|` + variable + `\s*,` + words + `)`),
		regexp.MustCompile(`DEB_BUILD_PROFILES[^|]*\|\s*grep\s+(?:-\w+\s+)*['"]?(\w[-+.\w]*)`),
	}
})

func (r *Rules) readProfiles(line string) {
	if !strings.Contains(line, "DEB_BUILD_PROFILES") {
		return
	}
	for _, test := range profileTests() {
		for _, match := range test.FindAllStringSubmatch(line, -1) {
			for name := range strings.FieldsSeq(strings.Join(match[1:], " ")) {
				if !r.hasProfile[name] {
					r.Profiles, r.hasProfile[name] = append(r.Profiles, name), true
				}
			}
		}
	}
}
