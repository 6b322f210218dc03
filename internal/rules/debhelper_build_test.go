package rules_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/internal/debtest"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

// Each rule must report exactly where the real debhelper fails. A recipe that must run makes the file "ran".
func TestRulesAgreeWithDebhelper(t *testing.T) {
	const linkDoc, unknown, hook, unusable = "link-doc-between-arch-and-indep", "unknown-package-in-rules", "dh-hook-never-runs", "unusable-dh-addon"
	testenv.Program(t, "dh")
	for i, test := range []struct {
		code  string
		level int
		rules string
	}{
		{linkDoc, 13, "\noverride_dh_installdocs:\n\tdh_installdocs --link-doc=demo"},
		{linkDoc, 13, "\noverride_dh_installdocs-arch:\n\tdh_installdocs --link-doc=demo"},
		{linkDoc, 13, "\noverride_dh_installdocs-indep:\n\tdh_installdocs --link-doc=demo"},
		{linkDoc, 13, "\noverride_dh_installdocs-indep:\noverride_dh_installdocs:\n\tdh_installdocs --link-doc=demo"},
		{unknown, 13, "\noverride_dh_testdir:\n\tdh_testdir -N demo-dbg"},
		{linkDoc, 13, " --link-doc=demo"},
		{linkDoc, 13, " --link-doc=demo -Ndemo-doc"},
		{unknown, 13, " -Ndemo-dbg"},
		{unknown, 13, " --without autoreconf\noverride_dh_autoreconf:\n\tdh_link -pother"},
		{hook, 13, " --without dwz\noverride_dh_dwz:\n\ttouch ran"},
		{hook, 10, " --without systemd\noverride_dh_systemd_start:\n\ttouch ran"},
		{hook, 13, "\noverride_dh_test:\n\ttouch ran"},
		{unknown, 13, " --dbg-package=demo-dbg"},
		{hook, 13, "\nexecute_after_dh_link:\n\ttrue\nexecute_after_dh_link-arch:\n\ttouch ran"},
		{unknown, 13, "\noverride_dh_link:\n\tdh_link --dbg-package=demo-dbg -pdemo\n\t-dh_link -pother\noverride_dh_python3:\n\tdh_link -pother"},
		{hook, 13, "\noverride_dh_autotest:\n\ttouch ran"},
		{hook, 11, "\noverride_dh_systemd_start:\n\ttouch ran"},
		{hook, 10, "\nexecute_after_dh_systemd_start-indep:\n\ttouch ran"},
		{hook, 9, "\nexecute_before_dh_testdir:\n\ttouch ran"},
		{unusable, 10, " --with systemd"},
		{unusable, 11, " --with systemd,dwz"},
		{unusable, 12, " --with dwz"},
		{unusable, 12, " --with autotools_dev"},
		{unusable, 12, " --with installinitramfs"},
	} {
		t.Run(fmt.Sprint(test.code, i), func(t *testing.T) {
			t.Parallel()
			control := fmt.Sprintf("Source: demo\nMaintainer: Jo <jo@example.org>\nBuild-Depends: debhelper-compat (= %d)\nRules-Requires-Root: no\n", test.level) +
				"\nPackage: demo\nArchitecture: any\nDescription: demo\n\nPackage: demo-doc\nArchitecture: all\nDescription: demo\n"
			rules := "#!/usr/bin/make -f\n%:\n\tdh $@" + test.rules + "\n"
			script := "dpkg-buildpackage --build=binary --no-sign --no-pre-clean --no-check-builddeps"
			if strings.Contains(rules, "touch ran") {
				script += " && test -e ran"
			}
			_, _, err := debtest.Run(t, map[string]string{
				"debian/control": control, "debian/rules": rules,
				"debian/changelog": "demo (1.0) unstable; urgency=low\n\n  * New.\n\n -- Jo <jo@example.org>  Mon, 21 Dec 2026 10:00:00 +0000\n",
			}, "sh", "-c", script)

			if found := findings(t, openFor(test.code, "debian/control", control+"== rules ==\n"+rules)); (found != "") != (err != nil) {
				t.Errorf("we find %q, and the build gives %v", found, err)
			}
		})
	}
}
