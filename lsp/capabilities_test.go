package lsp

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestOptionsNeedTheirCapability(t *testing.T) {
	for _, capabilities := range []object{richClient, nil} {
		c := connect(t, newServer(t.Context(), Options{}))
		answer := c.result("initialize", object{"capabilities": capabilities, "initializationOptions": onlyRelations()}, nil)
		c.open("Package: demo\nMulti-Arch: \n")
		answer += c.result("textDocument/completion", at(1, 12), nil)
		for _, part := range []string{"prepareProvider", "codeActionKinds", `"kind":20`, `"documentation":{`} {
			if strings.Contains(answer, part) != (capabilities != nil) {
				t.Errorf("for %v, %s is wrong in %s", capabilities, part, answer)
			}
		}
	}
}

func TestActionsAsCommands(t *testing.T) {
	c := start(t, object{"workspace": object{"applyEdit": true}}, onlyRelations())
	c.open(sample)
	var commands []object
	c.result("textDocument/codeAction", in(between(2, 27, 2, 27)), &commands)
	if len(commands) == 0 || commands[0]["command"] != applyCommand || commands[0]["edit"] != nil {
		t.Fatalf("got %v", commands)
	}

	c.result("workspace/executeCommand", commands[0], nil)
	if edit := string(c.awaitMethod("workspace/applyEdit").Params); !strings.Contains(edit, `"start":{"line":2,"character":26}`) {
		t.Error(edit)
	}

	c.change(2, object{"range": between(0, 0, 0, 0), "text": "# moved\n"})
	c.wantError(c.ask("workspace/executeCommand", commands[0]), codeRequestFailed)
}

func TestRegistersForSettingsAndResetsThem(t *testing.T) {
	capabilities := object{"configuration": true, "didChangeConfiguration": object{"dynamicRegistration": true}, "inlayHint": object{"refreshSupport": true}}
	c := start(t, object{"workspace": capabilities}, onlyRelations())
	if params := string(c.awaitMethod("client/registerCapability").Params); !strings.Contains(params, `"method":"workspace/didChangeConfiguration"`) {
		t.Error(params)
	}

	for _, step := range []struct {
		answer any
		want   string
	}{
		{[]any{object{"hostArch": "i386"}}, "i386"}, {[]any{nil}, "amd64"},
		{[]any{object{"hostArch": "s390x"}}, "s390x"}, {nil, "amd64"},
	} {
		c.send(object{"id": c.awaitMethod("workspace/configuration").ID, "result": step.answer})
		c.awaitMethod("workspace/inlayHint/refresh")
		var target struct{ HostArch string }
		if c.result("depsLsp/targets", nil, &target); target.HostArch != step.want {
			t.Errorf("after %v, the target is %s", step.answer, target.HostArch)
		}
		c.notify("workspace/didChangeConfiguration", object{"settings": nil})
	}
}

func TestLocalhostIsThisMachine(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "debian")
	write(t, filepath.Join(folder, "lintian-overrides"), "some-tag\n")
	for host, want := range map[string]int{"": 1, "localhost": 1, "LocalHost": 1, "example.org": 0} {
		d := newDocument("file://" + host + filepath.ToSlash(folder) + "/control")
		if d.rereadContext(); len(d.context.Files) != want {
			t.Errorf("on %q, the files are %v", host, d.context.Files)
		}
	}
}
