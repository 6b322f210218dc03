package analysis_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/apt"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

const cursor = "‸"

// A question is asked at each cursor of an input, or once if it has none.
type question struct {
	*analysis.Document
	env    analysis.Env
	offset int
	out    strings.Builder
}

func (q *question) printf(format string, args ...any) { fmt.Fprintf(&q.out, format+"\n", args...) }

func (q *question) show(span analysis.Span) string {
	return fmt.Sprintf("%d:%q", q.LineAt(span.Start).Number+1, span.Of(q.String()))
}

func (q *question) whole() analysis.Span { return analysis.Span{End: q.Len()} }

func (q *question) showEdits(edits []analysis.Edit) {
	for _, edit := range edits {
		q.printf("\t%s -> %q", q.show(edit.Span), edit.Text)
	}
}

// questions are chosen by the first word of an archive's name.
var questions = map[string]func(*question){
	"hover": func(q *question) {
		if text, span := q.Hover(q.offset, q.env); text != "" {
			q.printf("on %s\n%s", q.show(span), text)
		}
	},
	"complete": func(q *question) {
		found := q.Complete(q.offset, q.env, false)
		var texts []string
		for _, s := range found.Suggestions[:min(len(found.Suggestions), 8)] {
			texts = append(texts, s.Text)
			if s.Snippet != "" {
				texts[len(texts)-1] = s.Snippet
			}
		}
		q.printf("for %s: %q", q.show(found.Span), texts)
	},
	"actions": func(q *question) {
		actions := q.QuickFixes(analysis.Span{Start: q.offset, End: q.offset}, analysis.Filter{})
		if action, found := q.SimplifyField(q.offset, analysis.Filter{}); found {
			actions = append(actions, action)
		}
		for _, action := range actions {
			q.printf("%s (preferred: %v)", action.Title, action.Preferred)
			q.showEdits(action.Edits)
		}
	},
	"references": func(q *question) {
		for _, m := range q.Definitions(q.offset) {
			q.printf("defined at %s", q.show(m.Span))
		}
		for _, name := range []string{"new-name", "demo-data", "Bad Name"} {
			edits, err := q.Rename(q.offset, name)
			q.printf("rename to %s: %v", name, err)
			q.showEdits(edits)
		}
	},
	"selections": func(q *question) {
		for _, span := range q.Selections(q.offset) {
			q.printf("%s", q.show(span))
		}
	},
	"indent": func(q *question) {
		if edit, needed := q.IndentNewLine(q.offset); needed {
			q.showEdits([]analysis.Edit{edit})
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
		arches, profiles := q.Targets()
		q.printf("targets %v %v", arches[:3], profiles[:3])
	},
	"target": func(q *question) {
		var marks []analysis.Edit
		for _, token := range q.Tokens(q.whole(), q.env.Target) {
			label := analysis.TokenKinds[token.Kind][:3]
			for bit, name := range analysis.ModifierNames {
				if token.Modifiers&(1<<bit) != 0 {
					label += "." + name[:3]
				}
			}
			marks = append(marks, analysis.Edit{Span: token.Span, Text: label + "«" + token.Span.Of(q.String()) + "»"})
		}
		q.printf("%s", deb822.Apply(q.String(), marks))
		for _, hint := range q.Hints(q.whole(), q.env.Target) {
			q.printf("hint after %s: %s", q.show(analysis.Span{Start: q.LineAt(hint.Offset).Start, End: hint.Offset}), hint.Label)
		}
	},
}

// TestMarkers runs testdata/SUBJECT/QUESTION[-plain][-apt].txtar, for amd64 with nodoc set.
func TestMarkers(t *testing.T) {
	archive, err := apt.Load(apt.Paths{Lists: "../testdata/apt/lists", Status: "../testdata/apt/status"}, "amd64", func() {})
	if err != nil {
		t.Fatal(err)
	}
	run := func(_ *testing.T, name, path, marked string) []testenv.Output {
		env := analysis.Env{Target: deps.World{Arch: "amd64", Profiles: []string{"nodoc"}}, Markdown: !strings.Contains(name, "-plain")}
		if strings.Contains(name, "-apt") {
			env.Archive = archive
		}
		pieces := strings.Split(marked, cursor)
		d := analysis.Open(path, strings.Join(pieces, ""))
		word, _, _ := strings.Cut(name, "-")
		var outputs []testenv.Output
		offset := 0
		for i, piece := range pieces[:max(1, len(pieces)-1)] {
			offset += len(piece)
			q := &question{Document: d, env: env, offset: offset}
			questions[word](q)
			outputs = append(outputs, testenv.Output{Name: fmt.Sprint(i + 1), Text: q.out.String()})
		}
		return outputs
	}
	for _, subject := range []string{"hover", "completion", "navigation", "editing"} {
		testenv.Archives(t, "../testdata/"+subject+"/*.txtar", run)
	}
}
