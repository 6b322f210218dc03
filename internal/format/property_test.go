package format_test

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/format"
	"github.com/deps-lsp/deps-lsp/internal/model"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

func init() { testenv.SeedProperties("300") }

func oneOf(t *rapid.T, choices ...string) string { return rapid.SampledFrom(choices).Draw(t, "choice") }

// scattered lays out a field of the model in no one style.
func scattered(t *rapid.T, name string, value *rapid.Generator[string]) string {
	text := name + ":" + oneOf(t, " ", "", "\n ", "\n# first\n ", " ,")
	for _, c := range value.Draw(t, name) {
		switch c {
		case ',':
			text += oneOf(t, ",", ",\n", " , ", ",,", "\n ,", ",\n# one, two\n\t", "\n# before\n ,\n# after\n")
		case '|':
			text += oneOf(t, "|", "|\n", "\n  |", "|\n# or\n")
		case ' ':
			text += oneOf(t, " ", " ", " ", " ", "  ", "\n ")
		default:
			text += string(c)
		}
	}
	text += oneOf(t, "\n", ",\n", " \n", ",\n# last \n", "\n# last\n ,\n")
	return strings.Join(slices.DeleteFunc(strings.SplitAfter(text, "\n"), func(line string) bool { return strings.TrimSpace(line) == "" }), "")
}

var validFile = rapid.Custom(func(t *rapid.T) string {
	text := oneOf(t, "", "# top\n", "# top\n\n") + "Source: demo\n" + scattered(t, "Build-Depends", model.Field())
	for range rapid.IntRange(0, 3).Draw(t, "binaries") {
		text += oneOf(t, "\n", "\n\n", " \n", "\n# loose\n\n", "\n# attached\n") +
			"Package: " + oneOf(t, "cc", "bb", "aa") + "\nArchitecture: " + oneOf(t, "any", "i386  linux-any\n amd64 i386") + "\n" +
			scattered(t, "Depends", model.Field()) + scattered(t, "Breaks", model.UnionField()) +
			"Description: b, a \n   verbatim  \n .\n More.\n"
	}
	if rapid.Bool().Draw(t, "crlf") {
		return crlf(text)
	}
	return text
})

var anyText = rapid.Map(rapid.SliceOfN(rapid.SampledFrom([]string{
	"\n", "\n", "\n ", "\n ", "\n\n", "\r\n", " ", ", ", ",", "|", "aa", "bb", "(>= 1)", "[amd64]", "${x}", "@y@", "\"", "\u00a0", "\n#c", "\n#if x", "#",
	"\nSource: s", "\nPackage: ", "\nDepends:", "\nDepends: ", "\nUploaders: ", "\nArchitecture: ", "\nTests: ", "\nDescription: ", "\n=======",
}), 0, 25), func(pieces []string) string { return strings.Join(pieces, "") })

var anyStyle = rapid.Map(rapid.StringOfN(rapid.RuneFrom([]rune("astbN")), 0, 5, -1), styleOf)

func TestValidFilesAreFormattedWhole(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text, style := validFile.Draw(t, "text"), anyStyle.Draw(t, "style")
		if _, skipped := formatted("debian/control", text, style); len(skipped) > 0 {
			t.Errorf("skipped %v", skipped)
		}
		checkInvariants(t, "debian/control", text, style)
		checkOwnStyleIsStable(t, "debian/control", text)
	})
}

func TestAnyTextIsSafeToFormat(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		path := oneOf(t, "debian/control", "debian/control.in", "debian/tests/control", "DEBIAN/control")
		checkInvariants(t, path, anyText.Draw(t, "text"), anyStyle.Draw(t, "style"))
	})
}

// Formatting a range applies only some of the edits.
func TestAnySubsetOfEditsIsSafe(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := validFile.Draw(t, "text")
		edits, _ := format.Format(deb822.Parse(text), control.SourceFile, anyStyle.Draw(t, "style"))
		edits = slices.DeleteFunc(edits, func(deb822.Edit) bool { return rapid.Bool().Draw(t, "left out") })
		checkNothingLost(t, "debian/control", text, deb822.Apply(text, edits))
	})
}
