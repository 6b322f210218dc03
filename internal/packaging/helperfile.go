package packaging

import (
	"strings"
	"sync"

	"github.com/deps-lsp/deps-lsp/deps/arch"
)

// A HelperFile is a file in debian/ that is named as debhelper's are: [STEM.]KIND[.ARCH][.in].
// Any other, such as debian/foo.1, is found through a path that is written somewhere.
type HelperFile struct {
	Name string
	// Stem is a package, or the value of --name, or both with a dot between. A file without one is the first package's.
	// That of a systemd template ends in "@".
	Stem string
	// Kind is "install", "cron.daily" or the like.
	Kind string
	// Arch is the architecture or the kernel that the file is for, or "".
	Arch       string
	IsTemplate bool
}

type helperKind int

const (
	// packageKind is named after a package in all but the oddest sources.
	packageKind helperKind = iota + 1
	// namedKind is often named after what it installs, for --name or a line in an install file.
	namedKind
	// otherKind is read for a package too, but its name is as likely to mean something else.
	otherKind
)

var helperKinds = sync.OnceValue(func() map[string]helperKind {
	kinds := map[string]helperKind{}
	for kind, names := range map[helperKind]string{
		packageKind: "alternatives conffiles dirs docs examples info install links lintian-overrides maintscript manpages " +
			"postinst postrm preinst prerm shlibs symbols templates triggers",
		namedKind: "cron.d cron.daily cron.hourly cron.monthly cron.weekly cron.yearly default dkms if-down if-post-down " +
			"if-pre-up if-up init init.d logcheck.cracking logcheck.ignore.paranoid logcheck.ignore.server " +
			"logcheck.ignore.workstation logcheck.violations logcheck.violations.ignore logrotate modprobe mount pam path " +
			"ppp.ip-down ppp.ip-up service socket sysuser sysusers target timer tmpfile tmpfiles udev upstart " +
			"user.path user.service user.socket user.target user.timer",
		otherKind: "NEWS README.Debian README.debian TODO apache2 bash-completion bcep bug-control bug-presubj bug-script " +
			"changelog clideps clilibs compress config copyright doc-base elpa emacsen-compat emacsen-install emacsen-remove " +
			"emacsen-startup files fish-completions gconf-defaults gsettings-override initramfs-hook isinstallable jlibs " +
			"manifest menu menu-method menutest mime nginx php poms pydist pyinstall pyremove qmldeps runit sgmlcatalogs " +
			"sharedmimeinfo ucf wm xmlcatalogs zsh-completions",
	} {
		for name := range strings.FieldsSeq(names) {
			kinds[name] = kind
		}
	}
	return kinds
})

// ParseHelperFile reports whether a path within debian/ is named like one of debhelper's files.
func ParseHelperFile(name string) (file HelperFile, ok bool) {
	const maxName = 255
	if name == "" || name[0] == '.' || len(name) > maxName || strings.Contains(name, "/") {
		return HelperFile{}, false
	}
	file.Name = name
	name, file.IsTemplate = strings.CutSuffix(name, ".in")
	if stem, _, found := strings.Cut(name, ".doc-base."); found {
		file.Stem, file.Kind = stem, "doc-base"
		return file, true
	}

	if rest, extension := cutExtension(name); helperKinds()[extension] == 0 && isArchOrKernel(extension) {
		name, file.Arch = rest, extension
	}
	for kind, found := name, true; found; _, kind, found = strings.Cut(kind, ".") {
		if helperKinds()[kind] != 0 {
			file.Stem, file.Kind = strings.TrimSuffix(strings.TrimSuffix(name, kind), "."), kind
			return file, true
		}
	}
	return HelperFile{}, false
}

func cutExtension(name string) (stem, extension string) {
	dot := strings.LastIndexByte(name, '.')
	return name[:max(dot, 0)], name[dot+1:]
}

func isArchOrKernel(name string) bool {
	_, isArch := arch.Lookup(name)
	return isArch || name == "linux" || name == "hurd" || name == "kfreebsd"
}

// MayBeNamed reports whether files of this kind are often named after something other than a package.
func (h HelperFile) MayBeNamed() bool { return helperKinds()[h.Kind] == namedKind }

// IsForPackage reports whether files of this kind are hardly ever named after anything but a package.
func (h HelperFile) IsForPackage() bool { return helperKinds()[h.Kind] == packageKind }

// NameFor returns the name that the file would have for another package.
func (h HelperFile) NameFor(pkg string) string {
	return pkg + "." + strings.TrimPrefix(h.Name[len(h.Stem):], ".")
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

// FirstLine returns the first line of a file that is no comment. It is empty if there is none.
func (f *Folder) FirstLine(name string) Span {
	start := 0
	for text := range strings.Lines(f.files[name]) {
		if line := (Word{strings.TrimRight(text, blanks), start}).trimLeft(blanks); line.Text != "" && line.Text[0] != '#' {
			return line.Span()
		}
		start += len(text)
	}
	return Span{}
}
