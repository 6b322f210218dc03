package lsp

import (
	"strings"
	"testing"
)

const plantedLink = "[x](command:a.b)"

func wantNoLink(t *testing.T, shown string) {
	t.Helper()
	if strings.Contains(shown, "](") || !strings.Contains(shown, "command:a.b") {
		t.Errorf("want the text without its link, got %s", shown)
	}
}

func TestTextFromAFileBecomesNoLink(t *testing.T) {
	for _, toml := range []string{"'" + plantedLink + "' = 1", "target.suite = '" + plantedLink + "'"} {
		c := startWithSuite(t, object{"window": object{"workDoneProgress": true}}, object{})
		document, _, _ := c.openInProject(toml)
		wantNoLink(t, string(c.awaitMethod("window/showMessage").Params))

		var targets struct {
			SuiteError     string
			ProjectProblem struct{ Message string }
		}
		c.result("depsLsp/targets", document, &targets)
		wantNoLink(t, targets.SuiteError+targets.ProjectProblem.Message)
	}
}

func TestErrorBecomesNoLink(t *testing.T) {
	c := start(t, nil, nil)
	c.open("Source: demo\n\nPackage: demo\n")
	wantNoLink(t, c.awaitResponse(c.ask("textDocument/rename", with(at(2, 10), "newName", plantedLink))).Error.Message)
}

func TestPlainText(t *testing.T) {
	for text, want := range map[string]string{
		"[[a]](b)](c)":         "[[a]] (b)] (c)",
		"one\n\n[a]: file:b":   "one [a]: file:b",
		"\x1b[2J \u202e":       `\x1b[2J \u202e`,
		"aa [amd64] (>= 1), b": "aa [amd64] (>= 1), b",
	} {
		if got := plainText(text); got != want {
			t.Errorf("%q becomes %q, want %q", text, got, want)
		}
	}
}
