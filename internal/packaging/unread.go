package packaging

import (
	"maps"
	"path"
	"slices"
	"strings"
)

// UnreadHelperFiles returns, by their stems, the helper files that are named after no package and that nothing is seen to use.
func (f *Folder) UnreadHelperFiles(isPackage func(string) bool) map[string][]HelperFile {
	unread := map[string][]HelperFile{}
	for _, file := range f.HelperFiles() {
		if file.Stem == "" || file.IsTemplate || !file.IsForPackage() || startsWithPackage(file.Stem, isPackage) || isTemplateStem(file.Stem) {
			continue
		}
		if file.Name == "source.lintian-overrides" {
			continue // lintian reads it for the source package.
		}
		if isNamed := f.uses().names[file.Stem] && f.Rules.Mentions("--name"); !isNamed && !f.MayUse(file.Name) {
			unread[file.Stem] = append(unread[file.Stem], file)
		}
	}
	return unread
}

// startsWithPackage reports whether a stem is PACKAGE, or PACKAGE.NAME as for --name.
func startsWithPackage(stem string, isPackage func(string) bool) bool {
	for !isPackage(stem) {
		rest, name := cutExtension(stem)
		// In libfoo1.2 the dot is that of a version.
		if rest == "" || name == "" || name[0]-'0' < 10 {
			return false
		}
		stem = rest
	}
	return true
}

// isTemplateStem reports whether a stem has a token such as @VERSION@ or SOVER. A single capital is a slip.
func isTemplateStem(stem string) bool {
	capitals := 0
	for _, c := range stem {
		if 'A' <= c && c <= 'Z' {
			capitals++
		}
	}
	return capitals > 1 || strings.ContainsAny(stem, "@%$#{") || strings.Contains(stem, "__") || strings.HasPrefix(stem, "_")
}

// fileUses is the ways in which files of debian/ are used other than by the name of a package.
type fileUses struct {
	// anyFile says that code which was not read may use any.
	anyFile bool
	// names has the files and stems that are named, and patterns those with wildcards or variables.
	names    map[string]bool
	patterns []string
}

func (f *Folder) findFileUses() *fileUses {
	u := &fileUses{anyFile: f.Rules.HasOwnCode, names: map[string]bool{}}
	for _, name := range slices.Sorted(maps.Keys(f.files)) {
		file, _ := ParseHelperFile(name)
		if file.Kind != "symbols" && file.IsForPackage() {
			u.addWords(f.files[name], false)
		} else if file.Kind == "symbols" && strings.Contains(f.files[name], "#include") {
			u.addWords(f.files[name], true)
		}
	}
	u.addWords(f.Rules.code, true)
	return u
}

// addWords notes the files that a text names. Unless isAnywhere, a name counts only after "debian/".
func (u *fileUses) addWords(text string, isAnywhere bool) {
	const maxPatterns = 200
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(blanks+`;:<>"',=`, r) }) {
		if strings.Count(word, ")") > strings.Count(word, "(") {
			word = strings.TrimRight(word, ")")
		}
		folder, name := path.Split(word)
		if !isAnywhere && !strings.HasSuffix(folder, "debian/") {
			continue
		}
		u.names[name] = true
		mayBeInDebian := strings.HasSuffix(folder, "debian/") || strings.Contains(name, ".") && (folder == "" || folder[0] == '$' && strings.Count(folder, "/") == 1)
		if !mayBeInDebian || !strings.ContainsAny(name, "$*%?[{") {
			continue
		}
		// A variable alone is the folder of a package.
		if pattern := variablesAsWildcards(name); strings.Contains(pattern, ".") || name == "*" {
			u.patterns = append(u.patterns, pattern)
			u.anyFile = u.anyFile || len(u.patterns) > maxPatterns || len(pattern) > maxPattern
		}
	}
}

// variablesAsWildcards turns a word of a makefile into a pattern that covers all that it may stand for.
func variablesAsWildcards(word string) string {
	var pattern strings.Builder
	for i := 0; i < len(word); i++ {
		switch word[i] {
		case '$':
			i += variableLen(word[i:]) - 1
			pattern.WriteByte('*')
		case '{':
			return pattern.String() + "*"
		case '%':
			pattern.WriteByte('*')
		default:
			pattern.WriteByte(word[i])
		}
	}
	return pattern.String()
}

// MayUse reports whether debian/rules or a helper file may name a file of debian/.
func (f *Folder) MayUse(name string) bool {
	if f.uses == nil {
		return true // Nothing is known of the zero Folder.
	}
	u := f.uses()
	return u.anyFile || u.names[name] || slices.ContainsFunc(u.patterns, func(pattern string) bool { return matchGlob(pattern, name) })
}

// HasHelperFile reports whether a package has a file of some kind, or one that debian/rules or a template may make.
func (f *Folder) HasHelperFile(pkg, kind string, isFirst bool) bool {
	name := pkg + "." + kind
	return f.Rules.Mentions(name) || slices.ContainsFunc(f.folders["."], func(other string) bool {
		return strings.HasPrefix(other, name) || isFirst && other == kind
	})
}
