package analysis_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

func changelog(heading string) map[string]string {
	return map[string]string{"changelog": heading + "; urgency=medium\n\n  * Rename.\n\n -- Jo Doe <jo@example.org>  Mon, 21 Dec 2026 10:00:00 +0000\n"}
}

// changedLines returns a diff without its headers.
func changedLines(d *analysis.Document, edits []analysis.Edit) (lines string) {
	after := testenv.Must(d.Apply(edits...))
	for line := range strings.Lines(string(diff.Diff("a", []byte(d.Text()), "b", []byte(after.Text())))) {
		if !strings.HasPrefix(line, "diff ") && !strings.HasPrefix(line, "--- ") && !strings.HasPrefix(line, "+++ ") && !strings.HasPrefix(line, "@@") {
			lines += strings.TrimRight(line, " \n") + "\n"
		}
	}
	return lines
}

// TestRefactorings shows the rename to "new", or the actions, at each cursor in testdata/refactor.
// The first folder of a path is the distribution of the changelog, if there is one.
func TestRefactorings(t *testing.T) {
	testenv.Archives(t, "../testdata/refactor/*.txtar", func(_ *testing.T, name, path, marked string) (outputs []testenv.Output) {
		options := analysis.Options{Path: path}
		if distribution, _, _ := strings.Cut(path, "/"); distribution == "unstable" || distribution == "UNRELEASED" {
			options.Files = changelog("demo (1:2.0-1) " + distribution)
		}
		pieces := strings.Split(marked, cursor)
		d := testenv.Must(analysis.Open(strings.Join(pieces, ""), options))

		offset := 0
		for i, piece := range pieces[:len(pieces)-1] {
			offset += len(piece)
			text := ""
			if name == "rename" {
				text = changedLines(d, testenv.Must(d.Rename(offset, "new", analysis.RenameOptions{})).Edits)
			} else {
				for _, action := range d.Refactorings(analysis.Span{Start: offset, End: offset}, analysis.RefactorOptions{}) {
					text += "# " + action.Title + "\n" + changedLines(d, action.Edits)
				}
			}
			outputs = append(outputs, testenv.Output{Name: fmt.Sprint(i + 1), Text: text})
		}
		return outputs
	})
}

func TestNewStanzaKeepsLineBreaks(t *testing.T) {
	d := open("debian/control", "Source: demo\r\n\r\nPackage: demo\r\nArchitecture: all")
	actions := d.Refactorings(analysis.Span{}, analysis.RefactorOptions{})
	got := testenv.Must(d.Apply(actions[len(actions)-1].Edits...)).Text()
	if strings.Count(got, "\n") != strings.Count(got, "\r\n") || !strings.Contains(got, "${source:Version})\r\n\r\nPackage: demo-data\r\n") {
		t.Errorf("got %q", got)
	}
}

func countsByCode(d *analysis.Document) map[string]int {
	counts := map[string]int{}
	for _, f := range testenv.Must(d.Findings()) {
		if f.Severity <= analysis.Warning {
			counts[f.Code]++
		}
	}
	return counts
}

// TestRefactoringsAddNoWarning renames the first packages of each real file, and takes every action on them.
func TestRefactoringsAddNoWarning(t *testing.T) {
	taken := 0
	for _, path := range testenv.CorpusFiles(t) {
		context := workspace.ReadContext(path)
		d, err := analysis.Open(string(testenv.Must(os.ReadFile(path))), analysis.Options{Path: path, Files: context.Files})
		if err != nil || d.Kind() != analysis.SourceFile {
			continue
		}

		symbols := d.Symbols()
		for _, symbol := range symbols[min(1, len(symbols)):min(4, len(symbols))] {
			old := textAt(d, symbol.NameSpan)
			renaming, err := d.Rename(symbol.NameSpan.Start, strings.Replace(old, old[len(old)/2:], "x"+old[len(old)/2:], 1), analysis.RenameOptions{})
			if err != nil {
				continue
			}

			renamed := testenv.Must(d.Apply(renaming.Edits...))
			before := countsByCode(renamed)
			at := strings.Index(renamed.Text(), "Package: "+renaming.New+"\n")
			for _, action := range renamed.Refactorings(analysis.Span{Start: at, End: at}, analysis.RefactorOptions{Renamings: []analysis.Renaming{renaming}}) {
				taken++
				for code, count := range countsByCode(testenv.Must(renamed.Apply(action.Edits...))) {
					if count > before[code] {
						t.Errorf("%s: %q adds %s", path, action.Title, code)
					}
				}
			}
		}
	}
	if taken == 0 {
		t.Error("no action was offered")
	}
	t.Logf("took %d actions", taken)
}
