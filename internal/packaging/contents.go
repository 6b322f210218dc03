package packaging

import (
	"path"
	"slices"
	"strings"
)

// A Build is what debian/control and a target add to the files that say what each package ships.
type Build struct {
	// Packages has the binary packages in the order of the control file.
	Packages []string
	// Arch is the host architecture. If it is empty, a path that depends on it is a pattern.
	Arch string
	// Compat is debhelper's compat level, or 0 if that is unknown.
	Compat int
}

// A Certainty says how much a line tells of the paths that it installs.
type Certainty int

const (
	// ExactFile is the path of one file or link.
	ExactFile Certainty = iota
	// ExactName is the path of a file, or of a folder with unknown contents.
	ExactName
	// Pattern has wildcards. It stands for at least one file or folder.
	Pattern
)

// A Shipped is a path that a line in debian/ puts in a package.
type Shipped struct {
	// Path has no leading slash, as in a Contents list.
	Path      string
	Certainty Certainty
	// Source is what is copied there, relative to the source tree or to debian/tmp. It equals Path
	// where the line names no destination. It is empty for a link, or if the folder is in doubt.
	Source string
	// Kind is that of the helper file, such as "install" or "links".
	Kind string
	// File is a path within debian/. Span is the word there, and Line its line without the line break.
	File       string
	Span, Line Span

	// isInStaging says that the line names debian/tmp. Without that, the source tree is searched first.
	isInStaging bool
}

// Matches reports whether a path of a built package is this one, fits its pattern, or lies in its folder.
func (s *Shipped) Matches(name string) bool {
	uncompressed, isCompressed := strings.CutSuffix(name, ".gz")
	mayBeByDhCompress := isCompressed && (isManual(name) || strings.HasPrefix(name, "usr/share/doc/"))
	return covers(s.Path, name) || mayBeByDhCompress && covers(s.Path, uncompressed)
}

func isManual(name string) bool {
	return strings.HasPrefix(name, "usr/share/man/") || strings.HasPrefix(name, "usr/share/info/")
}

// Contents is what one package is known to ship.
type Contents struct {
	Package string
	// Paths are those that debhelper's files list. Ask MayRemove before concluding that one is shipped.
	Paths []Shipped
	// Complete says that nothing else is seen to put files in the package, but for those that are named after it.
	Complete bool

	shared *contentsReader
}

// Find returns the most certain entry that matches a path of a built package, or nil.
func (c *Contents) Find(name string) (found *Shipped) {
	for i := range c.Paths {
		if s := &c.Paths[i]; (found == nil || s.Certainty < found.Certainty) && s.Matches(name) {
			found = s
		}
	}
	return found
}

// MayShip reports whether the package may hold a file. If not, it is known not to.
func (c *Contents) MayShip(name string) bool {
	if !c.Complete || c.Find(name) != nil {
		return true
	}
	// debhelper names units, cron jobs, changelogs and the like after the package, or after --name.
	stem, _ := cutExtension(path.Base(name))
	isAutomatic := strings.HasPrefix(name, "etc/") || strings.Contains(name, "lib/") || strings.HasPrefix(name, "usr/share/")
	return strings.HasPrefix(name, "usr/share/doc/"+c.Package+"/") ||
		isAutomatic && (c.shared.hasNamedFile[c.Package] || path.Base(name) == c.Package || strings.TrimLeft(stem, "0123456789-") == c.Package)
}

// Contents returns what each package of a build ships, by its name. No value is nil.
// It reads the helper files each time, so call it once for a source.
func (f *Folder) Contents(b Build) map[string]*Contents {
	r := newContentsReader(f, b)
	all := make(map[string]*Contents, len(b.Packages))
	for _, name := range b.Packages {
		if all[name] == nil {
			all[name] = r.read(name)
		}
	}
	return all
}

// maxShipped bounds the paths of one source. What the files list after that is unknown.
const maxShipped = 100_000

// A lister is a helper that installs what a kind of file lists.
type lister struct {
	kind, command string
	read          func(*listReader, []Word)
}

var listers = []lister{
	{"install", "dh_install", (*listReader).install},
	{"links", "dh_link", (*listReader).links},
	{"manpages", "dh_installman", (*listReader).manpages},
	{"docs", "dh_installdocs", (*listReader).docs},
	{"examples", "dh_installexamples", (*listReader).docs},
	{"info", "dh_installinfo", (*listReader).info},
}

// A contentsReader holds what the packages of one build share.
type contentsReader struct {
	*Folder
	Build
	isPackage map[string]bool
	// hasVariant has each helper file that has a template or a version for one architecture, and says whether it is a template.
	hasVariant map[string]bool
	// hasNamedFile has the packages with a file for --name, as in PACKAGE.NAME.service.
	hasNamedFile map[string]bool
	uses         map[string]helperUse
	effects      *effects
	room         int
}

func newContentsReader(f *Folder, b Build) *contentsReader {
	r := &contentsReader{
		Folder: f, Build: b, room: maxShipped,
		isPackage: map[string]bool{}, hasVariant: map[string]bool{}, hasNamedFile: map[string]bool{}, uses: map[string]helperUse{},
	}
	for _, name := range b.Packages {
		r.isPackage[name] = true
	}
	for _, name := range f.folders["."] {
		file, isHelperFile := ParseHelperFile(name)
		stem, _ := cutExtension(name)
		if _, isVariant := ParseHelperFile(stem); isVariant && !isBackup(name) {
			r.hasVariant[stem] = r.hasVariant[stem] || !isHelperFile || file.IsTemplate
		}
		if isHelperFile && file.MayBeNamed() && file.Stem != "" && !r.isPackage[file.Stem] && len(b.Packages) > 0 {
			owner, _ := cutExtension(file.Stem)
			if !r.isPackage[owner] {
				owner = b.Packages[0]
			}
			r.hasNamedFile[owner] = true
		}
	}
	for _, l := range listers {
		r.uses[l.kind] = f.Rules.useOf(l.command)
	}
	r.effects = f.Rules.effectsOn(r.isPackage)
	return r
}

func isBackup(name string) bool {
	_, extension := cutExtension(name)
	return slices.Contains([]string{"orig", "rej", "bak", "old", "ex", "debhelper"}, extension)
}

// installedByLanguage has the prefixes of packages that their language's helper fills without any list.
var installedByLanguage = []string{"python", "pypy", "ruby-", "lua-", "node-", "golang-", "librust-", "libghc-", "elpa-", "php", "r-", "octave-"}

func (r *contentsReader) read(name string) *Contents {
	c := &Contents{Package: name, shared: r}

	// dh_auto_install fills an only package by itself.
	c.Complete = r.Rules.Plain && len(r.Packages) > 1 && !r.effects.fillsAny && !r.effects.fills[name] &&
		!strings.HasSuffix(name, "-java") && !slices.ContainsFunc(installedByLanguage, func(prefix string) bool { return strings.HasPrefix(name, prefix) })

	for _, l := range listers {
		file, isKnown := r.fileOf(name, l.kind)
		text := r.files[file]
		if !isKnown || strings.HasPrefix(text, "#!") || file != "" && !r.uses[l.kind].reads(name) {
			c.Complete = false
			continue
		}
		list := listReader{contentsReader: r, contents: c, kind: l.kind, file: file}
		for _, words := range listLines(text) {
			list.line = Span{Start: words[0].Start, End: words[len(words)-1].Span().End}
			l.read(&list, words)
		}
	}
	return c
}

// fileOf returns the file of a kind that debhelper reads for a package, or "" for none.
// It is unknown if it may be generated, or could not be read.
func (r *contentsReader) fileOf(pkg, kind string) (name string, isKnown bool) {
	names := []string{pkg + "." + kind}
	if r.Arch != "" {
		names = []string{names[0] + "." + r.Arch, names[0] + "." + kernelOf(r.Arch), names[0]}
	}
	if pkg == r.Packages[0] {
		names = append(names, kind)
	}

	for _, name := range names {
		isTemplate, hasVariant := r.hasVariant[name]
		if isTemplate || hasVariant && r.Arch == "" || r.effects.mayWrite(name, kind) {
			return "", false
		}
		if r.Has(name) {
			_, isRead := r.files[name]
			return name, isRead
		}
	}
	return "", r.Lacks(pkg + "." + kind)
}

// MayDivert reports whether a maintainer script of the package may divert a path, so that another package can hold it too.
func (c *Contents) MayDivert(name string) bool {
	r := c.shared
	if r.Has(c.Package+".displace") || r.Has(c.Package+".transform") || r.Has(c.Package+".hide") {
		return true // These are config-package-dev's.
	}
	for _, kind := range []string{"preinst", "postinst"} {
		file, isKnown := r.fileOf(c.Package, kind)
		if !isKnown || mayDivert(r.files[file], strings.TrimSuffix(path.Base(name), ".gz")) {
			return true
		}
	}
	return false
}

func mayDivert(script, base string) bool {
	if !strings.Contains(script, "dpkg-divert") {
		return false
	}
	for line := range strings.Lines(blankComments(script)) {
		if strings.Contains(line, "dpkg-divert") && (strings.ContainsAny(line, "$`") || strings.Contains(line, literalPrefix(base))) {
			return true
		}
	}
	return false
}
