package analysis_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

// Users paste what lintian prints, and that may hold its advice as well as the problem.
//
//nolint:misspell // The misspellings are the input.
func TestOverridesPastedFromLintian(t *testing.T) {
	const text = `Source: demo
Maintainer: root <root@example.org>
Uploaders: Jo Doe <jo@example.org>, Jo Doe <jo@example.org>
Build-Depends: debhelper (>= 9), pkg-config (>= 0.29), libncurses5-dev | libncurses-dev, aa (>= 1.0-1)

Package: demo
Architecture: any
Depends: ${misc:Depends}, lsb-base (>= 3.0-6), libc6
Description: tool to recieve things
 It has teh means.

Package: demo-dbg
Architecture: any
Description: symbols
`
	count := func(code string, files map[string]string) int {
		files["compat"] = "9\n"
		d := testenv.Must(analysis.Open(text, analysis.Options{Path: "debian/control", Files: files}))
		return len(slices.DeleteFunc(testenv.Must(d.Findings()), func(f analysis.Finding) bool { return f.Code != code }))
	}

	const source, demo = "source/lintian-overrides", "demo.lintian-overrides"
	for _, c := range []struct {
		file, line string
		hidden     int
	}{
		{source, "build-depends-on-obsolete-package Build-Depends: pkg-config (>= 0.29) => pkgconf", 1},
		{source, "build-depends-on-obsolete-package Build-Depends: libtiff5-dev => libtiff-dev", 0},
		{demo, "depends-on-obsolete-package Depends: lsb-base (>= 3.0-6) => use sysvinit-utils", 1},
		{demo, "spelling-error-in-description teh the", 1},
		{demo, "spelling-error-in-description allows to allows one to", 0},
		{demo, "spelling-error-in-description-synopsis recieve receive", 1},
		{source, "package-uses-deprecated-debhelper-compat-version 9", 1},
		{source, "debian-control-has-obsolete-dbg-package (in section for demo-dbg) Package [debian/control:12]", 1},
		{source, "duplicate-contact Uploaders jo@example.org", 1},
		{source, "root-in-contact Maintainer root <root@example.org>", 1},
		{source, "build-depends-on-1-revision Build-Depends: aa (>= 1.0-1)", 1},
		{source, "package-depends-on-hardcoded-libc (in section for demo) Depends ${misc:Depends}, lsb-base (>= 3.0-6), libc6 [debian/control:8]", 1},
	} {
		code, _, _ := strings.Cut(c.line, " ")
		code = strings.TrimSuffix(code, "-synopsis")
		if hidden := count(code, map[string]string{}) - count(code, map[string]string{c.file: c.line}); hidden != c.hidden {
			t.Errorf("%q hides %d findings, want %d", c.line, hidden, c.hidden)
		}
	}
}
