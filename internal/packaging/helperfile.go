package packaging

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps/arch"
)

// A HelperFile is a file in debian/ that is named as debhelper's are: [STEM.]KIND[.ARCH].
type HelperFile struct {
	Name string
	// Stem is a package, or the value of --name, or both with a dot between. A file without one is the first package's.
	Stem string
	// Kind is "install", "postinst" or the like.
	Kind string
	// Arch is the architecture or the kernel that the file is for, or "".
	Arch string
}

// packageKinds are the kinds of file that are named after a package in all but the oddest sources.
var packageKinds = []string{
	"install", "links", "manpages", "docs", "examples", "info", "dirs", "symbols", "shlibs", "triggers", "conffiles",
	"maintscript", "preinst", "postinst", "prerm", "postrm", "templates", "lintian-overrides", "alternatives",
}

// namedKinds are those that are often named after what they install, for --name or a line in an install file.
var namedKinds = []string{
	"service", "socket", "timer", "init", "default", "tmpfiles", "tmpfile", "sysusers", "logrotate", "udev", "pam", "bash-completion",
}

// ParseHelperFile reports whether a path within debian/ is named like one of debhelper's files.
func ParseHelperFile(name string) (file HelperFile, ok bool) {
	file.Name = name
	file.Stem, file.Kind = cutExtension(name)
	if !isHelperKind(file.Kind) {
		file.Arch = file.Kind
		file.Stem, file.Kind = cutExtension(file.Stem)
		if !isHelperKind(file.Kind) || !isArchOrKernel(file.Arch) {
			return HelperFile{}, false
		}
	}
	return file, name[0] != '.' && !strings.Contains(name, "/")
}

func cutExtension(name string) (stem, extension string) {
	dot := strings.LastIndexByte(name, '.')
	return name[:max(dot, 0)], name[dot+1:]
}

func isHelperKind(kind string) bool {
	return slices.Contains(packageKinds, kind) || slices.Contains(namedKinds, kind)
}

func isArchOrKernel(name string) bool {
	_, isArch := arch.Lookup(name)
	return isArch || name == "linux" || name == "hurd" || name == "kfreebsd"
}

// MayBeNamed reports whether files of this kind are often named after something other than a package.
func (h HelperFile) MayBeNamed() bool { return slices.Contains(namedKinds, h.Kind) }

// NameFor returns the name that the file would have for another package.
func (h HelperFile) NameFor(pkg string) string {
	return strings.TrimSuffix(pkg+"."+h.Kind+"."+h.Arch, ".")
}

// HelperFiles returns debhelper's files in debian/, whether or not they could be read.
func (f *Folder) HelperFiles() (files []HelperFile) {
	for _, name := range f.folders["."] {
		if file, ok := ParseHelperFile(name); ok {
			files = append(files, file)
		}
	}
	return files
}

// Text returns the content of a file, given its path within debian/, and whether it was read.
func (f *Folder) Text(name string) (text string, isRead bool) {
	text, isRead = f.files[name]
	return text, isRead
}

// listLines returns the words of each line of a file such as debian/install.
func listLines(text string) (lines [][]Word) {
	for _, line := range (Word{Text: text}).split("\n") {
		if words := line.split(blanks); len(words) > 0 && words[0].Text[0] != '#' {
			lines = append(lines, words)
		}
	}
	return lines
}
