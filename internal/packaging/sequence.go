package packaging

import (
	"slices"
	"strings"
	"sync"
)

// An AddOn is one that dh loads for --with, or for a build dependency on dh-sequence-NAME.
type AddOn struct {
	Name string
	// Package has it. It is empty for those that come with debhelper.
	Package string
	// Commands are those that it adds to the sequence. They are nil if that is unknown.
	Commands []string
	// HasSequencePackage says that dh-sequence-NAME exists in every supported release.
	HasSequencePackage bool
	// RefusedFrom is the compat level from which dh stops if it is asked for, or 0.
	RefusedFrom int

	// signs are parts of the names of the packages that depend on Package.
	signs []string
}

var none = []string{}

// AddOns are debhelper's own add-ons and the common ones.
var AddOns = []AddOn{
	{Name: "autoreconf", Commands: []string{"dh_autoreconf", "dh_autoreconf_clean"}},
	{Name: "autotools-dev", Commands: []string{"dh_autotools-dev_updateconfig", "dh_autotools-dev_restoreconfig"}, RefusedFrom: 12},
	{Name: "build-stamp", Commands: none},
	{Name: "dwz", Commands: []string{"dh_dwz"}, RefusedFrom: 12},
	{Name: "elf-tools", Commands: none},
	{Name: "installinitramfs", Commands: []string{"dh_installinitramfs"}, RefusedFrom: 12},
	{Name: "installsysusers", Commands: []string{"dh_installsysusers"}, HasSequencePackage: true},
	{Name: "movetousr", Commands: []string{"dh_movetousr"}},
	{Name: "single-binary", Commands: none, HasSequencePackage: true},
	{Name: "systemd", Commands: []string{"dh_systemd_enable", "dh_systemd_start"}, RefusedFrom: 11},

	{Name: "bash-completion", Package: "bash-completion", Commands: []string{"dh_bash-completion"}, HasSequencePackage: true},
	{Name: "dkms", Package: "dh-dkms", Commands: []string{"dh_dkms"}, HasSequencePackage: true, signs: []string{"dkms"}},
	{Name: "gir", Package: "gobject-introspection", Commands: []string{"dh_girepository"}, HasSequencePackage: true, signs: []string{"-dev"}},
	{Name: "gnome", Package: "gnome-pkg-tools", Commands: []string{"dh_gnome", "dh_gnome_clean"}, HasSequencePackage: true},
	{Name: "golang", Package: "dh-golang", Commands: []string{"dh_golang"}, HasSequencePackage: true},
	{Name: "javahelper", Package: "javahelper", HasSequencePackage: true, Commands: []string{
		"jh_linkjars", "jh_build", "jh_installjavadoc", "jh_installlibs", "jh_classpath", "jh_manifest", "jh_exec", "jh_depends", "jh_clean",
	}},
	{Name: "kf5", Package: "pkg-kde-tools", Commands: []string{"dh_movelibkdeinit"}, HasSequencePackage: true, signs: kdeSigns},
	{Name: "pkgkde-symbolshelper", Package: "pkg-kde-tools", Commands: none, HasSequencePackage: true, signs: kdeSigns},
	{Name: "python3", Package: "dh-python", Commands: []string{"dh_python3"}, HasSequencePackage: true, signs: []string{"pybuild", "stdeb"}},
	{Name: "quilt", Package: "quilt", Commands: []string{"dh_quilt_patch", "dh_quilt_unpatch"}, signs: []string{"-source", "debian"}},
	{Name: "ruby", Package: "gem2deb", Commands: []string{"dh_ruby_fixdepends", "dh_ruby_fixdocs"}, HasSequencePackage: true},
	{Name: "sphinxdoc", Package: "sphinx-common", Commands: []string{"dh_sphinxdoc"}, HasSequencePackage: true, signs: []string{
		"sphinx", "doc", "theme", "furo", "breathe", "exhale", "myst", "recommonmark", "python3-releases", "python3-changelog", "os-api-ref",
	}},

	{Name: "apache2", Package: "apache2-dev", signs: []string{"apache"}},
	{Name: "cli", Package: "cli-common-dev"},
	{Name: "config-package", Package: "config-package-dev"},
	{Name: "elpa", Package: "dh-elpa"},
	{Name: "linktree", Package: "dh-linktree"},
	{Name: "lua", Package: "dh-lua"},
	{Name: "maven-repo-helper", Package: "maven-repo-helper", signs: []string{"-helper"}},
	{Name: "nodejs", Package: "dh-nodejs", signs: []string{"pkg-js-", "nodejs-no-lerna"}},
	{Name: "ocaml", Package: "dh-ocaml", signs: []string{"dh-coq", "dh-sequence-coq"}},
	{Name: "php", Package: "dh-php"},
	{Name: "phpcomposer", Package: "pkg-php-tools", signs: []string{"dh-sequence-php"}},
	{Name: "phppear", Package: "pkg-php-tools", signs: []string{"dh-sequence-php"}},
	{Name: "python-virtualenv", Package: "dh-virtualenv"},
}

var kdeSigns = []string{"dh-sequence-kf", "dh-sequence-pkgkde", "dh-sequence-qml", "dh-sequence-sodeps"}

// Debhelper stands for debhelper itself, where a build needs it as it needs an add-on.
var Debhelper = AddOn{Name: "debhelper", Package: "debhelper", signs: []string{
	"dh-", "helper", "cdbs", "debputy", "devscripts", "gem2deb", "pkg-", "gnustep", "common-dev", "apache2-", "nginx-dev", "blends-dev", "vdr-dev", "kernel-wedge",
}}

// LookupAddOn returns one of [AddOns], or nil.
func LookupAddOn(name string) *AddOn {
	if i := slices.IndexFunc(AddOns, func(a AddOn) bool { return a.Name == name }); i >= 0 {
		return &AddOns[i]
	}
	return nil
}

// AddOnWith returns the one of [AddOns] that adds a command, or nil.
func AddOnWith(command string) *AddOn {
	if i := slices.IndexFunc(AddOns, func(a AddOn) bool { return slices.Contains(a.Commands, command) }); i >= 0 {
		return &AddOns[i]
	}
	return nil
}

// SequencePrefix starts the name of a package that turns an add-on on.
const SequencePrefix = "dh-sequence-"

// MayComeWith reports whether a package may install the add-on, to judge by its name alone.
func (a *AddOn) MayComeWith(pkg string) bool {
	has := func(sign string) bool { return strings.Contains(pkg, sign) }
	if pkg == a.Package || pkg == SequencePrefix+a.Name || slices.ContainsFunc(a.signs, has) {
		return true
	}

	// A vendor's own tools may depend on anything.
	isTool := strings.HasPrefix(pkg, "dh-") || slices.ContainsFunc([]string{"build-dep", "builddep", "build-tools", "buildenv", "pkg-tools"}, has)
	return isTool && !isKnownTool(pkg)
}

func isKnownTool(pkg string) bool {
	return slices.ContainsFunc(AddOns, func(a AddOn) bool { return pkg == a.Package || pkg == SequencePrefix+a.Name }) ||
		slices.Contains([]string{"dh-exec", "dh-autoreconf", "dh-systemd", "dh-apparmor"}, pkg)
}

// A levelRange is the compat levels at which dh runs a command by itself.
type levelRange struct{ first, last int }

const anyLevel = 1 << 16

// debhelperCommands has the commands of debhelper 13 and 14.
var debhelperCommands = sync.OnceValue(func() map[string]levelRange {
	commands := map[string]levelRange{}
	for levels, names := range map[levelRange]string{
		{0, anyLevel}: "testdir update_autotools_config auto_configure auto_build auto_test testroot prep installdirs auto_install " +
			"install installdocs installchangelogs installexamples installman installcatalogs installcron installdebconf installemacsen " +
			"installifupdown installinfo installinit installmenu installmime installmodules installlogcheck installlogrotate installpam " +
			"installppp installudev installgsettings installalternatives bugfiles ucf lintian icons perl usrlocal link installwm " +
			"installxfonts strip_nondeterminism compress fixperms missing strip makeshlibs shlibdeps installdeb gencontrol md5sums " +
			"builddeb auto_clean clean",
		{10, anyLevel}: "autoreconf autoreconf_clean",
		{10, 10}:       "systemd_enable systemd_start",
		{11, anyLevel}: "installsystemd",
		{12, anyLevel}: "installsystemduser installinitramfs",
		{12, 13}:       "dwz",
		{13, anyLevel}: "installtmpfiles",
		{14, anyLevel}: "installsysusers computeautosubstvars",
		{anyLevel, 0}:  "installmanpages listpackages movefiles movetousr",
	} {
		for name := range strings.FieldsSeq(names) {
			commands["dh_"+name] = levels
		}
	}
	return commands
})

// IsOwnCommand reports whether a command is dh, or a helper that comes with it.
func IsOwnCommand(name string) bool {
	_, found := debhelperCommands()[name]
	return found || name == "dh"
}

// FirstLevelOf returns the compat level from which dh runs one of its own helpers, or 0 for any or none.
func FirstLevelOf(helper string) int { return debhelperCommands()[helper].first % anyLevel }

// A Sequence is the helpers that dh may run.
type Sequence struct {
	// Helpers is sorted. It has those of every level if the level is unknown.
	Helpers []string
	// Complete says that the commands of every add-on are known.
	Complete bool
}

// NewSequence takes a compat level, which may be 0, and the add-ons that are turned on.
func NewSequence(level int, addOns []string) Sequence {
	s := Sequence{Complete: true}
	for name, levels := range debhelperCommands() {
		if levels.first <= level && level <= levels.last || level == 0 && levels.first <= levels.last {
			s.Helpers = append(s.Helpers, name)
		}
	}
	for _, name := range slices.Compact(slices.Sorted(slices.Values(addOns))) {
		if a := LookupAddOn(name); a != nil && a.Commands != nil {
			s.Helpers = append(s.Helpers, a.Commands...)
		} else {
			s.Complete = false
		}
	}
	slices.Sort(s.Helpers)
	s.Helpers = slices.Compact(s.Helpers)
	return s
}

// Has reports whether a helper is known to be in the sequence.
func (s Sequence) Has(helper string) bool {
	_, found := slices.BinarySearch(s.Helpers, helper)
	return found
}
