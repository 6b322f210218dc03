package packaging

import (
	"slices"
	"testing"
)

func TestAbsentIsNotUnknown(t *testing.T) {
	listed := Parse(nil, map[string][]string{".": {"compat", "tests"}})
	for name, want := range map[string][2]bool{
		"compat": {true, false}, "rules": {false, true}, "source/format": {false, true}, "tests/smoke": {false, false}, "../x": {false, false},
	} {
		if got := [2]bool{listed.Has(name), listed.Lacks(name)}; got != want {
			t.Errorf("%s: Has and Lacks are %v", name, got)
		}
		if unknown := Parse(nil, nil); unknown.Has(name) || unknown.Lacks(name) {
			t.Errorf("%s is known without any context", name)
		}
	}
}

func TestChangelog(t *testing.T) {
	const older = "\n  * demo (9) stable; not a heading\n\n -- A <a@example.org>  date\n\nold (0.9) stable; urgency=low\n"
	for heading, want := range map[string]Entry{
		"demo (1:1.0-1) UNRELEASED; urgency=low\n":  {Source: "demo", Version: "1:1.0-1", Distribution: "UNRELEASED"},
		"\n# note\ndemo (1) a b; urgency=low\r\n":   {Source: "demo", Version: "1", Distribution: "a b"},
		"demo (@VERSION@) unstable; urgency=low\n":  {},
		"@NAME@ (1.0) unstable; urgency=low\n":      {},
		"<<<<<<< HEAD\ndemo (1) sid; urgency=low\n": {},
	} {
		if c := parseChangelog(heading + older); c.Entry != want || (len(c.Entries) == 2) != (want != Entry{}) {
			t.Errorf("%q gives %+v", heading, c)
		}
	}
}

func TestAddOns(t *testing.T) {
	for _, test := range []struct {
		text   string
		plain  bool
		addOns []string
	}{
		{"include /usr/share/dpkg/default.mk\n%:\n\tdh $@ --with python3,bash_completion \\\n --with=gir # --with no\n", true, []string{"python3", "bash-completion", "gir"}},
		{"%:\n\tLC_ALL=C dh \"$@\" --builddirectory=$(DIR)\nx:\n\t[ -f debian/a ] || $(MAKE) -f debian/rules a\n", true, nil},
		{"%:\n\tdh $@ $(OPTIONS) --with gir\n", false, []string{"gir"}},
		{"%:\n\tdh $@ --with=$(ADDONS)\n", false, nil},
		{"include debian/defs.mk\n%:\n\tdh $@\n", false, nil},
		{"%:\n\tdh $@\nx:\n\tcd . && ./debian/script\n", false, nil},
		{"%:\n\tdh $@\nx:\n\t$(MAKE) -f debian/more.mk\n", false, nil},
		{"%:\n\techo dh $@\n", false, nil},
		{"", false, nil},
	} {
		if r := parseRules(test.text); r.Plain != test.plain || !slices.Equal(r.AddOns, test.addOns) {
			t.Errorf("%q gives %+v", test.text, r)
		}
	}
}

func TestWhatRulesDefine(t *testing.T) {
	r := parseRules(`VARS = -Vdist:Depends="a, b" -V'quoted=c'
ifeq (,$(filter nogui noqt,$(DEB_BUILD_PROFILES))$(filter nodocs,$(DEB_BUILD_OPTIONS)))
x:
	echo "abi:Provides=$(ABI)" >> debian/demo.substvars
	echo "other=1" > config
	echo $(DEB_BUILD_PROFILES) | grep -qw nojit
	# dh_gencontrol -- -Vold=1 -v2
`)
	var names []string
	for _, variable := range r.Substvars {
		names = append(names, variable.Name)
	}
	if !slices.Equal(names, []string{"dist:Depends", "quoted", "abi:Provides"}) || !slices.Equal(r.Profiles, []string{"nogui", "noqt", "nojit"}) {
		t.Errorf("the substvars are %v, and the profiles %v", names, r.Profiles)
	}
	if !r.Mentions("nodocs") || r.Mentions("nodoc") || r.Mentions("dh_gencontrol") {
		t.Error("a mention is a whole word outside comments")
	}
}

func TestSetsVersions(t *testing.T) {
	for recipe, want := range map[string]bool{
		"dh_gencontrol -pdemo -- -v1:$(VERSION)": true, "dh_gencontrol -u-v$(V)": true, "dpkg-gencontrol -v'$(V)'": true,
		"dh_gencontrol -- -Vbinary:Version=2": true, "dh_gencontrol -v -- -Va=b": false, "tar -v1": false,
	} {
		if got := parseRules("x:\n\t" + recipe + "\n").SetsVersions; got != want {
			t.Errorf("%s: got %v", recipe, got)
		}
	}
}
