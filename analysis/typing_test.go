package analysis_test

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

// A listStyle lays out a list as first + item + between + item + last.
type listStyle struct{ first, between, last string }

var listStyles = []listStyle{
	{" ", ", ", ""},
	{" ", ",\n ", ""},
	{" ", ",\n               ", ""},
	{" ", ",\n               ", ","},
	{"\n ", ",\n ", ","},
	{"\n\t", ",\n\t", ""},
	{"\n ", ",\n# Why (or why not), in words.\n ", ","},
	{" ", "\n , ", ""},
	{"\n   ", "\n , ", ""},
}

var writtenRelations = []string{
	"libseccomp-dev", "0ad", "perl:any", "libcap-dev (>= 1:2.24)", "libacl1-dev [linux-any]", "check <!nocheck>",
	"gawk | mawk", "libold-dev (<< 3) [!i386] <!stage1> <cross>", "zstd (>=\n 1.4)", "valgrind [amd64\n i386]", "clang |\n gcc-12",
}

var typedRelations = []string{
	"libbpf-dev (>= 1.1) [amd64 arm64] <!nocheck>", "orca (<< 2~) | 7zip:any", "python3-sphinx <!nodoc !stage1> <cross>",
	"libfoo1 (= ${binary:Version})", "${perl:Depends}", "ifupdown [!hurd-any]",
}

// autoClosed returns the brackets that an editor has closed after the cursor.
func autoClosed(typed string) (closers string) {
	for _, c := range typed {
		switch i := strings.IndexRune("([{<", c); {
		case c == '<' && strings.HasPrefix(closers, ")"):
		case i >= 0:
			closers = ")]}>"[i:i+1] + closers
		default:
			closers = strings.TrimPrefix(closers, string(c))
		}
	}
	return closers
}

// checkTyping types text at the end of before, with and without closed brackets. Errors may appear only on that line.
func checkTyping(t rapid.TB, path, before, text, after string) {
	t.Helper()
	start := strings.LastIndexByte(before, '\n') + 1
	d := open(path, before+after)
	for n := range len(text) + 1 {
		for _, typed := range slices.Compact([]string{text[:n], text[:n] + autoClosed(text[:n])}) {
			d := apply(d, analysis.Edit{Span: analysis.Span{Start: len(before), End: len(before)}, Text: typed})
			end := len(before) + len(typed) + strings.IndexByte(after, '\n')
			for _, f := range testenv.Must(d.Findings()) {
				if f.Severity == analysis.Error && (f.Span.Start < start || f.Span.End > end) {
					t.Fatalf("%s at %q: %s\n%s", f.Code, textAt(d, f.Span), f.Message, before+typed+"‸"+after)
				}
			}
		}
	}
}

const typingFile = `Source: demo
Section: utils
Maintainer: Jo Doe <jo@example.org>
Build-Depends: debhelper-compat (= 13),
               libcap-dev,
Standards-Version: 4.7.4
Rules-Requires-Root: no

Package: demo
Architecture: any
# A comment.
Depends:
 ${misc:Depends},
 ${shlibs:Depends},
Description: sound player
 Plays sounds.
 .
 And more.

Package: demo-data
Architecture: all
Depends: ${misc:Depends}
Description: sounds for the player
 Holds sounds.
`

const typingTests = "Tests: smoke\nDepends: @,\n perl,\nRestrictions: allow-stderr\n\nDepends: @\nTest-Command: demo --version\n"

func TestTypingARelationMarksNoOtherLine(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		style := rapid.SampledFrom(listStyles).Draw(t, "style")
		typed := rapid.SampledFrom(typedRelations).Draw(t, "typed")
		items := rapid.SliceOfNDistinct(rapid.SampledFrom(writtenRelations), 1, 3, rapid.ID).Draw(t, "items")
		if !strings.Contains(style.between, "\n") {
			items = strings.Split(strings.ReplaceAll(strings.Join(items, ","), "\n", ""), ",")
		}
		field := "Build-Depends-Indep:"
		head, tail, _ := strings.Cut(typingFile, "Standards-Version")
		tail = "Standards-Version" + tail
		if strings.Contains(typed, "$") {
			field = "Recommends:"
			head, tail, _ = strings.Cut(typingFile, "Description")
			tail = "Description" + tail
			items = append(items, "${python3:Depends}")
			items[0], items[len(items)-1] = items[len(items)-1], items[0]
		}

		at := rapid.IntRange(0, len(items)).Draw(t, "place")
		before := head + field + style.first + strings.Join(items[:at], style.between)
		after := strings.Join(items[at:], style.between) + style.last + "\n" + tail
		comma := strings.IndexByte(style.between, ',')
		switch {
		case comma > 0 && at == 0:
			after = style.between + after
		case comma > 0 && at < len(items):
			before, typed, after = before+style.between[:comma], ", "+typed, style.between+after
		case comma > 0:
			before, typed = before+style.between[:comma], ", "+typed
		case at == len(items):
			before, typed, after = before+style.between, typed+style.last, "\n"+tail
		case at == 0:
			typed, after = typed+",", style.between[1:]+after
		default:
			before, typed, after = before+style.between, typed+",", style.between[1:]+after
		}
		checkTyping(t, "debian/control", before, typed, after)
	})
}

func TestTypingALineMarksNoOtherLine(t *testing.T) {
	for _, c := range []struct{ path, file, field string }{
		{"debian/control", typingFile, "Homepage: https://example.org/"},
		{"debian/control", typingFile, "X-Note: a (b)"},
		{"debian/tests/control", typingTests, "Features: test-name=one"},
	} {
		for end := range len(c.file) {
			if c.file[end] != '\n' || c.file[end-1] == '\n' {
				continue
			}
			for _, indent := range []string{"", " ", "               "} {
				// A field that starts inside another takes the rest of that, so there only Enter is pressed.
				typed := c.field
				if strings.HasPrefix(c.file[end:], "\n ") {
					typed = ""
				}
				checkTyping(t, c.path, c.file[:end]+"\n"+indent, typed, c.file[end:])
			}
		}
	}
}

func TestTypingIntoOtherListsMarksNoOtherLine(t *testing.T) {
	head, tail, _ := strings.Cut(typingFile, "Build-Depends")
	checkTyping(t, "debian/control", head+"Uploaders:\n ", "Al Poe <al@example.org>,", "\n Bo Roe <bo@example.org>\nBuild-Depends"+tail)
	checkTyping(t, "debian/control", head+"Uploaders: Bo Roe <bo@example.org>\n ", "Homepage: x", "\nBuild-Depends"+tail)
	checkTyping(t, "debian/tests/control", "Tests: smoke\nDepends:\n ", "gawk (>= 1) | mawk,", "\n @builddeps@,\n")
}

func TestAMissingCommaHidesNothingAndMakesNoFixSafe(t *testing.T) {
	for _, list := range []string{"aa [amd46]\n bb <!nochek>,\n bb", "aa [amd46] bb <!nochek>, bb"} {
		d := only(open("debian/control", "Source: demo\nBuild-Depends: "+list+"\n"), "relation-syntax", "unknown-architecture", "unknown-profile", "redundant-relation")
		var marked []string
		for _, f := range testenv.Must(d.Findings()) {
			marked = append(marked, textAt(d, f.Span))
		}
		if got, want := strings.Join(marked, "; "), "amd46; ]; bb <!nochek>; nochek"; got != want {
			t.Errorf("%q has marks on %q, want %q", list, got, want)
		}
		if fixed := fixAll(d, false).Text(); fixed != d.Text() {
			t.Errorf("the safe fixes make %q", fixed)
		}
	}
}

func TestIndentOnType(t *testing.T) {
	const source, binary = "Source: demo\nBuild-Depends: aa,\n", "Source: demo\n\nPackage: demo\nDescription: player\n Text.\n"
	for _, c := range []struct{ above, typed, want string }{
		{source, "‸\n", "               \n"},
		{source, "   \n   ‸\n", "\n\n"},
		{source, "\n   ‸\n", "\n\n"},
		{source, " \n‸ bb\n", "\n bb\n"},
		{source, "   Homepage:‸\n", "Homepage:\n"},
		{source, " X-Note:‸\nSection: utils\n", "X-Note:\nSection: utils\n"},
		{source, " Package:‸", "\nPackage:"},
		{source, "\n Package:‸", "\nPackage:"},
		{source, " #‸\n bb\n", "#\n bb\n"},
		{source, " section:‸\n", " section:\n"},
		{source, " bb (>= 1:‸)\n", " bb (>= 1:)\n"},
		{source, " bb, (‸)\n cc\n", " bb (),\n cc\n"},
		{source, " bb (>= 1),[‸\n cc\n", " bb (>= 1) [\n cc\n"},
		{source, " bb (>= 1, <‸)\n", " bb (>= 1, <)\n"},
		{source, "# bb, (‸)\n cc\n", "# bb, ()\n cc\n"},
		{source, " bb (>= 1),‸,\n cc\n", " bb (>= 1),\n cc\n"},
		{source, " bb,‸ cc,\n", " bb, cc,\n"},
		{source, " bb (>= 1)\n ‸,\n cc\n", " bb (>= 1),\n \n cc\n"},
		{source, " bb \n‸,\n cc\n", " bb, \n \n cc\n"},
		{source, " bb\n ‸, cc\n", " bb\n , cc\n"},
		{source, " bb,\n ‸,\n", " bb,\n ,\n"},
		{binary, " One,‸,\n", " One,,\n"},
		{binary, " One\n ‸,\n", " One\n ,\n"},
		{binary, " One, (‸)\n", " One, ()\n"},
		{binary, " Depends:‸\n", "Depends:\n"},
		{binary, " Package:‸\n", "\nPackage:\n"},
		{binary, " Homepage:‸\n More.\n", " Homepage:\n More.\n"},
		{binary, " Description:‸\n", " Description:\n"},
		{binary, " Note:‸\n", " Note:\n"},
		{binary, " #‸\n", " #\n"},
	} {
		before, after, _ := strings.Cut(c.above+c.typed, "‸")
		key := strings.TrimRight(before, " ")
		edits := open("debian/control", before+after).IndentOnType(len(before), key[len(key)-1:])
		if got := spliced(before+after, edits...); got != c.above+c.want {
			t.Errorf("%q becomes %q, want %q", c.above+c.typed, got, c.above+c.want)
		}
	}
}
