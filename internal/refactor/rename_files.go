package refactor

import (
	"regexp"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/view"
)

// These are the ends of the names that debhelper and its add-ons look for, as in debian/PACKAGE.install.
// Any other file, such as debian/foo.1, is found through a path that is written somewhere.
const (
	plainFileTypes = "NEWS README.Debian README.debian TODO alternatives apache2 bash-completion bcep bug-control bug-presubj " +
		"bug-script changelog clideps clilibs compress config conffiles copyright dirs doc-base docs elpa emacsen-compat " +
		"emacsen-install emacsen-remove emacsen-startup examples files fish-completions gconf-defaults gsettings-override info " +
		"initramfs-hook install isinstallable jlibs links lintian-overrides maintscript manifest manpages menu menu-method " +
		"menutest mime nginx php poms postinst postrm preinst prerm pydist pyinstall pyremove qmldeps runit sgmlcatalogs " +
		"sharedmimeinfo shlibs symbols templates triggers ucf wm xmlcatalogs zsh-completions"
	// These may also have a name of their own, as in debian/PACKAGE.NAME.service.
	namedFileTypes = "cron.d cron.daily cron.hourly cron.monthly cron.weekly cron.yearly default dkms if-down if-post-down " +
		"if-pre-up if-up init init.d logcheck.cracking logcheck.ignore.paranoid logcheck.ignore.server " +
		"logcheck.ignore.workstation logcheck.violations logcheck.violations.ignore logrotate modprobe mount pam path " +
		"ppp.ip-down ppp.ip-up service socket sysuser sysusers target timer tmpfile tmpfiles udev upstart " +
		"user.path user.service user.socket user.target user.timer"
)

// File returns what a file directly in debian/ is to be called, or "" if its name stays.
func (r Renaming) File(name string) string {
	if r.fileType(name) == "" || r.New == r.Old || placeholder.In(r.New) {
		return ""
	}
	return r.New + name[len(r.Old):]
}

// fileType returns "" unless a file is one of debhelper's for the old package.
func (r Renaming) fileType(name string) string {
	rest, found := strings.CutPrefix(name, r.Old)
	if found {
		// The "@" is that of a systemd template.
		rest, found = strings.CutPrefix(strings.TrimPrefix(rest, "@"), ".")
	}
	isOwner := func(other string) bool {
		return strings.HasPrefix(name, other+".") || strings.HasPrefix(name, other+"@.")
	}
	if !found || slices.ContainsFunc(r.longerNames, isOwner) {
		return ""
	}
	if strings.HasPrefix(rest, "doc-base.") {
		return "doc-base"
	}

	// A file may be a template, or be for one architecture or kernel.
	rest = strings.TrimSuffix(rest, ".in")
	if dot := strings.LastIndexByte(rest, '.'); dot >= 0 && (arch.IsKnown(rest[dot+1:]) || arch.IsKnown(rest[dot+1:]+"-any")) {
		rest = rest[:dot]
	}
	if slices.Contains(strings.Fields(plainFileTypes), rest) {
		return rest
	}
	for fileType := range strings.FieldsSeq(namedFileTypes) {
		if strings.HasSuffix("."+rest, "."+fileType) {
			return fileType
		}
	}
	return ""
}

// EditsIn returns the edits for the text of a file that [Renaming.File] renames, given its old
// name. Lintian's overrides and the lists of symbols and shared libraries name their package.
func (r Renaming) EditsIn(name, text string) (edits []deb822.Edit) {
	pattern := packagePatterns[r.fileType(name)]
	if pattern == "" {
		return nil
	}

	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatchIndex(text, -1) {
		start := match[2]
		for relation := range strings.SplitSeq(strings.ReplaceAll(text[start:match[3]], "|", ","), ",") {
			word := strings.TrimLeft(relation, " \t")
			if strings.HasPrefix(word, r.Old) && view.IsWordAt(word, 0, len(r.Old)) {
				at := start + len(relation) - len(word)
				edits = append(edits, deb822.Edit{Span: deb822.Span{Start: at, End: at + len(r.Old)}, Text: r.New})
			}
			start += len(relation) + len(",")
		}
	}
	return edits
}

// packagePatterns capture the part of a line that is a package, or a list of relations.
var packagePatterns = map[string]string{
	"lintian-overrides": `(?m)^[ \t]*([a-z0-9+.-]+)[ \t]*(?:\[.*\])?[ \t]*(?:binary|udeb)?:`,
	"symbols":           `(?m)^(?:\||[^\s#*(]\S*[ \t])(.*)`,
	"shlibs":            `(?m)^(?:\w+:[ \t]+)?[^\s#]\S*[ \t]+\S+[ \t](.*)`,
}
