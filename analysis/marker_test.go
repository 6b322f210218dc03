package analysis_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

const cursor = "‸"

// A question is asked at each cursor of an input, or once if it has none.
type question struct {
	*analysis.Document
	markdown bool
	offset   int
	out      strings.Builder
}

func (q *question) printf(format string, args ...any) { fmt.Fprintf(&q.out, format+"\n", args...) }

func (q *question) show(span analysis.Span) string {
	return fmt.Sprintf("%d:%q", q.LineAt(span.Start).Number+1, textAt(q.Document, span))
}

func (q *question) whole() analysis.Span { return analysis.Span{End: q.Len()} }

func (q *question) showEdits(edits []analysis.Edit) {
	for _, edit := range edits {
		q.printf("\t%s -> %q", q.show(edit.Span), edit.Text)
	}
}

var tokenLabels = []string{
	analysis.CommentToken: "com", analysis.FieldToken: "pro", analysis.PackageToken: "cla", analysis.QualifierToken: "key",
	analysis.OperatorToken: "ope", analysis.VersionToken: "num", analysis.ValueToken: "enu", analysis.ProfileToken: "mac",
	analysis.PlaceholderToken: "var", analysis.TextToken: "str",
}

// questions are chosen by the first word of an archive's name.
var questions = map[string]func(*question){
	"hover": func(q *question) {
		if hover, found := q.Hover(q.offset, analysis.HoverOptions{Markdown: q.markdown}); found {
			q.printf("on %s\n%s", q.show(hover.Span), hover.Text)
		}
	},
	"complete": func(q *question) {
		found := q.Complete(q.offset, analysis.CompleteOptions{})
		var texts []string
		for _, s := range found.Items[:min(len(found.Items), 8)] {
			texts = append(texts, s.Text)
			if s.Snippet != "" {
				texts[len(texts)-1] = s.Snippet
			}
		}
		q.printf("for %s: %q", q.show(found.Word), texts)
		q.showEdits(found.Edits)
	},
	"actions": func(q *question) {
		span := analysis.Span{Start: q.offset, End: q.offset}
		for _, action := range append(q.QuickFixes(span), q.Refactorings(span, analysis.RefactorOptions{})...) {
			q.printf("%s (preferred: %v)", action.Title, action.Preferred)
			q.showEdits(action.Edits)
		}
	},
	"references": func(q *question) {
		for _, m := range q.Definitions(q.offset) {
			q.printf("defined at %s", q.show(m.Span))
		}
		for _, name := range []string{"new-name", "demo-data", "Bad Name"} {
			action, err := q.Rename(q.offset, name, analysis.RenameOptions{})
			q.printf("rename to %s: %v", name, err)
			q.showEdits(action.Edits)
		}
	},
	"definitions": func(q *question) {
		source, definitions := q.DefinitionsInSource(q.offset)
		for _, m := range definitions {
			q.printf("defined at %s", (&question{Document: source}).show(m.Span))
		}
	},
	"selections": func(q *question) {
		for _, span := range q.Selections(q.offset) {
			q.printf("%s", q.show(span))
		}
	},
	"indent": func(q *question) {
		q.showEdits(q.IndentOnType(q.offset, "\n"))
	},
	"versions": func(q *question) {
		for _, hint := range q.VersionHints(q.whole()) {
			q.printf("after %s: %s (%s)", q.show(analysis.Span{Start: q.LineAt(hint.Offset).Start, End: hint.Offset}), hint.Label, hint.Tooltip)
		}
	},
	"outline": func(q *question) {
		for _, symbol := range q.Symbols() {
			q.printf("symbol %s (%s) at %s, with %d fields", symbol.Name, symbol.Detail, q.show(symbol.NameSpan), len(symbol.Children))
		}
		for _, fold := range q.Folds() {
			q.printf("fold %d-%d, comment: %v", fold.FirstLine+1, fold.LastLine+1, fold.IsComment)
		}
		for _, link := range q.Links() {
			q.printf("link %s", q.show(link.Span))
		}
		names := func(choices []analysis.Choice) []string {
			return []string{choices[0].Name, choices[1].Name, choices[2].Name}
		}
		q.printf("targets %v %v", names(q.Targets().Arches), names(q.Targets().Profiles))
	},
	"target": func(q *question) {
		var marks []analysis.Edit
		for _, token := range q.Tokens(q.whole()) {
			label := tokenLabels[token.Kind]
			for i, isSet := range []bool{token.Declaration, token.Deprecated, token.Inactive} {
				if isSet {
					label += []string{".dec", ".dep", ".ina"}[i]
				}
			}
			marks = append(marks, analysis.Edit{Span: token.Span, Text: label + "«" + textAt(q.Document, token.Span) + "»"})
		}
		q.printf("%s", spliced(q.Text(), marks...))
		for _, hint := range q.InlayHints(q.whole()) {
			q.printf("hint after %s: %s", q.show(analysis.Span{Start: q.LineAt(hint.Offset).Start, End: hint.Offset}), hint.Label)
		}
	},
}

// TestMarkers runs testdata/SUBJECT/QUESTION[-plain][-apt][-suite|-targets].txtar, for amd64 with nodoc set.
func TestMarkers(t *testing.T) {
	archive, err := workspace.Apt{Lists: "../testdata/apt/lists", Status: "../testdata/apt/status"}.ReadIndex("amd64", func() {})
	if err != nil {
		t.Fatal(err)
	}
	run := func(_ *testing.T, name, path, marked string) []testenv.Output {
		options := analysis.Options{Path: path, Target: deps.World{Arch: "amd64", Profiles: []string{"nodoc"}}}
		if strings.Contains(name, "-apt") {
			options.Packages = archive
		}
		if strings.Contains(name, "-suite") {
			options.Suite, options.OldestSuite = stable(), oldstable()
		}
		if strings.Contains(name, "-targets") {
			options.EachTarget = severalTargets()
		}
		marked, options.Files = testenv.SplitContext(marked)
		options.Folders = packaging.FoldersOf(options.Files)
		pieces := strings.Split(marked, cursor)
		d := testenv.Must(analysis.Open(strings.Join(pieces, ""), options))
		word, _, _ := strings.Cut(name, "-")
		var outputs []testenv.Output
		offset := 0
		for i, piece := range pieces[:max(1, len(pieces)-1)] {
			offset += len(piece)
			q := &question{Document: d, markdown: !strings.Contains(name, "-plain"), offset: offset}
			questions[word](q)
			outputs = append(outputs, testenv.Output{Name: fmt.Sprint(i + 1), Text: q.out.String()})
		}
		return outputs
	}
	for _, subject := range []string{"hover", "completion", "navigation", "editing"} {
		testenv.Archives(t, "../testdata/"+subject+"/*.txtar", run)
	}
}
