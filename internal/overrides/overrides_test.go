package overrides

import (
	"reflect"
	"testing"

	"github.com/deps-lsp/deps-lsp/deps/arch"
)

func TestParseLine(t *testing.T) {
	for _, line := range []string{"", "  # demo: some-tag", "demo source:"} {
		if o, found := parseLine(line); found {
			t.Errorf("%q has the tag %q", line, o.tag)
		}
	}
	for line, want := range map[string]qualifiers{
		"some-tag\r\n":                           {},
		"some-tag Depends: aa":                   {},
		"some-tag [debian/control:12]":           {},
		"demo:some-tag context":                  {name: "demo"},
		"source: some-tag":                       {packageType: "source"},
		"demo\tsource : some-tag":                {"demo", "source", nil},
		"demo udeb: some-tag Depends: aa":        {"demo", "udeb", nil},
		"demo [i386 any-amd64] binary: some-tag": {"demo", "binary", []string{"i386", "any-amd64"}},
		"[!i386]: some-tag":                      {arches: []string{"!i386"}},
	} {
		if o, _ := parseLine(line); o.tag != "some-tag" || !reflect.DeepEqual(o.qualifiers, want) {
			t.Errorf("%q has the tag %q and %+v", line, o.tag, o.qualifiers)
		}
	}
}

func TestEachFileIsForItsPackage(t *testing.T) {
	set := Parse(map[string]string{
		"source/lintian-overrides": "# why\ndemo source: everywhere\n",
		"source.lintian-overrides": "shadowed\n",
		"lintian-overrides":        "in-first\n",
		"second.lintian-overrides": "second: in-second\ndescription-too-long\n",
	})
	for k, want := range map[key]bool{
		{"everywhere", ""}: true, {"everywhere", "second"}: true,
		{"shadowed", ""}: false, {"shadowed", "source"}: false,
		{"in-first", "first"}: true, {"in-first", "second"}: false, {"in-first", ""}: false,
		{"in-second", "second"}: true, {"in-second", "first"}: false,
		{"synopsis-too-long", "second"}: true,
	} {
		f := &Finding{Code: k.code, Source: "demo", Binary: k.binary, IsMain: k.binary == "first", Arches: arch.Match("amd64")}
		if got := set.MayHide(k.code, k.binary) && set.Hides(f); got != want {
			t.Errorf("%s in %q: hidden is %v", k.code, k.binary, got)
		}
	}
}
