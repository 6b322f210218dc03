package lsp

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func (c *client) openOther(name, text string) {
	c.notify("textDocument/didOpen", object{"textDocument": object{"uri": "untitled:" + name, "version": 1, "text": text}})
}

func TestUnloadedDocumentKeepsItsText(t *testing.T) {
	c := start(t, nil, onlyRelations())
	c.open(sample)
	c.openOther("large", strings.Repeat("#\n", 240_000))
	c.diagnostics()

	c.change(2, object{"range": between(0, 0, 0, 0), "text": "# A comment\n"})
	if found := c.diagnostics(); !slices.Equal(found.codes(), []string{"redundant-relation"}) {
		t.Errorf("got %+v", found)
	}
}

func TestTooMuchOpenText(t *testing.T) {
	c := start(t, nil, onlyRelations())
	c.open(sample)
	for i := range 3 {
		c.openOther(fmt.Sprint(i), strings.Repeat("x", maxOpenText/3+1))
	}
	if m := c.awaitMethod("window/showMessage"); !strings.Contains(string(m.Params), "close some") {
		t.Errorf("got %s", m.Params)
	}
	c.stillAnswers()
}

func TestCostlyMessages(t *testing.T) {
	c := start(t, nil, onlyRelations())
	c.open(sample)
	c.sendBody(`{"jsonrpc":"2.0","id":77,"method":"none","params":"` + strings.Repeat("x", maxRequestSize) + `"}`)
	c.wantError("77", invalidRequest)
	c.stillAnswers()

	c.sendBody(`{"method":"textDocument/didChange","params":{"contentChanges":[0` + strings.Repeat(",0", maxChanges) + `],"textDocument":{"uri":"` + uri + `"}}}`)
	if found := c.diagnostics().Diagnostics; len(found) != 1 || !strings.Contains(found[0].Message, "open it again") {
		t.Errorf("got %+v", found)
	}
}
