package lsp

import (
	"strings"
	"testing"
)

func TestCompletionFollowsCapabilities(t *testing.T) {
	able := object{
		"textDocument": object{"completion": object{"completionItem": object{"insertReplaceSupport": true}}},
		"experimental": object{"commands": object{"commands": []string{suggestCommand}}},
	}
	for _, capabilities := range []object{able, {"experimental": object{"commands": true}}} {
		c := start(t, capabilities, onlyRelations())
		c.open("Package: demo\nDepends: ssl-old, aa (\n\nPackage: libssl-dev\n")
		isAble := capabilities["textDocument"] != nil

		name := c.result("textDocument/completion", at(1, 12), nil)
		for _, want := range []string{`"filterText":"ssl-dev libssl-dev"`, `"end":{"line":1,"character":16}`, `"tail":4`, `"isIncomplete":true`} {
			if !strings.Contains(name, want) {
				t.Errorf("%s is not in %s", want, name)
			}
		}
		operator := c.result("textDocument/completion", at(1, 22), nil)
		if strings.Contains(name, `"replace":`) != isAble || strings.Contains(operator, suggestCommand) != isAble {
			t.Errorf("for %v: %s and %s", capabilities, name, operator)
		}
	}
}

func TestMaintainerFromTheEnvironment(t *testing.T) {
	for _, c := range []struct{ name, address, want string }{
		{"Jo Doe", "jo@example.org", "Jo Doe <jo@example.org>"},
		{"", "Jo Doe <jo@example.org>", "Jo Doe <jo@example.org>"},
		{"Jo", "Other <jo@example.org>", "Jo <jo@example.org>"},
		{"Jo", "", "Jo <address>"},
		{"", "", ""},
	} {
		for variable, value := range map[string]string{"DEBFULLNAME": c.name, "DEBEMAIL": c.address, "NAME": "", "EMAIL": ""} {
			t.Setenv(variable, value)
		}
		if got := maintainer(); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
