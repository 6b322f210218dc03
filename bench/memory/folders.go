package main

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
)

// A folderShape is a costly kind of debian/ folder. In a name or a unit, "%" stands for the number of the repeat.
type folderShape struct {
	name string
	// stanza is repeated in the control file.
	stanza string
	files  []fileShape
}

// A fileShape is some like files, each with a head and as many units as fit in a size.
type fileShape struct {
	name         string
	copies, size int
	head, unit   string
}

const (
	dhRules      = "%:\n\tdh $@\n"
	dhHook       = dhRules + "override_dh_install:\n\tdh_install\n"
	anyStanza    = "\nPackage: p%\nArchitecture: any\n"
	indepStanza  = "\nPackage: p%\nArchitecture: all\n"
	folderCopies = 2000
)

func rulesOf(head, unit string) fileShape { return fileShape{"rules", 1, 1<<20 - 1000, head, unit} }

// listsOf fills the room for debhelper's files, beside the given rules.
func listsOf(rules fileShape, kind, unit string) []fileShape {
	return []fileShape{rules, {"p%." + kind, 16, 64 << 10, "", unit}}
}

var plainRules = fileShape{"rules", 1, 0, dhRules, ""}

var folderShapes = []folderShape{
	{"rules-dh-calls", anyStanza, []fileShape{rulesOf("%:\n\t", "dh --with a ; ")}},
	{"rules-add-ons", anyStanza, []fileShape{rulesOf("%:\n\tdh $@ ", "--with a%,python3 --without b% ")}},
	{"rules-words", anyStanza, []fileShape{rulesOf(dhHook+"\t", "a;")}},
	{"rules-brackets", anyStanza, []fileShape{rulesOf(dhHook+"\trm ", "$(a ${b $$( ")}},
	{"rules-targets", anyStanza, []fileShape{rulesOf(dhRules, "override_dh_link-arch override_dh_x% binary t%: t1% t2%\n")}},
	{"rules-hooks", anyStanza, []fileShape{rulesOf(dhRules+"override_dh_link:\n", "override_dh_link-arch ")}},
	{"rules-packages", anyStanza, []fileShape{rulesOf(dhHook, "\tdh_installdocs -pq% --link-doc=p1\n")}},
	{"rules-profiles", anyStanza + "Build-Profiles: <x%>\n", []fileShape{rulesOf("A = ", "DEB_BUILD_PROFILES $(filter a%,$(DEB_BUILD_PROFILES)) ")}},
	{"rules-substvars", anyStanza + "Depends: ${shlib:Depends}, ${python:Depends}\n", []fileShape{rulesOf(dhHook+"\tdh_gencontrol -- ", "-Vshlib:Depends%=1 ")}},
	{"rules-variables", anyStanza, listsOf(rulesOf("A = "+strings.Repeat("$(A) ", 1000)+"\n"+dhHook, "\trm $(A)\n"), "install", "usr/bin/a%\n")},
	{"rules-removals", anyStanza, listsOf(fileShape{"rules", 1, 15_000, dhHook, "\trm " + strings.Repeat("*x", 9) + "*y%\n"}, "install", "usr/bin/"+long+"%\n")},
	{"changelog-entries", anyStanza + "Breaks: p1 (<< 0.%), p2 (<< 0.%)\n", []fileShape{plainRules, {"changelog", 1, 256 << 10, "", "demo (1:9.%) sid; a=b\n"}}},
	{"changelog-line", anyStanza + "Depends: p1 (= ${binary:Version})\nBreaks: p2 (<< 1)\n", []fileShape{plainRules, {"changelog", 1, 256 << 10, "", "demo (" + strings.Repeat("1.", 60_000) + "%) sid; a=b\n"}}},
	{"install-equal-paths", anyStanza + "Conflicts: v\nProvides: v\n", listsOf(plainRules, "install", "a\n")},
	{"install-patterns", indepStanza, listsOf(plainRules, "install", strings.Repeat("*a", 100)+"% "+long+"\n*\n")},
	{"install-braces", indepStanza, listsOf(plainRules, "install", "{a,b}{c,d}{e,f}{g,h}{i,j}{k,l}% "+strings.Repeat("{,}", 40)+" usr/lib\n")},
	{"manpages", anyStanza, listsOf(plainRules, "manpages", "{a,b,c,d}{a,b,c,d}%.1 ")},
	{"helper-files", anyStanza, []fileShape{plainRules, {"p%.install", folderCopies, 0, "usr/bin/a\n", ""}, {"p-%x.docs", 7000, 0, "a\n", ""}}},
	{"diversions", anyStanza, []fileShape{
		plainRules, {"p%.install", 8, 64 << 10, "", "usr/bin/a%\n"}, {"p%.postinst", 8, 64 << 10, "", "dpkg-divert /usr/bin/a%\n"},
	}},
}

var folderRuns = []run{{"check", "check debian/control", ""}}

func (s folderShape) writeInputs(folder string) error {
	folder = filepath.Join(folder, "debian")
	control := source + "Build-Depends: debhelper-compat (= 13)\n" + numbered(s.stanza, folderCopies)
	err := errors.Join(os.MkdirAll(folder, 0o700), os.WriteFile(filepath.Join(folder, "control"), []byte(control), 0o600))
	for _, f := range s.files {
		text := f.head
		if f.unit != "" {
			// No repeat has a number of more than six digits.
			text += numbered(f.unit, (f.size-len(f.head))/(len(f.unit)+5*strings.Count(f.unit, "%")))
		}
		for name := range strings.FieldsSeq(numbered(f.name+" ", f.copies)) {
			err = errors.Join(err, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
		}
	}
	return err
}
