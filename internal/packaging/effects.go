package packaging

import (
	"path"
	"slices"
	"strings"
)

// A helperUse is how debian/rules runs one helper that installs what a file lists.
type helperUse struct {
	// forAll says that it runs for every package, and packages has those that it runs for otherwise.
	forAll   bool
	packages map[string]bool
	// skipped has the packages that some run leaves out with -N.
	skipped map[string]bool
	// changesPaths says that an option may send the files elsewhere.
	changesPaths        bool
	changesSourceFolder bool
}

// reads reports whether the helper installs a package's list in the usual way.
func (u helperUse) reads(pkg string) bool {
	return !u.changesPaths && (u.forAll && !u.skipped[pkg] || u.packages[pkg])
}

func (r *Rules) useOf(helper string) helperUse {
	u := helperUse{packages: map[string]bool{}, skipped: map[string]bool{}}
	isOverridden := r.Mentions("override_" + helper)
	u.forAll = r.RunsDh && !isOverridden || r.includesOthers && !r.HasOwnCode && !isOverridden

	for _, c := range r.commands {
		if c.Name.Text != helper && c.Name.Text != "dh" {
			continue
		}
		isForAll := c.Name.Text == helper
		for _, o := range c.Options() {
			switch o.Name {
			case "--package":
				u.packages[o.Value.Text], isForAll = true, false
			case "--no-package":
				u.skipped[o.Value.Text] = true
			case "--sourcedir":
				u.changesSourceFolder = true
			case "--autodest", "--tmpdir", "--language":
				u.changesPaths = true
			case "--doc-main-package", "--link-doc":
				u.changesPaths = u.changesPaths || helper == "dh_installdocs" || helper == "dh_installexamples"
			}
		}
		u.forAll = u.forAll || isForAll
	}
	u.changesSourceFolder = u.changesSourceFolder || r.Mentions("DEB_DH_INSTALL_SOURCEDIR")
	return u
}

// effects is what the commands of debian/rules may do to the files of packages.
type effects struct {
	// removesAny says that any file may be removed or moved, and removals lists those that may otherwise.
	removesAny bool
	removals   []removal
	// fillsAny says that files may be put in any package, and fills lists those that get some otherwise.
	fillsAny bool
	fills    map[string]bool
	// written has the helper files that may be written, and as "*.KIND" the kinds of which any may.
	written map[string]bool

	rules     *Rules
	isPackage map[string]bool
	// room is how many more bytes variables may expand to.
	room int
}

// A removal is a pattern for files that may be removed, moved or excluded.
type removal struct {
	// pkg is empty if it may be any package.
	pkg, pattern string
}

// maxRemovals and maxWildcards bound the work for one path. Past them, any path may be removed.
const maxRemovals, maxWildcards = 500, 10

func (r *Rules) effectsOn(isPackage map[string]bool) *effects {
	e := &effects{removesAny: r.HasOwnCode, fills: map[string]bool{}, written: map[string]bool{}, rules: r, isPackage: isPackage, room: 1 << 20}

	for _, word := range (Word{Text: r.code}).split(blanks + `;<>"',`) {
		name := strings.TrimRight(path.Base(word.Text), ":)")
		if file, ok := ParseHelperFile(name); ok && strings.ContainsAny(word.Text, "./") {
			e.written[name] = true
			e.written["*."+file.Kind] = e.written["*."+file.Kind] || strings.ContainsAny(file.Stem, "$%*)}")
		}
	}

	for name, values := range r.variables {
		for _, value := range values {
			e.noteDestinations(value)
			if strings.HasPrefix(name, "DH_") || strings.HasPrefix(name, "DEB_DH_") {
				e.removesAny = e.removesAny || strings.Contains(name+value, "-X") || strings.Contains(strings.ToLower(name+value), "exclude")
			}
		}
	}

	onlyCleans := map[*Recipe]bool{}
	for _, recipe := range r.recipes {
		onlyCleans[recipe] = !slices.ContainsFunc(recipe.Targets, func(target Word) bool { return !strings.Contains(target.Text, "clean") })
	}
	for i, c := range r.commands {
		if !onlyCleans[c.Recipe] {
			e.readCommand(c, r.commands[i+1:])
		}
	}
	return e
}

func (e *effects) mayWrite(name, kind string) bool { return e.written[name] || e.written["*."+kind] }

var removers = []string{"rm", "$(RM)", "${RM}", "unlink", "mv", "rename", "prename", "file-rename", "dh_movefiles"}

func isRemover(name string) bool { return slices.Contains(removers, path.Base(name)) }

func (e *effects) readCommand(c *Command, following []*Command) {
	name := c.Name.Text
	hasRemover := slices.ContainsFunc(c.Arguments, func(w Word) bool { return isRemover(w.Text) || w.Text == "-delete" })
	if name != "rm" && name != "rmdir" && name != "chmod" && name != "find" {
		for _, argument := range c.Arguments {
			e.noteDestinations(argument.Text)
		}
	}

	switch {
	case name == "dh" || slices.ContainsFunc(listers, func(l lister) bool { return l.command == name }):
		e.readHelper(c)
	case name == "find":
		if hasRemover || len(following) > 0 && slices.Contains([]string{"xargs", "read"}, following[0].Name.Text) {
			e.readFind(c)
		}
	case name == "dh_movefiles", name == "xargs" && hasRemover:
		e.removesAny = e.removesAny || name == "dh_movefiles" || !e.rules.Mentions("find")
		e.fillsAny = e.fillsAny || name == "dh_movefiles"
	case isRemover(name) || hasRemover:
		operands := c.Arguments
		if name == "mv" && len(operands) > 1 && !slices.ContainsFunc(operands, func(w Word) bool { return strings.HasPrefix(w.Text, "-t") || strings.HasPrefix(w.Text, "--t") }) {
			operands = operands[:len(operands)-1]
		}
		for _, operand := range operands {
			e.remove(e.expand(operand.Text, 0), c.afterCd)
		}
	case c.Name.HasVariable():
		// The command may be in a variable, or in a call of foreach.
		e.noteDestinations(name)
		words := strings.FieldsFunc(name+" "+e.expand(name, 0), func(r rune) bool { return strings.ContainsRune(blanks+",;", r) })
		e.removesAny = e.removesAny || slices.ContainsFunc(words, isRemover)
	}
}

// readHelper notes the exclusions of a helper, and the files that it gets as arguments.
func (e *effects) readHelper(c *Command) {
	var packages, excluded []string
	hasFiles := false
	for _, o := range c.Options() {
		switch {
		case o.Name == "--package":
			packages = append(packages, o.Value.Text)
		case o.Name == "--exclude":
			excluded = append(excluded, e.expand(o.Value.Text, 0))
		case o.Name == "" && c.Name.Text != "dh":
			hasFiles = true
		}
		if o.MayHideOptions() && o.Value.Text[0] == '$' && !strings.Contains(o.Value.Text, "/") {
			value := e.expand(o.Value.Text, 0)
			e.removesAny = e.removesAny || strings.Contains(value, "-X") || strings.Contains(value, "--exclude") || strings.HasPrefix(value, "*")
		}
	}

	for _, pkg := range packages {
		e.fills[pkg] = e.fills[pkg] || hasFiles
		e.fillsAny = e.fillsAny || hasFiles && !e.isPackage[pkg]
	}
	e.fillsAny = e.fillsAny || hasFiles && len(packages) == 0

	pkg := ""
	if len(packages) == 1 && e.isPackage[packages[0]] {
		pkg = packages[0]
	}
	for _, text := range excluded {
		e.addRemoval(pkg, "*"+strings.TrimPrefix(strings.Trim(text, "/"), "debian/tmp/")+"*")
	}
}

// readFind notes what a find that removes files may match.
func (e *effects) readFind(c *Command) {
	var folders, names []string
	isNarrowed := true
	for i, argument := range c.Arguments {
		switch text := argument.Text; {
		case text == "-empty":
			return
		case text == "!" || text == `\!` || text == "-not" || text == "-prune" || strings.HasSuffix(text, "regex") || strings.HasSuffix(text, "path"):
			isNarrowed = false
		case i > 0 && c.Arguments[i-1].Text == "-name":
			names = append(names, strings.ReplaceAll(text, `\`, ""))
		case i == len(folders) && !strings.HasPrefix(text, "-") && !strings.HasPrefix(text, `\`):
			folders = append(folders, text)
		}
	}
	if !isNarrowed || names == nil {
		names = []string{""}
	}
	if len(folders) == 0 || len(folders)*len(names) > maxRemovals {
		folders, names = []string{"."}, []string{""}
	}
	for _, folder := range folders {
		for _, name := range names {
			e.remove(e.expand(folder+"/*"+name, 0), c.afterCd)
		}
	}
}

// remove notes the operands of rm or the like, once their variables are expanded.
func (e *effects) remove(operands string, afterCd bool) {
	for operand := range strings.FieldsSeq(strings.NewReplacer(`"`, "", "'", "").Replace(operands)) {
		if e.removesAny || operand[0] == '-' {
			continue
		}
		alternatives := expandBraces(operand)
		e.removesAny = alternatives == nil
		for _, name := range alternatives {
			e.removePath(cleanPath(name), afterCd)
		}
	}
}

func (e *effects) removePath(name string, afterCd bool) {
	_, inDebian, isInDebian := strings.Cut("/"+name, "/debian/")
	folder, rest, _ := strings.Cut(inDebian, "/")
	switch {
	case !isInDebian && afterCd:
		e.addRemoval("", "*"+name)
	case !isInDebian:
		e.addRemoval("", name)
	case strings.HasPrefix(folder, "*") && folder != "*" && rest == "":
		e.addRemoval("", folder) // find looks through all of debian/.
	case rest == "":
		// A whole folder is removed only to start afresh.
	case e.isPackage[folder]:
		e.addRemoval(folder, rest)
	default:
		e.addRemoval("", rest)
	}
}

func (e *effects) addRemoval(pkg, pattern string) {
	if len(e.removals) == maxRemovals || len(pattern) > maxPattern || strings.Count(pattern, "*") > maxWildcards {
		e.removesAny = true
		return
	}
	if rest, found := strings.CutPrefix(pattern, "*/"); found {
		pattern = "*" + rest // The variable may have been the package's own folder.
	}
	e.removals = append(e.removals, removal{pkg, pattern})
}

// noteDestinations notes the packages whose folders a text names.
func (e *effects) noteDestinations(text string) {
	for {
		_, rest, found := strings.Cut(text, "debian/")
		if !found {
			return
		}
		end := strings.IndexAny(rest, blanks+`/"';`)
		if end < 0 {
			end = len(rest)
		}
		folder := rest[:end]
		e.fills[folder] = true
		e.fillsAny = e.fillsAny || strings.ContainsAny(folder, "$*") && !strings.HasPrefix(folder, "tmp") && !strings.HasPrefix(folder, "build")
		text = rest[end:]
	}
}

// expand replaces each variable with every value that the file gives it, or else with a wildcard.
// The result serves only to stay silent, so it may cover too much.
func (e *effects) expand(text string, depth int) string {
	const maxDepth = 5
	var result strings.Builder
	for {
		start := strings.IndexAny(text, "$`")
		if start < 0 {
			return result.String() + text
		}
		result.WriteString(text[:start])
		if text[start] == '`' {
			return result.String() + "*"
		}
		end := start + variableLen(text[start:])
		name := strings.Trim(text[start+1:end], "(){}")
		text = text[end:]

		values := e.rules.variables[name]
		switch {
		case name == "CURDIR" || name == "PWD" || name == "shell pwd":
			result.WriteString(".")
		case len(values) == 0 || depth == maxDepth || e.room < 0:
			result.WriteString("*")
		default:
			value := strings.Join(values, " ")
			e.room -= len(value) + 1
			value = e.expand(value, depth+1)
			if isAlone := start == 0 && text == ""; !isAlone && strings.ContainsAny(value, blanks) {
				value = "*"
			}
			result.WriteString(value)
		}
	}
}

// MayRemove reports whether debian/rules may remove, move or exclude a file that the package's lists put at a path.
func (c *Contents) MayRemove(name string) bool {
	names := []string{name, strings.TrimSuffix(name, ".gz")}
	if s := c.Find(name); s != nil && s.Source != "" {
		names = append(names, path.Join(path.Dir(s.Source), path.Base(name)))
	}
	return c.hasRemoval(func(pattern string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return coversLoosely(pattern, name) })
	})
}

// MayRemoveFrom is like MayRemove, for any of the files that a folder or a pattern stands for.
func (c *Contents) MayRemoveFrom(s *Shipped) bool {
	if s.Certainty == ExactFile {
		return c.MayRemove(s.Path)
	}
	mayOverlap := func(pattern, name string) bool {
		a, b := literalPrefix(pattern), literalPrefix(name)
		return name != "" && (strings.HasPrefix(a, b) || strings.HasPrefix(b, a))
	}
	return c.hasRemoval(func(pattern string) bool {
		_, extension := cutExtension(strings.TrimSuffix(pattern, "*"))
		if slices.Contains(byProducts, extension) && !strings.HasSuffix(s.Path, "*a") && !strings.Contains(s.Path, "."+extension) {
			return false
		}
		return mayOverlap(pattern, s.Path) || mayOverlap(pattern, s.Source)
	})
}

// byProducts are the extensions of files that many builds weed out, and that no folder or pattern is listed for unless it says so.
var byProducts = []string{"la", "a", "o", "md5", "map", "pyc", "pyo"}

func (c *Contents) hasRemoval(matches func(pattern string) bool) bool {
	e := c.shared.effects
	return e.removesAny || slices.ContainsFunc(e.removals, func(r removal) bool {
		return (r.pkg == "" || r.pkg == c.Package) && matches(r.pattern)
	})
}
