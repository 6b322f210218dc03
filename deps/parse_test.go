package deps_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
	"github.com/deps-lsp/deps-lsp/version"
)

func init() { testenv.SeedProperties("500") }

func parse(t rapid.TB, text string) deps.List {
	t.Helper()
	list, err := deps.Parse(text, deps.Options{Tests: true})
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return list
}

func syntaxErrors(err error) deps.SyntaxErrors {
	errs, _ := errors.AsType[deps.SyntaxErrors](err)
	return errs
}

func cut(text string, span deps.Span) string { return text[span.Start:span.End] }

var wellFormed = []struct {
	text, normal string
	opaque       bool
}{
	{"", "", false},
	{" ,aa,, \n bb ,\n", "aa, bb", false},
	{"aa|bb |", "aa | bb", false},
	{"g++-12:native(>=1:2~-3)[amd64]<a><!b c>", "g++-12:native (>= 1:2~-3) [amd64] <a> <!b c>", false},
	{"aa ( >> 1 )\t[ !i386\r\n !hurd-any ] < pkg.a_b.c >", "aa (>> 1) [!i386 !hurd-any] <pkg.a_b.c>", false},
	{"aa (< 1), aa (> 1)", "aa (<= 1), aa (>= 1)", false},
	{"aa <64bit> <!32bit>", "aa <64bit> <!32bit>", false},
	{"aa <!-nodoc>", "aa <!-nodoc>", false},
	{"@, aa", "@, aa", false},

	{"\n# first, (\n aa,\n#bb,\n cc\n# last", "aa, cc", false},
	{"aa\n# |\n | bb (>=\r\n# )\r\n 1) [amd64\n# ]\n i386]", "aa | bb (>= 1) [amd64 i386]", false},

	{"aa (= ${binary:Version}), bb (<< @UP@.1~), cc (>=1:${v})", "aa (= ${binary:Version}), bb (<< @UP@.1~), cc (>= 1:${v})", false},
	{"${misc:Depends}", "${misc:Depends}", true},
	{"@builddeps@", "@builddeps@", true},
	{"lib${a${b}}-dev|bb", "lib${a${b}}-dev | bb", true},
	{"aa:${q}", "aa:${q}", true},
	{"aa [!${arch} i386]", "aa [!${arch} i386]", true},
	{"aa <@profile@>", "aa <@profile@>", true},
	{"aa  (${constraint})", "aa (${constraint})", true},
	{"aa (>= 1)\n# why\n ${restriction}", "aa (>= 1) ${restriction}", true},
	{"@extra@ aa", "@extra@ aa", true},
}

func TestWellFormedText(t *testing.T) {
	for _, c := range wellFormed {
		list := parse(t, c.text)
		if got := list.String(); got != c.normal {
			t.Errorf("%q prints as %q, want %q", c.text, got, c.normal)
		}
		for _, clause := range list {
			if clause.IsOpaque() != c.opaque {
				t.Errorf("%q: IsOpaque is %v", clause, !c.opaque)
			}
		}
	}
}

func TestTree(t *testing.T) {
	want := deps.List{
		{Span: deps.Span{Start: 1, End: 33}, Alternatives: []deps.Relation{
			{
				Name: "aa", Qualifier: "any", Op: version.LessEqual, ObsoleteOp: true, Version: "1",
				Arches: []string{"!x32"}, Profiles: deps.Formula{{"a"}, {"b"}}, Span: deps.Span{Start: 1, End: 28},
			},
			{Name: "bb", Span: deps.Span{Start: 31, End: 33}},
		}},
		{Span: deps.Span{Start: 37, End: 39}, Alternatives: []deps.Relation{{Name: "cc", Span: deps.Span{Start: 37, End: 39}}}},
	}
	if diff := cmp.Diff(want, parse(t, " aa:any (< 1) [!x32] <a> <b> | bb ,\n cc ")); diff != "" {
		t.Error(diff)
	}
}

func TestAppendingLeavesNeighboursAlone(t *testing.T) {
	list := parse(t, "aa [amd64] <a>, bb [i386]")
	first := &list[0].Alternatives[0]
	first.Arches, first.Profiles[0] = append(first.Arches, "x32"), append(first.Profiles[0], "b")
	list[0].Alternatives = append(list[0].Alternatives, deps.Relation{Name: "cc"})
	if got := list.String(); got != "aa [amd64 x32] <a b> | cc, bb [i386]" {
		t.Errorf("got %s", got)
	}
}

func TestParts(t *testing.T) {
	const text = "bb, aa:any (>= ${v}) [amd64\n# why\n !i386] <!a b> | cc"
	var got []string
	for _, part := range parse(t, text)[1].Alternatives[0].Parts(text) {
		got = append(got, fmt.Sprint(part.Kind, " ", cut(text, part.Span)))
	}
	want := []string{
		fmt.Sprint(deps.NamePart, " aa"), fmt.Sprint(deps.QualifierPart, " any"),
		fmt.Sprint(deps.ConstraintPart, " (>= ${v})"), fmt.Sprint(deps.OperatorPart, " >="), fmt.Sprint(deps.VersionPart, " ${v}"),
		fmt.Sprint(deps.ArchListPart, " [amd64\n# why\n !i386]"), fmt.Sprint(deps.ArchPart, " amd64"), fmt.Sprint(deps.ArchPart, " !i386"),
		fmt.Sprint(deps.ProfileGroupPart, " <!a b>"), fmt.Sprint(deps.ProfilePart, " !a"), fmt.Sprint(deps.ProfilePart, " b"),
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	if parts := parse(t, text)[1].Alternatives[0].Parts("other"); parts != nil {
		t.Errorf("found %v in other text", parts)
	}
}

func TestOptions(t *testing.T) {
	const text = "aa [amd64] <a> | bb [i386], cc <!a>, dd [${x}] <${y}>"
	for want, options := range map[string]deps.Options{
		text:                                    {},
		"aa <a>, cc <!a>, dd [${x}] <${y}>":     {Arch: "amd64"},
		"bb [i386], cc, dd [${x}] <${y}>":       {ReduceProfiles: true},
		"aa, dd [${x}] <${y}>":                  {Arch: "amd64", ReduceProfiles: true, Profiles: []string{"a"}},
		"aa <a> | bb, cc <!a>, dd <${y}>":       {IgnoreArches: true, Arch: "s390x"},
		"aa [amd64] | bb [i386], cc, dd [${x}]": {IgnoreProfiles: true},
	} {
		if list, err := deps.Parse(text, options); err != nil || list.String() != want {
			t.Errorf("%+v gives %q, %v; want %q", options, list, err, want)
		}
	}
}

func TestParseRelation(t *testing.T) {
	if r, err := deps.ParseRelation(" aa(>=1) ", deps.Options{}); err != nil || r.String() != "aa (>= 1)" {
		t.Errorf("got %v, %v", r, err)
	}
	for _, text := range []string{"", "aa, bb", "aa | bb", "aa (", "aa (${x})"} {
		if r, err := deps.ParseRelation(text, deps.Options{}); len(syntaxErrors(err)) != 1 {
			t.Errorf("%q gives %v, %v", text, r, err)
		}
	}
}

func TestParseFormula(t *testing.T) {
	for _, c := range []struct{ text, formula, message, repaired string }{
		{"", "", "", ""},
		{" <!a b>\n# why\n <c> ", "<!a b> <c>", "", ""},
		{"!nocheck", "", "build profiles go in angle brackets", "<!nocheck>"},
		{"<a", "<a>", "missing `>` after the profile list", "<a>"},
		{"<a>, <b>", "<a>", "unexpected `,` where `<` should start a profile list", ""},
	} {
		formula, err := deps.ParseFormula(c.text)
		var message, after string
		if errs := syntaxErrors(err); errs != nil {
			message, after = errs[0].Message, repaired(c.text, errs[0].Repair)
		}
		if formula.String() != c.formula || message != c.message || after != c.repaired {
			t.Errorf("%q gives %q, %q and %q", c.text, formula, message, after)
		}
	}
}

func TestErrorsAsFindsTheFirstSyntaxError(t *testing.T) {
	const text = "aa (=> 1), bb (=< 2)"
	_, err := deps.Parse(text, deps.Options{})
	var first deps.SyntaxError
	if !errors.As(errors.Join(err), &first) || cut(text, first.Span) != "=>" {
		t.Errorf("found %+v in %v", first, err)
	}
}

func TestErrorText(t *testing.T) {
	_, err := deps.Parse("aa bb, cc (", deps.Options{})
	if want := "at byte 1: missing comma between `aa` and `bb` (and 1 more)"; err == nil || err.Error() != want {
		t.Errorf("got %v", err)
	}
}

// pathological holds fragments that, when repeated, would take quadratic time if searches were not limited.
var pathological = []string{"(", "a(", "[a,", "<a ", "a <1 ", "a (>= 1,", "a [=1", "a b ", " #\n", "${", "a\u00a0", "a |", "| ", "a,", "a <a>", "a[a,a]", "$ ,", "a [b\n ", "a (\n ", "a <b\n "}

func TestPathologicalInputGivesBoundedErrors(t *testing.T) {
	for _, piece := range pathological {
		text := strings.Repeat(piece, 20_000)
		list, err := deps.Parse(text, deps.Options{})
		checkSpans(t, text, list)
		if count := len(syntaxErrors(err)); count > 2001 {
			t.Errorf("%q: %d errors", piece, count)
		}
	}
}

func BenchmarkPathologicalMegabyte(b *testing.B) {
	for _, piece := range pathological {
		text := strings.Repeat(piece, 1<<20/len(piece))
		b.Run(fmt.Sprintf("%q", piece), func(b *testing.B) {
			for b.Loop() {
				_, _ = deps.Parse(text, deps.Options{})
			}
		})
	}
}
