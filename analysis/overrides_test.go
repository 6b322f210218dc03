package analysis_test

import (
	"slices"
	"testing"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

const overriddenControl = `Source: demo
Maintainer: Jo Doe <jo@localhost>
Build-Depends: debhelper-compat (= 13), aa (>= 1), aa (>= 2), bb, bb (>= 3),
 cc [nonesuch bogus], dd (>= 2), dd (<< 1), ee [amd64 !i386]
Vcs-Git: git://anonscm.debian.org/demo.git
Foo: Bar
Bar: Foo

Package: demo
Architecture: any
Depends: ${misc:Depends}, demo-data (= ${binary:Version}), demo-udeb
Breaks: old, demo-old, older [amd64 i386]
Recommenfs: aa
Description: thing

Package: demo-data
Architecture: all
Depends: demo, ff (>= 2), ff (<< 1), demo-data
Breaks: ancient

Package: demo-udeb
Package-Type: udeb
Architecture: amd64
Breaks: tiny
`

func TestOverridesHideOnlyWhatTheyName(t *testing.T) {
	const source, demo, data, udeb = "source/lintian-overrides", "demo.lintian-overrides", "demo-data.lintian-overrides", "demo-udeb.lintian-overrides"
	findings := func(files map[string]string) []analysis.Finding {
		d := testenv.Must(analysis.Open(overriddenControl, analysis.Options{Path: "debian/control", Files: files}))
		return testenv.Must(d.Findings())
	}
	all := findings(nil)

	for _, c := range []struct {
		file, text string
		// hidden is the marked text of each finding that goes.
		hidden []string
	}{
		// Packages and types.
		{source, "demo source: unknown-field", []string{"Foo", "Bar", "Recommenfs"}},
		{source, "other source: unknown-field\ndemo binary: unknown-field", nil},
		{source, "breaks-without-version\nunknown-runtime-tests-field", nil},
		{demo, "demo binary: unknown-field", []string{"Recommenfs"}},
		{demo, "demo-data: unknown-field\nsource: unknown-field\nudeb: unknown-field", nil},
		{udeb, "demo-udeb udeb: breaks-without-version", []string{"tiny"}},

		// Architectures.
		{source, "[amd64]: unknown-field\n[any]: unknown-field", nil},
		{source, "[!amd64]: unknown-field Foo", []string{"Foo"}},
		{demo, "[amd64]: breaks-without-version", nil},
		{demo, "[amd64]: breaks-without-version\n[any-i386]: breaks-without-version", []string{"older [amd64 i386]"}},
		{demo, "[!arm64]: breaks-without-version", []string{"older [amd64 i386]"}},
		{demo, "[any]: breaks-without-version old", []string{"old"}},
		{data, "[any]: breaks-without-version", nil},
		{data, "[all]: breaks-without-version", []string{"ancient"}},
		{udeb, "[linux-any]: breaks-without-version", []string{"tiny"}},

		// Contexts, as lintian words them.
		{source, "unknown-field Foo", []string{"Foo"}},
		{source, "unknown-field-in-dsc b?r", []string{"Bar"}},
		{source, "unknown-field Recommends\nunknown-field X-*\nunknown-field Fo\\*", nil},
		{demo, "breaks-without-version old*", []string{"old", "older [amd64 i386]"}},
		{demo, "breaks-without-version demo*", []string{"demo-old"}},
		{source, "redundant-build-prerequisites aa (>= 1), aa (>= 2)", []string{"aa (>= 1)"}},
		{source, "redundant-control-relation (in source paragraph) Build-Depends bb, bb (>= 3) [debian/control:3]", []string{"bb"}},
		{source, "redundant-control-relation (in section for demo) *", nil},
		{source, "invalid-arch-string-in-source-relation bogus [Build-Depends: cc [nonesuch bogus]]", []string{"bogus"}},
		{source, "required-field demo_1.0-1.dsc Standards-Version", []string{"Source"}},
		{source, "recommended-field (in section for demo) Section [debian/control:9]", []string{"Source"}},
		{source, "recommended-field * Priority", nil},
		{source, "debhelper-but-no-misc-depends demo-data", []string{"Depends"}},
		{source, "debhelper-but-no-misc-depends demo", nil},
		{source, "not-binnmuable-any-depends-all demo -> demo-data", []string{"demo-data (= ${binary:Version})"}},
		{source, "not-binnmuable-any-depends-all demo-data -> demo", nil},
		{source, "vcs-obsolete-in-debian-infrastructure Git git://anonscm.*", []string{"git://anonscm.debian.org/demo.git"}},
		{source, "maintainer-address-is-on-localhost Maintainer jo@localhost", []string{"Jo Doe <jo@localhost>"}},
		{source, "intra-source-package-circular-dependency demo demo-data", []string{"demo-data (= ${binary:Version})"}},
		{source, "intra-source-package-circular-dependency gg hh", nil},
		{source, "circular-installation-prerequisite (in section for demo-data) Depends demo, ff (>= 2), demo-data", []string{"demo-data"}},

		// Errors.
		{data, "required-field", nil},
		{source, "unsatisfiable-relations * dd", nil},
		{data, "unsatisfiable-relations", []string{"ff (<< 1)"}},
		{source, "conflicting-negation-in-source-relation Build-Depends*ee* *", []string{"[amd64 !i386]"}},
	} {
		left := findings(map[string]string{c.file: c.text})
		var hidden []string
		for _, f := range all {
			if !slices.ContainsFunc(left, func(other analysis.Finding) bool { return other.Code == f.Code && other.Span == f.Span }) {
				hidden = append(hidden, overriddenControl[f.Span.Start:f.Span.End])
			}
		}
		if !slices.Equal(hidden, c.hidden) {
			t.Errorf("%q in %s hides %q, want %q", c.text, c.file, hidden, c.hidden)
		}
	}
}

func TestAnInheritedSectionIsOverriddenInEachHeir(t *testing.T) {
	const text = "Source: demo\nSection: odd\n\nPackage: aa\n\nPackage: bb\n\nPackage: cc\nSection: utils\n"
	files := map[string]string{}
	for _, name := range []string{"aa", "bb"} {
		files[name+".lintian-overrides"] = name + ": unknown-section odd\n"
		d := testenv.Must(analysis.Open(text, analysis.Options{Path: "debian/control", Files: files}))
		isShown := slices.ContainsFunc(testenv.Must(d.Findings()), func(f analysis.Finding) bool { return f.Code == "unknown-section" })
		if isShown != (name == "aa") {
			t.Errorf("with %v, shown is %v", files, isShown)
		}
	}
}
