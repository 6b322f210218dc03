package lsp

import (
	"strings"
	"testing"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/analysis"
)

func TestExplainEveryRule(t *testing.T) {
	c := start(t, object{}, nil)
	var listed []struct{ Name, Description string }
	c.result("depsLsp/rules", nil, &listed)
	if want := len(analysis.Rules()); len(listed) != want {
		t.Fatalf("got %d rules, want %d", len(listed), want)
	}

	for _, rule := range listed {
		var page protocol.MarkupContent
		c.result("depsLsp/explain", object{"code": rule.Name}, &page)
		for _, part := range []string{"# " + rule.Name + "\n", rule.Description, "```debcontrol\n", "It reports:\n\n```text\nline "} {
			if !strings.Contains(page.Value, part) {
				t.Errorf("no %q in:\n%s", part, page.Value)
			}
		}
	}
}

func TestExplainUnknownCode(t *testing.T) {
	c := start(t, object{}, nil)
	answer := c.awaitResponse(c.ask("depsLsp/explain", object{"code": "redundant-relations"}))
	if answer.Error == nil || !strings.Contains(answer.Error.Message, "did you mean redundant-relation?") {
		t.Errorf("got %s %+v, want an error with the nearest code", answer.Result, answer.Error)
	}
}
