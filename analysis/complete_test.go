package analysis_test

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

func labelsOf(found analysis.Completions) (labels []string) {
	for _, item := range found.Items {
		labels = append(labels, item.Label)
	}
	return labels
}

// accept returns the text after an item is accepted at the cursor.
func accept(t *testing.T, marked, label string, options analysis.Options) string {
	t.Helper()
	before, after, _ := strings.Cut(marked, cursor)
	options.Path, options.Target = "debian/control", deps.World{Arch: "amd64"}
	d := testenv.Must(analysis.Open(before+after, options))
	found := d.Complete(len(before), analysis.CompleteOptions{Maintainer: "Jo Doe <jo@debian.org>"})
	i := slices.Index(labelsOf(found), label)
	if i < 0 {
		t.Errorf("%q offers %q, but not %s", marked, labelsOf(found), label)
		return ""
	}
	return spliced(d.Text(), append(found.Edits, analysis.Edit{Span: found.Word, Text: found.Items[i].Text})...)
}

func TestAcceptingAPackage(t *testing.T) {
	for marked, want := range map[string]string{
		" aa, ssl‸":                          " aa, libssl-dev",
		" libs‸-dev (>= 1), aa":              " libssl-dev (>= 1), aa",
		" lib‸foo:native":                    " libssl-dev:native",
		" ‸aa":                               " libssl-dev, aa",
		" SSL‸ aa":                           " libssl-dev, aa",
		" ssl‸ | aa":                         " libssl-dev | aa",
		" ssl‸\n aa":                         " libssl-dev,\n aa",
		" ssl‸\n (>= 1)":                     " libssl-dev\n (>= 1)",
		"\n aa,\n ssl‸\n# bb,\n cc":          "\n aa,\n libssl-dev,\n# bb,\n cc",
		"\n aa,\n ‸\n cc":                    "\n aa,\n libssl-dev,\n cc",
		"\n aa,\n ssl‸\nSection: misc":       "\n aa,\n libssl-dev,\nSection: misc",
		"\r\n aa,\r\n ssl‸\r\n cc\r\n":       "\r\n aa,\r\n libssl-dev,\r\n cc\r\n",
		"\n aa,\n ssl‸,":                     "\n aa,\n libssl-dev,",
		"\n aa (>= 1)\n# bb\n ssl‸":          "\n aa (>= 1),\n# bb\n libssl-dev",
		"\n aa |\n ssl‸\n cc":                "\n aa |\n libssl-dev,\n cc",
		" aa\n , ssl‸\n , cc":                " aa\n , libssl-dev\n , cc",
		" aa\n , bb\n ssl‸":                  " aa\n , bb\n , libssl-dev",
		"\n ssl‸\nBuild-Depends-Arch:\n cc":  "\n libssl-dev\nBuild-Depends-Arch:\n cc",
		"\n ssl‸\nBuild-Depends-Arch:\n cc,": "\n libssl-dev,\nBuild-Depends-Arch:\n cc,",
	} {
		const head = "Source: demo\nBuild-Depends:"
		if got := accept(t, head+marked, "libssl-dev", analysis.Options{Suite: stable()}); got != head+want {
			t.Errorf("%q gives %q, want %q", marked, strings.TrimPrefix(got, head), want)
		}
	}
}

func TestAcceptingInsideOtherWords(t *testing.T) {
	for _, c := range []struct{ marked, label, want string }{
		{"Depends: aa (>‸= 1)", "<<", "Depends: aa (<< 1)"},
		{"Depends: aa (‸)", ">=", "Depends: aa (>= )"},
		{"Depends: aa [a‸md64 i386]", "arm64", "Depends: aa [arm64 i386]"},
		{"Depends: aa <!no‸doc>", "nocheck", "Depends: aa <!nocheck>"},
		{"Depends:\n ${mi‸}\n aa", "${misc:Depends}", "Depends:\n ${misc:Depends},\n aa"},
		{"Multi-Arch: f‸oo", "foreign", "Multi-Arch: foreign"},
		{"Sec‸ton\n", "Section", "Section: \n"},
	} {
		const head = "Source: demo\n\nPackage: demo\n"
		if got := accept(t, head+c.marked, c.label, analysis.Options{}); got != head+c.want {
			t.Errorf("%q gives %q, want %q", c.marked, strings.TrimPrefix(got, head), c.want)
		}
	}
}

func TestTheOfferedSourcePackageHasNoFindings(t *testing.T) {
	const changelog = "greeter (1.0-1) unstable; urgency=medium\n"
	for _, marked := range []string{"‸", "‸\n", "So‸", "So‸\n"} {
		for _, files := range []map[string]string{{"changelog": changelog}, {"changelog": changelog, "compat": "13\n"}} {
			options := analysis.Options{Path: "debian/control", Files: files}
			text := accept(t, marked, "Source package", options)
			if !strings.HasPrefix(text, "Source: greeter\n") || !strings.Contains(text, "Maintainer: Jo Doe <jo@debian.org>\n") {
				t.Errorf("%q gives %q", marked, text)
			}

			text = strings.NewReplacer("example.org", "greeter.sr.ht", "synopsis", "friendly greeting tool", "Longer description.", "It prints a greeting in many languages.").Replace(text)
			for _, finding := range testenv.Must(testenv.Must(analysis.Open(text, options)).Findings()) {
				// An existing debian/compat may be remarked on.
				if files["compat"] == "" || finding.Severity <= analysis.Warning {
					t.Errorf("%s: %s", finding.Code, finding.Message)
				}
			}
		}
	}
}

// Wherever a line can be opened in a list, a package that is accepted there joins it as one more relation.
func TestAcceptingKeepsTheListsOfTheCorpusValid(t *testing.T) {
	relationsIn := func(value string) int {
		list, err := deps.Parse(regexp.MustCompile(`(?m)^#.*\n?`).ReplaceAllString(value, ""), deps.Options{Build: true})
		if err != nil {
			return -1
		}
		return len(list)
	}

	const head = "Source: demo\nBuild-Depends:"
	field := regexp.MustCompile(`(?m)^Build-Depends:(.*\n(?:[ \t]+\S.*\n|#.*\n)*)`)
	for _, path := range testenv.CorpusFiles(t) {
		found := field.FindSubmatch(testenv.Must(os.ReadFile(path)))
		if found == nil || analysis.KindOfPath(path) != analysis.SourceFile || relationsIn(string(found[1])) < 0 {
			continue
		}
		value := string(found[1])
		for end := range len(value) {
			// A line cannot be opened inside a relation, and next to a bar it adds an alternative instead.
			before, after := value[:end+1], value[end+1:]
			if value[end] != '\n' || relationsIn(before) < 0 || strings.IndexAny(strings.TrimSpace(after), "|([<") == 0 {
				continue
			}
			got := accept(t, head+before+" libtw"+cursor+"\n"+after, "libtwo-dev", analysis.Options{Suite: stable()})
			if relationsIn(strings.TrimPrefix(got, head)) != relationsIn(value)+1 {
				t.Errorf("%s: %s", path, got)
			}
		}
	}
}

func TestCompletionEditsFitAnyText(t *testing.T) {
	pieces := rapid.SampledFrom([]string{
		"Source: a\n", "Package: b\n", "Depends:", "Build-Depends:", "Maintainer:", "Section:", "\n", "\r", "\r\n", " ", "\t", "\n ", "\n#",
		",", "|", "aa", "(", ")", ">=", "[", "<", "$", "${", "}", ":", "/", "é", "\ufeff",
	})
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOfN(pieces, 0, 14).Draw(t, "pieces"), "")
		d := open("debian/control", text)
		for offset := range len(text) + 1 {
			found := d.Complete(offset, analysis.CompleteOptions{Maintainer: "Jo <jo@example.org>"})
			_, err := d.Apply(append(found.Edits, analysis.Edit{Span: found.Word})...)
			if err != nil || !touches(found.Span, offset) || !touches(found.Word, found.Span.End) || strings.ContainsAny(textAt(d, found.Word), "\r\n") {
				t.Fatalf("at %d of %q: replaces %v or %v, with %v: %v", offset, text, found.Span, found.Word, found.Edits, err)
			}
		}
	})
}
