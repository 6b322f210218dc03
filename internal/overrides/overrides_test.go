package overrides

import (
	"testing"
)

func TestTagOf(t *testing.T) {
	for line, want := range map[string]string{
		"":                                       "",
		"  # demo: some-tag":                     "",
		"demo source:":                           "",
		"some-tag\r\n":                           "some-tag",
		"demo: some-tag context":                 "some-tag",
		"demo:some-tag":                          "some-tag",
		"source: some-tag":                       "some-tag",
		"demo source : some-tag":                 "some-tag",
		"demo [i386 any-amd64] binary: some-tag": "some-tag",
		"[!i386]: some-tag":                      "some-tag",
		"some-tag Depends: aa":                   "some-tag",
		"some-tag [debian/control:12]":           "some-tag",
		"demo udeb: some-tag Depends: aa":        "some-tag",
	} {
		if got := tagOf(line); got != want {
			t.Errorf("tagOf(%q) = %q, want %q", line, got, want)
		}
	}
}

func TestSilences(t *testing.T) {
	set := Parse(map[string]string{
		"source/lintian-overrides": "# why\ndemo source: everywhere\n",
		"source.lintian-overrides": "shadowed\n",
		"lintian-overrides":        "in-first\n",
		"second.lintian-overrides": "second: in-second\ndescription-too-long\n",
	})
	for o, want := range map[override]bool{
		{"everywhere", ""}: true, {"everywhere", "second"}: true,
		{"shadowed", ""}: false, {"shadowed", "source"}: false,
		{"in-first", "first"}: true, {"in-first", "second"}: false, {"in-first", ""}: false,
		{"in-second", "second"}: true, {"in-second", "first"}: false,
		{"synopsis-too-long", "second"}: true,
	} {
		if got := set.Silences(o.code, o.binary, "first"); got != want {
			t.Errorf("Silences(%q, %q) = %v", o.code, o.binary, got)
		}
	}
}
