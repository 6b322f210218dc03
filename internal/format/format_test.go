package format_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/format"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

// styleOf reads flags such as "-ast". "N" stands for --no-keep-first.
func styleOf(flags string) format.Style {
	has := func(flag string) bool { return strings.Contains(flags, flag) }
	return format.Style{WrapAlways: has("a"), ShortIndent: has("s"), TrailingComma: has("t"), SortBinaries: has("b"), KeepFirst: !has("N")}
}

func ownStyle(path, text string) format.Style {
	file := deb822.Parse(text)
	return format.StyleOf(file, control.KindOf(path, file.Stanzas))
}

func formatted(path, text string, style format.Style) (string, []format.Skipped) {
	file := deb822.Parse(text)
	edits, skipped := format.Format(file, control.KindOf(path, file.Stanzas), style)
	return deb822.Apply(text, edits), skipped
}

func crlf(text string) string { return strings.ReplaceAll(text, "\n", "\r\n") }

// TestFormat runs the inputs in testdata/format. Each is named "PATH FLAGS", or "PATH" to be
// formatted in its own style. A "¶" keeps blanks at the end of a line in sight.
func TestFormat(t *testing.T) {
	testenv.Archives(t, "../../testdata/format/*.txtar", func(t *testing.T, _, name, text string) []testenv.Output {
		text = strings.ReplaceAll(text, "¶", "")
		path, flags, hasFlags := strings.Cut(name, " ")
		style := styleOf(flags)
		var outputs []testenv.Output
		if !hasFlags {
			style = ownStyle(path, text)
			outputs = append(outputs, testenv.Output{Name: "style", Text: fmt.Sprintf("%+v\n", style)})
		}
		result, skipped := formatted(path, text, style)
		if result != text {
			outputs = append(outputs, testenv.Output{Name: "formatted", Text: strings.ReplaceAll(result, " \n", " ¶\n")})
		}
		var reasons strings.Builder
		for _, s := range skipped {
			fmt.Fprintf(&reasons, "%d: %q: %s\n", strings.Count(text[:s.Span.Start], "\n")+1, s.Field, s.Reason)
		}
		if len(skipped) > 0 {
			outputs = append(outputs, testenv.Output{Name: "skipped", Text: reasons.String()})
		}
		if windows, _ := formatted(path, crlf(text), style); windows != crlf(result) {
			t.Errorf("%s: with CRLF, the result is %q", name, windows)
		}
		checkInvariants(t, path, text, style)
		return outputs
	})
}

func TestEndsOfFile(t *testing.T) {
	for text, want := range map[string]string{
		"":                                  "",
		"\n\n":                              "",
		"# only a comment":                  "# only a comment\n",
		"\n\nSource: aa\n\n\n":              "\nSource: aa\n",
		"Source: aa\r\nBuild-Depends: c, b": "Source: aa\r\nBuild-Depends: b, c\r\n",
		"\ufeffBuild-Depends: c, b\n":       "\ufeffBuild-Depends: b, c\n",
		"Source: aa\nUploaders: J\xf6rg,\n": "Source: aa\nUploaders: J\xf6rg\n",
	} {
		if got, _ := formatted("debian/control", text, format.Style{}); got != want {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}

func TestCorpus(t *testing.T) {
	for _, path := range testenv.CorpusFiles(t) {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		text := string(data)
		for _, flags := range []string{"", "-ast", "-a", "-stbN"} {
			checkInvariants(t, path, text, styleOf(flags))
		}
		checkOwnStyleIsStable(t, path, text)
	}
}

func BenchmarkFormatInOwnStyle(b *testing.B) {
	var text strings.Builder
	text.WriteString("Source: demo\n")
	for i := range 20_000 {
		fmt.Fprintf(&text, "\nPackage: demo%d\nArchitecture: any\nDepends: ${misc:Depends},\n libfoo%d (>= 1),\n aa | bb\nDescription: demo\n More.\n", i, i)
	}
	file := deb822.Parse(text.String())
	for b.Loop() {
		format.Format(file, control.SourceFile, format.StyleOf(file, control.SourceFile))
	}
}
